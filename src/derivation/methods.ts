// How a derivation names the methods that found the answer. One whose equations are not written is said to be so.
import { METHODS, WITH_CATASTROPHES } from '../../symbolic/forms/method-names';
import type { Step } from '../quantity/step';

const JOUINI_DALLERY = 'Jouini and Dallery, Moments of first passage times in general birth–death processes, 2008';
const LEGUESDRON = 'Leguesdron, Pellaumail, Rubino and Sericola, Transient analysis of the M/M/1 queue, 1993';
const TAKACS = 'Takács, Introduction to the Theory of Queues, 1962';
const MATRIX_ANALYTIC = 'Latouche and Ramaswami, Introduction to Matrix Analytic Methods in Stochastic Modeling, 1999';
const BAILEY = 'Bailey, The Elements of Stochastic Processes, 1964';

/** Where the literature has each method. */
const SOURCES = new Map([
  [METHODS.potentialSums, JOUINI_DALLERY],
  [METHODS.incompleteGamma, JOUINI_DALLERY],
  [METHODS.uniformization, 'Jensen, Markoff chains as an aid in the study of Markoff processes, 1953'],
  [METHODS.uniformizedQueue, LEGUESDRON],
  [METHODS.catalanSeries, LEGUESDRON],
  [METHODS.besselDensity, TAKACS],
  [METHODS.eigenfunctions, TAKACS],
  [METHODS.takacsIntegral, TAKACS],
  [METHODS.takacsEquation, TAKACS],
  [METHODS.sharmaSeries, 'Sharma, Markovian Queues, 1990'],
  [
    METHODS.besselSeries,
    'Ledermann and Reuter, Spectral theory for the differential equations of simple birth and death processes, 1954',
  ],
  [METHODS.independentLines, BAILEY],
  [METHODS.independentFamilies, BAILEY],
  [METHODS.levelPassages, MATRIX_ANALYTIC],
  [METHODS.matrixGeometric, MATRIX_ANALYTIC],
]);

/** All the methods in the trees of these steps, the outer ones first. */
function methodsIn(steps: readonly Step[]): string[] {
  const all = new Set(steps);
  for (const { uses = [] } of all) for (const step of uses) all.add(step);
  return [...new Set([...all].flatMap(({ method }) => method ?? []))].filter((method) => method !== 'definition');
}

/** The methods of an answer, and what its derivation has said of them so far. */
export class AnswerMethods {
  private readonly all: readonly string[];
  /** Those whose equations are written. */
  private readonly shown = new Set<string>();
  /** Those of the derivations that were taken over. */
  private readonly told = new Set<string>();
  private readonly cited = new Set<string>();

  constructor(steps: readonly Step[]) {
    this.all = methodsIn(steps);
  }

  /** Whether the answer came by one of these methods. */
  took(...methods: string[]): boolean {
    return methods.some((method) => this.all.includes(method));
  }

  /** Records that the equations which these methods solve are written. */
  shows(...methods: string[]): void {
    for (const method of methods) this.shown.add(method);
  }

  /** The same for the method that came last. */
  showsOutermost(): void {
    this.shows(...this.all.slice(0, 1));
  }

  /** Takes over what another derivation has said, so that it is not said again. */
  follow(other: AnswerMethods): void {
    for (const source of other.cited) this.cited.add(source);
    this.shows(...other.shown);
    for (const method of [...other.all, ...other.told]) this.told.add(method);
  }

  /** The words for a formula that these steps found, and that is put into its equations. */
  closedForm(steps: readonly Step[]): string {
    const methods = methodsIn(steps);
    this.shows(...methods);
    return methods.length > 0 ? `This formula, from ${this.withSources(methods)},` : 'This';
  }

  /** How the answer was found. A method whose equations were not written is told apart. */
  resultWords(): string {
    const [own, others] = [true, false].map((isShown) =>
      this.withSources(this.all.filter((method) => !this.told.has(method) && this.shown.has(method) === isShown)),
    );
    if (!others) return own ? `The result, which was found by ${own}.` : 'The result:';
    return own
      ? `The result, which was found by ${own}. It also took ${others}, whose outcome the equations above confirm.`
      : `The result. The equations above confirm it, but it was found by another route: ${others}.`;
  }

  /** The methods as a phrase. Each source is cited once in a derivation. */
  private withSources(methods: readonly string[]): string {
    const phrases = methods.map((method) => {
      const source = SOURCES.get(method.replace(WITH_CATASTROPHES, ''));
      if (!source || this.cited.has(source)) return method;
      this.cited.add(source);
      return `${method} (${source})`;
    });
    return phrases.length > 1 ? `${phrases.slice(0, -1).join(', ')} and ${phrases.at(-1)}` : phrases.join();
  }
}
