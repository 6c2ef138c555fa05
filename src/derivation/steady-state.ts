// The balance equations of the steady state, state by state or for a general state.
import { classesFrom, greenMatrix, limitingLaw, restrict, stationaryLaw } from '../../exact/chains/finite';
import { closedClasses, reachable } from '../../exact/chains/graph';
import {
  add,
  INFINITY,
  isInfinity,
  isZero,
  multiply,
  subtract,
  symbol,
  toExpression,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { rationalFunctions } from '../../symbolic/algebra/rational-function';
import { sumOver } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { closedClassOf } from '../chains/closed-class';
import type { StateSpace } from '../chains/state-space';
import { arcsIn, type Transition } from '../chains/transitions';
import { generalChances, listedChances, type StateChances } from './state-chances';
import { subscriptOf, subscriptWords } from './subscripts';
import { type DerivationWriter, equal, MOST_WRITTEN_STATES, OTHER_SUBJECT, say, tooManyStates } from './writer';

/** The methods that solve the balance across cuts. */
const SOLVERS = [METHODS.detailedBalance, METHODS.balanceWeights, METHODS.cuts, METHODS.erlangCuts];

/** The flow out of a state and the flow into it, when each state has this weight. */
export function flowsAt(
  transitions: readonly Transition[],
  weights: readonly Expression[],
  state: number,
): { outflow: Expression; inflow: Expression } {
  const leaving = transitions.filter(({ from }) => from === state).map(({ rate }) => rate);
  const entering = transitions.filter(({ to }) => to === state).map(({ from, rate }) => multiply(rate, weights[from]));
  return { outflow: multiply(add(...leaving), weights[state]), inflow: add(...entering) };
}

/** The chance of ending in each closed class, from the mean times in the states before it. */
function writeClassChances(
  writer: DerivationWriter,
  space: StateSpace,
  classes: readonly number[][],
  chances: readonly Expression[],
): void {
  const [{ size, transitions }, start] = [space.finite(), space.start ?? 0];
  const field = rationalFunctions(writer.domains);
  const passing = [...reachable(size, transitions, [start])].filter((state) => !classes.flat().includes(state));
  const exits = (state: number): Expression =>
    add(...transitions.filter(({ from, to }) => from === state && !passing.includes(to)).map(({ rate }) => rate));
  const values = greenMatrix(
    field,
    restrict(arcsIn(field, { transitions }), passing),
    passing.map((state) => field.lift(exits(state))),
  ).applyLeft(passing.map((state) => (state === start ? field.one : field.zero)));
  const letter = writer.letter('u');
  const times = new Array<Expression>(size).fill(ZERO);
  passing.forEach((state, place) => {
    times[state] = writer.unknown(`${letter}_${subscriptOf(space, state)}`, field.present(values[place]));
  });
  writer.write(
    say`There are several closed classes. Let ${symbol(`${letter}_${writer.index}`)} be the mean time in a state
      ${writer.n} outside them. Such a state is left as often as it is entered, counting the start.`,
    passing.map((state) => {
      const { outflow, inflow } = flowsAt(transitions, times, state);
      return equal(outflow, add(Number(state === start), inflow));
    }),
  );
  writer.write(
    say`Each class has the chance that it is entered.`,
    classes.map((states) =>
      equal(
        add(...states.map((state) => chances[state])),
        add(...states.map((state) => flowsAt(transitions, times, state).inflow)),
      ),
    ),
  );
}

/** The unknown for each state of a small chain; 0 for one that has no chance. */
export function balancedChances(writer: DerivationWriter, space: StateSpace): Expression[] {
  if (space.size > MOST_WRITTEN_STATES) throw tooManyStates();
  const [{ size, transitions }, { start }] = [space.finite(), space];
  const field = rationalFunctions(writer.domains);
  const arcs = arcsIn(field, { transitions });
  const classes = start === undefined ? closedClasses(size, transitions) : classesFrom(size, transitions, start);
  const values = start === undefined ? stationaryLaw(field, size, arcs) : limitingLaw(field, size, arcs, start);
  const states = classes.flat().sort((left, right) => left - right);
  const letter = writer.letter('p', 'P');
  const chances = values.map((value, state) =>
    states.includes(state) ? writer.unknown(`${letter}_${subscriptOf(space, state)}`, field.present(value)) : ZERO,
  );
  /** The flow across the cut below a state, upward for the sign 1. */
  const flow = (cut: number, sign: number): Expression =>
    add(
      ...transitions
        .filter(
          ({ from, to }) => Math.sign(to - from) === sign && Math.min(from, to) < cut && cut <= Math.max(from, to),
        )
        .map(({ from, rate }) => multiply(rate, chances[from])),
    );
  writer.methods.shows(...SOLVERS, METHODS.elimination);
  const meaning = say`Let ${symbol(`${letter}_${writer.index}`)} be the chance of the state ${writer.n} in steady
    state.${subscriptWords(space)}${states.length < size ? ' A state that is left for good has none.' : ''}`;
  if ((space.birthDeath ?? space.erlang) && classes.length === 1) {
    writer.write(
      say`${meaning} The flows balance across the cut between two neighbouring states.`,
      states.slice(1).map((state) => equal(flow(state, 1), flow(state, -1))),
    );
  } else {
    const flows = states.map((state) => flowsAt(transitions, chances, state));
    writer.write(
      say`${meaning} The flow out of each state equals the flow into it.`,
      flows.flatMap(({ outflow, inflow }) => (isZero(outflow) ? [] : equal(outflow, inflow))),
    );
  }
  if (classes.length > 1) writeClassChances(writer, space, classes, chances);
  else writer.write(say`The chances add up to 1.`, [equal(add(...chances), 1)]);
  writer.writeValues(
    say`These linear equations have one solution.`,
    states.map((state) => chances[state]),
  );
  return chances;
}

/** The chances of the steady state, with the steps that find them. */
export function steadyState(writer: DerivationWriter, space: StateSpace): StateChances {
  const chain = space.birthDeath;
  const rates = chain && space.size > MOST_WRITTEN_STATES && !space.valuationOf?.(0)[0] && space.event('jump').steps;
  if (!rates) return listedChances(space, balancedChances(writer, space));
  const { n } = writer;
  const { low, end } = closedClassOf(chain, writer.domains);
  const all = writer.range(low, end);
  const asked = { variable: 'stationary', statistic: 'pmf', at: writer.stateInQuery } as const;
  const formula = writer.ask({ ...OTHER_SUBJECT, ...asked }, all);
  const p = writer.family(writer.letter('p', 'P'), formula);
  writer.methods.shows(...SOLVERS);
  const upTo = (last: Expression): Expression => sumOver('k', low, last, p);
  const downward = add(
    multiply(writer.inState(rates.death, add(n, 1)), p(add(n, 1))),
    multiply(chain.catastrophe ?? 0, subtract(1, upTo(n))),
  );
  writer.write(
    say`Let ${p(n)} be the chance of the state ${n} in steady state. The flow up from ${n} balances the flow down
      from the states above it.`,
    [equal(multiply(writer.inState(rates.birth), p(n)), downward)],
    writer.range(low, isInfinity(end) ? INFINITY : subtract(end, 1)),
  );
  writer.write(say`The chances add up to 1.`, [equal(sumOver(writer.index, low, end, p), 1)]);
  writer.write(say`${writer.closedForm()} is the only solution.`, [{ left: p(n), right: formula, isValue: true }], all);
  const chances = generalChances(writer, space, p, end);
  return { ...chances, sum: (of, change, first = toExpression(low), last) => chances.sum(of, change, first, last) };
}
