// First-step analysis of a total up to a passage: its chance of ending, its moments, its transform and its pmf.
import { unsupported } from '../../exact/errors';
import { add, asInteger, call, divide, exp, isZero, multiply, ONE, power, ZERO } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { METHODS } from '../../symbolic/forms/method-names';
import { print } from '../../symbolic/syntax/print';
import type { Query } from '../model/query';
import type { Equality, Sentence } from '../output/derivation';
import { memoize } from '../quantity/memoize';
import { binomialSum, type WrittenLaw } from './statistic';
import { type DerivationWriter, equal, say } from './writer';

/** The methods that solve these equations as they stand. */
const SOLVERS = [METHODS.passageRecursion, METHODS.elimination, METHODS.eliminationWithTail, METHODS.sureArrival];

/** What a move adds to the total, when that is random. It may also never end. */
export interface RandomGain {
  /** The moment on the event that it ends, from the order 0 on. */
  moment(order: number): Expression;
  laplace(at: Expression): Expression;
  /** For a number of events. */
  generatingFunction?(at: Expression): Expression;
  mass?(count: number): Expression;
}

export interface FirstMove<Place> {
  readonly to: Place;
  readonly rate: Expression;
  readonly gain?: Expression;
  readonly excursion?: RandomGain;
}

export interface FirstStep<Place> {
  readonly place: Place;
  /** Earned for each unit of time. */
  readonly reward: Expression;
  readonly moves: readonly FirstMove<Place>[];
  /** By default the sum over the moves. An excursion that may end in several places is one move for each. */
  readonly rateOut?: Expression;
}

/** The equations (rate out + discount) x = source + Σ rate × factor × x at the end of the move. */
export interface FirstStepEquations<Place> {
  /** The letter of x, with its order. */
  readonly name: string;
  /** What x is. */
  readonly meaning: Sentence;
  readonly atTarget: Expression;
  /** The statistic that x is, given that the target is reached. */
  readonly asked: Pick<Query, 'statistic' | 'at'>;
  discount?(step: FirstStep<Place>): Expression;
  factor(move: FirstMove<Place>): Expression;
  source?(step: FirstStep<Place>): Expression;
}

export type SolvedUnknown<Place> = (place: Place) => Expression;

/** A chain that runs until it reaches a target, or can no longer do so. */
export interface FirstStepSystem<Place> {
  /** Whether the target may be missed, and whether the total is taken given that it is not. */
  readonly isDefective: boolean;
  readonly isConditional: boolean;
  /** Writes the equations and their solution. */
  solve(equations: FirstStepEquations<Place>): SolvedUnknown<Place>;
  atStart(solution: SolvedUnknown<Place>): Expression;
}

export const rateOutOf = (moves: readonly { readonly rate: Expression }[]): Expression =>
  add(...moves.map(({ rate }) => rate));

export function firstStepEquation<Place>(
  { discount, factor, source }: FirstStepEquations<Place>,
  step: FirstStep<Place>,
  x: SolvedUnknown<Place>,
): Equality {
  const total = add(step.rateOut ?? rateOutOf(step.moves), discount?.(step) ?? 0);
  const onward = step.moves.map((move) => multiply(move.rate, factor(move), x(move.to)));
  return equal(multiply(total, x(step.place)), add(source?.(step) ?? 0, ...onward));
}

/** `noun` names the total, as in "the time until then". */
export function firstStepLaw<Place>(
  writer: DerivationWriter,
  system: FirstStepSystem<Place>,
  noun: string,
): WrittenLaw {
  const { isDefective, isConditional } = system;
  const onArrival = isDefective ? ', counted as 0 when the target is missed' : '';
  const gainMoment = ({ gain = ZERO, excursion }: FirstMove<Place>, order: number): Expression =>
    excursion
      ? binomialSum(order, (k) => power(gain, k), excursion.moment, [0, isZero(gain) ? 0 : order])
      : power(gain, order);
  writer.methods.shows(...SOLVERS);
  const letterFor = memoize((preferred: string) => writer.letter(preferred));

  const moments = memoize((order: number): SolvedUnknown<Place> => {
    if (order === 0 && !isDefective) return () => ONE;
    const lower = Array.from({ length: order }, (_, each) => moments(each));
    const gained = (move: FirstMove<Place>): Expression =>
      binomialSum(
        order,
        (k) => gainMoment(move, k),
        (k) => lower[k](move.to),
        [1, order],
      );
    return system.solve({
      name: order === 0 ? letterFor('h') : `${letterFor('m')}_${order}`,
      meaning:
        order === 0
          ? say`the chance of reaching the target`
          : say`the ${order === 1 ? 'mean' : `moment of order ${order}`} of ${noun}${onArrival}`,
      atTarget: order === 0 ? ONE : ZERO,
      asked: order === 0 ? { statistic: 'probability', at: undefined } : { statistic: 'moment', at: order },
      factor: (move) => gainMoment(move, 0),
      source: ({ place, reward, moves }) =>
        order === 0
          ? ZERO
          : add(
              multiply(order, reward, lower[order - 1](place)),
              ...moves.map((move) => multiply(move.rate, gained(move))),
            ),
    });
  });

  const probability = (): Expression => system.atStart(moments(0));
  /** The chance of arriving comes first, since a formula for a general state is written with it. */
  const given = (solve: () => SolvedUnknown<Place>): Expression => {
    const chance = isDefective && isConditional ? probability() : ONE;
    return divide(system.atStart(solve()), chance);
  };

  const masses = memoize((count: number): SolvedUnknown<Place> => {
    const lower = Array.from({ length: count }, (_, each) => masses(each));
    /** The chance that the move has so many of the events. */
    const massOf = ({ gain = ZERO, excursion }: FirstMove<Place>, events: number): Expression => {
      const rest = isZero(gain) ? events : events - 1;
      return rest < 0 ? ZERO : (excursion?.mass?.(rest) ?? (rest === 0 ? ONE : ZERO));
    };
    return system.solve({
      name: `${letterFor('a')}_${count}`,
      meaning: say`the chance of reaching the target with exactly ${`${count}`} of the events`,
      atTarget: count === 0 ? ONE : ZERO,
      asked: { statistic: 'pmf', at: count },
      factor: (move) => massOf(move, 0),
      source: ({ moves }) =>
        add(
          ...moves.flatMap((move) =>
            lower.map((mass, k) => multiply(move.rate, massOf(move, count - k), mass(move.to))),
          ),
        ),
    });
  });
  const countAt = (at: Expression): number => {
    const count = asInteger(at);
    if (count === undefined || count < 0) throw unsupported('it needs a whole number of events');
    return count;
  };

  return {
    probability: () => {
      if (!isDefective) writer.write(say`The target is reached for sure from every state on the way.`, []);
      return isDefective ? probability() : ONE;
    },
    moment(order) {
      if (isDefective && !isConditional) throw unsupported('the passage is not proved to end');
      return given(() => moments(order));
    },
    laplace: (at) =>
      given(() =>
        system.solve({
          name: writer.letter('f'),
          meaning: say`the Laplace transform at ${at} of ${noun}${onArrival}`,
          atTarget: ONE,
          asked: { statistic: 'laplace', at: print(at) },
          discount: ({ reward }) => multiply(at, reward),
          factor: ({ gain = ZERO, excursion }) => multiply(exp(multiply(-1, at, gain)), excursion?.laplace(at) ?? 1),
        }),
      ),
    generatingFunction: (at) =>
      given(() =>
        system.solve({
          name: writer.letter('g'),
          meaning: say`the generating function at ${at} of ${noun}${onArrival}`,
          atTarget: ONE,
          asked: { statistic: 'generating-function', at: print(at) },
          factor: ({ gain = ZERO, excursion }) => multiply(power(at, gain), excursion?.generatingFunction?.(at) ?? 1),
        }),
      ),
    pmf: (at) => given(() => masses(countAt(at))),
    cdf: (at) =>
      given(() => {
        const all = Array.from({ length: countAt(call('floor', at)) + 1 }, (_, count) => masses(count));
        return (place) => add(...all.map((mass) => mass(place)));
      }),
  };
}
