// The derivation of the property `measures`: means over the steady state, and Little's law.
import { unsupported } from '../../exact/errors';
import {
  add,
  call,
  divide,
  INFINITY,
  isZero,
  multiply,
  ONE,
  subtract,
  symbol,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { hasState, STATE } from '../../symbolic/algebra/state';
import { METHODS } from '../../symbolic/forms/method-names';
import type { GeneralQueue } from '../model/general-service';
import { spaceOf } from '../model/question';
import { memoize } from '../quantity/memoize';
import { namedStation } from '../variables/wait/arrivals';
import { generalQueueOf, generalWaitLaw } from './general-service';
import { statisticsFrom } from './statistic';
import { steadyState } from './steady-state';
import { waitLaw } from './wait';
import { type DerivationWriter, say } from './writer';

/** The fields of the record. Each writes the steps that it needs. */
type Fields = Partial<Record<string, () => Expression>>;

function ofGeneralQueue(writer: DerivationWriter, queue: GeneralQueue): Fields {
  const { arrival, service } = queue;
  const load = multiply(arrival, service.moment(1));
  const Wq = memoize(() => generalWaitLaw(writer, queue).moment?.(1) ?? ZERO);
  const W = (): Expression => add(Wq(), service.moment(1));
  return {
    L: () => multiply(arrival, W()),
    Lq: () => multiply(arrival, Wq()),
    W,
    Wq,
    throughput: () => arrival,
    utilisation: () => load,
    empty: () => subtract(1, load),
    waits: () => load,
    lost: () => ZERO,
    reneges: () => ZERO,
  };
}

function ofMarkovQueue(writer: DerivationWriter): Fields {
  const { question } = writer;
  const space = spaceOf(question);
  const { erlang, capacity } = space;
  const { servers, service, reneging, offered, joining } = erlang
    ? { ...erlang, servers: ONE, reneging: ZERO, offered: erlang.arrival, joining: erlang.arrival }
    : namedStation(question);
  const { sum } = steadyState(writer, space);
  const [n, last] = [symbol(STATE), capacity === Infinity ? INFINITY : subtract(capacity, 1)];
  const isUnlimited = servers === INFINITY;
  /** A constant rate is its own mean. */
  const rate = (of: Expression, upTo: Expression): Expression =>
    !hasState(of) && upTo === INFINITY ? of : sum(of, undefined, ZERO, upTo);
  const joins = memoize(() => {
    const definition = writer.define(writer.letter('Lambda', 'J'), rate(joining, last));
    writer.write(
      say`Customers join at the rate ${definition.left}. By Little's law, a mean time is a mean number over it.`,
      [definition],
    );
    return definition.left;
  });
  const L = (): Expression => sum(n);
  const Lq = (): Expression => (isUnlimited ? ZERO : sum(subtract(n, servers), undefined, add(servers, 1)));
  const busy = (): Expression => (isUnlimited ? L() : sum(call('min', n, servers)));
  const share = (flow: Expression): Expression => divide(flow, rate(offered, INFINITY));
  return {
    L,
    Lq,
    W: () => divide(L(), joins()),
    Wq: () => divide(Lq(), joins()),
    throughput: () => multiply(service, busy()),
    utilisation: () => (isUnlimited ? ZERO : divide(busy(), servers)),
    empty: () => sum(ONE, undefined, ZERO, ZERO),
    waits: () => (isUnlimited ? ZERO : share(sum(joining, undefined, servers, last))),
    lost: () => subtract(1, share(joins())),
    reneges: () => share(multiply(reneging, Lq())),
    'service-level'() {
      if (!isZero(reneging)) throw unsupported('none is written for the service level with reneging');
      const [time] = question.times;
      const wait = waitLaw(writer, { customer: 'patient', isResponse: false });
      return multiply(share(joins()), statisticsFrom(writer, wait)('cdf', time));
    },
  };
}

/** Gives each field in terms of the unknowns. */
export function measuresFrom(writer: DerivationWriter): (field: string) => Expression {
  const queue = generalQueueOf(writer.question);
  writer.methods.shows(METHODS.flowBalance);
  const fields = queue ? ofGeneralQueue(writer, queue) : ofMarkovQueue(writer);
  return (field) => {
    const value = fields[field]?.();
    if (value) return value;
    throw unsupported(`none is written for ${field} in this model`);
  };
}
