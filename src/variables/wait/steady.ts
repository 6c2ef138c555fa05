// The wait in steady state. Each kind of room has its own method.
import { pastLimit } from '../../../exact/errors';
import {
  add,
  asInteger,
  call,
  condition,
  divide,
  isZero,
  multiply,
  ONE,
  power,
  subtract,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { hasState } from '../../../symbolic/algebra/state';
import { tidy } from '../../../symbolic/algebra/tidy';
import { METHODS } from '../../../symbolic/forms/method-names';
import { hypothesis, positiveOrder } from '../../quantity/hypothesis';
import { memoize } from '../../quantity/memoize';
import { Infinite, type Quantity } from '../../quantity/quantity';
import { closedForm, combine, compose, deferred, provided } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import { constantTail } from '../../rates/tail';
import { birthAt, firstZero } from '../../rates/values';
import { mergeVariables } from '../statistics/merge';
import { momentOf } from '../statistics/moments';
import type { RandomVariable } from '../statistics/random-variable';
import { arrivalChain, countLaw, type CountLaw, type Station } from './arrivals';
import { type ArrivalChances, firstComeFirstServed, lastInFirstOut, lifoByRecursion } from './disciplines';
import { summedOverPlaces } from './summed';
import { mostListed, truncatedRoom, truncatedWait } from './truncation';

/** Past this many waiting places, the exact mean is much cheaper by Little's law. In balls its difference could cancel. */
const MANY_PLACES = 200;
/** Past this many, a formula keeps its sum over the places. */
const MOST_WRITTEN_OUT = 20;

/** How many places are told apart before the rest behave alike, and the rate of joining there. */
function tailPlaces(
  { chain, servers, joining, domains }: Station,
  isLifo: boolean,
): { places: number; tailJoining: Expression } | undefined {
  if (isLifo && !hasState(joining)) return { places: 1, tailJoining: joining };
  const tail = constantTail(chain, domains);
  if (!tail) return undefined;
  const places = truthOf(condition(subtract(tail.from, 1), '<=', servers), domains)
    ? 1
    : asInteger(subtract(tail.from, servers));
  return places === undefined ? undefined : { places, tailJoining: tail.birth };
}

/** LIFO with reneging follows the numbers both in front and behind. */
const MOST_PAIRED_PLACES = 400;

/** The atom at 0, whatever the discipline and the room. */
function atomAtZero({ servers }: Station, arrivalLaw: CountLaw): RandomVariable {
  const atZero =
    (name: 'cdf' | 'sf') =>
    (at: Expression): Quantity =>
      isZero(at) ? arrivalLaw[name](subtract(servers, 1)) : {};
  return { cdf: atZero('cdf'), sf: atZero('sf'), existence: arrivalLaw.existence };
}

/** The mean wait by Little's law. With one server, a customer waits one service for each customer present. */
function littleMean(station: Station, arrivalLaw: CountLaw): Quantity {
  const { chain, servers, service, reneging, domains } = station;
  if (!isZero(reneging)) return {};
  if (asInteger(servers) === 1) {
    return combine([momentOf(arrivalLaw, ONE, 'raw') ?? {}], (layer, [found]) =>
      layer.divide(found, layer.lift(service)),
    );
  }
  const law = countLaw(chain, domains);
  return combine(
    [momentOf(law, ONE, 'raw') ?? {}, law.pmf(ZERO), arrivalLaw.pmf(ZERO)],
    (layer, [present, empty, foundEmpty]) => {
      const joining = layer.divide(layer.multiply(empty, layer.lift(birthAt(chain, 0))), foundEmpty);
      return layer.subtract(layer.divide(present, joining), layer.lift(divide(1, service)));
    },
  );
}

/** Erlang's delay model: a customer who waits does so for an exponential time. */
export function exponentialWait(waits: Quantity, rate: Expression): RandomVariable {
  const moment = (order: Expression): Quantity =>
    closedForm(divide(call('factorial', order), power(rate, order)), METHODS.exponentialWait, [positiveOrder(order)]);
  return {
    symbolicMoment: (order) => compose([waits, moment(order)], multiply),
    quantile: (level) => ({
      formula() {
        if (asInteger(level) === 1)
          throw new Infinite(
            'an exponential wait has no bound',
            METHODS.exponentialWait,
            waits.formula?.()?.hypotheses,
          );
        const time = compose([waits], (chance) =>
          divide(call('max', 0, call('log', divide(chance, subtract(1, level)))), rate),
        );
        return provided([hypothesis('the level is below 1', condition(level, '<', 1))], time).formula?.();
      },
    }),
  };
}

/** The station with its room ended at the first state in which nobody joins, which the steady state never passes. */
function reachablePart(station: Station): Station {
  const { chain } = station;
  const top = chain.capacity === Infinity ? firstZero(chain, 'birth', 0, Infinity) : undefined;
  return top === undefined ? station : { ...station, chain: { ...chain, capacity: top } };
}

/** What the methods for every kind of room share. */
interface SteadyQueue {
  readonly station: Station;
  readonly isLifo: boolean;
  /** The law of the number that a joining customer finds. */
  readonly arrivalLaw: CountLaw;
  /** The wait, counting only customers who find fewer than so many waiting. */
  readonly upTo: (places: number) => RandomVariable;
  /** The formulas that are sums over the number who are found waiting. */
  readonly summed: RandomVariable | undefined;
}

const disciplineOf = (isLifo: boolean): typeof lastInFirstOut => (isLifo ? lastInFirstOut : firstComeFirstServed);

/** The chances of a free server and of each of the first places. With `tailJoining`, the last takes in all later ones. */
function arrivalChances(
  { servers }: Station,
  arrivalLaw: CountLaw,
  places: number,
  tailJoining?: Expression,
): ArrivalChances {
  return {
    free: arrivalLaw.cdf(subtract(servers, 1)),
    waiting: Array.from({ length: places }, (_, place) =>
      deferred(() =>
        tailJoining && place === places - 1
          ? arrivalLaw.sf(add(servers, place - 1))
          : arrivalLaw.pmf(add(servers, place)),
      ),
    ),
    tailJoining,
  };
}

/** The wait in a room whose number of places is a symbol. */
const waitInSymbolicRoom = ({ station, arrivalLaw, summed }: SteadyQueue): RandomVariable =>
  mergeVariables({ mean: () => littleMean(station, arrivalLaw) }, summed);

/** The formulas as sums, where one term for each place would be too long. */
const compactFormulas = ({ station, summed }: SteadyQueue, places: number): RandomVariable | undefined =>
  places > MOST_WRITTEN_OUT && station.domains.size > 0 ? summed : undefined;

/** The wait in a room with few enough places to list: a mixture over all of them. */
function waitInSmallRoom(queue: SteadyQueue, places: number): RandomVariable {
  const { station, arrivalLaw, upTo } = queue;
  const little = places > MANY_PLACES ? { mean: () => ({ exact: littleMean(station, arrivalLaw).exact }) } : undefined;
  return mergeVariables(little, compactFormulas(queue, places), upTo(Math.max(places, 0)));
}

/** The wait in a room with too many places to list. */
function waitInLargeRoom(queue: SteadyQueue, places: number): RandomVariable {
  const { station, arrivalLaw, upTo, isLifo } = queue;
  const recursion =
    isLifo && places <= mostListed(false)
      ? lifoByRecursion(station, arrivalChances(station, arrivalLaw, places))
      : undefined;
  return mergeVariables(
    { mean: () => littleMean(station, arrivalLaw) },
    compactFormulas(queue, places),
    recursion,
    truncatedRoom(station, arrivalLaw, places, upTo, isLifo),
  );
}

/** The wait in a finite room, by the method for its number of places. */
function waitInFiniteRoom(queue: SteadyQueue): RandomVariable {
  const { station, isLifo } = queue;
  const { capacity } = station.chain;
  const places = asInteger(tidy(subtract(capacity, station.servers)));
  if (places === undefined || (isLifo && typeof capacity !== 'number')) return waitInSymbolicRoom(queue);
  if (isLifo && !isZero(station.reneging) && places > MOST_PAIRED_PLACES) {
    throw pastLimit(
      `LIFO with reneging in a finite room is limited to ${MOST_PAIRED_PLACES} waiting places, not ${places}`,
    );
  }
  return places <= mostListed(isLifo) ? waitInSmallRoom(queue, places) : waitInLargeRoom(queue, places);
}

/** The wait in an infinite room: a finite mixture if the rates are constant in the tail, and otherwise a truncation. */
function waitInInfiniteRoom({ station, arrivalLaw, upTo, summed, isLifo }: SteadyQueue): RandomVariable {
  const tail = tailPlaces(station, isLifo);
  const isUnlike = isLifo && !isZero(station.reneging) && hasState(station.joining);
  if (!tail || isUnlike) return mergeVariables(truncatedWait(station, arrivalLaw, upTo, isLifo), summed);
  const chances = arrivalChances(station, arrivalLaw, tail.places, tail.tailJoining);
  const exponential =
    tail.places === 1 && !isLifo
      ? exponentialWait(chances.waiting[0], subtract(multiply(station.servers, station.service), tail.tailJoining))
      : undefined;
  return mergeVariables(disciplineOf(isLifo)(station, chances), exponential);
}

/** The wait in steady state of the customer whom the station follows. */
export function steadyWait(given: Station, isLifo: boolean): RandomVariable {
  const station = reachablePart(given);
  // Under LIFO an impatient customer's chance of service is no product, so the passage itself is conditioned on it.
  const arrivalLaw = countLaw(arrivalChain(isLifo ? { ...station, impatience: undefined } : station), station.domains);
  const queue: SteadyQueue = {
    station,
    isLifo,
    arrivalLaw,
    upTo: memoize((places: number) => disciplineOf(isLifo)(station, arrivalChances(station, arrivalLaw, places))),
    summed: summedOverPlaces(station, arrivalLaw, isLifo),
  };
  const inRoom = station.chain.capacity === Infinity ? waitInInfiniteRoom : waitInFiniteRoom;
  const hasPlainAtom = !station.thenServed && !(isLifo && station.impatience);
  return mergeVariables(hasPlainAtom ? atomAtZero(station, arrivalLaw) : undefined, inRoom(queue));
}
