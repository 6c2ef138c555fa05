// Sparse polynomials with whole coefficients in numbered variables.
import { powerOf, type Ring } from '../../exact/arithmetic/field';
import { bitLength } from '../../exact/arithmetic/integer';
import { contentOf, heightBits, packDigits, unpackDigits } from '../../exact/arithmetic/integer-polynomial';
import { spend } from '../../exact/budget';
import { pastLimit, type SojournError } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { EXPONENT_RANGE, monomialOf, packExponents, totalDegree, unpackExponents } from './monomial';

/** The most bits in all the coefficients of a product, and the most pairs of terms that are multiplied one by one. */
const MOST_BITS = 2 ** 24;
const MOST_PAIRS = 2 ** 23;

export const tooLarge = (what: string): SojournError =>
  pastLimit(`the formula is too large: it would have ${what}; give some symbols a value`);

export class Multivariate {
  static readonly ZERO = new Multivariate([], []);
  static readonly ONE = new Multivariate([0n], [1n]);

  private knownExponents?: number[][];
  private knownDegrees?: number[];

  /** The monomials fall strictly, and no coefficient is 0. */
  constructor(
    readonly monomials: readonly bigint[],
    readonly coefficients: readonly bigint[],
  ) {
    if (monomials.length > limits.formulaTerms) throw tooLarge(`more than ${limits.formulaTerms} terms`);
  }

  static term(coefficient: bigint, monomial = 0n): Multivariate {
    return coefficient === 0n ? Multivariate.ZERO : new Multivariate([monomial], [coefficient]);
  }

  static sum(terms: readonly Multivariate[]): Multivariate {
    if (terms.length <= 1) return terms[0] ?? Multivariate.ZERO;
    const middle = terms.length >> 1;
    return Multivariate.sum(terms.slice(0, middle)).add(Multivariate.sum(terms.slice(middle)));
  }

  /** The inverse of `coefficientsIn`. */
  static fromCoefficients(coefficients: readonly Multivariate[], variable: number): Multivariate {
    return Multivariate.sum(coefficients.map((each, degree) => each.scale(1n, monomialOf(variable, degree))));
  }

  /** The number of terms. */
  get size(): number {
    return this.monomials.length;
  }

  /** About the machine words that it takes, judging by a term from the middle. */
  get words(): number {
    const bits = bitLength(this.monomials[0] ?? 0n) + bitLength(this.coefficients[this.size >> 1] ?? 0n);
    return this.size * (4 + bits / 64);
  }

  get isConstant(): boolean {
    return this.size === 0 || this.monomials[0] === 0n;
  }

  /** For each term, the exponents of the variables. Those past the end of a list are 0. */
  get exponents(): readonly (readonly number[])[] {
    return (this.knownExponents ??= this.monomials.map((monomial) => unpackExponents(monomial)));
  }

  /** The degree in each variable, up to the last one that occurs. */
  get degrees(): readonly number[] {
    if (this.knownDegrees) return this.knownDegrees;
    const degrees = [...(this.exponents[0] ?? [])];
    for (const row of this.exponents) for (let v = 0; v < row.length; v++) if (row[v] > degrees[v]) degrees[v] = row[v];
    spend(this.size * (20 + 5 * degrees.length));
    return (this.knownDegrees = degrees);
  }

  get variables(): number[] {
    return [...this.degrees.keys()].filter((variable) => this.degrees[variable] > 0);
  }

  get isHomogeneous(): boolean {
    const degree = totalDegree(this.exponents[0] ?? []);
    return this.exponents.every((row) => totalDegree(row) === degree);
  }

  /** The gcd of the coefficients, with the sign of the leading one. */
  get content(): bigint {
    return this.coefficients[0] < 0n ? -contentOf(this.coefficients) : contentOf(this.coefficients);
  }

  /** The exponents of the largest monomial that divides every term. */
  get lowestExponents(): number[] {
    let lowest = unpackExponents(this.monomials[this.size - 1] ?? 0n);
    for (let term = 0; term < this.size - 1 && lowest.some((exponent) => exponent > 0); term++) {
      const row = unpackExponents(this.monomials[term]);
      lowest = lowest.map((exponent, variable) => Math.min(exponent, row[variable] ?? 0));
    }
    return lowest;
  }

  degreeIn(variable: number): number {
    return this.degrees[variable] ?? 0;
  }

  /** The product with one term. A negative monomial divides. */
  scale(coefficient: bigint, monomial = 0n): Multivariate {
    if (coefficient === 1n && monomial === 0n) return this;
    if (coefficient === 0n) return Multivariate.ZERO;
    spend(30 * this.size);
    return new Multivariate(
      monomial === 0n ? this.monomials : this.monomials.map((each) => each + monomial),
      coefficient === 1n ? this.coefficients : this.coefficients.map((each) => each * coefficient),
    );
  }

  /** The multiple with coprime coefficients and a positive leading one. */
  primitive(content = this.content): Multivariate {
    if (content === 1n) return this;
    const result = new Multivariate(
      this.monomials,
      this.coefficients.map((each) => each / content),
    );
    [result.knownExponents, result.knownDegrees] = [this.knownExponents, this.knownDegrees];
    return result;
  }

  add(other: Multivariate): Multivariate {
    if (this.size === 0 || other.size === 0) return this.size === 0 ? other : this;
    const monomials: bigint[] = [];
    const coefficients: bigint[] = [];
    for (let i = 0, j = 0; i < this.size || j < other.size;) {
      const ours = i < this.size ? this.monomials[i] : -1n;
      const theirs = j < other.size ? other.monomials[j] : -1n;
      if (ours === theirs) {
        const sum = this.coefficients[i++] + other.coefficients[j++];
        if (sum === 0n) continue;
        monomials.push(ours);
        coefficients.push(sum);
      } else if (ours > theirs) {
        monomials.push(ours);
        coefficients.push(this.coefficients[i++]);
      } else {
        monomials.push(theirs);
        coefficients.push(other.coefficients[j++]);
      }
    }
    spend(30 * monomials.length);
    return new Multivariate(monomials, coefficients);
  }

  subtract(other: Multivariate): Multivariate {
    return this.add(other.scale(-1n));
  }

  multiply(other: Multivariate): Multivariate {
    if (this.size > other.size) return other.multiply(this);
    if (this.isConstant) return other.scale(this.coefficients[0] ?? 0n);
    // The bits of all the monomials together bound each exponent, which mostly settles that none can overflow.
    const [ours, theirs] = [this, other].map(({ monomials }) =>
      unpackExponents(monomials.reduce((all, each) => all | each)),
    );
    const overflows = (bound: number, v: number): boolean =>
      bound + (theirs[v] ?? 0) >= EXPONENT_RANGE && this.degreeIn(v) + other.degreeIn(v) >= EXPONENT_RANGE;
    if (ours.some(overflows)) throw tooLarge(`a degree past ${EXPONENT_RANGE - 1}`);
    return denseProduct(this, other) ?? sparseProduct(this, other, 0, this.size);
  }

  /** A power with a whole exponent ≥ 0. A hopeless one is refused at once, from the number of monomials that it can have. */
  power(exponent: number): Multivariate {
    if (exponent > 1 && this.size > 1) {
      const choices = (count: number, degree: number): number =>
        Array.from({ length: count }).reduce<number>((ways, _, k) => (ways * (degree + k + 1)) / (k + 1), 1);
      const free = this.variables.slice(this.isHomogeneous ? 1 : 0);
      const terms = Math.min(
        choices(this.size - 1, exponent),
        choices(free.length, exponent * this.exponents.reduce((most, row) => Math.max(most, totalDegree(row)), 0)),
        free.reduce((count, variable) => count * (exponent * this.degreeIn(variable) + 1), 1),
      );
      if (terms > 4 * limits.formulaTerms || terms * exponent * heightBits(this.coefficients) > MOST_BITS) {
        throw tooLarge(`to expand a sum of ${this.size} terms to the power ${exponent}`);
      }
    }
    return powerOf<Multivariate>(multivariates, this, exponent);
  }

  /** The coefficients of the powers of one variable, lowest degree first. */
  coefficientsIn(variable: number): Multivariate[] {
    const parts = Array.from({ length: this.degreeIn(variable) + 1 }, (_, degree) => ({
      power: monomialOf(variable, degree),
      monomials: new Array<bigint>(),
      coefficients: new Array<bigint>(),
    }));
    this.exponents.forEach((row, term) => {
      const part = parts[row[variable] ?? 0];
      part.monomials.push(this.monomials[term] - part.power);
      part.coefficients.push(this.coefficients[term]);
    });
    return parts.map(({ monomials, coefficients }) => new Multivariate(monomials, coefficients));
  }

  /** The quotient by a divisor that is not 0, when it has whole coefficients and there is no remainder. */
  divideExactly(divisor: Multivariate): Multivariate | undefined {
    if (this.size === 0) return this;
    if (divisor.isConstant) {
      const [value] = divisor.coefficients;
      return value === 1n || this.coefficients.every((each) => each % value === 0n) ? this.primitive(value) : undefined;
    }
    if (divisor.degrees.some((degree, v) => degree > this.degreeIn(v))) return undefined;
    const variable = divisor.degrees.length - 1;
    const rest = this.coefficientsIn(variable);
    const lower = divisor.coefficientsIn(variable);
    const [leading] = lower.splice(-1);
    const negated = lower.map((each) => each.scale(-1n));
    for (let top = rest.length - 1; top >= lower.length; top--) {
      const quotient = rest[top].divideExactly(leading);
      if (!quotient) return undefined;
      rest[top] = quotient;
      const base = top - lower.length;
      if (quotient.size > 0)
        negated.forEach((each, k) => (rest[base + k] = rest[base + k].add(each.multiply(quotient))));
    }
    const quotient = rest.splice(lower.length);
    return rest.every((each) => each.size === 0) ? Multivariate.fromCoefficients(quotient, variable) : undefined;
  }
}

/** The product of the terms from..to − 1 of `left` with `right`, merged by halves. */
function sparseProduct(left: Multivariate, right: Multivariate, from: number, to: number): Multivariate {
  if (to - from === 1) return right.scale(left.coefficients[from], left.monomials[from]);
  if ((to - from) * right.size > MOST_PAIRS) throw tooLarge(`a product of ${left.size} by ${right.size} terms`);
  const middle = (from + to) >> 1;
  return sparseProduct(left, right, from, middle).add(sparseProduct(left, right, middle, to));
}

/** Kronecker's substitution makes the product one of two integers. Undefined when too few of its digits would be used. */
function denseProduct(left: Multivariate, right: Multivariate): Multivariate | undefined {
  if (left.size < 8) return undefined;
  const count = Math.max(left.degrees.length, right.degrees.length);
  const degrees = Array.from({ length: count }, (_, v) => left.degreeIn(v) + right.degreeIn(v));
  // In a homogeneous product the first exponent follows from the others, and needs no place.
  const implied = left.isHomogeneous && right.isHomogeneous ? degrees.findIndex((degree) => degree > 0) : -1;
  const ranges = degrees.map((degree, v) => (v === implied ? 1 : degree + 1));
  const places = ranges.reduce((count, range) => count * range, 1);
  if (4 * places > left.size * right.size) return undefined;
  const bits = heightBits(left.coefficients) + heightBits(right.coefficients) + bitLength(BigInt(left.size)) + 1;
  if (places * bits > MOST_BITS) throw tooLarge(`${places} coefficients of ${bits} bits`);
  spend(places * (300 + 10 * bits));
  const pack = ({ exponents, coefficients }: Multivariate): bigint => {
    const placeOf = (row: readonly number[]): number =>
      row.reduceRight((place, exponent, v) => (v === implied ? place : place * ranges[v] + exponent), 0);
    const digits = new Array<bigint>(placeOf(exponents[0]) + 1).fill(0n);
    exponents.forEach((row, term) => (digits[placeOf(row)] = coefficients[term]));
    return packDigits(digits, bits);
  };
  const digits = unpackDigits(pack(left) * pack(right), bits);
  const total = totalDegree(left.exponents[0]) + totalDegree(right.exponents[0]);
  const monomialAt = (place: number): bigint => {
    const row = ranges.map((range) => {
      const exponent = place % range;
      place = (place - exponent) / range;
      return exponent;
    });
    if (implied >= 0) row[implied] = total - totalDegree(row);
    return packExponents(row);
  };
  const used = [...digits.keys()].filter((place) => digits[place] !== 0n).reverse();
  return new Multivariate(
    used.map(monomialAt),
    used.map((place) => digits[place]),
  );
}

export const multivariates: Ring<Multivariate> = {
  zero: Multivariate.ZERO,
  one: Multivariate.ONE,
  fromInteger: (value) => Multivariate.term(BigInt(value)),
  add: (left, right) => left.add(right),
  subtract: (left, right) => left.subtract(right),
  multiply: (left, right) => left.multiply(right),
  negate: (value) => value.scale(-1n),
  isZero: (value) => value.size === 0,
};
