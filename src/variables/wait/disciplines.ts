// The wait of a customer who joins, from the chances of what the customer finds.
import { factorial } from '../../../exact/arithmetic/integer';
import { mixedStepSeries } from '../../../exact/chains/passage';
import {
  add,
  asInteger,
  call,
  divide,
  exp,
  isZero,
  multiply,
  negate,
  ONE,
  type Operand,
  power,
  subtract,
  symbol,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { STATE } from '../../../symbolic/algebra/state';
import { tidy } from '../../../symbolic/algebra/tidy';
import { freshName, substituteOne, sumOver } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import { birthDeathSpace } from '../../chains/birth-death';
import { fromState } from '../../chains/initial-distribution';
import type { StateSpace } from '../../chains/state-space';
import type { Transition } from '../../chains/transitions';
import { layered, type Lazy } from '../../quantity/computation';
import type { Quantity } from '../../quantity/quantity';
import { closedForm } from '../../quantity/routes';
import type { BirthDeathChain } from '../../rates/birth-death-chain';
import { hasFixedBlocks } from '../../rates/hypotheses';
import { atOnce, timeLaw } from '../passage/distribution';
import { sideIn } from '../passage/side';
import { fromRationalTransform, numericPassage, passageTime } from '../passage/time';
import { mergeVariables } from '../statistics/merge';
import type { RandomVariable } from '../statistics/random-variable';
import { advancing, rateOf, roomLess, shiftedBy, type Station } from './arrivals';
import { overtakenAndServed } from './customers';
import { mixture } from './mixture';
import { timeOn } from './waiting-chain';

/** The law of what a joining customer finds. */
export interface ArrivalChances {
  /** The chance of a free server. */
  readonly free: Quantity;
  /** The chances of 0, 1, … waiting customers with all servers busy. */
  readonly waiting: readonly Quantity[];
  /** When given, the last chance is for that many or more, and this is the rate at which customers join from there on. */
  readonly tailJoining?: Expression;
}

/**
 * Jouini and Dallery's §5.3: the customer's place in line is a birth-death chain, whose births are the overtakers. When
 * the service counts too, it is the state 1, and the places come after it.
 */
export function lineSpace(station: Station, overtaking: Expression, places: number | Expression): StateSpace {
  const { service, thenServed } = station;
  const isWaiting = call('min', call('max', subtract(symbol(STATE), 1), 0), 1);
  const [birth, death] = thenServed
    ? [
        multiply(isWaiting, shiftedBy(overtaking, -1)),
        add(service, multiply(isWaiting, tidy(subtract(shiftedBy(advancing(station), -1), service)))),
      ]
    : [overtaking, advancing(station)];
  const capacity = roomLess(places, thenServed ? -1 : 0);
  return birthDeathSpace({ kind: 'birth-death', birth: rateOf(birth), death: rateOf(death), capacity });
}

/** With the rates a, a + σ, …, a + jσ in turn, e^(−σT) has the beta law with the parameters a/σ and j + 1. */
function betaTime(station: Station, ahead: Expression): RandomVariable {
  const { reneging } = station;
  const first = tidy(substituteOne(advancing(station), STATE, 1));
  const weight = (time: Expression, count: Expression): Expression =>
    divide(power(subtract(1, exp(negate(multiply(reneging, time)))), count), call('factorial', count));
  const rising = (count: Operand): Expression => call('rising', divide(first, reneging), count);
  return timeLaw((name, time) => {
    const index = freshName('i', first, reneging, time, ahead);
    const factor =
      name === 'pdf'
        ? multiply(reneging, rising(add(ahead, 1)), weight(time, ahead))
        : sumOver(index, 0, ahead, (i) => multiply(rising(i), weight(time, i)));
    const value = multiply(exp(negate(multiply(first, time))), factor);
    const { formula } = closedForm(name === 'cdf' ? subtract(1, value) : value, 'the beta law of a line that reneges');
    return isZero(time) ? {} : { formula };
  });
}

/** The time from behind so many others, in a line of so many places. */
export function waitInLine(
  station: Station,
  ahead: Expression,
  overtaking: Expression,
  places: number | Expression = Infinity,
): RandomVariable {
  const { service, reneging, thenServed, domains } = station;
  const start = fromState(add(ahead, thenServed ? 2 : 1));
  const time = passageTime({ space: lineSpace(station, overtaking, places), start, to: ZERO, domains });
  const isBeta =
    asInteger(ahead) === undefined && isZero(overtaking) && !thenServed && !isZero(reneging) && !isZero(service);
  return isBeta ? mergeVariables(betaTime(station, ahead), time) : time;
}

/** The time of a customer who finds a free server. */
export const noWait = (station: Station): RandomVariable =>
  station.thenServed
    ? waitInLine({ ...station, servers: ONE, reneging: ZERO, impatience: undefined, thenServed: false }, ZERO, ZERO)
    : atOnce;

/**
 * The FCFS wait, in which the customer moves up one place at a time. A geometric number of places takes an
 * exponential time, of rate cμ − λ.
 */
export function firstComeFirstServed(station: Station, { free, waiting, tailJoining }: ArrivalChances): RandomVariable {
  const rate = advancing(station);
  const places = waiting.length;
  const offset = station.thenServed ? 1 : 0;
  const at = (state: number): Expression => {
    const place = state - offset;
    if (place < 1) return station.service;
    return tailJoining && place === places ? subtract(rate, tailJoining) : substituteOne(rate, STATE, place);
  };
  const chain: BirthDeathChain = {
    kind: 'birth-death',
    birth: rateOf(ZERO),
    death: { kind: 'table', at },
    capacity: places + offset,
  };
  return numericPassage({
    chain: birthDeathSpace(chain),
    start: new Map([free, ...waiting].map((chance, place) => [place + offset, chance])),
    target: 0,
    domains: station.domains,
  });
}

/** Those behind renege and so change the rate of joining: the state is the pair of the numbers in front and behind. */
function withThoseBehind(station: Station, { free, waiting }: ArrivalChances): RandomVariable {
  const { servers, service, reneging, joining, thenServed } = station;
  const places = waiting.length;
  const stateOf = (front: number, behind: number): number => 1 + behind * places - (behind * (behind - 1)) / 2 + front;
  const transitions: Transition[] = [];
  for (let behind = 0; behind < places; behind++) {
    for (let front = 0; front + behind < places; front++) {
      const link = (to: number, rate: Expression): void => {
        if (!isZero(rate)) transitions.push({ from: stateOf(front, behind), to, rate });
      };
      link(front === 0 ? 0 : stateOf(front - 1, behind), add(multiply(servers, service), multiply(front, reneging)));
      link(stateOf(front, behind - 1), multiply(behind, reneging));
      if (front + behind + 1 < places)
        link(stateOf(front + 1, behind), substituteOne(joining, STATE, add(servers, front + behind + 1)));
    }
  }
  const start = new Map([
    [0, free],
    ...waiting.map((weight, behind): [number, Quantity] => [stateOf(0, behind), weight]),
  ]);
  return timeOn({ size: stateOf(0, places), transitions, start }, { ...station, stages: thenServed ? [service] : [] });
}

/** The transform and moments of the LIFO wait in a finite room. One passage recursion serves all its places. */
export function lifoByRecursion(
  { chain, servers }: Station,
  { free, waiting }: ArrivalChances,
): RandomVariable | undefined {
  const busy = asInteger(servers);
  if (busy === undefined || chain.capacity !== busy + waiting.length) return undefined;
  const weights = new Map(waiting.map((weight, behind) => [busy + behind + 1, weight]));
  const side = { chain, target: busy, sign: 1, weights, farthest: waiting.length, length: waiting.length } as const;
  const momentsAt = (order: number, discount: Expression): Lazy<Quantity> =>
    layered(METHODS.passageRecursion, {
      enclosure(layer, context) {
        const series = mixedStepSeries(layer, sideIn(layer, context, side, discount), order);
        return (k) =>
          k === 0
            ? layer.add(series[0], context.take(free))
            : layer.multiply(layer.fromInteger(factorial(k)), series[k]);
      },
    });
  return {
    laplace: (at) => momentsAt(0, at)(0),
    moments(order) {
      const moment = momentsAt(order, ZERO);
      return Array.from({ length: order }, (_, index) => moment(index + 1));
    },
  };
}

/** The LIFO wait: until the later arrivals are gone and a server is free, which is one step down (Rosenlund's (13)). */
export function lastInFirstOut(station: Station, chances: ArrivalChances): RandomVariable {
  const { chain, servers, reneging, joining, domains, impatience } = station;
  if (!isZero(reneging) && !chances.tailJoining) return withThoseBehind(station, chances);
  if (impatience && chances.tailJoining) {
    return overtakenAndServed(station, new Map([chances.free, ...chances.waiting].entries()), chances.tailJoining);
  }
  const parts = chances.waiting.map((weight, behind) => {
    const isLast = behind === chances.waiting.length - 1;
    const later = isLast && chances.tailJoining ? chances.tailJoining : shiftedBy(joining, add(servers, behind));
    return {
      weight,
      time: waitInLine(station, ZERO, later, roomLess(chain.capacity, (asInteger(servers) ?? 0) + behind)),
    };
  });
  const mixed = mixture([{ weight: chances.free, time: noWait(station) }, ...parts]);
  return mergeVariables(
    lifoByRecursion(station, chances),
    mixed,
    fromRationalTransform(mixed.laplace, domains, hasFixedBlocks(chain) ? 'real' : undefined),
  );
}
