// Writes a rational function as an author would: factored, with its terms in a natural order and no needless minus.
import { Rational } from '../../exact/arithmetic/rational';
import { spend } from '../../exact/budget';
import { add, exp, multiply, power } from './build';
import type { Expression } from './expression';
import { merged, type Factor } from './factor-table';
import { expand, sideOf, type FactoredField, type RationalFunction } from './factored';
import { packExponents, totalDegree } from './monomial';
import { Multivariate } from './multivariate';
import { keyOf, partsOf } from './traverse';

/** In a longer numerator only the known factors are sought. */
const MOST_FACTORED_TERMS = 500;
/** Past this degree a polynomial is left whole: its factors are slow to find, and seldom shorter. */
const MOST_FACTORED_DEGREE = 256;
/** What it costs to write one term. */
const TERM_WORK = 2000;

/** The number of nodes, as a measure of how long a formula looks. */
export const sizeOf = (expression: Expression): number =>
  partsOf(expression).reduce((size, part) => size + sizeOf(part), 1);

/** The first of the shortest. */
export const shortest = (...candidates: Expression[]): Expression =>
  candidates.reduce((best, candidate) => (sizeOf(candidate) < sizeOf(best) ? candidate : best));

export const isName = (atom: Expression): boolean => ['symbol', 'indexed', 'constant'].includes(atom.kind);

/** π, then names in alphabetical order with their numbers in numerical order, then roots, then the rest as they came. */
function sortKey(atom: Expression): string {
  if (!('name' in atom) || atom.kind === 'call') return atom.kind === 'power' ? '2' : '3';
  const name = atom.kind === 'indexed' ? `${atom.name}${keyOf(atom.index)}` : atom.name;
  return atom.kind === 'constant'
    ? '0'
    : `1${name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, '0'))}`;
}

const raise = (atom: Expression, exponent: number): Expression =>
  atom.kind === 'call' && atom.name === 'exp' && exponent > 1
    ? exp(multiply(exponent, atom.operands[0]))
    : power(atom, exponent);

const isMixed = ({ coefficients }: Multivariate): boolean =>
  coefficients.some((value) => value < 0n !== coefficients[0] < 0n);

export const hasMinus = (term: Expression): boolean =>
  term.kind === 'multiply' ? hasMinus(term.factors[0]) : term.kind === 'number' && term.value.sign < 0;

/** The sum, starting with a term that has no minus where there is one. */
function sumWithoutLeadingMinus(terms: Expression[]): Expression {
  const first = terms.findIndex((term) => !hasMinus(term));
  if (first > 0 && !hasMinus(terms[terms.length - 1])) terms.reverse();
  else if (first > 0) terms.unshift(...terms.splice(first, 1));
  return terms.length === 1 ? terms[0] : { kind: 'add', terms };
}

export class Presenter {
  /** The variables in their natural order, and the place of each in it. */
  private readonly order: number[];
  private readonly places: number[] = [];

  /** `imposed` holds the signs that make factors positive under the formula's conditions. Sums are collected by `main`. */
  constructor(
    private readonly field: FactoredField,
    private readonly atoms: readonly Expression[],
    private readonly imposed: ReadonlyMap<Factor, number>,
    private readonly main: number | undefined,
  ) {
    const keys = atoms.map(sortKey);
    this.order = [...atoms.keys()].sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : a - b));
    this.order.forEach((variable, place) => (this.places[variable] = place));
  }

  present(value: RationalFunction): Expression {
    const plain = this.product(value);
    const rootCount = [...merged(value.powers)]
      .filter(([factor]) => factor.polynomial.variables.some((variable) => this.field.roots.has(variable)))
      .reduce((count, [, exponent]) => count + Math.abs(exponent), 0);
    if (rootCount < 2 || rootCount > 8) return plain;
    return shortest(plain, this.product(this.withRootsMultiplied(value)));
  }

  /** Multiplies out the factors that have roots, so that conjugates meet. */
  private withRootsMultiplied({ coefficient, powers }: RationalFunction): RationalFunction {
    const { field } = this;
    const [free, rooted] = [new Map<Factor, number>(), new Map<Factor, number>()];
    for (const [factor, exponent] of merged(powers)) {
      (factor.polynomial.variables.some((variable) => field.roots.has(variable)) ? rooted : free).set(factor, exponent);
    }
    const [above, below] = [1, -1].map((side) => field.fromPolynomial(expand(sideOf(rooted, side))));
    return field.multiply({ coefficient, powers: free }, field.divide(above, below));
  }

  private product(value: RationalFunction): Expression {
    for (const [factor, exponent] of merged(value.powers)) {
      const { size, degrees } = factor.polynomial;
      if (degrees.some((degree) => degree > MOST_FACTORED_DEGREE)) continue;
      // A binomial that was written, such as 1 − ρ¹², says more than its factors do.
      if (size > MOST_FACTORED_TERMS && exponent > 0) this.field.table.divideByKnown(factor);
      else if (size > 2 || !factor.orientation?.isWritten || degrees.every((degree) => degree <= 2))
        this.field.table.factorFully(factor);
    }
    const powers = merged(value.powers);
    const roots = this.takeRoots(powers);
    const signs = this.orient(value.coefficient.sign, powers);
    let { coefficient } = value;
    const factors = [...powers].map(([factor, exponent]) => {
      const sign = signs.get(factor) ?? 1;
      if (sign < 0 && exponent % 2 !== 0) coefficient = coefficient.negate();
      const { variable, polynomial } = factor;
      const base = variable === undefined ? this.sum(polynomial, BigInt(sign)) : this.atoms[variable];
      return { rank: this.rank(factor), expression: raise(base, exponent) };
    });
    factors.push(...roots.map((expression) => ({ rank: [1], expression })));
    factors.sort((left, right) => compareLists(left.rank, right.rank));
    return multiply(coefficient, ...factors.map(({ expression }) => expression));
  }

  /** Names, then roots, then sums from the simplest on, then the other atoms. */
  private rank({ variable, polynomial }: Factor): number[] {
    if (variable !== undefined)
      return [isName(this.atoms[variable]) && variable !== this.main ? 0 : 3, this.places[variable]];
    const { size, degrees, variables, coefficients } = polynomial;
    const places = variables.map((each) => this.places[each]).sort((a, b) => a - b);
    return [2, size, totalDegree(degrees), ...places, totalDegree(coefficients.map((each) => Math.abs(Number(each))))];
  }

  /** Removes the roots from a product, each with the whole powers of its radicand that stand beside it: √x/x is x^(−1/2). */
  private takeRoots(powers: Map<Factor, number>): Expression[] {
    const roots: Expression[] = [];
    for (const [variable, { degree, radicand }] of this.field.roots) {
      const root = this.field.table.variable(variable);
      const exponent = powers.get(root);
      if (exponent === undefined) continue;
      const inside = [...merged(radicand.powers)];
      const ratios = inside.map(([factor, count]) => (powers.get(factor) ?? 0) / count);
      const isWhole = radicand.coefficient.equals(Rational.ONE) && Number.isInteger(ratios[0]);
      const turns = isWhole && ratios.every((ratio) => ratio === ratios[0]) ? ratios[0] : 0;
      if (turns !== 0) for (const [factor] of inside) powers.delete(factor);
      powers.delete(root);
      roots.push(power(this.atoms[variable], exponent + turns * degree));
    }
    return roots;
  }

  /** The sign to write each sum with: from the conditions, or as it was written, or so that the product has no minus. */
  private orient(overall: number, powers: ReadonlyMap<Factor, number>): Map<Factor, number> {
    const signs = new Map<Factor, number>();
    const free: Factor[] = [];
    const sums = [...powers.keys()].filter((factor) => factor.variable === undefined);
    for (const [factor, exponent] of powers) {
      if (!isMixed(factor.polynomial)) continue;
      const sign = this.imposed.get(factor) ?? factor.orientation?.sign ?? this.naturalSign(factor.polynomial);
      signs.set(factor, sign);
      if (exponent % 2 === 0) continue;
      overall *= sign;
      const isAlone = exponent === 1 && sums.length === 1;
      if (!this.imposed.has(factor) && (isAlone || !factor.orientation?.isWritten)) free.push(factor);
    }
    if (overall > 0 || free.length === 0) return signs;
    const flipped =
      free.find((factor) => !factor.orientation) ??
      free.reduce((a, b) => (b.polynomial.size > a.polynomial.size ? b : a));
    return signs.set(flipped, -(signs.get(flipped) ?? 1));
  }

  /** The sign of most terms, or else of the last one, as in μ − λ and 1 − ρ. */
  private naturalSign(polynomial: Multivariate): number {
    const signs = this.termOrder(polynomial).map((term) => (polynomial.coefficients[term] < 0n ? -1 : 1));
    return Math.sign(totalDegree(signs)) || signs[signs.length - 1];
  }

  /** Falling total degree, then falling degree in each variable in its natural order. */
  private termOrder(polynomial: Multivariate): number[] {
    const variables = this.order.filter((variable) => polynomial.degreeIn(variable) > 0);
    const keys = polynomial.exponents.map((row) => [
      totalDegree(row),
      ...variables.map((variable) => row[variable] ?? 0),
    ]);
    return [...keys.keys()].sort((a, b) => compareLists(keys[b], keys[a]));
  }

  private terms(polynomial: Multivariate): Expression[] {
    const variables = this.order.filter((variable) => polynomial.degreeIn(variable) > 0);
    const powers = variables.map((): Expression[] => []);
    return this.termOrder(polynomial).map((term) => {
      spend(TERM_WORK);
      const row = polynomial.exponents[term];
      const factors: Expression[] = [];
      variables.forEach((v, k) => row[v] > 0 && factors.push((powers[k][row[v]] ??= raise(this.atoms[v], row[v]))));
      return multiply(polynomial.coefficients[term], ...factors);
    });
  }

  /** A polynomial in names is written out. Any other is collected by its other atoms, with factored coefficients. */
  private sum(given: Multivariate, sign: bigint): Expression {
    const polynomial = sign === 1n ? given : given.scale(sign);
    const isPlain = (variable: number): boolean => variable !== this.main && isName(this.atoms[variable]);
    if (polynomial.variables.every(isPlain)) {
      return sumWithoutLeadingMinus(this.terms(polynomial));
    }
    // Keyed by text, since V8 hashes only the lowest 64 bits of a BigInt.
    const groups = new Map<string, { monomial: bigint; members: Multivariate[] }>();
    polynomial.exponents.forEach((row, term) => {
      spend(TERM_WORK);
      const monomial = packExponents(row.map((exponent, variable) => (isPlain(variable) ? 0 : exponent)));
      const key = monomial.toString(16);
      const group = groups.get(key) ?? { monomial, members: [] };
      group.members.push(Multivariate.term(polynomial.coefficients[term], polynomial.monomials[term]));
      groups.set(key, group);
    });
    const isFalling = this.main !== undefined && polynomial.degreeIn(this.main) > 0;
    const terms = [...groups.values()]
      .sort((a, b) => (a.monomial < b.monomial === isFalling ? 1 : -1))
      .flatMap(({ monomial, members }) => {
        spend(TERM_WORK);
        const part = Multivariate.sum(members);
        const factored = this.product(this.field.fromPolynomial(part));
        const written = monomial === 0n ? shortest(add(...this.terms(part)), factored) : factored;
        return written.kind === 'add' ? written.terms : [written];
      });
    return sumWithoutLeadingMinus(terms);
  }
}

function compareLists(left: readonly number[], right: readonly number[]): number {
  for (let k = 0; k < Math.min(left.length, right.length); k++) if (left[k] !== right[k]) return left[k] - right[k];
  return left.length - right.length;
}
