// The way down from infinitely many states whose rates do not vary: a sum of M/M/1 busy periods.
import {
  add,
  asInteger,
  call,
  condition,
  divide,
  isZero,
  multiply,
  PI,
  power,
  sqrt,
  subtract,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import {
  type BusyPeriod,
  busyPeriodDensity,
  busyPeriodDistribution,
  busyPeriodMoment,
  busyPeriodSpectrum,
  busyPeriodTransform,
} from '../../../symbolic/forms/busy-period';
import { METHODS } from '../../../symbolic/forms/method-names';
import { balls } from '../../numeric/ball';
import { enclose } from '../../numeric/evaluate';
import { type Hypothesis, positiveOrder, stability } from '../../quantity/hypothesis';
import { memoize } from '../../quantity/memoize';
import { Infinite, type Quantity } from '../../quantity/quantity';
import { complement } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import type { RandomVariable } from '../statistics/random-variable';
import { type BirthDeathPassage, bySide, differsFromTarget, type Orientation, signsOf } from './birth-death-passage';
import { timeLaw, type TimeLaw } from './distribution';
import { walkOf } from './uniform-walk';

/** From this value of t√(λμ) on, the spectral integral is cheaper than following the chain. */
const LATE = 4096;

function descentOf(passage: BirthDeathPassage, sign: Orientation): BusyPeriod | undefined {
  const walk = walkOf(passage, sign);
  return walk && !walk.places ? { ...walk.tail, steps: walk.steps } : undefined;
}

/** Enclosures at a cost that is free of t. With steps² ≤ t√(λμ) the integrand hardly oscillates where it counts. */
export function lateDescent(passage: BirthDeathPassage): TimeLaw {
  const known = memoize(() => descentOf(passage, signsOf(passage)[0]));
  return timeLaw((name, time) => {
    const descent = passage.domains.size === 0 ? known() : undefined;
    if (!descent) return {};
    const { birth, death, steps } = descent;
    const events = multiply(time, sqrt(multiply(birth, death)));
    if (!truthOf(condition(call('max', LATE, power(steps, 2)), '<=', events))) return {};
    const chance = truthOf(condition(birth, '<=', death)) ? 1 : power(divide(death, birth), steps);
    return {
      enclosure(precision) {
        // The integrand falls like exp(−events × y²), and the value no faster than a power of the events.
        const size = enclose(events, 16).log2;
        const halvings = Math.floor((size - Math.log2(2 * precision + 4 * size)) / 2);
        const end = halvings < 0 ? PI : power(2, -halvings);
        const { value, error } = busyPeriodSpectrum(descent, name === 'pdf' ? 'density' : 'rest', time, end);
        const whole = { pdf: value, cdf: subtract(chance, value), sf: add(subtract(1, chance), value) }[name];
        const field = balls(precision + 8);
        const ball = field.add(enclose(whole, field.precision), enclose(error, field.precision).plusOrMinus());
        return { value: ball, step: { method: 'the spectral integral of the busy period' } };
      },
    };
  });
}

export function descentFormulas(passage: BirthDeathPassage): RandomVariable {
  const descending = (
    method: string,
    build: (descent: BusyPeriod) => Expression | undefined,
    needs: (descent: BusyPeriod) => Hypothesis[] = () => [],
  ): Quantity =>
    bySide(passage, (sign) => {
      const descent = descentOf(passage, sign);
      if (!descent) return undefined;
      const value = build(descent);
      return value && { value, step: { method }, hypotheses: needs(descent) };
    });
  const moves = ({ steps }: BusyPeriod): Hypothesis[] => [differsFromTarget(steps)];
  const cdf = (time: Expression): Quantity =>
    descending(
      METHODS.catalanSeries,
      (descent) => (isZero(time) ? ZERO : busyPeriodDistribution(descent, time)),
      moves,
    );
  return {
    symbolicMoment: (order) =>
      descending(
        'the closed form of the busy period',
        (descent) => {
          if (truthOf(condition(descent.death, '<=', descent.birth), passage.domains))
            throw new Infinite(
              'the load is at least 1, so no moment from the first on is finite',
              'the structure of the rates',
              [...moves(descent), positiveOrder(order)],
            );
          return asInteger(descent.steps) === 1 ? busyPeriodMoment(descent, order) : undefined;
        },
        ({ birth, death }) => [stability(birth, death), positiveOrder(order)],
      ),
    pdf: (time) => descending(METHODS.besselDensity, (descent) => busyPeriodDensity(descent, time), moves),
    cdf,
    sf: (time) => ({ formula: complement(cdf(time)).formula }),
    laplace: (at) =>
      descending(METHODS.busyTransform, (descent) => (isZero(at) ? undefined : busyPeriodTransform(descent, at))),
  };
}
