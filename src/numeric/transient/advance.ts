// Moves a law on in time by the cheapest method.
import { pastLimit } from '../../../exact/errors';
import { limits } from '../../../exact/limits';
import { compose, withSlack, type Law } from './law';
import { cheapest, truncationSlack, type Plan } from './plan';
import type { Process, Range } from './process';
import { decayPlan, horizonPlan } from './resolvent';
import { squaringPlan } from './squaring';
import { mixedPlan, resetPlan, settled } from './steady';
import { legOf, meanOf, stretchCost, uniformizationCost, uniformize, type Leg } from './uniformization';

const UNIFORMIZATION = 'uniformization';

// In nanoseconds: too little to look for another method, too little to try uniformization first, the most to spend on
// trying it, and too much to start on.
export const TRIFLING = 1.5e6;
export const CHEAP = 1e8;
const MOST_TRIED = 4e8;
export const HOPELESS = 2e9 * limits.seconds;

/** The bits from which probabilities are small enough to look for a rate of decay. */
const DECAY_BITS = 200;
const DECAY_WORTH = 4;

export interface Outcome {
  readonly law: Law;
  readonly method: string;
  /** The law holds only for these states. */
  readonly only?: Range;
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
  for (
    let spent = 0;
    route.cost > CHEAP && !route.isFirm && !route.only && spent < Math.min(route.cost / 4, MOST_TRIED);
  ) {
    if (stretchCost(route.leg) > Math.min(route.cost / 4, 4 * MOST_TRIED)) break;
    const { law, remaining, cost } = uniformize(process, route.leg, Math.max(spent, CHEAP / 10));
    if (remaining.sign === 0) return { law, method: UNIFORMIZATION };
    const leg = legOf(process, law, remaining, route.leg.goal);
    if (!leg) break;
    const rest = leg.network.shape === 'line' ? undefined : settled(leg);
    if (rest) return { law: finish(leg, rest), method: `${UNIFORMIZATION}, until the law has settled` };
    route = routeOf(process, leg, wanted);
    prefix = `${UNIFORMIZATION}, then `;
    spent += cost;
  }
  if (route.cost > patience * HOPELESS) refuse(route);
  const method = route.method === UNIFORMIZATION ? route.method : prefix + route.method;
  return { law: route.run(), method, only: route.only, isTelling: route.only !== undefined };
}
