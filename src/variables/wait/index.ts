import { invalidInput, undefinedValue, unsupported } from '../../../exact/errors';
import { add, condition, INFINITY, isZero, toExpression, ZERO } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { freeSymbols } from '../../../symbolic/algebra/traverse';
import { STATE, type BirthDeathChain } from '../../model/chain';
import { shown } from '../../model/read-scalar';
import { truthOf } from '../../model/truth';
import { fromState, passageTime } from '../passage/time';
import type { RandomVariable, Variable } from '../random-variable';
import { closedForm } from '../routes';
import { advancing, rateOf, stationOf, type Station } from './arrivals';
import { atOnce } from './mixture';
import { steadyWait } from './steady';

/** Jouini and Dallery's §5.3: the customer's place in line is a birth-death chain, whose births are the overtakers. */
function waitBehind(station: Station, ahead: Expression, overtaking: Expression): RandomVariable {
  const { chain, servers, domains } = station;
  if (servers === INFINITY) throw undefinedValue('with infinitely many servers, they are never all busy');
  if (freeSymbols(overtaking).has(STATE))
    throw invalidInput(`overtaking cannot depend on the state ${STATE}`, 'overtaking');
  if (chain.capacity !== Infinity) {
    if (truthOf(condition(toExpression(chain.capacity), '<=', add(servers, ahead)), domains)) {
      throw invalidInput(`with ${shown(ahead)} customers ahead, ${station.name} has no room for another`, 'ahead');
    }
    if (!isZero(overtaking)) {
      throw unsupported('in a finite room, overtaking depends on the customers behind; use a queue with no capacity');
    }
  }
  const line: BirthDeathChain = {
    kind: 'birth-death',
    birth: rateOf(overtaking),
    death: rateOf(advancing(station)),
    capacity: Infinity,
  };
  return passageTime({ chain: line, start: fromState(add(ahead, 1)), to: ZERO, domains });
}

export const wait: Variable = {
  summary: 'the wait before service of a customer who joins and does not renege',
  support: 'time',
  takes: ['discipline', 'ahead', 'overtaking'],
  create(question) {
    const { ahead, overtaking, query } = question;
    const station = stationOf(question);
    const isLifo = query.discipline === 'lifo';
    if (overtaking && !ahead) throw invalidInput('overtaking needs ahead, the number who wait in front', 'ahead');
    if (ahead && isLifo)
      throw invalidInput('ahead is for fcfs: under lifo nobody waits in front of an arrival', 'discipline');
    if (ahead) return [waitBehind(station, ahead, overtaking ?? ZERO)];
    if (station.servers === INFINITY) return [atOnce];
    return [
      { probability: () => closedForm(1, 'a patient customer is served in the end'), ...steadyWait(station, isLifo) },
    ];
  },
};
