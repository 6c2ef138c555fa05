// The distribution of a time whose transform is a rational function: a sum of exponentials.
import { dividePolynomials } from '../../../exact/arithmetic/polynomial';
import { isZero, symbol } from '../../../symbolic/algebra/build';
import { invertLaplace, type Spectrum } from '../../../symbolic/algebra/exponential-sum';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import {
  type RationalFunction,
  type RationalFunctionField,
  rationalFunctions,
} from '../../../symbolic/algebra/rational-function';
import { STATE } from '../../../symbolic/algebra/state';
import { freeSymbols, freshName } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import { distinctPoles, type Hypothesis } from '../../quantity/hypothesis';
import type { Quantity } from '../../quantity/quantity';
import type { Step } from '../../quantity/step';
import { nonZero } from '../../quantity/truth';
import type { RandomVariable } from '../statistics/random-variable';

export interface RationalTransform {
  readonly field: RationalFunctionField;
  readonly value: RationalFunction;
  /** The variable of the transform. */
  readonly name: string;
  readonly step: Step;
  readonly hypotheses: readonly Hypothesis[];
}

/** That no factor of these coefficients of the denominator is 0. */
export function nonZeroCoefficients(field: RationalFunctionField, values: readonly RationalFunction[]): Hypothesis[] {
  const factors = values.flatMap((value) => field.factor(value).factors);
  const conditions = factors.map(({ factor }) => nonZero(field.present(factor)));
  return conditions.length > 0 ? [distinctPoles(conditions)] : [];
}

export function rationalTransform(
  laplace: (at: Expression) => Quantity,
  domains: Domains,
): RationalTransform | undefined {
  const name = freshName('s', ...[STATE, ...domains.keys()].map(symbol));
  const found = laplace(symbol(name)).formula?.();
  if (!found) return undefined;
  const field = rationalFunctions(domains);
  const value = field.lift(found.value);
  const isRational = field.atoms.every((atom) => atom.kind === 'symbol' || !freeSymbols(atom).has(name));
  if (!isRational) return undefined;
  // A reward rate that may be 0, such as max(n − m, 0), takes a pole away.
  const leading = field.coefficientsIn(value, name).denominator.slice(-1);
  const hypotheses = [...(found.hypotheses ?? []), ...nonZeroCoefficients(field, leading)];
  return { field, value, name, step: found.step, hypotheses };
}

/** A function starts at the coefficient of 1/s in its transform. */
function initialValue({ field, value, name }: RationalTransform): Expression {
  const { numerator, denominator } = field.coefficientsIn(value, name);
  const degree = denominator.length - 1;
  const { remainder } = dividePolynomials(field, numerator, denominator);
  return field.present(field.divide(remainder[degree - 1] ?? field.zero, denominator[degree]));
}

/** The transforms of the cdf and the sf are φ/s and (1 − φ)/s. */
export function invertedTransform(transform: () => RationalTransform | undefined, spectrum?: Spectrum): RandomVariable {
  const inverse =
    (change: (field: RationalFunctionField, value: RationalFunction, at: RationalFunction) => RationalFunction) =>
    (time: Expression): Quantity => ({
      formula() {
        const known = transform();
        if (!known) return undefined;
        const { field, value, name } = known;
        const changed = change(field, value, field.lift(symbol(name)));
        if (isZero(time)) {
          const start = initialValue({ ...known, value: changed });
          return { value: start, step: { method: 'the leading terms of the transform' }, hypotheses: known.hypotheses };
        }
        const { expression, conditions } = invertLaplace(field, changed, name, time, field.domains, spectrum);
        return {
          value: expression,
          step: { method: METHODS.transformFractions, uses: [known.step] },
          hypotheses: [...known.hypotheses, distinctPoles(conditions)],
        };
      },
    });
  return {
    pdf: inverse((_, value) => value),
    cdf: inverse((field, value, at) => field.divide(value, at)),
    sf: inverse((field, value, at) => field.divide(field.subtract(field.one, value), at)),
  };
}
