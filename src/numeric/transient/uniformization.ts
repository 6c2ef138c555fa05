// Uniformization in stretches, each with its own network, uniform rate and arithmetic.
import { Rational } from '../../../exact/arithmetic/rational';
import { reportProgress } from '../../../exact/budget';
import { pastLimit } from '../../../exact/errors';
import { Ball } from '../ball';
import {
  allowedError,
  bitsOf,
  compose,
  DOUBLE_BITS,
  doubleAbove,
  rangeOf,
  withSlack,
  type Goal,
  type Law,
} from './law';
import { doubleError, doubleKernel } from './double-kernel';
import { bitsForSteps, entryCost, longKernel, SPARE_BITS } from './long-kernel';
import { limbsFor } from './long-vector';
import { pairError, pairKernel } from './pair-kernel';
import { truncationSlack, type Stretch } from './plan';
import { estimateTerms } from './poisson';
import { GREATEST_RATE, hasThreeDiagonals, profileOf, type Process, type Reach } from './process';
import { sumSeries, type Kernel } from './series';

/** The most states of one network. */
export const MOST_STATES = 2 ** 21;

/** The most steps of a stretch, on average. With fewer, the Poisson tails would be much of the work. */
const longestStretch = ({ bits }: Goal): number => Math.min(200 * bits, 2e6);

/** A stretch of time on the part of a process that its masses can reach. */
export interface Leg extends Stretch {
  readonly start: Law;
  readonly reach: Reach;
}

export function legOf(process: Process, start: Law, duration: Rational, goal: Goal): Leg | undefined {
  const reach = process.reach(rangeOf(start), doubleAbove(duration), goal.bits, MOST_STATES);
  if (!reach) return undefined;
  const network = process.network(reach.states);
  const profile = profileOf(network);
  if (profile.exitRate >= GREATEST_RATE) throw pastLimit(`the chain reaches rates of over ${GREATEST_RATE}`);
  return { network, profile, start, duration, goal, reach };
}

export const meanOf = ({ profile, duration }: Stretch): number =>
  profile.exitRate === 0 ? 0 : profile.exitRate * duration.toNumber();

interface Arithmetic {
  readonly kernel: (stretch: Stretch) => Kernel;
  /** Nanoseconds for a state in a step, and for setting up a state. */
  readonly stepCost: number;
  readonly setupCost: number;
  /** How many more stretches like this one its rounding errors allow. */
  readonly stretches: number;
}

/** From the quickest to the one that always serves, for stretches of so many steps on average. */
function arithmeticsFor({ network, profile, start, goal }: Leg, mean: number): Arithmetic[] {
  const steps = estimateTerms(mean, goal.bits);
  const fits = goal.bits <= DOUBLE_BITS && mean > 1e-100;
  const room = (share: number): number =>
    fits ? allowedError(goal.precision, share).toDoubles()[0] - start.relative.toDoubles()[1] : 0;
  const arcs = 1 + network.rates.length / network.size;
  const limbs = limbsFor(bitsForSteps(goal.precision + SPARE_BITS, steps, profile.degree));
  const injections = Math.min(steps, 2 * (steps - mean));
  return [
    {
      kernel: doubleKernel,
      stepCost: 0.6,
      setupCost: 30,
      stretches: hasThreeDiagonals(network) ? room(0.85) / doubleError(network.error, steps, injections) : 0,
    },
    {
      kernel: pairKernel,
      stepCost: hasThreeDiagonals(network) ? 2.5 : 2.5 * arcs,
      setupCost: 500 * arcs,
      stretches: room(0.93) / pairError(steps, profile.degree),
    },
    {
      kernel: longKernel,
      stepCost: (arcs + 1.5) * entryCost(network, limbs),
      setupCost: 1000 * arcs,
      stretches: Infinity,
    },
  ];
}

/** About the nanoseconds that uniformization takes, should the rate not fall. */
export function uniformizationCost(leg: Leg, mean = meanOf(leg)): number {
  const { network, profile, start, goal } = leg;
  let left = Math.max(Math.ceil(mean / longestStretch(goal)), 1);
  if (left === Infinity) return Infinity;
  const steps = estimateTerms(mean / left, goal.bits);
  const spread = 2 * Math.sqrt(1.4 * goal.bits * steps * left) * Math.max(profile.up, profile.down);
  const width = Math.min(network.size, start.values.length + spread);
  let cost = 0;
  for (const { stepCost, setupCost, stretches } of arithmeticsFor(leg, mean / left)) {
    const count = Math.min(left, Math.max(Math.floor(stretches), 0));
    cost += count * (steps * (width * stepCost + Math.min(30 * stepCost, 500)) + (width + 30) * setupCost);
    left -= count;
  }
  return cost;
}

/** The same for the first stretch alone, of at most so many steps. */
export const stretchCost = (leg: Leg, steps: number): number =>
  uniformizationCost(leg, Math.min(meanOf(leg), longestStretch(leg.goal), steps));

function runStretch(leg: Leg): Law {
  const slack = truncationSlack(leg.reach, leg.goal.bits);
  if (leg.profile.exitRate === 0) return withSlack(leg.start, slack);
  const kernel = arithmeticsFor(leg, meanOf(leg)).find(({ stretches }) => stretches >= 1)?.kernel ?? longKernel;
  return compose(leg.start, withSlack(sumSeries(leg, kernel(leg)), slack));
}

/** The next stretch, on a network that fits the present window. Its uniform rate follows from that network. */
function nextStretch(process: Process, start: Law, remaining: Rational, goal: Goal, guess: number, steps: number): Leg {
  const most = Math.min(longestStretch(goal), steps);
  const present = profileOf(process.network(rangeOf(start))).exitRate;
  let length = Math.min(guess, (0.6 * most) / present);
  for (let attempt = 0; attempt < 300 && length > 0; attempt++) {
    const isLast = 1.3 * length >= remaining.toNumber();
    const leg = legOf(process, start, isLast ? remaining : Ball.exactly(length).toRationals()[0], goal);
    if (leg && meanOf(leg) <= most) return leg;
    length = Math.min(length, remaining.toNumber()) * Math.max(leg ? (0.6 * most) / meanOf(leg) : 0, 1 / 8);
  }
  throw pastLimit(`the mass of the chain spreads over more than ${MOST_STATES} states`);
}

/** Runs until the end of the leg, or until about `allowance` nanoseconds are spent. A stretch has at most `steps`. */
export function uniformize(
  process: Process,
  leg: Leg,
  allowance: number,
  steps = Infinity,
): { law: Law; remaining: Rational; cost: number } {
  const stretches = meanOf(leg) / Math.min(longestStretch(leg.goal), steps);
  if (stretches <= 1) return { law: runStretch(leg), remaining: Rational.ZERO, cost: uniformizationCost(leg) };
  const goal = { ...leg.goal, bits: leg.goal.bits + bitsOf(Math.min(stretches, 1e4)) };
  let { start: law, duration: remaining } = leg;
  let cost = 0;
  for (let guess = 1e300; remaining.sign > 0 && cost < allowance;) {
    const stretch = nextStretch(process, law, remaining, goal, guess, steps);
    law = runStretch(stretch);
    remaining = remaining.subtract(stretch.duration);
    cost += uniformizationCost(stretch);
    guess = 4 * stretch.duration.toNumber();
    reportProgress('uniformization', 1 - remaining.divide(leg.duration).toNumber());
  }
  return { law, remaining, cost };
}
