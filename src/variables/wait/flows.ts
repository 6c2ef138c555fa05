// The rates at which customers arrive, join and leave a named queue in steady state.
import { undefinedValue } from '../../../exact/errors';
import {
  add,
  asInteger,
  call,
  condition,
  divide,
  INFINITY,
  isZero,
  multiply,
  negate,
  ONE,
  type Operand,
  subtract,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { hasState, STATE } from '../../../symbolic/algebra/state';
import { tidy } from '../../../symbolic/algebra/tidy';
import { keyOf, substituteOne } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import { closedClassOf } from '../../chains/closed-class';
import { type Question, spaceOf } from '../../model/question';
import { linearCombination, productRatio } from '../../quantity/linear';
import { memoize } from '../../quantity/memoize';
import type { Quantity } from '../../quantity/quantity';
import { closedForm, compose, deferred, firstOf } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import type { BirthDeathChain, Queue } from '../../rates/birth-death-chain';
import { birthAt } from '../../rates/values';
import { stationaryOf } from '../stationary';
import { momentOf } from '../statistics/moments';
import type { RandomVariable } from '../statistics/random-variable';
import {
  advancing,
  arrivalChain,
  asCountLaw,
  countLaw,
  type CountLaw,
  namedStation,
  rateOf,
  shiftedBy,
  type Station,
} from './arrivals';
import { generalCount } from './general-service';

export interface Flows {
  /** The number in the system. */
  readonly law: CountLaw;
  /** The mean numbers in the system, waiting and in service. */
  readonly present: Quantity;
  readonly waiting: Quantity;
  readonly busy: Quantity;
  /** The rates of all arrivals, and of those who join. */
  readonly arriving: Quantity;
  readonly joining: Quantity;
  /** The shares of all arrivals that are served at once, that join and wait, and that do not join. */
  readonly served: Quantity;
  readonly waits: Quantity;
  readonly lost: Quantity;
  /** The queue ends up in one state, where nobody joins. */
  readonly isAtRest?: boolean;
}

export const known = (value: Operand): Quantity => closedForm(value, METHODS.flowBalance);

/** 1 − the share, as one fraction. */
export const restOf = (share: Quantity): Quantity =>
  linearCombination([
    [1, known(1)],
    [-1, share],
  ]);

const meanOf = (law: RandomVariable): Quantity => deferred(() => momentOf(law, ONE, 'raw'));

const refused = (message: string): Quantity =>
  deferred(() => {
    throw undefinedValue(message);
  });

const NOBODY_ARRIVES = 'nobody arrives in steady state';

/** The flows of a queue that ends up in one state, where nobody joins. */
function flowsAtRest(law: CountLaw, state: number, servers: Expression, offered: Expression): Flows {
  const share = (value: Operand): Quantity => (isZero(offered) ? refused(NOBODY_ARRIVES) : known(value));
  const busy = servers === INFINITY ? state : call('min', state, servers);
  return {
    law,
    present: known(state),
    waiting: known(subtract(state, busy)),
    busy: known(busy),
    arriving: share(offered),
    joining: refused('no customer joins in steady state'),
    served: share(0),
    waits: share(0),
    lost: share(1),
    isAtRest: true,
  };
}

/**
 * The law of the number waiting, given that all servers are busy; undefined when nobody waits. That number moves as a
 * chain of its own, which is always entered at 0.
 */
function lineLaw(station: Station, top: number): CountLaw | undefined {
  const { chain, servers, joining, domains } = station;
  if (servers === INFINITY || top <= (asInteger(servers) ?? -1)) return undefined;
  const places = chain.capacity === Infinity ? INFINITY : tidy(subtract(chain.capacity, servers));
  if (places !== INFINITY && truthOf(condition(places, '<=', 0), domains)) return undefined;
  const line: BirthDeathChain = {
    kind: 'birth-death',
    birth: rateOf(shiftedBy(joining, servers)),
    death: rateOf(tidy(shiftedBy(advancing(station), 1))),
    capacity: places === INFINITY ? Infinity : (asInteger(places) ?? places),
    catastrophe: chain.catastrophe,
  };
  return countLaw(line, domains);
}

/** The flows of an M/M queue. Each is worked out when a layer asks for it. */
export function stationFlows(station: Station): Flows & { hasLine(): boolean } {
  const { chain, servers, offered, service, reneging, domains } = station;
  const law = countLaw(chain, domains);
  const { low, top } = closedClassOf(chain, domains);
  if (low === top)
    return { ...flowsAtRest(law, top, servers, substituteOne(offered, STATE, top)), hasLine: () => false };
  const { catastrophe = ZERO, capacity } = chain;
  const present = meanOf(law);
  const line = memoize(() => lineLaw(station, top));
  /** The part of a mean that comes from the states with all servers busy. */
  const whileBusy = (mean: (inLine: CountLaw) => Quantity): Quantity | undefined => {
    const inLine = line();
    return inLine && productRatio([law.pmf(servers), mean(inLine)], [inLine.pmf(ZERO)]);
  };
  const waiting = deferred(() => whileBusy(meanOf) ?? known(0));
  // With symbols for both the servers and the room, the line gives a formula with no case for which is larger.
  const full = deferred(
    () =>
      (asInteger(servers) === undefined && !hasState(offered)
        ? whileBusy(({ pmf }) => pmf(tidy(subtract(capacity, servers))))
        : undefined) ?? law.pmf(toExpression(capacity)),
  );
  // The offered rate is affine in the state, so its mean is its value at the mean.
  const arriving = hasState(offered)
    ? compose([present], (mean) => substituteOne(offered, STATE, mean))
    : known(offered);
  const atCapacity = capacity === Infinity ? ZERO : tidy(substituteOne(offered, STATE, capacity));
  const turnedAway = isZero(atCapacity) ? known(0) : productRatio([full, known(atCapacity)], [arriving]);
  const isLoss = capacity !== Infinity && servers !== INFINITY && isZero(tidy(subtract(capacity, servers)));
  const balks = keyOf(station.joining) !== keyOf(offered);
  const notWaiting = linearCombination([
    [1, present],
    [-1, waiting],
  ]);

  // Rosenlund's (14): customers join at the rate Σ π_k λ_k, of which π_k λ_k is the share that finds k.
  const seen = memoize(() => countLaw(arrivalChain(station), domains));
  const lowest = toExpression(low);
  const balanced = chain.catastrophe
    ? linearCombination([
        [service, notWaiting],
        [reneging, waiting],
        [catastrophe, present],
      ])
    : deferred(() => productRatio([law.pmf(lowest), known(birthAt(chain, low))], [seen().pmf(lowest)]));
  const hasOneRatio = !isZero(atCapacity) && !hasState(offered) && (asInteger(servers) === 1 || isLoss);
  const admitted = productRatio([arriving, hasOneRatio ? law.cdf(subtract(capacity, 1)) : restOf(turnedAway)]);
  const joining = balks
    ? balanced
    : isZero(atCapacity)
      ? admitted
      : firstOf({ formula: admitted.formula }, balanced, admitted);
  const joins = productRatio([joining], [arriving]);
  const lost = balks ? restOf(joins) : turnedAway;

  const shares = memoize((): [served: Quantity, waits: Quantity] => {
    if (servers === INFINITY) return [joins, known(0)];
    const last = subtract(servers, 1);
    if (!balks && !hasState(offered)) {
      // Poisson arrivals see the stationary law.
      return [
        law.cdf(last),
        isLoss
          ? known(0)
          : linearCombination([
              [1, law.sf(last)],
              [-1, turnedAway],
            ]),
      ];
    }
    if (!chain.catastrophe) return [productRatio([joins, seen().cdf(last)]), productRatio([joins, seen().sf(last)])];
    // Those who join the line leave it for a server, by reneging or in a catastrophe.
    const leaving = linearCombination([
      [multiply(servers, service), law.sf(servers)],
      [add(reneging, catastrophe), waiting],
    ]);
    return [
      productRatio(
        [
          linearCombination([
            [1, joining],
            [-1, leaving],
          ]),
        ],
        [arriving],
      ),
      productRatio([leaving], [arriving]),
    ];
  });
  const [served, waits] = [0, 1].map((place) => deferred(() => shares()[place]));
  const busy =
    chain.catastrophe || isZero(service)
      ? notWaiting
      : linearCombination([
          [divide(1, service), joining],
          [negate(divide(reneging, service)), waiting],
        ]);
  return { law, present, waiting, busy, arriving, joining, served, waits, lost, hasLine: () => line() !== undefined };
}

/** The flows of a single server with Poisson arrivals and any service time, from the law of the number in the system. */
function singleServerFlows(law: CountLaw, arrival: Expression, capacity: number): Flows {
  const top = law.highest?.() ?? Infinity;
  if (top === 0) return flowsAtRest(law, 0, ONE, arrival);
  const [present, busy] = [meanOf(law), law.sf(ZERO)];
  const isOpen = capacity === Infinity;
  const lost = isOpen ? known(0) : law.pmf(toExpression(capacity));
  const nobodyWaits = capacity === 1;
  return {
    law,
    present,
    waiting: nobodyWaits
      ? known(0)
      : linearCombination([
          [1, present],
          [-1, busy],
        ]),
    busy,
    arriving: known(arrival),
    joining: isOpen ? known(arrival) : linearCombination([[arrival, law.cdf(toExpression(capacity - 1))]]),
    served: law.pmf(ZERO),
    waits: nobodyWaits
      ? known(0)
      : linearCombination([
          [1, busy],
          [-1, lost],
        ]),
    lost,
  };
}

/** A named queue in steady state. */
export interface SteadyFlows extends Flows, Pick<Queue, 'servers' | 'service' | 'reneging'> {}

export function flowsOf(question: Question): SteadyFlows {
  const { chain, symbols } = question;
  if (chain.kind === 'general-service') {
    const flows = singleServerFlows(asCountLaw(generalCount(chain, symbols)), chain.arrival, Infinity);
    return { servers: ONE, service: divide(1, chain.service.moment(1)), reneging: ZERO, ...flows };
  }
  const space = spaceOf(question);
  const { erlang } = space;
  if (!erlang) {
    const station = namedStation(question);
    return { ...station, ...stationFlows(station) };
  }
  const { arrival, service, capacity } = erlang;
  const law = asCountLaw(stationaryOf(space, question.symbols));
  const flows = isZero(service) ? flowsAtRest(law, capacity, ONE, arrival) : singleServerFlows(law, arrival, capacity);
  return { servers: ONE, service, reneging: ZERO, ...flows };
}
