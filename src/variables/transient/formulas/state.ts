// The formulas of the number in the system at a time: a family's closed form, or else a sum of exponentials.
import { unsupported } from '../../../../exact/errors';
import { add, asInteger, isZero, multiply, toExpression } from '../../../../symbolic/algebra/build';
import type { Expression } from '../../../../symbolic/algebra/expression';
import { METHODS } from '../../../../symbolic/forms/method-names';
import { isChance, type LinearStatistic, valueAt } from '../../../../symbolic/forms/family';
import { linearVariance } from '../../../../symbolic/forms/linear-moments';
import { birthDeathSpace } from '../../../chains/birth-death';
import { familyIn, type Recognised } from '../../../chains/families';
import type { InitialDistribution } from '../../../chains/initial-distribution';
import type { StateSpace } from '../../../chains/state-space';
import { type Question, startOf } from '../../../model/question';
import type { Found } from '../../../quantity/quantity';
import { anyCapacityLaw, familyLaw, formOf } from './families';
import { finiteLaw } from './finite-chain';
import { neverFalls, spaceFrom } from './law';
import { varianceBy } from './variable';

/** The capacities for which partial fractions write M/M/1/H in radicals, and more shortly than its modes do. */
const ROOMS_IN_RADICALS = [0, 1, 3, 5];

/** Up to this capacity, partial fractions give what a family with catastrophes has only as an integral. */
const LARGEST_WITHOUT_INTEGRAL = 24;

export interface Analysis {
  readonly space: StateSpace;
  readonly initial: InitialDistribution<Expression>;
  readonly recognised: Recognised | undefined;
}

export function analyse(question: Question): Analysis | undefined {
  const initial = startOf(question);
  if (initial === 'stationary') return undefined;
  const space = spaceFrom(question, initial);
  return { space, initial, recognised: question.phase ? undefined : familyIn(space) };
}

export function prefersExponentials({ space, initial, recognised }: Analysis, measure: LinearStatistic): boolean {
  const last = space.capacity;
  if (typeof last !== 'number') return false;
  if (recognised?.kind === 'finite-room') {
    const states = [...(measure.kind === 'generating-function' ? [] : [measure.at]), ...initial.keys()];
    if (last > 1 && states.some((state) => asInteger(state) === undefined)) return false;
    const isPlain = isZero(recognised.catastrophe);
    return (ROOMS_IN_RADICALS.includes(last) && isPlain) || (last <= 3 && (!isChance(measure) || !isPlain));
  }
  const hasIntegral = recognised && !isZero(recognised.catastrophe) && isChance(measure);
  return last <= 1 || (Boolean(hasIntegral) && last <= LARGEST_WITHOUT_INTEGRAL && asInteger(measure.at) !== undefined);
}

/** On a chain that never falls, the states above that of a probability may be taken as one. */
function partThatCounts({ space, initial }: Analysis, measure: LinearStatistic): StateSpace {
  const chain = space.birthDeath;
  if (typeof chain?.capacity !== 'number' || !isChance(measure)) return space;
  const states = [add(measure.at, 1), ...initial.keys()];
  const capacity = states.reduce((most, state) => Math.max(most, asInteger(state) ?? Infinity), 0);
  return capacity < chain.capacity && neverFalls(space) ? birthDeathSpace({ ...chain, capacity }) : space;
}

export function stateFormula(
  analysis: Analysis,
  time: Expression,
  question: Question,
  measure: LinearStatistic,
): Found<Expression> | undefined {
  const { space, initial, recognised } = analysis;
  const form = formOf(question);
  if (form && recognised?.kind !== 'single-server') {
    throw unsupported(`the form ${form} exists only for M/M/1, and this model has other rates; leave out form`);
  }
  if (isZero(time) && !question.phase) {
    const value = add(...[...initial].map(([state, probability]) => multiply(probability, valueAt(measure, state))));
    return { value, step: { method: 'the initial state' } };
  }
  const last = space.capacity;
  if (isChance(measure) && typeof last === 'number' && (asInteger(measure.at) ?? 0) > last && !question.phase) {
    return { value: toExpression(measure.kind === 'cdf' ? 1 : 0), step: { method: 'a state that is out of reach' } };
  }
  const closed =
    recognised && !prefersExponentials(analysis, measure)
      ? familyLaw(recognised, initial, time, question)(measure)
      : undefined;
  if (closed) return closed;
  const general =
    finiteLaw(partThatCounts(analysis, measure), initial, time, question) ??
    anyCapacityLaw(space, initial, time, question.symbols);
  return general?.(measure);
}

export function stateVariance(analysis: Analysis, time: Expression, question: Question): Found<Expression> | undefined {
  const { recognised, initial } = analysis;
  if (recognised?.kind !== 'linear' || !isZero(recognised.catastrophe) || initial.size > 1) {
    return varianceBy((measure) => stateFormula(analysis, time, question, measure));
  }
  const value = linearVariance(recognised.rates, [...initial.keys()][0], time, question.symbols);
  return { value, step: { method: METHODS.linearMoments }, hypotheses: recognised.hypotheses };
}
