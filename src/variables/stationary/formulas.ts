// Formulas of the stationary law with symbolic sizes, points or orders, from the regions of its step.
import {
  add,
  asInteger,
  call,
  cases,
  condition,
  divide,
  INFINITY,
  isZero,
  multiply,
  ONE,
  power,
  subtract,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Branch, Condition, Domains, Expression } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import { isInteger } from '../../model/rates/branches';
import { positivity } from '../../model/rates/conditions';
import { hasState } from '../../model/rates/signs';
import { truthOf } from '../../model/truth';
import type { Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { falling, gathered, isInfinite, sumIn, weightIn, type Summand } from './products';
import { panjerLine, type Region } from './regions';
import type { Existence } from './support';

export interface Layout {
  /** None of them starts past the end. */
  readonly regions: readonly Region[];
  /** The highest state, or INFINITY. */
  readonly end: Expression;
  readonly domains: Domains;
  readonly exists: Existence;
  /** The probability of the lowest state, when a shorter formula than the sums' is known. */
  base?(): Expression | undefined;
}

/** The first branch whose condition holds, leaving out those that never do. A branch is built only if it may be taken. */
function choose(
  branches: readonly [Condition, () => Expression][],
  otherwise: () => Expression,
  domains: Domains,
): Expression {
  const open: Branch[] = [];
  for (const [when, value] of branches) {
    const holds = truthOf(when, domains);
    if (holds) return cases(open, value());
    if (holds === undefined) open.push({ condition: when, value: value() });
  }
  const last = otherwise();
  return last.kind === 'cases' ? cases([...open, ...last.branches], last.otherwise) : cases(open, last);
}

/** The sums of one layout. */
class Sums {
  constructor(private readonly layout: Layout) {}

  /** The state after a region. */
  private stop(place: number): Expression {
    const { regions, end } = this.layout;
    return regions[place + 1]?.from ?? (isInfinite(end) ? INFINITY : gathered(end, 1));
  }

  private weight(place: number, state: Expression): Expression {
    return multiply(this.entry(place), weightIn(this.layout.regions[place], state, this.layout.domains));
  }

  /** The weight of a region's first state. */
  private entry(place: number): Expression {
    return place === 0 ? ONE : this.weight(place - 1, this.layout.regions[place].from);
  }

  private part(
    place: number,
    summand: Summand,
    from = this.layout.regions[place].from,
    to = this.stop(place),
  ): Expression {
    return multiply(this.entry(place), sumIn(this.layout.regions[place], from, to, summand, this.layout.domains));
  }

  private parts(summand: Summand, count = this.layout.regions.length): Expression[] {
    return this.layout.regions.slice(0, count).map((_, place) => this.part(place, summand));
  }

  private share(weight: Expression): Expression {
    return multiply(weight, this.layout.base?.() ?? divide(1, add(...this.parts(0))));
  }

  /** `inside` in the region of the state, and `below` or `above` outside all of them. */
  private byRegion(state: Expression, inside: (place: number) => Expression, below: number, above: number): Expression {
    const { regions, end, domains } = this.layout;
    const branches: [Condition, () => Expression][] = [
      [condition(state, '<', regions[0].from), () => toExpression(below)],
    ];
    if (!isInfinite(end)) branches.push([condition(end, '<', state), () => toExpression(above)]);
    regions.slice(1).forEach(({ from }, place) => branches.push([condition(state, '<=', from), () => inside(place)]));
    return choose(branches, () => inside(regions.length - 1), domains);
  }

  pmf(state: Expression): Expression {
    return this.byRegion(state, (place) => this.share(this.weight(place, state)), 0, 0);
  }

  private upTo(place: number, state: Expression): Expression {
    return this.share(add(...this.parts(0, place), this.part(place, 0, undefined, gathered(state, 1))));
  }

  private past(state: Expression): Expression {
    return this.share(this.part(this.layout.regions.length - 1, 0, gathered(state, 1)));
  }

  private get hasGeometricEnd(): boolean {
    return isInfinite(this.layout.end) && !hasState(this.layout.regions[this.layout.regions.length - 1].step);
  }

  cdf(state: Expression): Expression {
    const isShort = (place: number): boolean => place === this.layout.regions.length - 1 && this.hasGeometricEnd;
    return this.byRegion(
      state,
      (place) => (isShort(place) ? subtract(1, this.past(state)) : this.upTo(place, state)),
      0,
      1,
    );
  }

  sf(state: Expression): Expression {
    const { regions, domains } = this.layout;
    const last = regions.length - 1;
    const isPastHead = truthOf(condition(regions[last].from, '<=', add(state, 1)), domains);
    const inside = (place: number): Expression =>
      place === last || isPastHead ? this.past(state) : subtract(1, this.upTo(place, state));
    return this.byRegion(state, inside, 1, 0);
  }

  expectation(summand: Summand): Expression {
    return this.share(add(...this.parts(summand)));
  }

  /** Over a head with the weights a^n/n!, each factorial moment's sum is a times the one before, less one term. */
  factorialMoment(order: number): Expression {
    const { regions, domains } = this.layout;
    const line = regions.length <= 2 && !isInfinite(this.stop(0)) ? panjerLine(regions[0]) : undefined;
    if (!line || !isZero(line.slope) || (regions.length === 2 && hasState(regions[1].step)))
      return this.expectation(order);
    const [load, stop] = [line.constant, this.stop(0)];
    const tail = (k: number): Expression => (regions[1] ? sumIn(regions[1], stop, this.stop(1), k, domains) : ZERO);
    const lost = Array.from({ length: order }, (_, i) =>
      multiply(-1, power(load, order - 1 - i), falling(stop, i + 1)),
    );
    const excess = tidy(add(tail(order), multiply(-1, power(load, order), tail(0)), ...lost), domains);
    return add(power(load, order), this.share(multiply(this.weight(0, stop), excess)));
  }
}

/** A finite geometric sum is 0/0 at the step 1, which is a case of its own. */
function withBalancedCases(layout: Layout, build: (layout: Layout) => Expression, first = 0): Expression {
  const { regions, end, domains } = layout;
  const isOpen = ({ step }: Region, place: number): boolean =>
    place >= first && !hasState(step) && asInteger(step) !== 1 && (place < regions.length - 1 || !isInfinite(end));
  const place = regions.findIndex(isOpen);
  if (place < 0) return build(layout);
  const { left, right } = positivity(subtract(1, regions[place].step), '<', domains);
  const balanced = {
    ...layout,
    regions: regions.map((region, other) => (other === place ? { ...region, step: ONE } : region)),
  };
  return choose(
    [[condition(left, '=', right), () => withBalancedCases(balanced, build, place + 1)]],
    () => withBalancedCases(layout, build, place + 1),
    domains,
  );
}

/** The mean and variance of weights ρ^n on 0..H, as textbooks write them. */
function truncatedGeometric(step: Expression, end: Expression, order: 1 | 2): Expression {
  if (asInteger(step) === 1) return order === 1 ? divide(end, 2) : divide(multiply(end, add(end, 2)), 12);
  const states = gathered(end, 1);
  const last = power(step, states);
  const cut = divide(multiply(power(states, order), last), power(subtract(1, last), order));
  return subtract(tidy(divide(step, power(subtract(1, step), order))), cut);
}

export function regionFormulas(given: () => Layout | undefined): RandomVariable {
  const formula = (
    order: Expression,
    build: (layout: Layout) => Expression,
    applies?: (layout: Layout) => boolean,
  ): Quantity => ({
    formula() {
      const layout = given();
      if (!layout || applies?.(layout) === false) return undefined;
      const conditions = layout.exists(order);
      return { value: withBalancedCases(layout, build), conditions, method: 'sums of the balance weights' };
    },
  });
  const atPoint = (name: 'pmf' | 'cdf' | 'sf') => (at: Expression) =>
    formula(ZERO, (layout) => {
      const isWhole = name === 'pmf' || isInteger(at, layout.domains);
      return new Sums(layout)[name](isWhole ? at : call('floor', at));
    });
  const isTruncated = ({ regions: [first, second], end }: Layout): boolean =>
    !second && !hasState(first.step) && isZero(first.from) && !isInfinite(end);
  const textbook = (order: 1 | 2) => () =>
    formula(ZERO, ({ regions, end }) => truncatedGeometric(regions[0].step, end, order), isTruncated);
  const weighted = (order: Expression, summand: Summand): Quantity =>
    formula(order, (layout) => new Sums(layout).expectation(summand));
  return {
    pmf: atPoint('pmf'),
    cdf: atPoint('cdf'),
    sf: atPoint('sf'),
    mean: textbook(1),
    variance: textbook(2),
    factorialMoments: (order) =>
      Array.from({ length: order }, (_, index) =>
        formula(toExpression(index + 1), (layout) => new Sums(layout).factorialMoment(index + 1)),
      ),
    symbolicMoment: (order) => weighted(order, (state) => power(state, order)),
    symbolicFactorialMoment: (order) =>
      weighted(order, (state) => multiply(call('factorial', order), call('binomial', state, order))),
  };
}
