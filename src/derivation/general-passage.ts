// A passage in a birth-death chain, with its equations for a general state. Their solution is the formula that the
// question has for a start that is a symbol.
import {
  add,
  cases,
  condition,
  INFINITY,
  isInfinity,
  multiply,
  ONE,
  subtract,
  symbol,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { substituteOne } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import type { Query } from '../model/query';
import type { IndexRange, Sentence } from '../output/derivation';
import {
  type FirstStep,
  firstStepEquation,
  type FirstStepEquations,
  firstStepLaw,
  rateOutOf,
  type SolvedUnknown,
} from './first-step';
import { atTime, timeDerivative, timeSymbol } from './forward';
import type { WrittenLaw } from './statistic';
import { type DerivationWriter, equal, say } from './writer';

/** A state at which the passage ends, or at which the chain can only turn back. */
export interface PassageEnd {
  readonly state: Expression;
  readonly kind: 'target' | 'avoided' | 'reflecting';
}

export interface GeneralPassage {
  readonly idea: Sentence;
  readonly noun: string;
  readonly low: PassageEnd;
  /** Absent when the states have no end. */
  readonly high?: PassageEnd;
  /** In place of `high`, the last state of a chain that only moves down. */
  readonly lastState?: Expression;
  readonly isDefective: boolean;
  /** Whether the total is taken given that the target is reached; by default, whether an end is avoided. */
  readonly isConditional?: boolean;
  readonly isTime?: boolean;
  /** At a reflecting end, `without` is the direction in which there is no move. */
  stepFrom(state: Expression, without?: 1 | -1): FirstStep<Expression>;
  /** The statistic from the general state. */
  ask(statistic: Partial<Query>, range: IndexRange): Expression;
  atStart(solution: SolvedUnknown<Expression>): Expression;
}

export function generalPassageLaw(writer: DerivationWriter, passage: GeneralPassage): WrittenLaw {
  const { low, high, lastState = INFINITY, stepFrom, isDefective } = passage;
  const ends = high ? [low, high] : [low];
  const stops = ends.filter(({ kind }) => kind !== 'reflecting');
  const isConditional = passage.isConditional ?? stops.some(({ kind }) => kind === 'avoided');
  const inward = ({ state, kind }: PassageEnd, step: number): Expression =>
    add(state, kind === 'reflecting' ? 0 : step);
  const inside = writer.range(add(low.state, 1), high ? subtract(high.state, 1) : lastState);
  const running = writer.range(inward(low, 1), high ? inward(high, -1) : lastState);
  let chance: SolvedUnknown<Expression> = () => ONE;
  writer.state(passage.idea);

  const solve = (equations: FirstStepEquations<Expression>): SolvedUnknown<Expression> => {
    const { name, meaning, atTarget, asked } = equations;
    const atEnd = ({ kind }: PassageEnd): Expression => (kind === 'target' ? atTarget : ZERO);
    const formula = multiply(chance(writer.n), passage.ask(asked, running));
    const branches = stops.map((end) => ({ value: atEnd(end), condition: condition(writer.n, '=', end.state) }));
    const x = writer.family(name, cases(branches, formula));
    const atBorders = ends.map((end) =>
      end.kind === 'reflecting'
        ? firstStepEquation(equations, stepFrom(end.state, end === low ? -1 : 1), x)
        : equal(x(end.state), atEnd(end)),
    );
    writer.write(
      say`Let ${x(writer.n)} be ${meaning}, from the state ${writer.n}. At the ${high ? 'ends' : 'end'}:`,
      atBorders,
    );
    writer.write(say`Condition on the first jump.`, [firstStepEquation(equations, stepFrom(writer.n), x)], inside);
    const which = isInfinity(running.to) ? 'least solution that is never negative' : 'only solution';
    writer.write(
      say`${writer.closedForm()} is their ${which}.`,
      [{ left: x(writer.n), right: formula, isValue: true }],
      running,
    );
    if (isConditional && asked.statistic === 'probability') chance = x;
    return x;
  };
  const law = firstStepLaw(writer, { isDefective, isConditional, solve, atStart: passage.atStart }, passage.noun);
  if (high || !passage.isTime) return { ...law, cdf: undefined };

  /** The distribution function and the density of a time, from Kolmogorov's backward equations. */
  const inTime = (statistic: 'cdf' | 'pdf') => (time: Expression) => {
    const { n } = writer;
    const { moves } = stepFrom(n);
    const t = timeSymbol(
      writer,
      time,
      moves.map(({ rate }) => rate),
    );
    writer.assume(condition(0, '<=', time));
    const [distribution, how] = [passage.ask({ statistic: 'cdf', at: t }, inside), writer.closedForm()];
    const slope = timeDerivative(writer, distribution, t);
    const density = statistic === 'pdf' ? passage.ask({ statistic, at: t }, inside) : slope;
    const F = writer.family(
      writer.letter('F'),
      cases([{ value: ONE, condition: condition(n, '=', low.state) }], distribution),
    );
    const d = writer.family(writer.letter('f', 'd'), density);
    writer.write(
      say`Let ${F(n)} be the chance of reaching the target by the time ${symbol(t)} from the state ${n}, and ${d(n)} its
        derivative in ${symbol(t)}. At the end:`,
      [equal(F(low.state), 1)],
    );
    const onward = add(...moves.map(({ rate, to }) => multiply(rate, F(to))));
    writer.write(
      say`Condition on the first jump (Kolmogorov's backward equations).`,
      [equal(d(n), subtract(onward, multiply(rateOutOf(moves), F(n))))],
      inside,
    );
    writer.write(
      say`${how} satisfies them, and starts at 0.`,
      [{ left: F(n), right: distribution, isValue: true }],
      inside,
    );
    writer.unshown.push({ ...equal(substituteOne(distribution, t, 0), 0), range: inside });
    if (statistic === 'pdf') {
      writer.write(
        say`${writer.closedForm()} is its derivative.`,
        [{ left: d(n), right: density, isValue: true }],
        inside,
      );
      writer.unshown.push({ ...equal(density, slope), range: inside });
    }
    writer.methods.shows(METHODS.uniformization);
    return atTime(writer, passage.atStart(statistic === 'pdf' ? d : F), t, time);
  };
  return { ...law, cdf: inTime('cdf'), pdf: inTime('pdf') };
}
