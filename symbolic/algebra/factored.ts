// The arithmetic of rational functions that are kept as products. Only a sum expands, and only what its terms do not
// share, so denominators stay products of known factors and most cancelling is trial division.
import type { Field } from '../../exact/arithmetic/field';
import { gcd, lcm } from '../../exact/arithmetic/gcd';
import { evaluatePolynomial } from '../../exact/arithmetic/polynomial';
import { Rational } from '../../exact/arithmetic/rational';
import { spend } from '../../exact/budget';
import { limits } from '../../exact/limits';
import { FactorTable, include, merged, type Factor, type Powers } from './factor-table';
import { Multivariate, tooLarge } from './multivariate';

/** A number times powers of polynomials. Those above the line are prime to those below it. */
export interface RationalFunction {
  readonly coefficient: Rational;
  readonly powers: Powers;
}

/** What a variable that stands for a root obeys: its power `degree` is the radicand. */
export interface Root {
  readonly degree: number;
  readonly radicand: RationalFunction;
}

/** The most machine words in all the sums of one field: a few seconds of work. */
const MOST_WORDS = 2 ** 25;

const NO_POWERS: Powers = new Map();

const constant = (coefficient: Rational): RationalFunction => ({ coefficient, powers: NO_POWERS });

/** The factors above the line (side 1) or below it (side −1), with positive exponents. */
export const sideOf = (powers: Powers, side: number): Powers =>
  new Map(
    [...powers].filter(([, exponent]) => exponent * side > 0).map(([factor, exponent]) => [factor, exponent * side]),
  );

/** Multiplies out a product with positive exponents, the short factors first. */
export function expand(powers: Powers, coefficient = 1n): Multivariate {
  const factors = [...powers].map(([factor, exponent]) => factor.polynomial.power(exponent));
  factors.sort((left, right) => left.size - right.size);
  return factors.reduce((product, factor) => product.multiply(factor), Multivariate.term(coefficient));
}

export class FactoredField implements Field<RationalFunction> {
  readonly zero = constant(Rational.ZERO);
  readonly one = constant(Rational.ONE);
  readonly table = new FactorTable();
  /** By variable. A radicand has only earlier variables. */
  readonly roots = new Map<number, Root>();
  private words = 0;

  // These are properties, so that a layer can be made by spreading the field.
  readonly fromRational = constant;
  readonly fromInteger = (value: number | bigint): RationalFunction => constant(Rational.of(value));
  readonly isZero = (value: RationalFunction): boolean => value.coefficient.sign === 0;
  readonly negate = ({ coefficient, powers }: RationalFunction): RationalFunction => ({
    coefficient: coefficient.negate(),
    powers,
  });
  readonly subtract = (left: RationalFunction, right: RationalFunction): RationalFunction =>
    this.add(left, this.negate(right));
  readonly divide = (left: RationalFunction, right: RationalFunction): RationalFunction =>
    this.multiply(left, this.power(right, -1));

  readonly multiply = (left: RationalFunction, right: RationalFunction): RationalFunction => {
    const coefficient = left.coefficient.multiply(right.coefficient);
    if (coefficient.sign === 0) return this.zero;
    if (left.powers.size === 0) return { coefficient, powers: right.powers };
    if (right.powers.size === 0) return { coefficient, powers: left.powers };
    return this.reduceRoots({ coefficient, powers: this.cancel(merged(left.powers, right.powers)) });
  };

  readonly add = (left: RationalFunction, right: RationalFunction): RationalFunction => {
    if (this.isZero(left) || this.isZero(right)) return this.isZero(left) ? right : left;
    if (left.powers.size + right.powers.size === 0) return constant(left.coefficient.add(right.coefficient));
    const [first, second] = this.overCommonFactors(left.powers, right.powers);
    const shared = new Map<Factor, number>();
    for (const factor of new Set([...first.keys(), ...second.keys()])) {
      include(shared, factor, Math.min(first.get(factor) ?? 0, second.get(factor) ?? 0));
    }
    const [a, b] = [left.coefficient, right.coefficient];
    const coefficient = Rational.of(gcd(a.numerator, b.numerator), lcm(a.denominator, b.denominator));
    const rest = (number: Rational, powers: Map<Factor, number>): Multivariate => {
      for (const [factor, exponent] of shared) include(powers, factor, -exponent);
      return expand(powers, number.divide(coefficient).numerator);
    };
    const sum = rest(a, first).add(rest(b, second));
    this.words += sum.words;
    if (this.words > MOST_WORDS) throw tooLarge('too many terms in its intermediate sums');
    return this.multiply(this.fromPolynomial(sum), { coefficient, powers: shared });
  };

  /** Adds by halves, which keeps the partial sums short. */
  readonly sum = (terms: readonly RationalFunction[]): RationalFunction => {
    if (terms.length <= 1) return terms[0] ?? this.zero;
    const middle = terms.length >> 1;
    return this.add(this.sum(terms.slice(0, middle)), this.sum(terms.slice(middle)));
  };

  /** A power with a whole exponent of either sign. */
  readonly power = ({ coefficient, powers }: RationalFunction, exponent: number): RationalFunction => {
    if (exponent === 0) return this.one;
    if (Math.abs(exponent) > 1 && (coefficient.bits - 1) * Math.abs(exponent) > 64 * limits.literalDigits) {
      throw tooLarge(`a power ${exponent} of ${coefficient.bits > 100 ? 'a long number' : coefficient.toString()}`);
    }
    const raised = new Map<Factor, number>();
    for (const [factor, count] of merged(powers)) {
      if (!Number.isSafeInteger(1024 * count * exponent)) throw tooLarge(`a degree of ${count * exponent}`);
      if (count * exponent < 0) {
        this.table.divideByKnown(factor);
        this.table.remember(factor);
      }
      include(raised, factor, count * exponent);
    }
    return this.reduceRoots({ coefficient: coefficient.power(exponent), powers: raised });
  };

  readonly fromPolynomial = (polynomial: Multivariate): RationalFunction => {
    if (polynomial.size === 0) return this.zero;
    for (const [variable, { degree, radicand }] of this.roots) {
      if (polynomial.degreeIn(variable) < degree) continue;
      const coefficients = polynomial.coefficientsIn(variable);
      const blocks = Array.from({ length: Math.ceil(coefficients.length / degree) }, (_, k) =>
        this.fromPolynomial(Multivariate.fromCoefficients(coefficients.slice(k * degree, (k + 1) * degree), variable)),
      );
      return evaluatePolynomial(this, blocks, radicand);
    }
    const { content, powers } = this.table.split(polynomial);
    return { coefficient: Rational.of(content), powers };
  };

  /** The value as a ratio of two expanded polynomials, for a kernel that runs without fractions. */
  readonly toFraction = ({
    coefficient,
    powers,
  }: RationalFunction): { numerator: Multivariate; denominator: Multivariate } => ({
    numerator: expand(sideOf(powers, 1), coefficient.numerator),
    denominator: expand(sideOf(powers, -1), coefficient.denominator),
  });

  /** Splits one pair that has a common divisor, with a factor from each list; false when there is none. */
  private separateAny(first: readonly Factor[], second: readonly Factor[]): boolean {
    spend(50 * (first.length + second.length));
    const loose = second.filter((factor) => !factor.isPrime);
    return first.some((left) => (left.isPrime ? loose : second).some((right) => this.table.separate(left, right)));
  }

  private cancel(powers: Powers): Powers {
    while (this.separateAny(factorsOn(powers, 1), factorsOn(powers, -1))) powers = merged(powers);
    return powers;
  }

  /** Both products, with any two factors of their denominators equal or coprime. */
  private overCommonFactors(left: Powers, right: Powers): Map<Factor, number>[] {
    for (;;) {
      const [first, second] = [merged(left), merged(right)];
      if (!this.separateAny(factorsOn(first, -1), factorsOn(second, -1))) return [first, second];
    }
  }

  /** Brings the exponent of each root into 0..degree − 1. */
  private reduceRoots(value: RationalFunction): RationalFunction {
    for (const [variable, { degree, radicand }] of this.roots) {
      const factor = this.table.variable(variable);
      const turns = Math.floor((value.powers.get(factor) ?? 0) / degree);
      if (turns === 0) continue;
      const powers = merged(value.powers, new Map([[factor, -turns * degree]]));
      return this.multiply(this.reduceRoots({ ...value, powers }), this.power(radicand, turns));
    }
    return value;
  }
}

function factorsOn(powers: Powers, side: number): Factor[] {
  const factors: Factor[] = [];
  for (const [factor, exponent] of powers) if (exponent * side > 0) factors.push(factor);
  return factors;
}
