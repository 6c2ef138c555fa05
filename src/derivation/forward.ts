// Kolmogorov's forward equations, state by state or for a general state.
import { greenMatrix } from '../../exact/chains/finite';
import { unsupported } from '../../exact/errors';
import {
  add,
  condition,
  INFINITY,
  isZero,
  multiply,
  subtract,
  symbol,
  toExpression,
  ZERO,
} from '../../symbolic/algebra/build';
import { differentiate } from '../../symbolic/algebra/derivative';
import type { Expression } from '../../symbolic/algebra/expression';
import { indicator } from '../../symbolic/algebra/logic';
import { rationalFunctions } from '../../symbolic/algebra/rational-function';
import { freeSymbols, substituteOne } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { singleState } from '../chains/initial-distribution';
import type { StateSpace } from '../chains/state-space';
import { arcsIn, type Transition } from '../chains/transitions';
import { startOf } from '../model/question';
import type { Equality } from '../output/derivation';
import { discharge } from '../quantity/hypothesis';
import type { Step } from '../quantity/step';
import { transientFormulas } from '../variables/transient/formulas';
import { generalChances, type StateChances } from './state-chances';
import { flowsAt } from './steady-state';
import { type DerivationWriter, equal, listed, say, tooManyStates } from './writer';

/** Past this, the formulas in time are too long to read. */
export const MOST_TRANSIENT_STATES = 8;

export interface ListedChain {
  readonly subscripts: readonly string[];
  readonly transitions: readonly Transition[];
  readonly initial: readonly Expression[];
}

/** The symbol in which to differentiate: the time itself, if that is a symbol of its own. */
export function timeSymbol(writer: DerivationWriter, time: Expression, rest: readonly Expression[]): string {
  if (time.kind === 'symbol' && !freeSymbols(...rest).has(time.name)) return time.name;
  return writer.positive('t', 'tau');
}

/** A value in the time symbol, at the time that is asked for. */
export function atTime(writer: DerivationWriter, value: Expression, name: string, time: Expression): Expression {
  if (time.kind === 'symbol' && time.name === name) return value;
  writer.write(say`Now put ${condition(symbol(name), '=', time)}.`, []);
  return substituteOne(writer.expand(value), name, time);
}

export function timeDerivative(writer: DerivationWriter, expression: Expression, name: string): Expression {
  const domains = new Map(writer.domains).set(writer.index, 'whole');
  return differentiate({ expression, conditions: writer.conditions }, name, domains).expression;
}

const BY_RESOLVENT = [METHODS.resolventFractions, METHODS.transformFractions];

/** The forward equations after a Laplace transform. */
function writeResolvent(writer: DerivationWriter, { subscripts, transitions, initial }: ListedChain): void {
  const [s, letter] = [symbol(writer.positive('s')), writer.letter('F')];
  const field = rationalFunctions(writer.domains);
  const transforms = greenMatrix(
    field,
    arcsIn(field, { transitions }),
    initial.map(() => field.lift(s)),
  )
    .applyLeft(initial.map((chance) => field.lift(writer.expand(chance))))
    .map((value, state) => writer.unknown(`${letter}_${subscripts[state]}`, field.present(value)));
  writer.write(
    say`Its Laplace transforms ${symbol(`${letter}_${writer.index}`)} at ${s} solve linear equations.`,
    transforms.map((each, state) => {
      const { outflow, inflow } = flowsAt(transitions, transforms, state);
      return equal(add(multiply(s, each), outflow), add(initial[state], inflow));
    }),
  );
  writer.writeValues(say`So they are rational functions.`, transforms);
  writer.methods.shows(...BY_RESOLVENT);
}

/** The unknowns for the chances of the states at a time. */
export function listedForward(writer: DerivationWriter, chain: ListedChain, time: Expression): Expression[] {
  const { subscripts, transitions } = chain;
  if (subscripts.length > MOST_TRANSIENT_STATES) throw tooManyStates(MOST_TRANSIENT_STATES);
  writer.assume(condition(0, '<=', time));
  const initial = chain.initial.map((chance) => writer.expand(chance));
  const name = timeSymbol(writer, time, [...initial, ...transitions.map(({ rate }) => rate)]);
  const t = symbol(name);
  const law = transientFormulas({
    ...writer.question,
    query: {},
    chain: { kind: 'generator', size: subscripts.length, transitions },
    symbols: writer.domains,
    from: new Map(initial.flatMap((chance, state) => (isZero(chance) ? [] : [[toExpression(state), chance]]))),
  })(t);
  const steps: Step[] = [];
  const formulas = subscripts.map((_, state) => {
    const found = law.pmf?.(toExpression(state)).formula?.();
    if (!found) throw unsupported('the chances of the states have no formula in time');
    steps.push(found.step);
    const { conditions } = discharge(found.hypotheses ?? [], writer.domains);
    return writer.accept({ expression: found.value, conditions });
  });
  const unknowns = (letter: string, value: (formula: Expression) => Expression): Expression[] =>
    formulas.map((formula, state) => writer.unknown(`${letter}_${subscripts[state]}`, value(formula)));
  const [letter, slopeLetter] = [writer.letter('p', 'P'), writer.letter('d', 'D')];
  const chances = unknowns(letter, (formula) => formula);
  const slopes = unknowns(slopeLetter, (formula) => timeDerivative(writer, formula, name));
  const general = (each: string): Expression => symbol(`${each}_${writer.index}`);
  writer.write(
    say`Let ${general(letter)} be the chance of the state ${writer.n} at the time ${t}, and ${general(slopeLetter)} its
      derivative in ${t}. That is the flow into the state less the flow out of it (Kolmogorov's forward equations).`,
    slopes.map((slope, state) => {
      const { outflow, inflow } = flowsAt(transitions, chances, state);
      return equal(slope, subtract(inflow, outflow));
    }),
  );
  const starting = chances.flatMap((each, state) =>
    isZero(initial[state]) ? [] : condition(each, '=', chain.initial[state]),
  );
  writer.unshown.push(...formulas.map((formula, state) => equal(substituteOne(formula, name, 0), initial[state])));
  const isResolvent = writer.methods.took(...BY_RESOLVENT);
  writer.write(say`They have one solution that starts with ${listed(starting)}.`, []);
  if (isResolvent) writeResolvent(writer, chain);
  writer.methods.shows(METHODS.uniformization);
  writer.writeValues(
    isResolvent ? say`Partial fractions invert them.` : say`${writer.closedForm(steps)} is that solution.`,
    chances,
  );
  if (time.kind === 'symbol' && time.name === name) return chances;
  const later = unknowns(writer.letter('q'), (formula) => substituteOne(formula, name, time));
  writer.writeValues(say`The same chances at ${condition(t, '=', time)}:`, later);
  return later;
}

/** The chances in a birth-death chain, whose closed form is shown to solve the equations for a general state. */
export function generalForward(
  writer: DerivationWriter,
  space: StateSpace,
  time: Expression,
): StateChances | undefined {
  const [from, rates] = [singleState(startOf(writer.question)), space.birthDeath && space.event('jump').steps];
  if (!from || !rates || space.valuationOf?.(0)[0]) return undefined;
  const { n, inState } = writer;
  const top = space.capacity === Infinity ? INFINITY : toExpression(space.capacity);
  const name = timeSymbol(writer, time, [rates.birth, rates.death, rates.catastrophe]);
  const [t, all] = [symbol(name), writer.range(0, top)];
  const formula = writer.ask({ statistic: 'pmf', at: writer.stateInQuery, of: undefined, time: name }, all);
  const p = writer.family(writer.letter('p', 'P'), formula);
  const d = writer.family(writer.letter('d', 'D'), timeDerivative(writer, formula, name));
  const equationAt = (state: Expression): Equality => {
    const [birth, death] = [state === top ? ZERO : rates.birth, state === ZERO ? ZERO : rates.death];
    const [below, above] = [subtract(state, 1), add(state, 1)];
    const inflow = add(
      state === ZERO ? rates.catastrophe : multiply(inState(rates.birth, below), p(below)),
      state === top ? 0 : multiply(inState(rates.death, above), p(above)),
    );
    return equal(d(state), subtract(inflow, multiply(inState(add(birth, death, rates.catastrophe), state), p(state))));
  };
  writer.methods.shows(METHODS.uniformization);
  if (top !== INFINITY) writer.assume(condition(1, '<=', top));
  writer.write(
    say`Let ${p(n)} be the chance of the state ${n} at the time ${t}, and ${d(n)} its derivative in ${t}. That is the
      flow into the state less the flow out of it (Kolmogorov's forward equations).`,
    [equationAt(n)],
    writer.range(1, top === INFINITY ? top : subtract(top, 1)),
  );
  writer.write(
    say`At the ${top === INFINITY ? 'end' : 'ends'}:`,
    (top === INFINITY ? [ZERO] : [ZERO, top]).map(equationAt),
  );
  writer.write(
    say`${writer.closedForm()} satisfies them, and starts with ${condition(p(from), '=', 1)}.`,
    [{ left: p(n), right: formula, isValue: true }],
    all,
  );
  writer.unshown.push({ ...equal(substituteOne(formula, name, 0), indicator(condition(n, '=', from))), range: all });
  if (time.kind === 'symbol' && time.name === name) return generalChances(writer, space, p, top);
  const later = substituteOne(formula, name, time);
  const q = writer.family(writer.letter('q'), later);
  writer.write(
    say`The same chances at ${condition(t, '=', time)}.`,
    [{ left: q(n), right: later, isValue: true }],
    all,
  );
  return generalChances(writer, space, q, top);
}
