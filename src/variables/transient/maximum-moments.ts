// The moments of the maximum, as sums over its levels. See "Moments" in docs/bounds/transient.md.
import { reportProgress } from '../../../exact/budget';
import { pastLimit } from '../../../exact/errors';
import type { Expression } from '../../../symbolic/algebra/expression';
import { Ball, balls } from '../../numeric/ball';
import { sqrtBall } from '../../numeric/elementary';
import { enclose } from '../../numeric/evaluate';
import { HOPELESS } from '../../numeric/transient/advance';
import { bounds } from '../../numeric/transient/law';
import type { Accuracy } from '../../numeric/transient/sweep';
import { stationaryOf } from '../stationary';
import { complete } from '../statistics';
import type { Evolution } from './evolution';
import type { Growth } from './growth';
import { fractionOf } from './numbers';
import { ballOf } from './origin';
import { hullOf } from './ranges';
import { powerWeight, varianceAbout, type MomentKind } from './state';

/** The chain stopped from a level on. */
export type Levels = (level: number) => Evolution;

/** Asked of a level beyond what one order needs, so that it serves the next order too. */
const SPARE_BITS = 12;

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
  const [, top] = whole.initial;
  return (level, chance) => bounds.multiply(chance, growth.moment(order, Math.max(level, top), end));
}

/** A moment or the whole distribution takes a run for each level. Most are far shorter than the run of the whole chain. */
export function checkEffort(whole: Evolution, time: Expression, precision: number): void {
  const { cost, leg } = whole.sweep.preview(fractionOf(time, 64), precision);
  const levels = whole.space.countOf(leg.network.size);
  if ((cost * levels) / 8 > HOPELESS) {
    throw pastLimit(
      `this needs a run for each of about ${levels} levels, which would take too long; ask for the cdf or a quantile`,
    );
  }
}

export class MaximumMoments {
  /** The moments of all orders share the chances of the levels. */
  private readonly known = new Map<number, { chance: Ball } & Required<Accuracy>>();

  constructor(
    private readonly whole: Evolution,
    private readonly levels: Levels,
    private readonly growth: Growth,
    private readonly time: Expression,
  ) {}

  moment(order: number, kind: MomentKind, precision: number): Ball {
    const field = balls(precision + 32);
    const weight = (count: number): Ball => powerWeight(field, count, order, kind);
    const [least] = this.whole.initial;
    checkEffort(this.whole, this.time, precision);
    return this.addLevelsAbove(least, weight(least), weight, order, precision);
  }

  /** About a whole c, E(M − c)² has a term in P(M < ℓ) for each ℓ ≤ c, and one in P(M ≥ ℓ) for each ℓ > c. */
  variance(precision: number): Ball {
    const field = balls(precision + 32);
    const mean = this.moment(1, 'raw', precision);
    const centre = Math.round(mean.toNumber());
    const weight = (count: number): Ball => powerWeight(field, count - centre, 2, 'raw');
    let lower = Ball.ZERO;
    for (let level = centre; level > this.whole.initial[0]; level--) {
      const chance = this.levels(level).enclose(this.time, { counts: [[0, level - 1]] }, { precision }).value;
      const rest = field.multiply(chance, weight(0));
      const isLast = rest.isAtMost(lower.scale(-precision - 2));
      lower = field.add(
        lower,
        isLast ? rest.hull(Ball.ZERO) : field.multiply(field.subtract(weight(level - 1), weight(level)), chance),
      );
      if (isLast) break;
    }
    return varianceAbout(
      Ball.exactly(centre),
      mean,
      this.addLevelsAbove(centre, lower, weight, 2, precision),
      precision,
    );
  }

  /** Adds (w(ℓ) − w(ℓ − 1)) P(M ≥ ℓ) for ℓ > base until the rest is proved small, for a rising w(n) ≤ n^order. */
  private addLevelsAbove(
    base: number,
    start: Ball,
    weight: (count: number) => Ball,
    order: number,
    precision: number,
  ): Ball {
    const field = balls(precision + 32);
    const tail = tailBound(this.whole, this.growth, this.time, order);
    const [, last] = hullOf(this.whole.reachable());
    let total = start;
    for (let level = base + 1; level <= last; level++) {
      // The chance has to be known as far as it takes to end the sum.
      const bits = total.sign ? Math.ceil(precision + 8 - total.log2 + tail(level, Ball.ONE).log2) : Infinity;
      const chance = this.chanceOf(level, precision, this.whole.origin === 'stationary' ? 2 * bits : bits);
      const rest = tail(level, chance).upperEnd();
      if (rest.isAtMost(total.scale(-precision - 2))) return field.add(total, rest.hull(Ball.ZERO));
      total = field.add(total, field.multiply(field.subtract(weight(level), weight(level - 1)), chance));
      reportProgress('levels', Math.min(Math.max(-chance.log2 / bits, 0), 1));
    }
    return total;
  }

  private chanceOf(level: number, precision: number, floor: number): Ball {
    const kept = this.known.get(level);
    if (kept && kept.precision >= precision && kept.floor >= floor) return kept.chance;
    const accuracy = { precision, floor: floor + SPARE_BITS };
    const chance = this.levels(level).enclose(this.time, { counts: [[level, Infinity]] }, accuracy).value;
    this.known.set(level, { chance, ...accuracy });
    return chance;
  }
}
