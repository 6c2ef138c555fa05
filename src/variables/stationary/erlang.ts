// The stationary law of M/E_K/1.
import { sumOf } from '../../../exact/arithmetic/field';
import { divideSeries } from '../../../exact/arithmetic/polynomial';
import { spend } from '../../../exact/budget';
import { pastLimit, undefinedValue } from '../../../exact/errors';
import { limits } from '../../../exact/limits';
import {
  add,
  call,
  condition,
  divide,
  isZero,
  multiply,
  negate,
  power,
  subtract,
} from '../../../symbolic/algebra/build';
import type { Condition, Expression } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import { sumOver } from '../../../symbolic/algebra/traverse';
import { print } from '../../../symbolic/syntax/print';
import type { ErlangChain } from '../../model/chain';
import type { Layer } from '../../model/layer';
import { customersIn, expandPhases, phaseState } from '../../model/transitions';
import { truthOf } from '../../model/truth';
import type { Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { algebraic, closedForm } from '../routes';
import { sameWeights, lawOf, type Weights } from './law';
import { ELIMINATION, generatorLaw, probabilitiesOf } from './listed';
import { mergeVariables } from '../merge';

const METHOD = 'balance across cuts of the chain of phases';

/**
 * The solution of K x_m = ρ (x_(m−1) + … + x_(m−K)) for m ≥ 1, in blocks of K, one for each number of customers. The
 * weights of the phases of work solve it, and so do their tail sums. The window is a suffix of the block before and
 * a prefix of this one, so nothing is subtracted.
 */
function phaseBlocks<T>(layer: Layer<T>, chain: ErlangChain, start: readonly T[]): (customers: number) => readonly T[] {
  const factor = layer.lift(divide(chain.arrival, multiply(chain.phases, chain.service)));
  let [latest, block] = [0, start];
  return (customers) => {
    if (customers * chain.phases > limits.states)
      throw pastLimit(`${customers} customers are past the limit of ${limits.states} phases`, 'at');
    if (customers < latest) [latest, block] = [0, start];
    for (; latest < customers; latest++) {
      spend(200 * chain.phases);
      const suffixes = [...block];
      for (let i = suffixes.length - 2; i >= 0; i--) suffixes[i] = layer.add(suffixes[i], suffixes[i + 1]);
      let prefix = layer.zero;
      block = suffixes.map((suffix) => {
        const value = layer.multiply(factor, layer.add(suffix, prefix));
        prefix = layer.add(prefix, value);
        return value;
      });
    }
    return block;
  };
}

function massBlocks<T>(layer: Layer<T>, chain: ErlangChain): (customers: number) => readonly T[] {
  const idle = layer.lift(subtract(1, divide(chain.arrival, chain.service)));
  return phaseBlocks(layer, chain, [...new Array<T>(chain.phases - 1).fill(layer.zero), idle]);
}

/** Pollaczek and Khinchine: E[(1 + x)^X] = (1 − ρ) A(x)/(1 − (A(x) − 1)/x), with A(x) = (1 − ρx/K)^−K. */
function binomialMoments<T>(layer: Layer<T>, { arrival, service, phases }: ErlangChain, size: number): T[] {
  const load = divide(arrival, service);
  const arrivals = [layer.one];
  for (let k = 1; k <= size; k++) {
    arrivals.push(layer.multiply(arrivals[k - 1], layer.lift(divide(multiply(phases + k - 1, load), k * phases))));
  }
  const idle = layer.lift(subtract(1, load));
  const divisor = [idle, ...arrivals.slice(2).map((value) => layer.negate(value))];
  return divideSeries(layer, arrivals, divisor, size).map((value) => layer.multiply(value, idle));
}

function erlangWeights<T>(layer: Layer<T>, chain: ErlangChain): Weights<T> {
  const masses = massBlocks(layer, chain);
  const tails = phaseBlocks(layer, chain, new Array<T>(chain.phases).fill(layer.one));
  const at = (state: number): T => sumOf(layer, masses(state));
  const past = (state: number): T => tails(state + 1)[0];
  return {
    at,
    past,
    upTo: (state) => layer.subtract(layer.one, past(state)),
    sums: (size) => binomialMoments(layer, chain, size),
  };
}

function stability({ arrival, service }: ErlangChain): Condition {
  const stable = condition(arrival, '<', service);
  if (truthOf(stable) !== false) return stable;
  throw undefinedValue(
    `there is no steady state: the arrival rate ${print(arrival)} is not below the service rate ${print(service)}`,
  );
}

function generatingFunction(chain: ErlangChain, at: Expression): Quantity {
  const { arrival, service, phases } = chain;
  const rest = subtract(1, at);
  if (isZero(rest)) return closedForm(1, METHOD, [stability(chain)]);
  const inverse = power(add(1, divide(multiply(arrival, rest), multiply(phases, service))), phases);
  const value = divide(multiply(tidy(subtract(1, divide(arrival, service))), rest), subtract(1, multiply(at, inverse)));
  return closedForm(value, METHOD, [stability(chain), condition(-1, '<=', at), condition(at, '<', 1)]);
}

/**
 * The generating function of the cdf is (1 − ρ)/(1 − z(1 + θ − θz)^K) with θ = ρ/K. This is its coefficient of z^at, or
 * with `isMass` that of (1 − z) times it.
 */
function coefficientFormula(chain: ErlangChain, at: Expression, isMass: boolean): Expression {
  const share = tidy(divide(chain.arrival, multiply(chain.phases, chain.service)));
  const coefficient = (state: Expression): Expression =>
    sumOver('i', 0, state, (i) => {
      const [phases, arrivals] = [multiply(chain.phases, i), subtract(state, i)];
      const powers = [
        power(negate(share), arrivals),
        power(add(1, share), subtract(multiply(chain.phases + 1, i), state)),
      ];
      return multiply(call('binomial', phases, arrivals), ...powers);
    });
  const sum = isMass ? subtract(coefficient(at), coefficient(add(at, -1))) : coefficient(at);
  return multiply(subtract(1, divide(chain.arrival, chain.service)), sum);
}

function pointFormulas(chain: ErlangChain, conditions: readonly Condition[]): RandomVariable {
  const formula = (build: () => Expression): Quantity => ({
    formula: () => ({ value: build(), method: METHOD, conditions }),
  });
  return {
    pmf: (at) => formula(() => coefficientFormula(chain, at, true)),
    cdf: (at) => formula(() => coefficientFormula(chain, at, false)),
    sf: (at) => formula(() => subtract(1, coefficientFormula(chain, at, false))),
    generatingFunction: (at) => generatingFunction(chain, at),
  };
}

/** Without arrivals the queue ends up empty. */
const finiteRoom = (chain: ErlangChain): number =>
  isZero(chain.arrival) && !isZero(chain.service) ? 0 : chain.capacity;

export function erlangLaw(chain: ErlangChain): RandomVariable {
  const room = finiteRoom(chain);
  if (room < Infinity) return generatorLaw(expandPhases(chain, room), (state) => customersIn(chain, state));
  const conditions = [stability(chain)];
  const tasks = sameWeights((layer) => erlangWeights(layer, chain));
  return mergeVariables(
    lawOf(METHOD, { low: 0, top: Infinity, exists: () => conditions }, tasks),
    pointFormulas(chain, conditions),
  );
}

/** The chance of so many customers, with the one in service in a phase from 1. */
export function phaseProbability(chain: ErlangChain, customers: number, phase: number): Quantity {
  const room = finiteRoom(chain);
  if (customers === 0 || customers > room) return closedForm(0, 'definition');
  if (room < Infinity) {
    return algebraic(
      ELIMINATION,
      (layer) => probabilitiesOf(layer, expandPhases(chain, room))[phaseState(chain, customers, phase)],
    );
  }
  const stable = stability(chain);
  return algebraic(METHOD, (layer, { assume }) => {
    assume(stable);
    return massBlocks(layer, chain)(customers)[chain.phases - phase];
  });
}
