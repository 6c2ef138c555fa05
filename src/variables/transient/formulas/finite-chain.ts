// The formulas of any small finite chain: its resolvent is a rational function, and that is inverted.
import { sumOf } from '../../../../exact/arithmetic/field';
import { binomial } from '../../../../exact/arithmetic/integer';
import { greenMatrix, restrict } from '../../../../exact/chains/finite';
import { reachable } from '../../../../exact/chains/graph';
import { pastLimit, unsupported } from '../../../../exact/errors';
import { asInteger, condition, isZero, symbol, toExpression, ZERO } from '../../../../symbolic/algebra/build';
import { invertLaplace, type Spectrum } from '../../../../symbolic/algebra/exponential-sum';
import type { Domains, Expression } from '../../../../symbolic/algebra/expression';
import { rationalFunctions } from '../../../../symbolic/algebra/rational-function';
import { freshName } from '../../../../symbolic/algebra/traverse';
import { isChance, type LinearStatistic, valueAt } from '../../../../symbolic/forms/family';
import { METHODS } from '../../../../symbolic/forms/method-names';
import { generatorSpace } from '../../../chains/generator';
import { fromState, type InitialDistribution, numbered, relabelled } from '../../../chains/initial-distribution';
import { phaseIn, type StateSpace } from '../../../chains/state-space';
import { arcsIn, type GeneratorChain, type Transition } from '../../../chains/transitions';
import type { Question } from '../../../model/question';
import { byCases } from '../../../quantity/cases';
import { distinctPoles, type Hypothesis, positiveRates } from '../../../quantity/hypothesis';
import type { Found, Quantity } from '../../../quantity/quantity';
import { deferred } from '../../../quantity/routes';
import { birthAt, deathAt } from '../../../rates/values';
import type { LawFormulas } from './law';

/** The most states that a chain may visit for a sum of exponentials. */
const MOST_STATES = 48;

/** A larger chain is not listed to see how few of its states are visited. */
const MOST_LISTED = 10_000;
/** The most cases, one for each state, of a formula for a symbolic state. */
const MOST_STATE_CASES = 12;

export function checkStates(count: number): void {
  if (count <= MOST_STATES) return;
  throw pastLimit(`a formula over ${count} states is past the limit of ${MOST_STATES}; set every symbol for a number`);
}

/** The most terms that the characteristic polynomial is expected to have. */
const MOST_TERMS = 20_000;

/**
 * Only the states with a way down multiply out: the others give linear factors. Their polynomial has at most all the
 * monomials of its degree, and in a birth-death chain about 3 choices for each state.
 */
function checkSize(transitions: readonly Transition[]): void {
  const degree = new Set(transitions.filter(({ from, to }) => to < from).map(({ from }) => from)).size;
  const field = rationalFunctions();
  for (const { rate } of transitions) field.lift(rate);
  const count = field.atoms.length;
  if (binomial(degree + count, count) <= MOST_TERMS || 3 ** degree <= MOST_TERMS) return;
  throw pastLimit(`a formula of degree ${degree} in ${count} symbols would be too large; give some symbols a value`);
}

/**
 * A block of neighbours that are linked both ways has real and distinct eigenvalues, being similar to a Jacobi matrix.
 * Catastrophes only shift those that are not 0.
 */
function spectrumOf(generator: GeneratorChain, domains: Domains): { spectrum?: Spectrum; hypotheses: Hypothesis[] } {
  const chain = generatorSpace(generator, domains).birthDeath;
  if (!chain) return { hypotheses: [] };
  const pairs = Array.from({ length: generator.size - 1 }, (_, state) => [
    birthAt(chain, state),
    deathAt(chain, state + 1),
  ]);
  const linked = pairs.filter((rates) => !rates.some(isZero));
  return { spectrum: linked.length === pairs.length ? 'simple' : 'real', hypotheses: [positiveRates(linked.flat())] };
}

/** E[value(X(t))], where the chain starts in each state with the given weight. */
export function exponentialSum(
  generator: GeneratorChain,
  weights: InitialDistribution,
  value: (state: number) => Expression,
  time: Expression,
  domains: Domains,
): Found<Expression> {
  const states = [...reachable(generator.size, generator.transitions, weights.keys())].sort((a, b) => a - b);
  checkStates(states.length);
  const transitions = restrict(generator.transitions, states);
  checkSize(transitions);
  const name = freshName('s', ...[...domains.keys()].map(symbol));
  const field = rationalFunctions(domains);
  const arcs = arcsIn(field, { transitions });
  const leaks = states.map(() => field.lift(symbol(name)));
  const row = greenMatrix(field, arcs, leaks).applyLeft(states.map((state) => field.lift(weights.get(state) ?? ZERO)));
  const terms = states.map((state, place) => field.multiply(row[place], field.lift(value(state))));
  const { spectrum, hypotheses } = spectrumOf({ kind: 'generator', size: states.length, transitions }, domains);
  const formula = invertLaplace(field, sumOf(field, terms), name, time, domains, spectrum);
  return {
    value: formula.expression,
    step: { method: METHODS.resolventFractions },
    hypotheses: [...hypotheses, distinctPoles(formula.conditions)],
  };
}

/** A formula for each of the states 0..last that `state` may be. The last case takes all that is left. */
export function overStates(
  state: Expression,
  last: number,
  formulaAt: (state: number) => Found<Expression>,
): Found<Expression> {
  const known = asInteger(state);
  if (known !== undefined) return formulaAt(known);
  if (last > MOST_STATE_CASES) {
    throw pastLimit(
      `a formula with a case for each of ${last + 1} states is past the limit of ${MOST_STATE_CASES + 1}; give the state as a number`,
    );
  }
  const from = (first: number): Found<Expression> =>
    first === last
      ? formulaAt(last)
      : byCases(
          condition(state, '=', first),
          () => formulaAt(first),
          () => from(first + 1),
        );
  return from(0);
}

/** The formula from each start that the initial distribution may stand for. */
export function overStarts(
  initial: InitialDistribution<Expression>,
  last: number,
  formulaFrom: (weights: InitialDistribution) => Found<Expression>,
): Found<Expression> {
  const known = numbered(initial);
  return known
    ? formulaFrom(known)
    : overStates([...initial.keys()][0], last, (state) => formulaFrom(fromState(state)));
}

/** A quantity of a start and a target. Where one is a symbol, it is a formula with a case for each state. */
export function betweenAnyStates(
  initial: InitialDistribution<Expression>,
  target: Expression,
  last: number,
  between: (starts: InitialDistribution, target: number) => Quantity,
): Quantity {
  const [goal, known] = [asInteger(target), numbered(initial)];
  if (goal !== undefined && known) return deferred(() => between(known, goal));
  if (last === Infinity) return {};
  const formulaOf = (starts: InitialDistribution, state: number): Found<Expression> => {
    const found = between(starts, state).formula?.();
    if (!found) throw unsupported('no formula is known for a symbolic state in this model');
    return found;
  };
  return {
    formula: () => overStates(target, last, (state) => overStarts(initial, last, (starts) => formulaOf(starts, state))),
  };
}

/** Undefined for a chain that is not finite. */
export function finiteLaw(
  space: StateSpace,
  initial: InitialDistribution<Expression>,
  time: Expression,
  question: Question,
): LawFormulas | undefined {
  const last = space.highest;
  if (last === Infinity) return undefined;
  const phase = question.phase && asInteger(question.phase);
  const valueOf = (measure: LinearStatistic, state: number): Expression =>
    phase === undefined || phaseIn(space, state) === phase
      ? valueAt(measure, toExpression(space.countOf(state)))
      : ZERO;
  const formulaOf = (measure: LinearStatistic): Found<Expression> =>
    overStarts(initial, last, (weights) => {
      const starts = relabelled(weights, space.stateOf);
      return exponentialSum(space.finite(), starts, (state) => valueOf(measure, state), time, question.symbols);
    });
  return (measure) => {
    if (space.size > MOST_LISTED) checkStates(space.size);
    if (!isChance(measure)) return formulaOf(measure);
    const beyond = measure.kind === 'pmf' ? last + 1 : last;
    return overStates(measure.at, beyond, (state) => formulaOf({ ...measure, at: toExpression(state) }));
  };
}
