// The highest state up to a time, in numbers. It is at least ℓ when the chain that stops from ℓ on has stopped.
import { reportProgress } from '../../../exact/budget';
import { pastLimit } from '../../../exact/errors';
import { isZero, subtract } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { Ball, balls } from '../../numeric/ball';
import { sqrtBall } from '../../numeric/elementary';
import { enclose } from '../../numeric/evaluate';
import { HOPELESS } from '../../numeric/transient/advance';
import { bounds } from '../../numeric/transient/law';
import type { Accuracy } from '../../numeric/transient/sweep';
import type { Found, Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { closedForm, compose, enclosureOf, memoize } from '../routes';
import { stationaryOf } from '../stationary';
import { complete } from '../statistics';
import { Evolution } from './evolution';
import type { Growth } from './growth';
import { fractionOf } from './numbers';
import { ballOf, startingLaw, type Origin } from './origin';
import { holds } from './ranges';
import type { Space } from './space';
import { countAt, powerWeight, stateVariable, type MomentKind } from './state';

/** So many stopped chains keep their laws for later times. More would make memory grow with the square of the states. */
const MOST_KEPT = 64;

/** Asked of a level beyond what one order needs, so that it serves the next order too. */
const SPARE_BITS = 12;

/** The chain stopped from a level on. */
export type Levels = (level: number) => Evolution;

export function levelsOf(space: Space, origin: Origin, times: number): Levels {
  const start = startingLaw(space, origin);
  const kept = new Map<number, Evolution>();
  return (level) => {
    const evolution = kept.get(level) ?? new Evolution(space, origin, [[level, Infinity]], times, start);
    if (kept.size < MOST_KEPT) kept.set(level, evolution);
    return evolution;
  };
}

/** E[M^order; M ≥ level], bounded from P(M ≥ level). */
function tailBound(
  whole: Evolution,
  growth: Growth,
  time: Expression,
  order: number,
): (level: number, chance: Ball) => Ball {
  const { space, origin } = whole;
  const end = enclose(time, 32);
  if (origin === 'stationary' && space.highest === Infinity) {
    const start = ballOf(
      complete(stationaryOf(space.chain, new Map()), 'count')
        .moments?.(2 * order)
        .at(-1),
      8,
    );
    const square = growth.mixedMoment(2 * order, start, end);
    return (_, chance) => sqrtBall(bounds.multiply(chance, square).upperEnd(), 32);
  }
  const top = origin === 'stationary' ? space.highest : Math.max(...origin.keys());
  return (level, chance) => bounds.multiply(chance, growth.moment(order, Math.max(level, top), end));
}

/** A moment takes a run for each level. Most are far shorter than the run of the whole chain. */
function checkEffort(whole: Evolution, time: Expression, precision: number): void {
  const { cost, leg } = whole.sweep.preview(fractionOf(time, 64), precision);
  const levels = whole.space.countOf(leg.network.size);
  if ((cost * levels) / 8 > HOPELESS) {
    throw pastLimit(
      `a moment of the maximum needs a run for each of about ${levels} levels, which would take too long; ask for its cdf or a quantile`,
    );
  }
}

export function maximumVariable(whole: Evolution, levels: Levels, growth: Growth, time: Expression): RandomVariable {
  const { origin } = whole;
  const { highest, ...atStart } = stateVariable(whole, growth, time);
  if (isZero(time)) return { highest, ...atStart };
  const atLeast = (level: number): Quantity => levels(level).quantity(time, { counts: [[level, Infinity]] });
  const below = (level: number): Quantity =>
    levels(level).quantity(time, { counts: level > 0 ? [[0, level - 1]] : [] });
  const [sf, cdf] = [memoize((count: number) => atLeast(count + 1)), memoize((count: number) => below(count + 1))];

  // Of the two differences, that of the smaller probabilities cancels less.
  const pmf = (count: number): Quantity => {
    if (!holds(levels(count + 1).reachable(), count)) return closedForm(0, 'a state that is out of reach');
    const isLow = (): boolean => (enclosureOf(sf(count), 16)?.value.log2 ?? 0) > -1;
    const { exact, enclosure } = compose([sf(count - 1), sf(count)], subtract);
    const { enclosure: low } = compose([cdf(count), cdf(count - 1)], subtract);
    return { exact, enclosure: (precision) => (isLow() ? low : enclosure)?.(precision + 2) };
  };

  // The moments of all orders share the chances of the levels.
  const known = new Map<number, { chance: Ball } & Required<Accuracy>>();
  const chanceOf = (level: number, precision: number, floor: number): Ball => {
    const kept = known.get(level);
    if (kept && kept.precision >= precision && kept.floor >= floor) return kept.chance;
    const accuracy = { precision, floor: floor + SPARE_BITS };
    const chance = levels(level).enclose(time, { counts: [[level, Infinity]] }, accuracy).value;
    known.set(level, { chance, ...accuracy });
    return chance;
  };

  /** E w(M) = Σ (w(ℓ) − w(ℓ − 1)) P(M ≥ ℓ), until the rest is proved small. */
  const moment = (order: number, kind: MomentKind, precision: number): Found<Ball> => {
    const field = balls(precision + 32);
    const weight = (count: number): Ball => powerWeight(field, count, order, kind);
    const tail = tailBound(whole, growth, time, order);
    checkEffort(whole, time, precision);
    const last = highest?.() ?? Infinity;
    let level = origin === 'stationary' ? 0 : Math.min(...origin.keys());
    let total = weight(level);
    for (level++; level <= last; level++) {
      // The chance has to be known as far as it takes to end the sum.
      const floor = total.sign ? Math.ceil(precision + 8 - total.log2 + tail(level, Ball.ONE).log2) : Infinity;
      const chance = chanceOf(level, precision, origin === 'stationary' ? 2 * floor : floor);
      const rest = tail(level, chance).upperEnd();
      if (rest.isAtMost(total.scale(-precision - 2))) {
        return { value: field.add(total, rest.hull(Ball.ZERO)), method: 'the passage to each level' };
      }
      total = field.add(total, field.multiply(field.subtract(weight(level), weight(level - 1)), chance));
      reportProgress('levels', Math.min(Math.max(-chance.log2 / floor, 0), 1));
    }
    return { value: total, method: 'the passage to each level' };
  };
  const upTo = (kind: MomentKind) => (most: number) =>
    Array.from({ length: most }, (_, index): Quantity => ({
      enclosure: memoize((precision: number) => moment(index + 1, kind, precision)),
    }));

  return {
    highest,
    pmf: (at) => pmf(countAt(at)),
    cdf: (at) => cdf(countAt(at)),
    sf: (at) => sf(countAt(at)),
    moments: upTo('raw'),
    factorialMoments: upTo('factorial'),
  };
}
