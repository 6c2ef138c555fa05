// Moves a law on in time by the cheapest method.
import { pastLimit } from '../../../exact/errors';
import { limits } from '../../../exact/limits';
import { compose, withSlack, type Law } from './law';
import { cheapest, truncationSlack, type Plan } from './plan';
import type { Process, Range } from './process';
import { decayPlan, horizonPlan } from './resolvent';
import { settled } from './settling';
import { squaringPlan } from './squaring';
import { mixedPlan, resetPlan } from './steady';
import { legOf, meanOf, stretchCost, uniformizationCost, uniformize, type Leg } from './uniformization';

const UNIFORMIZATION = 'uniformization';

// In nanoseconds: too little to look for another method, too little to try uniformization first, the most to spend on
// trying it, and too much to start on.
export const TRIFLING = 1.5e6;
export const CHEAP = 1e8;
const MOST_TRIED = 4e8;
export const HOPELESS = 1e9 * limits.seconds;
/** For each state, in a test of whether the law has settled. */
const SETTLING_COST = 2e4;
const FIRST_STEPS_PER_BIT = 50;

/** The bits from which probabilities are small enough to look for a rate of decay. */
const DECAY_BITS = 200;
const DECAY_WORTH = 4;

export interface Outcome {
  readonly law: Law;
  readonly method: string;
  /** The law holds only for these states. */
  readonly only?: Range;
  /** It holds only for a weight that is the same on all far states. */
  readonly isCapped?: boolean;
  /** Its values are near the truth even where they are below the slack. */
  readonly isTelling?: boolean;
}

/** A plan whose law has all errors in it: those of the start, and of the truncation. */
export interface Route extends Plan {
  readonly leg: Leg;
  readonly only?: Range;
}

function directPlan(leg: Leg): Plan | undefined {
  const { shape, error } = leg.network;
  if (shape === 'any' || shape === 'batch' || error === Infinity) return squaringPlan(leg);
  return cheapest(squaringPlan(leg), ...(shape === 'line' ? [mixedPlan(leg), horizonPlan(leg)] : [resetPlan(leg)]));
}

const finish = (leg: Leg, moved: Law): Law =>
  compose(leg.start, withSlack({ ...moved, top: leg.reach.states[1] }, truncationSlack(leg.reach, leg.goal.bits)));

/** The cheapest way to the law of the `wanted` states. */
export function routeOf(process: Process, leg: Leg, wanted: Range): Route {
  const cost = uniformizationCost(leg);
  const stepwise = { leg, method: UNIFORMIZATION, cost, run: () => uniformize(process, leg, Infinity).law };
  if (cost <= TRIFLING) return stepwise;
  const { network, goal } = leg;
  const mayDecay = network.shape === 'line' && network.error < Infinity && goal.bits >= DECAY_BITS;
  const decay = mayDecay ? decayPlan(leg, wanted) : undefined;
  const direct = directPlan(leg);
  // Taking out the decay also tells how small the value is, which is worth some cost.
  const isWorthwhile = decay && decay.cost <= DECAY_WORTH * Math.min(cost, direct?.cost ?? Infinity) + CHEAP;
  const best = isWorthwhile ? decay : direct;
  if (!best || (!isWorthwhile && best.cost >= cost)) return stepwise;
  return { ...best, leg, only: best === decay ? wanted : undefined, run: () => finish(leg, best.run()) };
}

function refuse({ leg, cost }: Route): never {
  const seconds = cost < Infinity ? `about ${(cost / 1e9).toPrecision(1)} s` : 'too long';
  throw pastLimit(
    `the transient law needs ${meanOf(leg).toPrecision(2)} steps on ${leg.network.size} states, to within ` +
      `10^-${Math.ceil(leg.goal.bits * Math.log10(2))}, which would take ${seconds}`,
  );
}

/**
 * A dear route may soon get cheaper: the rate may fall with the window, the mass may get to where it balances, or the
 * law may settle. So uniformization is tried first, for a part of that cost.
 */
export function follow(process: Process, first: Route, wanted: Range, patience: number): Outcome {
  let route = first;
  let prefix = '';
  // A line has methods of its own for long times. Any other chain is looked at early and often, since it may settle.
  const isLine = first.leg.network.shape === 'line';
  const isDear = ({ cost, isFirm, only }: Route): boolean => cost > (isLine ? CHEAP : CHEAP / 8) && !isFirm && !only;
  let steps = isLine ? Infinity : FIRST_STEPS_PER_BIT * first.leg.goal.bits;
  for (let spent = 0; isDear(route) && spent < Math.min(route.cost / 4, MOST_TRIED); steps *= 2) {
    if (stretchCost(route.leg, steps) > Math.min(route.cost / 4, 4 * MOST_TRIED)) break;
    const { law, remaining, cost } = uniformize(process, route.leg, Math.max(spent, isLine ? CHEAP / 10 : 1), steps);
    if (remaining.sign === 0) return { law, method: UNIFORMIZATION };
    const leg = legOf(process, law, remaining, route.leg.goal);
    if (!leg) break;
    const rest = isLine ? undefined : settled(leg);
    if (rest) return { law: finish(leg, rest), method: `${UNIFORMIZATION}, until the law has settled` };
    route = routeOf(process, leg, wanted);
    prefix = `${UNIFORMIZATION}, then `;
    spent += cost + (isLine ? 0 : SETTLING_COST * leg.network.size);
  }
  if (route.cost > patience * HOPELESS) refuse(route);
  const method = route.method === UNIFORMIZATION ? route.method : prefix + route.method;
  return { law: route.run(), method, only: route.only, isTelling: route.only !== undefined };
}
