// What a programming language supplies so that a formula becomes a function in it.
import { words } from '../notations/templates';
import type { Notation, Template } from '../printer';

/** The printed pieces of one function. */
interface Program {
  readonly name: string;
  readonly comments: readonly string[];
  readonly parameters: readonly string[];
  /** The parameters that are numbers. The others are lists of rates. */
  readonly numbers: readonly string[];
  readonly locals: readonly { readonly name: string; readonly value: string }[];
  readonly result: string;
  /** The source of the helpers that it calls. */
  readonly helpers: readonly string[];
  /** Whether it is only arithmetic and functions that work on whole arrays. */
  readonly isElementwise: boolean;
}

export interface Language extends Omit<Notation, 'name' | 'distinguisher' | 'space' | 'longestRun'> {
  /** Keywords, and the names that `program` uses. Those of the templates and helpers are found by themselves. */
  readonly keywords: string;
  /** log |Γ(x)| */
  readonly logGamma: Template;
  /** Of a base and an exponent: exponent × log(base), and 0 for the exponent 0. */
  readonly logPower: Template;
  /** Of an order and x ≥ 0: exp(−x) × besseli(order, x) */
  readonly scaledBessel: Template;
  /** A sum with no upper end. Its first `late` terms may all underflow. */
  series(body: string, variable: string, from: string, late: string): string;
  /** Function definitions by name. Only those that are called are written out. */
  readonly helpers: Readonly<Record<string, string>>;
  /** What ends a line that goes on. */
  readonly continuation?: string;
  /** Without it, the body of a sum over roots is written with the `complex…` helpers. */
  readonly hasComplexNumbers?: boolean;
  program(program: Program): string;
}

/** The names that a symbol must not take. */
function reservedIn(language: Language): ReadonlySet<string> {
  const { functions, iterated, logGamma, logPower, scaledBessel, series } = language;
  const templates = [...Object.values(functions), ...Object.values(iterated), logGamma, logPower, scaledBessel, series];
  const samples = [
    ...templates.map((template) => template('0', '0', '0', '0')),
    language.rootSum('0', '0', '0', []),
    language.indexed('0', '0'),
    language.matrix([['0']]),
    language.pi,
    language.infinity,
  ];
  const used = samples.join(' ').match(/(?<![.\w])[A-Za-z]\w*/g) ?? [];
  return new Set([...words(language.keywords), ...Object.keys(language.helpers), ...used]);
}

export function notationOf(language: Language): Notation {
  const reserved = reservedIn(language);
  const name = (given: string): string => {
    if (given === 'lambda' && reserved.has(given)) return 'lamda';
    return reserved.has(given) ? `${given}_` : given.replace(/^_/, 'x_');
  };
  return { ...language, name, distinguisher: '_', space: ' ', longestRun: 50 };
}

export const indent = (text: string, depth = 2): string => text.replace(/^(?=.)/gm, ' '.repeat(depth));

/** Lines of a block, without the absent ones. */
export const lines = (...all: (string | false | readonly string[])[]): string =>
  all.flatMap((line) => (line === false ? [] : line)).join('\n');

/** Blocks with an empty line between them. */
export const blocks = (...all: (string | readonly string[])[]): string => all.flat().filter(Boolean).join('\n\n');

/** A function of two arguments, applied to any number. */
export const pairwise =
  (name: string): Template =>
  (...operands) =>
    operands.reduce((left, right) => `${name}(${left}, ${right})`);

export const ternary: Notation['cases'] = (branches, otherwise) =>
  `(${branches.map(({ value, condition }) => `${condition} ? ${value} : `).join('')}${otherwise})`;
