// A moment of symbolic order from a rational transform N/P with simple poles: k! Σ N(x)/(P′(x) (−x)^(k+1)) over the poles.
import { derivative, evaluatePolynomial, type Polynomial } from '../../../exact/arithmetic/polynomial';
import { add, call, condition, divide, multiply, negate, power } from '../../../symbolic/algebra/build';
import { fractionOf } from '../../../symbolic/algebra/exponential-sum-poles';
import type { Expression } from '../../../symbolic/algebra/expression';
import type { RationalFunction } from '../../../symbolic/algebra/rational-function';
import { sumOverRoots } from '../../../symbolic/algebra/traverse';
import { distinctPoles, positiveOrder } from '../../quantity/hypothesis';
import type { Found } from '../../quantity/quantity';
import { rootsInRadicals } from './exponentials';
import { nonZeroCoefficients, type RationalTransform } from './inversion';

/** With more poles, the recursion in the order is shorter. */
const MOST_POLES = 8;

/** Undefined when the time may be infinite, or the poles are not known to be simple. */
export function momentByResidues(
  { field, value, name, hypotheses }: RationalTransform,
  order: Expression,
  isSimple: boolean,
): Found<Expression> | undefined {
  const { numerator, denominator } = field.coefficientsIn(value, name);
  const isProper = numerator.length > 0 && field.isZero(field.subtract(numerator[0], denominator[0]));
  if (!isProper || denominator.length > MOST_POLES + 1) return undefined;
  const { factors } = fractionOf(field, value, name);
  if (factors.some(({ factor, multiplicity }) => multiplicity > 1 || (factor.length > 2 && !isSimple)))
    return undefined;
  const slope = derivative(field, denominator);
  // At a pole in 0, the time may be infinite.
  const needs = [...hypotheses, ...(isSimple ? [] : nonZeroCoefficients(field, denominator.slice(0, 1)))];
  const inRoot = (polynomial: Polynomial<RationalFunction>, x: Expression): Expression =>
    add(...polynomial.map((coefficient, degree) => multiply(field.present(coefficient), power(x, degree))).reverse());
  const atRate = (rate: RationalFunction): Expression => {
    const [top, bottom] = [numerator, slope].map((each) => evaluatePolynomial(field, each, field.negate(rate)));
    if (!isSimple) needs.push(distinctPoles([condition(field.present(bottom), '!=', 0)]));
    return divide(field.present(field.divide(top, field.multiply(bottom, rate))), power(field.present(rate), order));
  };
  const terms = factors.flatMap(({ factor }) => {
    if (factor.length <= 3) return rootsInRadicals(field, factor).map((x) => atRate(field.negate(x)));
    const coefficients = factor.map((coefficient) => field.present(coefficient));
    return sumOverRoots('x', coefficients, (x) =>
      divide(inRoot(numerator, x), multiply(inRoot(slope, x), power(negate(x), add(order, 1)))),
    );
  });
  // A time that may be 0 has an atom, which only the order 0 sees.
  if (numerator.length === denominator.length) needs.push(positiveOrder(order));
  return {
    value: multiply(call('factorial', order), add(...terms)),
    step: { method: 'the residues of the transform' },
    hypotheses: needs,
  };
}
