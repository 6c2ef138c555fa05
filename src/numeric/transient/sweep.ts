// Expectations of one chain from one start at any times. Each law goes on from an earlier one where that is cheaper.
import { Rational } from '../../../exact/arithmetic/rational';
import { pastLimit, unsupported } from '../../../exact/errors';
import { Ball, balls } from '../ball';
import { CHEAP, follow, routeOf, TRIFLING, type Outcome, type Route } from './advance';
import { allowedError, bitsOf, bounds, doubleAbove, rangeOf, trimmed, twoTo, weighted, withSlack } from './law';
import type { Goal, Law, Weight } from './law';
import { bitsOfRational } from './plan';
import type { Process, Range } from './process';
import { legOf, MOST_STATES, type Leg } from './uniformization';

/** A time: a rational, or its approximations to a relative error of 2^−bits. */
export type Instant = Rational | ((bits: number) => Rational);

export interface Observable extends Weight {
  /** At least the mean weight at any time up to the one asked for, from any state that is one step from 0..top. */
  bound(top: number): Ball;
  /** About how many bits the bound is above the value. */
  readonly excess?: number;
}

export interface Accuracy {
  readonly precision: number;
  /** An error of 2^−floor will do, however small the value. */
  readonly floor?: number;
}

interface Checkpoint extends Outcome {
  readonly time: Rational;
  readonly bits: number;
}

/** The slack starts this far below the precision, so that most probabilities need one run. */
const HEADROOM = 24;
/** The last tolerance to try in doubles. */
const LAST_DOUBLE_BITS = 880;
const MOST_BITS = 2 ** 26;
const MOST_CHECKPOINTS = 12;
/** No rate that a run accepts reaches 2^1000. */
const RATE_BITS = 1000;
/** A run that may not be the last one gets this share of the usual patience. */
const BLIND_PATIENCE = 1 / 16;

const EVERYWHERE: Range = [0, Infinity];

const blindStep = (bits: number): number =>
  bits < LAST_DOUBLE_BITS ? Math.min(1.5 * bits, LAST_DOUBLE_BITS - bits) : bits;

const isOutside = ([first, last]: Range, { reach }: Leg): boolean => last < reach.states[0] || first > reach.states[1];

/** What a law says of an observable: the part that it knows, and a bound of the part that it does not. */
function reading(law: Law, observable: Observable, precision: number): { value: Ball; known: Ball; doubt: Ball } {
  const field = balls(precision + 32);
  const known = weighted(law, observable, precision);
  const doubt = law.slack.isZero ? Ball.ZERO : bounds.multiply(law.slack, observable.bound(law.top)).upperEnd();
  const error = bounds.add(bounds.multiply(known, law.relative), doubt);
  return { value: field.max(field.add(known, error.plusOrMinus()), Ball.ZERO), known, doubt };
}

export const expectationIn = (law: Law, observable: Observable, precision: number): Ball =>
  reading(law, observable, precision).value;

export class Sweep {
  private checkpoints: Checkpoint[] = [];

  /** `times` is about how many times will be asked for, since their errors add up. */
  constructor(
    private readonly process: Process,
    private readonly startFor: (goal: Goal) => Law,
    private readonly times = 1,
  ) {}

  /** The tolerance is tightened until the truncation is small beside the value. */
  expectation(time: Instant, observable: Observable, accuracy: Accuracy): { value: Ball; method: string } {
    const { precision, floor = Infinity } = accuracy;
    let { bits } = this.goalFor(precision, observable.excess);
    for (let patience = 1, nudge = 0; bits <= MOST_BITS;) {
      const found = this.find(time, { precision, bits }, observable, patience);
      const { value, known, doubt } = reading(found.law, observable, precision);
      const missing = doubt.log2 - Math.max(known.log2 - precision - 1, -floor);
      if (doubt.isZero || missing <= 0) return { value, method: found.method };
      // A known part below the doubt may be noise, so steps that trust it grow, up to the step that trusts nothing.
      const isKnown = doubt.log2 < known.log2 - 1 || (found.isTelling && missing < MOST_BITS && nudge < missing);
      const trusting = Math.max(missing + HEADROOM / 2, isKnown ? 0 : 2 * nudge);
      const isTrusted = isKnown || trusting < blindStep(found.bits);
      if (isTrusted) nudge = trusting;
      bits = Math.ceil(found.bits + (isTrusted ? trusting : blindStep(found.bits)));
      patience = isTrusted ? 1 : BLIND_PATIENCE;
    }
    throw pastLimit(`the value is 0 or below 10^-${Math.floor((MOST_BITS / 2) * Math.log10(2))}`);
  }

  /** The whole law, with a slack well below 2^−precision. */
  lawAt(time: Instant, precision: number): Outcome {
    return this.find(time, this.goalFor(precision), { states: EVERYWHERE, at: (field) => field.one }, 1);
  }

  /** The first run for the whole law, without making it. */
  preview(time: Rational, precision: number): Route {
    const goal = this.goalFor(precision);
    return routeOf(this.process, legOf(this.process, this.startFor(goal), time, goal) ?? this.refuse(), EVERYWHERE);
  }

  private goalFor(precision: number, excess = 0): Goal {
    return { precision, bits: Math.ceil(precision + HEADROOM + excess) + bitsOf(this.times) - 1 };
  }

  private find(instant: Instant, goal: Goal, weight: Weight, patience: number): Checkpoint {
    const isExact = instant instanceof Rational;
    const time = isExact ? instant : instant(goal.bits + RATE_BITS + 3 + Math.max(bitsOfRational(instant(8)), 0));
    const isHeld = ({ only }: Checkpoint): boolean => !only || only.every((end, side) => end === weight.states[side]);
    const usable = this.checkpoints.filter(
      ({ law, bits }) => bits >= goal.bits && law.relative.isAtMost(allowedError(goal.precision)),
    );
    let found = usable.findLast((checkpoint) => checkpoint.time.equals(time) && isHeld(checkpoint));
    if (!found) {
      found = { ...this.compute(time, goal, weight, usable, patience), time, bits: goal.bits };
      const room = Math.min(MOST_CHECKPOINTS - 1, Math.floor(MOST_STATES / 4 / found.law.values.length));
      this.checkpoints = [...this.checkpoints.slice(Math.max(this.checkpoints.length - room, 0)), found];
    }
    // In a time δ, at most 2Λδ of each unit of mass moves.
    return isExact ? found : { ...found, law: withSlack(found.law, twoTo(-goal.bits)) };
  }

  private compute(time: Rational, goal: Goal, weight: Weight, usable: Checkpoint[], patience: number): Outcome {
    const { process } = this;
    const { states } = weight;
    const start = this.startFor(goal);
    if (time.sign === 0) return { law: start, method: 'the start' };
    const resumed = this.resume(time, goal, usable);
    const routes = resumed && !isOutside(states, resumed) ? [routeOf(process, resumed, states)] : [];
    if (!(routes[0]?.cost <= TRIFLING)) {
      const leg = legOf(process, start, time, goal);
      if (leg && isOutside(states, leg)) return beyondReach(leg, states);
      if (leg) routes.push(routeOf(process, leg, states));
    }
    const best = routes.sort((left, right) => left.cost - right.cost).at(0);
    const level = states[1] < Infinity ? states[1] : weight.at ? undefined : states[0];
    if (level !== undefined && (!best || best.cost > CHEAP)) {
      const capped = process.capped?.(Math.max(level, rangeOf(start)[1]), doubleAbove(time), goal.bits);
      const leg = capped && legOf(capped, start, time, goal);
      const route = leg && routeOf(capped, leg, states);
      if (route && route.cost < (best?.cost ?? Infinity)) {
        const { law, method } = follow(capped, route, states, patience);
        return { law: withSlack(law, twoTo(2 - goal.bits)), method, only: states };
      }
    }
    return follow(process, best ?? this.refuse(), states, patience);
  }

  /** The leg from the latest earlier law that has room for more rounding. */
  private resume(time: Rational, goal: Goal, usable: readonly Checkpoint[]): Leg | undefined {
    const allowed = allowedError(goal.precision, 0.96);
    const latest = usable
      .filter((each) => !each.only && each.time.compare(time) < 0 && each.law.relative.isAtMost(allowed))
      .sort((left, right) => left.time.compare(right.time))
      .at(-1);
    return latest && legOf(this.process, trimmed(latest.law, goal.bits), time.subtract(latest.time), goal);
  }

  private refuse(): never {
    if (this.process.explodes?.()) {
      throw unsupported('the chain is explosive, and by this time it may have passed all its states');
    }
    throw pastLimit(`by this time the chain may be anywhere among more than ${MOST_STATES} states`, 'time');
  }
}

/** No run is needed to see that states out of reach have next to nothing. */
function beyondReach({ start, reach, goal }: Leg, only: Range): Outcome {
  const slack = reach.isClosed ? start.slack : bounds.add(start.slack, twoTo(3 - goal.bits));
  const law = { first: start.first, values: [], relative: Ball.ZERO, slack, top: reach.states[1] };
  return { law, method: 'a bound on how far the chain gets', only };
}
