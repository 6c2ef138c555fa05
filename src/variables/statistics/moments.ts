// The statistics that follow from the moments.
import { sumOf } from '../../../exact/arithmetic/field';
import { Rational } from '../../../exact/arithmetic/rational';
import { stirlingRows } from '../../../exact/arithmetic/stirling';
import { centralMoment } from '../../../exact/chains/moments';
import { undefinedValue } from '../../../exact/errors';
import { asInteger, condition, multiply, power } from '../../../symbolic/algebra/build';
import { nonNegativeSymbols } from '../../../symbolic/algebra/evident-sign';
import type { Condition, Expression } from '../../../symbolic/algebra/expression';
import { collected, powersIn } from '../../../symbolic/algebra/merge-powers';
import type { RationalFunction } from '../../../symbolic/algebra/rational-function';
import { layered } from '../../quantity/computation';
import { conditionsIn, hypothesis, positiveOrder } from '../../quantity/hypothesis';
import type { FormulaLayer } from '../../quantity/layers';
import { Infinite, type Quantity, thrownUnder, Undefined } from '../../quantity/quantity';
import { algebraic, closedForm, combine, compose, deferred, firstOf, translatingErrors } from '../../quantity/routes';
import { nonZero, truthGiven } from '../../quantity/truth';
import { recentred } from './nearly-constant';
import type { RandomVariable } from './random-variable';

export function convertMoments(moments: readonly Quantity[], into: 'raw' | 'factorial'): Quantity[] {
  return stirlingRows(moments.length, into === 'raw' ? 'second' : 'first').map((row) =>
    row.length === 1
      ? moments[0]
      : combine(moments.slice(0, row.length), (layer, values) =>
          sumOf(
            layer,
            values.map((value, k) => layer.multiply(layer.fromInteger(row[k]), value)),
          ),
        ),
  );
}

/** A value that every law has. */
export const byDefinition = (variable: RandomVariable, value: number): Quantity =>
  closedForm(value, 'definition', variable.existence?.());

export function momentOf(variable: RandomVariable, order: Expression, kind: 'raw' | 'factorial'): Quantity | undefined {
  const count = asInteger(order);
  if (count === undefined) {
    const moment = kind === 'raw' ? variable.symbolicMoment : variable.symbolicFactorialMoment;
    // The moment of order 0 is neither infinite nor undefined.
    return (
      moment &&
      translatingErrors(
        deferred(() => moment(order)),
        (error) => thrownUnder([positiveOrder(order)], error),
      )
    );
  }
  if (count === 0) return byDefinition(variable, 1);
  const general = deferred(() =>
    (kind === 'raw' ? variable.moments?.(count) : variable.factorialMoments?.(count))?.at(-1),
  );
  return count === 1 ? firstOf(variable.mean?.(), general) : general;
}

export const varianceOf = (variable: RandomVariable): Quantity =>
  recentred(
    variable,
    2,
    firstOf(
      variable.variance?.(),
      deferred(() => variable.moments && combine(variable.moments(2), centralMoment)),
    ),
    (moments) => combine(moments, centralMoment),
  );

/** In a formula, the power 3/2 goes to each factor of the variance when none can be negative. */
function skewnessOf(variance: Quantity, third: Quantity): Quantity {
  const exponent = Rational.of(-3, 2);
  const plain = compose([variance, third], (spread, moment) => multiply(moment, power(spread, exponent)));
  const formula: Quantity['formula'] = () => {
    const [found, spread, moment] = [plain, variance, third].map((quantity) => quantity.formula?.());
    if (!found || !spread || !moment) return undefined;
    const factors = powersIn(spread.value);
    const domains = nonNegativeSymbols(spread.value);
    if (!factors.every(({ base }) => truthGiven(conditionsIn(found.hypotheses), condition(0, '<=', base), domains)))
      return found;
    const powers = factors.map((factor) => power(factor.base, multiply(factor.exponent, exponent)));
    return { ...found, value: collected(moment.value, ...powers) };
  };
  return { ...plain, formula };
}

/** That the variance is not 0, as far as the quotient of a central moment by its power order/2 no longer shows that. */
function cancelledFactors(
  layer: FormulaLayer,
  variance: RationalFunction,
  central: RationalFunction,
  order: number,
): Condition[] {
  const quotient = layer.finestPowers(layer.divide(layer.power(central, 2), layer.power(variance, order)));
  return [...layer.finestPowers(variance)].flatMap(([factor, exponent]) =>
    exponent > 0 && (quotient.get(factor) ?? 0) >= 0
      ? nonZero(layer.present(layer.fromPolynomial(factor.polynomial)))
      : [],
  );
}

/** Skewness from three moments about any point, and kurtosis from four. */
function standardized(moments: readonly Quantity[]): Quantity {
  const name = moments.length === 3 ? 'skewness' : 'kurtosis';
  const variance = algebraic(undefined, (layer, { take }) => {
    try {
      const value = centralMoment(layer, moments.slice(0, 2).map(take));
      if (layer.isZero(value)) throw undefinedValue(`there is no ${name}: the variance is 0`);
      return value;
    } catch (error) {
      throw error instanceof Infinite
        ? new Undefined(`there is no ${name}: the variance is infinite (${error.reason})`, error.hypotheses)
        : error;
    }
  });
  const central = combine(moments, centralMoment);
  const quantity =
    moments.length === 3
      ? skewnessOf(variance, central)
      : combine([variance, central], (layer, [spread, fourth]) => layer.divide(fourth, layer.multiply(spread, spread)));
  const guard = layered(undefined, {
    formula(layer, { take, assume }) {
      const needed = cancelledFactors(layer, take(variance), take(central), moments.length);
      if (needed.length > 0) assume(hypothesis('no factor of the variance that cancels is 0', ...needed));
      return () => layer.one;
    },
  })(0);
  return {
    ...quantity,
    formula() {
      const found = quantity.formula?.();
      return found && { ...found, hypotheses: [...(found.hypotheses ?? []), ...(guard.formula?.()?.hypotheses ?? [])] };
    },
  };
}

/** Skewness for the order 3, kurtosis for 4. */
export function standardizedMoment(variable: RandomVariable, order: 3 | 4): Quantity | undefined {
  const moments = variable.moments?.(order);
  if (!moments) return undefined;
  const shortcut = order === 3 ? variable.skewness?.() : variable.kurtosis?.();
  return recentred(variable, order, firstOf(shortcut, standardized(moments)), standardized);
}
