// Formulas of the stationary law with symbolic sizes, points or orders, and their cases and conditions.
import {
  asInteger,
  call,
  condition,
  INFINITY,
  isInfinity,
  multiply,
  ONE,
  power,
  subtract,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Condition, Expression } from '../../../symbolic/algebra/expression';
import { isInteger } from '../../../symbolic/algebra/integrality';
import { hasState } from '../../../symbolic/algebra/state';
import { keyOf } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import { geometricShape, isTruncatedGeometric, truncatedGeometric } from '../../../symbolic/forms/truncated-geometric';
import type { RatioRegion } from '../../../symbolic/forms/weight-products';
import { firstBranch, keepsTailAsSum, type RegionLayout, RegionSums } from '../../../symbolic/forms/weight-sums';
import { hypothesis } from '../../quantity/hypothesis';
import type { Quantity } from '../../quantity/quantity';
import { deferred } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import { positivity } from '../../rates/positive-states';
import type { RandomVariable } from '../statistics/random-variable';
import type { Existence } from './existence';

const METHOD = METHODS.balanceWeights;

type LayoutFormula = (layout: RegionLayout) => Expression;

/** A finite geometric sum is 0/0 at the ratio 1, which is a case of its own. */
function withBalancedCases(layout: RegionLayout, build: LayoutFormula, first = 0): Expression {
  const { regions, end, domains } = layout;
  const isOpen = ({ ratio }: RatioRegion, place: number): boolean =>
    place >= first && !hasState(ratio) && asInteger(ratio) !== 1 && (place < regions.length - 1 || !isInfinity(end));
  const place = regions.findIndex(isOpen);
  if (place < 0 || keepsTailAsSum(layout)) return build(layout);
  const { left, right } = positivity(subtract(1, regions[place].ratio), '<', domains);
  const balanced = regions.map((region, other) => (other === place ? { ...region, ratio: ONE } : region));
  return firstBranch(
    [[condition(left, '=', right), () => withBalancedCases({ ...layout, regions: balanced }, build, place + 1)]],
    () => withBalancedCases(layout, build, place + 1),
    layout,
  );
}

const OUTSIDE = { pmf: [0, 0], cdf: [0, 1], sf: [1, 0] };

/** The value at a point, with the conditions that put the point in the chain. */
function atPoint(layout: RegionLayout, name: keyof typeof OUTSIDE, at: Expression): [Expression, Condition[]] {
  const { regions, end, domains } = layout;
  const state = name === 'pmf' || isInteger(at, domains) ? at : call('floor', at);
  const sides = [condition(regions[0].from, '<=', state), condition(state, '<=', end)];
  const outside = sides.findIndex((side) => truthOf(side, domains) === false);
  if (outside >= 0) return [toExpression(OUTSIDE[name][outside]), []];
  const build: LayoutFormula = (each) => new RegionSums(each)[name](state);
  // A single weight over a known total has no 0/0.
  const value = name === 'pmf' && layout.base?.() ? build(layout) : withBalancedCases(layout, build);
  return [value, sides.filter(({ left, right }) => keyOf(left) !== '0' && !isInfinity(right))];
}

/** The statistics of a layout as formulas, with their hypotheses. There is no layout where the ratio has no formula. */
export function regionFormulas(given: () => RegionLayout | undefined, exists: Existence): RandomVariable {
  const quantity = (
    order: Expression,
    find: (layout: RegionLayout) => [Expression, Condition[]],
    { hasErlang = true, hasCases = false } = {},
  ): Quantity => ({
    formula() {
      const plain = given();
      if (!plain) return undefined;
      const layout = { ...plain, hasCases };
      const needed = exists(order);
      const [value, conditions] = find(layout);
      return {
        value,
        hypotheses: [...needed, hypothesis('the room reaches the states in play', ...conditions)],
        step: { method: METHOD, parts: () => new RegionSums(layout).namedParts(hasErlang) },
      };
    },
  });
  const atState = (name: keyof typeof OUTSIDE, at: Expression): Quantity =>
    quantity(ZERO, (layout) => atPoint(layout, name, at), {
      hasErlang: name !== 'pmf',
      hasCases: at.kind === 'symbol',
    });
  const formula = (order: Expression, build: LayoutFormula): Quantity =>
    quantity(order, (layout) => [withBalancedCases(layout, build), []]);
  const factorialMoment = (order: number): Quantity =>
    formula(toExpression(order), (layout) =>
      order === 1 && isTruncatedGeometric(layout)
        ? truncatedGeometric(layout, 1)
        : new RegionSums(layout).factorialMoment(order),
    );
  const weighted = (order: Expression, summand: (state: Expression) => Expression): Quantity =>
    formula(order, (layout) => new RegionSums(layout).expectation(summand));
  const shape = (order: number): Quantity =>
    deferred(() => {
      const layout = given();
      if (!layout || !isTruncatedGeometric(layout)) return undefined;
      const value = (): Expression => withBalancedCases(layout, (each) => geometricShape(each, order));
      return quantity(ZERO, () => [value(), [condition(1, '<=', layout.end)]]);
    });
  return {
    skewness: () => shape(3),
    kurtosis: () => shape(4),
    pmf: (at) => atState('pmf', at),
    cdf: (at) => atState('cdf', at),
    sf: (at) => atState('sf', at),
    variance: () =>
      formula(toExpression(2), (layout) =>
        isTruncatedGeometric(layout) ? truncatedGeometric(layout, 2) : new RegionSums(layout).variance(),
      ),
    factorialMoments: (order) => Array.from({ length: order }, (_, index) => factorialMoment(index + 1)),
    expectation(summand, degree) {
      const isOpen = degree === undefined && isInfinity(given()?.end ?? INFINITY);
      return isOpen
        ? {}
        : formula(toExpression(degree ?? 0), (layout) => new RegionSums(layout).piecewiseMean(summand));
    },
    symbolicMoment: (order) => weighted(order, (state) => power(state, order)),
    symbolicFactorialMoment: (order) =>
      weighted(order, (state) => multiply(call('factorial', order), call('binomial', state, order))),
  };
}
