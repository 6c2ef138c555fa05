// The moments of a birth-death chain with linear rates, which obey equations of their own.
import {
  add,
  divide,
  INFINITY,
  isZero,
  multiply,
  ONE,
  power,
  subtract,
  symbol,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { STATE } from '../../symbolic/algebra/state';
import { tidy } from '../../symbolic/algebra/tidy';
import { substituteOne } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { affineOf } from '../../symbolic/forms/panjer';
import type { EventSteps } from '../chains/events';
import { spaceOf, startOf } from '../model/question';
import { memoize } from '../quantity/memoize';
import { levelPolynomial } from '../variables/unbounded/level-terms';
import { atTime, timeDerivative, timeSymbol } from './forward';
import type { WrittenLaw } from './statistic';
import { steadyState } from './steady-state';
import { type DerivationWriter, equal, say } from './writer';

const COUNT = symbol(STATE);

/** The mean rate at which a power of the count changes, in terms of the moments. */
function meanChange(
  { birth, death, catastrophe }: EventSteps,
  order: number,
  moments: readonly Expression[],
): Expression {
  const step = (to: Expression): Expression => subtract(power(to, order), power(COUNT, order));
  const rate = add(
    multiply(birth, step(add(COUNT, 1))),
    multiply(death, step(add(COUNT, -1))),
    multiply(catastrophe, step(ZERO)),
  );
  const polynomial = levelPolynomial(rate);
  return add(...moments.map((moment, k) => multiply(tidy(polynomial.at(k) ?? ZERO), moment)).reverse());
}

/** Undefined unless the answer, a moment of the count, came by these equations. */
export function linearMomentsLaw(writer: DerivationWriter): WrittenLaw | undefined {
  const { question, n } = writer;
  const [space, time] = [spaceOf(question), question.times.at(0)];
  const { statistic = 'mean' } = question.query;
  const isMoment =
    /mean|variance|skewness|kurtosis|moment/.test(statistic) && question.points.every(({ kind }) => kind === 'number');
  const method = time ? METHODS.linearMoments : METHODS.steadyLinearMoments;
  const jumps =
    writer.methods.took(method) && isMoment && !question.of && !space.valuationOf?.(0)[0] && space.event('jump').steps;
  if (!jumps) return undefined;
  // These rates have the same balance equations.
  const isScaled = !time && isZero(jumps.catastrophe);
  const birth = isScaled
    ? tidy(divide(multiply(add(COUNT, 1), jumps.birth), writer.inState(jumps.death, add(COUNT, 1))))
    : jumps.birth;
  const rates = { ...jumps, birth, death: isScaled ? COUNT : jumps.death };
  const start = time && startOf(question);
  if (!affineOf(rates.birth) || !affineOf(rates.death) || start === 'stationary') return undefined;
  writer.methods.shows(method);
  const p = isScaled ? steadyState(writer, space).family : undefined;
  if (isScaled) {
    const up = writer.inState(birth);
    const ratio = p ? [equal(multiply(add(n, 1), p(add(n, 1))), multiply(up, p(n)))] : [];
    const last = space.capacity === Infinity ? INFINITY : subtract(space.capacity, 1);
    writer.write(
      say`The linear rates ${up} up and ${n} down balance these chances too.`,
      ratio,
      p && writer.range(0, last),
    );
  }
  const t = time && timeSymbol(writer, time, [rates.birth, rates.death, rates.catastrophe]);
  const [letter, slopeLetter] = [writer.letter('M'), t && writer.letter('d', 'D')];
  writer.write(
    say`The rates are linear, so the mean rate at which a power of the state changes needs no higher power.${
      t ? '' : ' In steady state that mean rate is 0.'
    }`,
    [],
  );
  const moment = memoize((order: number): Expression => {
    const lower = Array.from({ length: order }, (_, k) => (k === 0 ? ONE : moment(k)));
    const formula = writer.ask({ statistic: 'moment', at: order, time: t });
    const M = writer.unknown(`${letter}_${order}`, formula);
    const change = meanChange(rates, order, [...lower, M]);
    const meaning = say`Let ${M} be the moment of order ${`${order}`}`;
    if (!t || !start) writer.write(say`${meaning}.`, [equal(change, 0)]);
    else {
      const d = writer.unknown(`${slopeLetter}_${order}`, timeDerivative(writer, formula, t));
      const first = add(...[...start].map(([count, chance]) => multiply(chance, power(count, order))));
      writer.write(say`${meaning} at the time ${symbol(t)}, which starts at ${first}, and ${d} its derivative.`, [
        equal(d, change),
      ]);
      writer.unshown.push(equal(substituteOne(formula, t, 0), first));
    }
    writer.writeValues(say`This equation has one solution.`, [M]);
    return M;
  });
  return { moment: (order) => (t ? atTime(writer, moment(order), t, time) : moment(order)) };
}
