// The derivation of a wait or a response time: what an arrival finds, and then its passage to a server.
import { unsupported } from '../../exact/errors';
import {
  add,
  asInteger,
  call,
  condition,
  divide,
  exp,
  INFINITY,
  isZero,
  multiply,
  ONE,
  power,
  subtract,
  symbol,
  toExpression,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { hasState } from '../../symbolic/algebra/state';
import { tidy } from '../../symbolic/algebra/tidy';
import { sumOver } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { print } from '../../symbolic/syntax/print';
import type { ErlangChain } from '../chains/erlang';
import type { Query } from '../model/query';
import { spaceOf } from '../model/question';
import type { Sentence } from '../output/derivation';
import { birthAt } from '../rates/values';
import { type Station, stationOf } from '../variables/wait/arrivals';
import { ratesOfClass } from '../variables/wait/priorities';
import { busyPeriodGain } from './busy-period';
import type { FirstMove } from './first-step';
import { generalPassageLaw } from './general-passage';
import { type ListedPassage, listedPassageLaw, MISSED, TARGET } from './listed-passage';
import { exponentialTime, statisticsFrom, sumOfTimes, type WrittenLaw } from './statistic';
import { balancedChances, steadyState } from './steady-state';
import { type DerivationWriter, equal, MOST_WRITTEN_STATES, OTHER_SUBJECT, say } from './writer';

/** The place of a customer whose service has begun. */
const IN_SERVICE = 'service';

export interface Followed {
  readonly customer: 'patient' | 'served' | 'reneging' | 'any';
  /** Whether the time goes on through the service. */
  readonly isResponse: boolean;
}

/** The passage of a customer among the places of the line, each of which has its `moves` apart from the customer's own. */
function inLine(
  writer: DerivationWriter,
  { service, reneging }: Station,
  { customer, isResponse }: Followed,
  line: Pick<ListedPassage, 'idea' | 'start'> & { moves(place: string): FirstMove<string>[] },
): WrittenLaw {
  const served = isResponse ? IN_SERVICE : customer === 'reneging' ? MISSED : TARGET;
  const placeOf = (place: string): string => (place === IN_SERVICE ? served : place);
  const leaving = customer === 'patient' ? [] : [{ to: customer === 'served' ? MISSED : TARGET, rate: reneging }];
  const end = isResponse
    ? 'the end of its service'
    : { patient: 'a server', served: 'a server', reneging: 'to renege', any: 'to leave the line' }[customer];
  return listedPassageLaw(writer, {
    idea: say`${line.idea} The customer's target is ${end}.`,
    noun: isResponse ? 'the time that is left in the system' : 'the wait that is left',
    total: 'time',
    isConditional: customer === 'served' || customer === 'reneging',
    start: line.start.map(([place, chance]) => [placeOf(place), chance]),
    stepFrom: (place) => ({
      reward: ONE,
      moves:
        place === IN_SERVICE
          ? [{ to: TARGET, rate: service }]
          : [...line.moves(place).map((move) => ({ ...move, to: placeOf(move.to) })), ...leaving],
    }),
  });
}

const BY_NUMBER_AHEAD = say`The state of a waiting customer is the number who wait in front.`;

/** Under FCFS, the move out of the place with so many in front. */
const movingUp = ({ servers, service, reneging }: Station, place: string): FirstMove<string> => ({
  to: place === '0' ? IN_SERVICE : `${Number(place) - 1}`,
  rate: add(multiply(servers, service), multiply(Number(place), reneging)),
});

const finding = (a: Expression, n: Expression, what = 'others'): Sentence =>
  say`Customers join in each state at its rate of joining, so one who joins finds ${n} ${what} with the chance ${a}.`;

/** The unknowns for what a customer who joins finds, from the flow of such customers in each state. */
function arrivalChances(writer: DerivationWriter, flows: readonly Expression[], what?: string): Expression[] {
  const letter = writer.letter('a');
  const found = flows.map((flow, state) => {
    const share = divide(flow, add(...flows));
    return writer.define(`${letter}_${state}`, share, tidy(writer.expand(share), writer.domains));
  });
  const chances = found.map(({ left }) => left);
  writer.write(finding(symbol(`${letter}_${writer.index}`), writer.n, what), found);
  writer.writeValues(say`Their values follow.`, chances);
  return chances;
}

/** The wait in a room that is small enough to list. */
function inSmallRoom(writer: DerivationWriter, station: Station, followed: Followed, servers: number): WrittenLaw {
  const { chain, service } = station;
  const flows = balancedChances(writer, spaceOf(writer.question))
    .slice(0, -1)
    .map((chance, state) => multiply(hasState(station.joining) ? birthAt(chain, state) : ONE, chance));
  const found = arrivalChances(writer, flows);
  const startIn = (placeOf: (state: number) => string): ListedPassage['start'] =>
    found.flatMap((left, state) =>
      isZero(flows[state]) ? [] : [[state < servers ? IN_SERVICE : placeOf(state), left]],
    );
  if (writer.question.query.discipline !== 'lifo') {
    const start = startIn((state) => `${state - servers}`);
    return inLine(writer, station, followed, {
      idea: BY_NUMBER_AHEAD,
      start,
      moves: (place) => [movingUp(station, place)],
    });
  }
  return inLine(writer, station, followed, {
    idea: say`The state of a waiting customer is the number that it found, and the number of later arrivals who wait.`,
    start: startIn((state) => `${state}_0`),
    moves(place) {
      const [before, later] = place.split('_').map(Number);
      return [
        { to: `${before}_${later + 1}`, rate: birthAt(chain, before + later + 1) },
        { to: later === 0 ? IN_SERVICE : `${before}_${later - 1}`, rate: multiply(servers, service) },
      ];
    },
  });
}

/** The start of a customer who waits with the chance C, in the one state 0. */
const delayed = (C: Expression): ListedPassage['start'] => [
  [IN_SERVICE, subtract(1, C)],
  ['0', C],
];

/** The wait of one priority class in Erlang's delay model. */
function inClass(writer: DerivationWriter, station: Station, followed: Followed, C: Expression): WrittenLaw {
  const [[higher, own], full] = [ratesOfClass(writer.question), multiply(station.servers, station.service)];
  const both = add(higher, own);
  const [inFront, overtaking] = writer.question.query.discipline === 'lifo' ? [higher, both] : [both, higher];
  const excursion = isZero(overtaking) ? undefined : busyPeriodGain(writer, overtaking, full);
  const ahead = isZero(inFront)
    ? say`A waiting customer has nobody in front at first.`
    : say`Those whom a waiting customer finds in front are geometric in number, with the ratio ${divide(inFront, full)}.
        So the wait has no memory, and a departure ends it at the rate ${subtract(full, inFront)}.`;
  const later = excursion
    ? say` Later arrivals go first at the rate ${overtaking}, and each adds a passage one state down.`
    : [];
  const law = inLine(writer, station, followed, {
    idea: say`${ahead}${later} That wait is the state 0.`,
    start: delayed(C),
    moves: () => [
      { to: IN_SERVICE, rate: subtract(full, inFront) },
      { to: '0', rate: overtaking, excursion },
    ],
  });
  const moment = (order: number): Expression => {
    const value = statisticsFrom(writer, law)('moment', toExpression(order));
    const wait = divide(C, multiply(full, ...[higher, both].map((rate) => subtract(1, divide(rate, full)))));
    if (order === 1)
      writer.write(say`This is Cobham's formula (Cobham, Priority assignment in waiting line problems, 1954).`, [
        equal(value, add(wait, followed.isResponse ? divide(1, station.service) : 0)),
      ]);
    return value;
  };
  return { ...law, moment };
}

/** Erlang's delay model, in which all who wait do so alike. */
function inDelayModel(writer: DerivationWriter, station: Station, followed: Followed): WrittenLaw {
  const { servers, service, joining } = station;
  const { sum, family: p } = steadyState(writer, spaceOf(writer.question));
  const waits = writer.define(
    writer.letter('C'),
    sum(ONE, undefined, servers),
    writer.ask({ ...OTHER_SUBJECT, variable: 'stationary', statistic: 'sf', at: print(subtract(servers, 1)) }),
  );
  const [{ left: C }, full] = [waits, multiply(servers, service)];
  writer.write(say`Poisson arrivals see the steady state, so a customer waits with the chance ${C}.`, [waits]);
  writer.writeValues(say`This is Erlang's delay formula.`, [C]);
  const { query, classes } = writer.question;
  const isLifo = query.discipline === 'lifo';
  if (classes) return inClass(writer, station, followed, C);
  writer.methods.shows(METHODS.passageRecursion, METHODS.exponentialWait);
  if (isLifo) {
    const excursion = busyPeriodGain(writer, joining, full);
    const idea = say`All who arrive during a wait are served first, so it lasts until the line is one shorter.`;
    writer.write(idea, []);
    const wait = {
      moment: (order: number) => multiply(C, excursion.moment(order)),
      laplace: (at: Expression) => add(subtract(1, C), multiply(C, excursion.laplace(at))),
    };
    return followed.isResponse ? sumOfTimes(wait, exponentialTime(service)) : wait;
  }
  const ratio = divide(joining, full);
  if (p) {
    writer.write(
      say`The number that a waiting customer finds in front is geometric.`,
      [equal(p(writer.n), multiply(C, subtract(1, ratio), power(ratio, subtract(writer.n, servers))))],
      writer.range(servers, INFINITY),
    );
  }
  const rate = subtract(full, joining);
  const idea = say`The line moves up at the rate ${full}, and a geometric sum of such times is exponential with the rate ${rate}.`;
  if (followed.isResponse) {
    const moves = (): FirstMove<string>[] => [{ to: IN_SERVICE, rate }];
    return inLine(writer, station, followed, {
      idea: say`${idea} That wait is the state 0.`,
      start: delayed(C),
      moves,
    });
  }
  writer.write(idea, []);
  const { moment, laplace } = exponentialTime(rate);
  const sf = (at: Expression): Expression => (
    writer.assume(condition(0, '<=', at)),
    multiply(C, exp(multiply(-1, rate, at)))
  );
  return {
    moment: (order) => multiply(C, moment(order)),
    symbolicMoment: (order) => multiply(C, moment(order)),
    laplace: (at) => add(subtract(1, C), multiply(C, laplace(at))),
    sf,
    pdf: (at) => multiply(rate, sf(at)),
  };
}

/** The wait of a patient customer, or of one who is served, under FCFS, from the equations for a general number in front. */
function inAnyRoom(writer: DerivationWriter, station: Station, isServed: boolean): WrittenLaw {
  const { servers, service, reneging, joining, chain } = station;
  const { ahead, overtaking = ZERO } = writer.question;
  const [{ n }, full] = [writer, multiply(servers, service)];
  const last = chain.capacity === Infinity ? INFINITY : subtract(chain.capacity, 1);
  /** The mean over the place in the line that the customer takes. */
  let overPlaces = (value: (place: Expression) => Expression): Expression => value(add(ahead ?? 0, 1));
  if (!ahead) {
    const p = steadyState(writer, spaceOf(writer.question)).family;
    if (!p) throw unsupported('it needs a number of servers that is a number');
    const flow = (state: Expression): Expression =>
      multiply(hasState(joining) ? writer.inState(joining, state) : 1, p(state));
    const share = divide(flow(n), last === INFINITY && !hasState(joining) ? 1 : sumOver('k', 0, last, flow));
    const a = writer.family(writer.letter('a'), share);
    writer.write(finding(a(n), n), [equal(a(n), share)], writer.range(0, last));
    overPlaces = (value) =>
      sumOver(writer.index, servers, last, (state) => multiply(a(state), value(add(subtract(state, servers), 1))));
  }
  const law = generalPassageLaw(writer, {
    idea: say`The state of a waiting customer is its place in the line, and its target is a server, at the place 0.`,
    noun: 'the wait that is left',
    low: { state: ZERO, kind: 'target' },
    lastState: last === INFINITY ? undefined : subtract(chain.capacity, servers),
    isDefective: isServed,
    isConditional: isServed,
    stepFrom: (place) => ({
      place,
      reward: ONE,
      rateOut: isServed ? add(full, multiply(place, reneging)) : undefined,
      moves: [
        { to: subtract(place, 1), rate: add(full, multiply(subtract(place, 1), reneging)) },
        { to: add(place, 1), rate: overtaking },
      ],
    }),
    ask(statistic, range) {
      // A customer is served when the patience outlasts the wait.
      const own: Partial<Query> =
        statistic.statistic === 'probability'
          ? { statistic: 'laplace', at: print(reneging) }
          : { ...statistic, customer: isServed ? 'served' : undefined };
      const asked = { ...OTHER_SUBJECT, variable: 'wait' as const, ...own, ahead: writer.stateInQuery };
      return writer.ask(asked, range, subtract(n, 1));
    },
    // Those who find a server free start at the target.
    atStart: (x) => {
      const atTarget = writer.expand(x(ZERO));
      return add(
        atTarget,
        overPlaces((place) => subtract(x(place), atTarget)),
      );
    },
  });
  const sf = (at: Expression): Expression => {
    const mean = multiply(full, at);
    writer.assume(condition(0, '<=', at));
    writer.write(
      say`A customer still waits while fewer have left than its place. They leave as a Poisson process.`,
      [],
    );
    const poisson = (count: Expression): Expression => divide(power(mean, count), call('factorial', count));
    return multiply(
      exp(multiply(-1, mean)),
      overPlaces((place) => sumOver('k', 0, subtract(place, 1), poisson)),
    );
  };
  return { moment: law.moment, laplace: law.laplace, sf: isZero(add(reneging, overtaking)) ? sf : undefined };
}

/** Under FCFS with Erlang service, the time is that of the phases that an arrival finds, and for a response its own. */
function inPhases(writer: DerivationWriter, { phases, service }: ErlangChain, isResponse: boolean): WrittenLaw {
  const found = arrivalChances(
    writer,
    balancedChances(writer, spaceOf(writer.question)).slice(0, -phases),
    'phases of service',
  );
  const placeOf = (left: number): string => (left === 0 ? TARGET : `${left}`);
  return listedPassageLaw(writer, {
    idea: say`The state of a customer is the number of phases that have to end before its ${isResponse ? 'departure' : 'service'}.`,
    noun: 'the time that is left',
    total: 'time',
    isConditional: false,
    start: found.map((chance, state) => [placeOf(state + (isResponse ? phases : 0)), chance]),
    stepFrom: (place) => ({
      reward: ONE,
      moves: [{ to: placeOf(Number(place) - 1), rate: multiply(phases, service) }],
    }),
  });
}

export function waitLaw(writer: DerivationWriter, asked: Followed): WrittenLaw {
  const { query, ahead, overtaking = ZERO, chain: given } = writer.question;
  if (given.kind === 'erlang' && query.discipline !== 'lifo') return inPhases(writer, given, asked.isResponse);
  const station = stationOf(writer.question);
  const { chain, servers, service, reneging, joining } = station;
  const followed: Followed = isZero(reneging) ? { ...asked, customer: 'patient' } : asked;
  const [isLifo, isPatient] = [query.discipline === 'lifo', followed.customer === 'patient'];
  const isOvertaken = !isZero(overtaking);
  if (servers === INFINITY || (isLifo && !isZero(reneging)) || (isOvertaken && !isPatient))
    throw unsupported('none is written for this kind of wait');
  const [count, place] = [asInteger(servers), ahead && asInteger(ahead)];
  if (place !== undefined && place < MOST_WRITTEN_STATES - 1 && (!isOvertaken || isZero(reneging))) {
    const excursion = isOvertaken ? busyPeriodGain(writer, overtaking, multiply(servers, service)) : undefined;
    return inLine(writer, station, followed, {
      idea: BY_NUMBER_AHEAD,
      start: [[`${place}`, ONE]],
      moves: (each) => [movingUp(station, each), { to: each, rate: overtaking, excursion }],
    });
  }
  if (!ahead && count !== undefined && spaceOf(writer.question).size <= MOST_WRITTEN_STATES)
    return inSmallRoom(writer, station, followed, count);
  if (!ahead && chain.capacity === Infinity && isZero(reneging) && !hasState(joining))
    return inDelayModel(writer, station, followed);
  const isServed = followed.customer === 'served';
  if (isLifo || !(isPatient || isServed)) throw unsupported('for this customer it needs a small room');
  const wait = inAnyRoom(writer, station, isServed);
  return followed.isResponse ? sumOfTimes(wait, exponentialTime(service)) : wait;
}
