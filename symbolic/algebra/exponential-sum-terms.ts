// Writes the poles of a transform as a function of time: exponentials for linear factors, square roots or sines and
// cosines for quadratic ones, and a sum over the roots for the rest.
import { productOf } from '../../exact/arithmetic/field';
import { splitPower } from '../../exact/arithmetic/integer';
import { Rational } from '../../exact/arithmetic/rational';
import { add, call, cases, condition, divide, exp, multiply, negate, power, sqrt, symbol, ZERO } from './build';
import { splitCommonFactor } from './common-factor';
import { valueOfPolynomial, type InVariable, type Pole } from './exponential-sum-poles';
import type { Expression } from './expression';
import { shortest, sizeOf } from './present';
import type { RationalFunction, RationalFunctionField } from './rational-function';
import { signIn } from './sign';
import { substituteOne, sumOverRoots } from './traverse';

export interface Writing {
  readonly field: RationalFunctionField;
  /** The variable of the transform. */
  readonly name: string;
  readonly time: Expression;
  /** Whether all the poles are known to be real. */
  readonly isReal: boolean;
}

/** coefficient × body. The coefficient is kept apart, since the terms may share it. */
interface Term {
  readonly coefficient: RationalFunction;
  readonly body: Expression;
}

/** The roots of a quadratic are −rate ± scale × √radicand, and the radicand is a polynomial without squares. */
interface Pair {
  readonly rate: RationalFunction;
  readonly scale: RationalFunction;
  readonly radicand: RationalFunction;
}

/** The square of half the distance between the roots of a monic quadratic. */
export function quarterDiscriminant(field: RationalFunctionField, [constant, linear]: InVariable): RationalFunction {
  return field.subtract(field.power(field.divide(linear, field.fromInteger(2)), 2), constant);
}

function pairOf(field: RationalFunctionField, factor: InVariable): Pair {
  const square = quarterDiscriminant(field, factor);
  const { constant, factors } = field.factor(square);
  const [top, bottom] = [constant.absolute().numerator, constant.denominator].map((value) => splitPower(value, 2));
  const scale = productOf(field, [
    field.fromRational(Rational.of(top.root, bottom.root * bottom.rest)),
    ...factors.map((each) => field.power(each.factor, Math.floor(each.multiplicity / 2))),
  ]);
  const rate = field.divide(factor[1], field.fromInteger(2));
  return { rate, scale, radicand: field.divide(square, field.power(scale, 2)) };
}

const decay = ({ field, time }: Writing, rate: RationalFunction): Expression =>
  exp(multiply(-1, field.present(rate), time));

/** Σ_p weights[p] t^p, with a factor of the first weight that is not 0 in front. */
function inTime({ field, time }: Writing, weights: readonly RationalFunction[]): Term {
  const present = weights.filter((weight) => !field.isZero(weight));
  const coefficient = present.reduce((common, weight) => splitCommonFactor(field, common, weight).common, field.zero);
  const terms = weights.map((weight, degree) =>
    field.isZero(weight) ? ZERO : multiply(field.present(field.divide(weight, coefficient)), power(time, degree)),
  );
  return { coefficient, body: add(...terms) };
}

function linearTerm(writing: Writing, { factor, weights }: Pole): Term {
  const { coefficient, body } = inTime(writing, weights);
  return { coefficient, body: multiply(body, decay(writing, factor[0])) };
}

/** (even + odd √D) e^(−(rate − scale √D)t), and the same with −√D. */
function realPair(writing: Writing, pair: Pair, even: RationalFunction, odd: RationalFunction): Term {
  const { field, time } = writing;
  const root = sqrt(field.present(pair.radicand));
  const conjugates = ([plain, rooted]: RationalFunction[], unit: Expression): Expression[] =>
    [rooted, field.negate(rooted)].map((part) => add(field.present(plain), multiply(field.present(part), unit)));
  const speed = splitCommonFactor(field, pair.rate, field.negate(pair.scale));
  const decays = conjugates(speed.parts, root).map((rate) =>
    exp(multiply(-1, field.present(speed.common), rate, time)),
  );
  const [above, below] = [odd, field.multiply(odd, pair.radicand)].map((rooted, place): Term => {
    const unit = place === 0 ? root : divide(1, root);
    const { common, parts } = splitCommonFactor(field, even, rooted);
    const body = field.isZero(even)
      ? multiply(add(decays[0], negate(decays[1])), unit)
      : add(...conjugates(parts, unit).map((weight, side) => multiply(weight, decays[side])));
    return { coefficient: common, body };
  });
  const size = ({ coefficient, body }: Term): number => sizeOf(field.present(coefficient)) + sizeOf(body);
  return size(below) < size(above) ? below : above;
}

/** The same where D < 0: 2 e^(−rate t) (even cos ωt − odd √−D sin ωt), with ω = scale √−D. */
function complexPair(writing: Writing, pair: Pair, even: RationalFunction, odd: RationalFunction): Term {
  const { field, time } = writing;
  const radicand = field.negate(pair.radicand);
  const root = sqrt(field.present(radicand));
  const phase = multiply(field.present(pair.scale), root, time);
  const { common, parts } = splitCommonFactor(field, even, field.negate(odd));
  const amplitude = shortest(
    multiply(field.present(parts[1]), root),
    divide(field.present(field.multiply(parts[1], radicand)), root),
  );
  const waves = add(multiply(field.present(parts[0]), call('cos', phase)), multiply(amplitude, call('sin', phase)));
  return { coefficient: field.add(common, common), body: multiply(decay(writing, pair.rate), waves) };
}

const written = ({ field }: Writing, { coefficient, body }: Term): Expression =>
  multiply(field.present(coefficient), body);

function quadraticTerms(writing: Writing, { factor, weights }: Pole): Term[] {
  const { field, name, time } = writing;
  const pair = pairOf(field, factor);
  const termsBy = (write: typeof realPair): Term[] =>
    weights.flatMap((weight, degree) => {
      if (field.isZero(weight)) return [];
      const [constant, slope = field.zero] = field.coefficientsIn(weight, name).numerator;
      const even = field.subtract(constant, field.multiply(slope, pair.rate));
      const { coefficient, body } = write(writing, pair, even, field.multiply(slope, pair.scale));
      return { coefficient, body: multiply(power(time, degree), body) };
    });
  const sign = writing.isReal ? 'positive' : signIn(field, pair.radicand);
  if (sign) return termsBy(sign === 'negative' || sign === 'non-positive' ? complexPair : realPair);
  const [real, complex] = [realPair, complexPair].map((write) => joined(writing, termsBy(write)));
  const isReal = condition(0, '<', field.present(pair.radicand));
  return [{ coefficient: field.one, body: cases([{ condition: isReal, value: real }], complex) }];
}

function rootSumTerm(writing: Writing, { factor, weights }: Pole): Term {
  const { field, name, time } = writing;
  const cleared = field.toFraction(valueOfPolynomial(field, factor, name)).numerator;
  const coefficients = field.coefficientsIn(field.fromPolynomial(cleared), name).numerator;
  const weight = add(...weights.map((each, degree) => multiply(field.present(each), power(time, degree))));
  // The time goes in after the root is named: it may hold any symbol but the variable of the transform.
  const body = multiply(weight, exp(multiply(symbol(name), time)));
  const polynomial = coefficients.map((coefficient) => field.present(coefficient));
  return { coefficient: field.one, body: sumOverRoots('x', polynomial, (root) => substituteOne(body, name, root)) };
}

/** The sum, with the first coefficient in front when the others differ from it only by numbers. */
function joined(writing: Writing, terms: readonly Term[]): Expression {
  const { field } = writing;
  const plain = add(...terms.map((term) => written(writing, term)));
  if (terms.length < 2) return plain;
  const common = terms.reduce((most, term) => splitCommonFactor(field, most, term.coefficient).common, field.zero);
  const inside = terms.map(({ coefficient, body }) =>
    written(writing, { coefficient: field.divide(coefficient, common), body }),
  );
  return shortest(plain, multiply(field.present(common), add(...inside)));
}

/** The constant first, then the factors by degree, and linear ones from the slowest on as far as that is known. */
function ordered({ field }: Writing, poles: readonly Pole[]): Pole[] {
  const slowness = ({ factor }: Pole): number =>
    field.asRational(factor[0])?.toNumber() ?? Number.MAX_SAFE_INTEGER / 2 + sizeOf(field.present(factor[0]));
  const keys = new Map(poles.map((pole) => [pole, pole.factor.length === 2 ? slowness(pole) : 0]));
  return poles.toSorted((a, b) => a.factor.length - b.factor.length || (keys.get(a) ?? 0) - (keys.get(b) ?? 0));
}

export function writePoles(writing: Writing, poles: readonly Pole[]): Expression {
  const terms = ordered(writing, poles).flatMap((pole) => {
    if (pole.factor.length === 2) return linearTerm(writing, pole);
    return pole.factor.length === 3 ? quadraticTerms(writing, pole) : rootSumTerm(writing, pole);
  });
  return joined(writing, terms);
}
