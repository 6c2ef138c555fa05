// The formulas of a passage that the recursion cannot give: symbolic states or sizes, and infinitely many states.
import {
  add,
  asInteger,
  condition,
  divide,
  INFINITY,
  isZero,
  power,
  subtract,
  symbol,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Condition, Expression } from '../../../symbolic/algebra/expression';
import { substituteOne } from '../../../symbolic/algebra/traverse';
import {
  busyPeriodMoment,
  descentDensity,
  descentDistribution,
  descentTransform,
  renegingMean,
  type Descent,
} from '../../../symbolic/forms/busy-period';
import { conditioned, journeyMean, journeyVariance, scaleAt, type Journey } from '../../../symbolic/forms/passage-sums';
import { STATE } from '../../model/chain';
import { slopeOf } from '../../model/rates/branches';
import { hasState } from '../../model/rates/signs';
import { ergodicConditions } from '../../model/rates/symbolic-class';
import { firstZero } from '../../model/rates/values';
import { truthOf } from '../../model/truth';
import type { Found, Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { compose, joinCases } from '../routes';
import { returnTraits } from './far-states';
import { betweenConditions, goesUp, ratesOnSide, signsOf, type Sign, type Trip } from './trip';
import { boundedWalkTransform, walkOf } from './uniform-walk';

const SUMS = 'sums over the potential coefficients';

/** A formula for each side that the start may lie on. */
function bySide(trip: Trip, formulaOn: (sign: Sign) => Found<Expression> | undefined): Quantity {
  return {
    formula() {
      const signs = signsOf(trip);
      const found = signs.flatMap((sign) => formulaOn(sign) ?? []);
      if (found.length < signs.length) return undefined;
      const joined = found.length === 1 ? found[0] : joinCases(goesUp(trip), found[1], found[0]);
      return { ...joined, conditions: [...betweenConditions(trip), ...(joined.conditions ?? [])] };
    },
  };
}

function journeyOf(trip: Trip, sign: Sign): Journey | undefined {
  const { chain, from, to, avoid, domains } = trip;
  if (chain.birth.kind === 'table' || chain.death.kind === 'table') return undefined;
  const top = typeof chain.capacity === 'number' ? chain.capacity : Infinity;
  const [lowest, highest] = sign > 0 ? [(asInteger(to) ?? 0) + 1, top] : [0, Math.min(asInteger(to) ?? top, top) - 1];
  const vanishes = (rate: 'birth' | 'death'): boolean =>
    firstZero(
      chain,
      rate,
      Math.max(lowest, rate === 'death' ? 1 : 0),
      rate === 'birth' ? Math.min(highest, top - 1) : highest,
    ) !== undefined;
  if (vanishes(sign > 0 ? 'death' : 'birth') || (avoid && vanishes(sign > 0 ? 'birth' : 'death'))) return undefined;
  const far = sign > 0 ? ratesOnSide(trip, sign) : undefined;
  const [birth, death] = [far?.birth ?? chain.birth.expression, far?.death ?? chain.death.expression];
  const [forward, backward] = (sign > 0 ? [death, birth] : [birth, death]).map(
    (rate) => (state: Expression) => substituteOne(rate, STATE, state),
  );
  const isEndless = sign > 0 && !avoid && chain.capacity === Infinity;
  const end = avoid ? add(avoid, -sign) : isEndless ? INFINITY : sign > 0 ? toExpression(chain.capacity) : ZERO;
  const slope = isEndless && !hasState(birth) && !isZero(birth) ? slopeOf(death) : undefined;
  const reneges = slope && truthOf(condition(0, '<', slope), domains);
  return {
    from,
    to,
    sign,
    end,
    forward,
    backward,
    meanStep: reneges ? (state) => renegingMean(birth, forward(state), slope) : undefined,
  };
}

/** The sums give the moments, finite or not, of a passage that is sure to end. */
function returnConditions({ chain, domains }: Trip, journey: Journey): Condition[] | undefined {
  if (journey.end !== INFINITY || journey.meanStep || isZero(journey.backward(symbol(STATE)))) return [];
  if (returnTraits(chain, domains).doubt()) return undefined;
  return ergodicConditions(chain, domains) ?? [condition(scaleAt(journey, journey.to), '=', INFINITY)];
}

function sumsOf(trip: Trip, build: (journey: Journey) => Expression): Quantity {
  return bySide(trip, (sign) => {
    const journey = journeyOf(trip, sign);
    const conditions = journey && returnConditions(trip, journey);
    if (!journey || !conditions) return undefined;
    const method = journey.meanStep ? 'the incomplete gamma function' : SUMS;
    return { value: build(journey), method, conditions };
  });
}

/** The general forms of the mean, the variance and the chance of arriving, and the transform for constant rates. */
export function generalFormulas(trip: Trip): RandomVariable {
  const given = (build: (journey: Journey) => Expression): Quantity =>
    sumsOf(trip, (journey) => build(trip.avoid ? conditioned(journey) : journey));
  const [mean, variance] = [given(journeyMean), given(journeyVariance)];
  const second = compose([variance, mean], (spread, centre) => add(spread, power(centre, 2)));
  return {
    variance: () => variance,
    laplace: (at) =>
      bySide(trip, (sign) => {
        const walk = walkOf(trip, sign);
        if (!walk || trip.avoid || isZero(at)) return undefined;
        const value = walk.places
          ? boundedWalkTransform(walk, walk.places, at)
          : descentTransform({ ...walk.far, steps: walk.steps }, at);
        return { value, method: 'the closed form for constant rates' };
      }),
    moments: (order) => Array.from({ length: order }, (_, index) => [mean, second][index] ?? {}),
    probability: () =>
      sumsOf(trip, (journey) =>
        trip.avoid ? divide(scaleAt(journey, trip.from), scaleAt(journey, trip.to)) : toExpression(1),
      ),
  };
}

/** The way down from infinitely many states whose rates do not vary. */
export function descentFormulas(trip: Trip): RandomVariable {
  const descending = (
    method: string,
    build: (descent: Descent) => Expression | undefined,
    needs: (descent: Descent) => Condition[] = () => [],
  ): Quantity =>
    bySide(trip, (sign) => {
      const walk = walkOf(trip, sign);
      if (!walk || walk.places) return undefined;
      const descent = { ...walk.far, steps: walk.steps };
      const value = build(descent);
      return value && { value, method, conditions: needs(descent) };
    });
  const moves = ({ steps }: Descent): Condition[] => [condition(1, '<=', steps)];
  const cdf = (time: Expression): Quantity =>
    descending('the Catalan series', (descent) => descentDistribution(descent, time), moves);
  return {
    symbolicMoment: (order) =>
      descending(
        'the closed form of the busy period',
        (descent) => (asInteger(descent.steps) === 1 ? busyPeriodMoment(descent, order) : undefined),
        ({ birth, death }) => [condition(birth, '<', death), condition(1, '<=', order)],
      ),
    pdf: (time) =>
      descending('the Bessel density', (descent) => (isZero(time) ? undefined : descentDensity(descent, time)), moves),
    cdf,
    sf: (time) => ({ formula: compose([cdf(time)], (value) => subtract(1, value)).formula }),
    laplace: (at) =>
      descending('the transform of the busy period', (descent) =>
        isZero(at) ? undefined : descentTransform(descent, at),
      ),
  };
}
