// M/G/1 in steady state: the formula of Pollaczek and Khinchine, and the equations that it satisfies.
import { stirlingRows } from '../../exact/arithmetic/stirling';
import { pastLimit } from '../../exact/errors';
import {
  add,
  asInteger,
  call,
  divide,
  isZero,
  multiply,
  ONE,
  power,
  subtract,
  symbol,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { tidy } from '../../symbolic/algebra/tidy';
import { METHODS } from '../../symbolic/forms/method-names';
import { print } from '../../symbolic/syntax/print';
import type { ErlangChain } from '../chains/erlang';
import type { GeneralQueue } from '../model/general-service';
import type { Question } from '../model/question';
import type { Equality } from '../output/derivation';
import { memoize } from '../quantity/memoize';
import { binomialSum, sumOfTimes, type WrittenLaw } from './statistic';
import { type DerivationWriter, equal, MOST_WRITTEN_STATES, OTHER_SUBJECT, say, tooManyStates } from './writer';

/** The terms of Takács's equation double with each order. */
const MOST_BUSY_ORDER = 6;

/** The wait under FCFS. */
export function generalWaitLaw(writer: DerivationWriter, { arrival, service }: GeneralQueue): WrittenLaw {
  const letter = writer.letter('w');
  const load = multiply(arrival, service.moment(1));
  const ask = (statistic: 'moment' | 'laplace', at: string): Expression =>
    writer.ask({ ...OTHER_SUBJECT, variable: 'wait', statistic, at });
  writer.write(
    say`Poisson arrivals see the steady state, so a customer waits for the work in the system. That falls past each
      level as often as arrivals lift it past. So with the chance ${load} the wait is another such wait plus a
      residual service time, and otherwise it is 0. This gives the formula of Pollaczek and Khinchine.`,
    [],
  );
  writer.methods.shows(METHODS.pollaczekKhinchine);
  const moment = memoize((order: number): Expression => {
    if (order === 0) return ONE;
    const lower = Array.from({ length: order }, (_, each) => moment(each));
    const w = writer.unknown(`${letter}_${order}`, ask('moment', `${order}`));
    const residual = (k: number): Expression => divide(service.moment(k + 1), k + 1);
    writer.write(say`Let ${w} be the moment of order ${`${order}`} of the wait.`, [
      equal(
        w,
        multiply(
          arrival,
          binomialSum(order, residual, (k) => lower.at(k) ?? w),
        ),
      ),
      { left: w, right: writer.expand(w), isValue: true },
    ]);
    return w;
  });
  const laplace = (at: Expression): Expression => {
    if (isZero(at)) return ONE;
    const f = writer.unknown(writer.letter('f'), ask('laplace', print(at)));
    writer.write(say`Let ${f} be the Laplace transform of the wait at ${at}.`, [
      equal(f, add(subtract(1, load), multiply(arrival, divide(subtract(1, service.transform(at)), at), f))),
    ]);
    return f;
  };
  return { moment, laplace };
}

const plusService = (wait: WrittenLaw, { service }: GeneralQueue): WrittenLaw =>
  sumOfTimes(wait, { moment: service.moment, laplace: service.transform });

function generalCountLaw(writer: DerivationWriter, queue: GeneralQueue): WrittenLaw {
  const { moment, laplace } = plusService(generalWaitLaw(writer, queue), queue);
  const { arrival } = queue;
  writer.write(
    say`The number in the system has the law of the number that a customer leaves behind, who are the Poisson arrivals
      during its wait and its service.`,
    [],
  );
  if (writer.methods.took(METHODS.erlangCuts))
    writer.write(say`The balance across cuts of the chain of phases sums to the same formula.`, []);
  writer.methods.shows(METHODS.erlangCuts);
  const raw = (order: number, times: (order: number) => Expression): Expression =>
    add(
      ...stirlingRows(order, 'second')[order - 1].map((count, k) =>
        multiply(count, power(arrival, k + 1), times(k + 1)),
      ),
    );
  return {
    moment: moment && ((order) => raw(order, moment)),
    generatingFunction: laplace && ((at) => laplace(multiply(arrival, subtract(1, at)))),
  };
}

/** The busy period, and with `isWait` the wait under LIFO, which is one that a residual service time starts. */
function generalBusyLaw(writer: DerivationWriter, { arrival, service }: GeneralQueue, isWait: boolean): WrittenLaw {
  const letter = writer.letter('B');
  writer.write(
    say`A busy period is one service, and then an independent busy period for each arrival during it. That is Takács's
      equation, whose derivatives give the moments.`,
    [],
  );
  writer.methods.shows(METHODS.takacsEquation, METHODS.pollaczekKhinchine);
  /** The moment of a time with its arrivals' busy periods, by Faà di Bruno's formula. */
  const stretched = (
    order: number,
    first: (order: number) => Expression,
    busy: (order: number) => Expression,
  ): Expression => {
    const cumulant = (k: number): Expression => add(Number(k === 1), multiply(arrival, busy(k)));
    const bell = (size: number, parts: number): Expression =>
      parts === 1
        ? cumulant(size)
        : binomialSum(
            size - 1,
            (k) => cumulant(k + 1),
            (rest) => bell(rest, parts - 1),
            [0, size - parts],
          );
    return add(...Array.from({ length: order }, (_, k) => multiply(first(k + 1), bell(order, k + 1))));
  };
  const moment = memoize((order: number): Expression => {
    if (order > MOST_BUSY_ORDER) throw pastLimit(`it is written for moments up to the order ${MOST_BUSY_ORDER}`);
    const lower = Array.from({ length: order - 1 }, (_, k) => moment(k + 1));
    const asked = { ...OTHER_SUBJECT, variable: 'busy-period', statistic: 'moment', at: order } as const;
    const B = writer.unknown(`${letter}_${order}`, writer.ask(asked));
    writer.write(say`Let ${B} be the moment of order ${`${order}`} of a busy period.`, [
      equal(
        B,
        stretched(order, service.moment, (k) => lower.at(k - 1) ?? B),
      ),
      { left: B, right: writer.expand(B), isValue: true },
    ]);
    return B;
  });
  if (!isWait) return { moment };
  writer.write(
    say`A customer who finds the server busy waits for such a period that a residual service time starts.`,
    [],
  );
  return {
    moment: (order) => stretched(order, (k) => divide(multiply(arrival, service.moment(k + 1)), k + 1), moment),
  };
}

/** The chances of the counts in M/E_K/1, from the balance across cuts of its phases. */
function erlangChances(writer: DerivationWriter, { phases, arrival, service }: ErlangChain): WrittenLaw {
  const [letter, rate] = [writer.letter('q'), multiply(phases, service)];
  const known: Expression[] = [];
  const upTo = (at: Expression): Expression[] => {
    const last = phases * (asInteger(at) ?? Infinity);
    if (last >= MOST_WRITTEN_STATES) throw tooManyStates();
    const [first, equations] = [known.length, new Array<Equality>()];
    for (let state = first; state <= last; state++) {
      const upward =
        state === 0 ? multiply(phases, subtract(service, arrival)) : multiply(arrival, add(...known.slice(-phases)));
      known.push(writer.unknown(`${letter}_${state}`, tidy(writer.expand(divide(upward, rate)))));
      equations.push(equal(multiply(rate, known[state]), upward));
    }
    writer.write(
      first > 0
        ? say`The next cuts:`
        : say`Let ${symbol(`${letter}_${writer.index}`)} be the chance that ${writer.n} phases of service are left. The server
          is busy with the chance ${divide(arrival, service)}, and the flows balance across each cut.`,
      equations,
    );
    if (equations.length > 0) writer.writeValues(say`Their values follow.`, known.slice(first));
    return known.slice(0, Math.max(last + 1, 0));
  };
  writer.methods.shows(METHODS.erlangCuts);
  return { pmf: (at) => add(...upTo(at).slice(-phases)), cdf: (at) => add(...upTo(at)) };
}

/** The law of the question's variable in M/G/1; undefined where it needs the chain of phases. */
export function generalQueueLaw(writer: DerivationWriter, queue: GeneralQueue): WrittenLaw | undefined {
  const { query, of, chain } = writer.question;
  const { variable, statistic = 'mean' } = query;
  if (variable === 'busy-period')
    return chain.kind === 'erlang' && /laplace|probability/.test(statistic)
      ? undefined
      : generalBusyLaw(writer, queue, false);
  if (variable === 'wait' || variable === 'response') {
    const wait = query.discipline === 'lifo' ? generalBusyLaw(writer, queue, true) : generalWaitLaw(writer, queue);
    return variable === 'wait' ? wait : plusService(wait, queue);
  }
  if (variable !== 'stationary' || of) return undefined;
  const isChance = chain.kind === 'erlang' && /pmf|cdf|sf|distribution/.test(statistic);
  return isChance ? erlangChances(writer, chain) : generalCountLaw(writer, queue);
}

/** The question's queue as M/G/1, if it has general service, or Erlang service and no capacity. */
export function generalQueueOf(question: Question): GeneralQueue | undefined {
  const { chain } = question;
  if (chain.kind === 'general-service') return chain;
  if (chain.kind !== 'erlang' || chain.capacity !== Infinity) return undefined;
  const rate = multiply(chain.phases, chain.service);
  const service = {
    moment: (order: number) => divide(call('rising', chain.phases, order), power(rate, order)),
    transform: (at: Expression) => power(divide(rate, add(rate, at)), chain.phases),
  };
  return { kind: 'general-service', arrival: chain.arrival, service };
}
