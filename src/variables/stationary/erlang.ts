// The stationary law of M/E_K/1.
import { sumOf } from '../../../exact/arithmetic/field';
import { powerOfTwoAtLeast } from '../../../exact/arithmetic/integer';
import { phaseBlocks, pollaczekKhinchineSeries } from '../../../exact/chains/erlang-service';
import { listedWeights, type StationaryWeights } from '../../../exact/chains/stationary-weights';
import { undefinedValue } from '../../../exact/errors';
import { condition, divide, isZero, multiply, subtract } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { METHODS } from '../../../symbolic/forms/method-names';
import { erlangCoefficient, erlangGeneratingFunction } from '../../../symbolic/forms/stationary-erlang';
import { print } from '../../../symbolic/syntax/print';
import { type ErlangChain, withOnePhase } from '../../chains/erlang';
import { convergence, type Hypothesis, stability } from '../../quantity/hypothesis';
import type { Layer } from '../../quantity/layer';
import { exactLayer } from '../../quantity/layers';
import { memoize } from '../../quantity/memoize';
import type { Quantity } from '../../quantity/quantity';
import { closedForm } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import { mergeVariables } from '../statistics/merge';
import type { RandomVariable } from '../statistics/random-variable';
import { birthDeathLaw } from './birth-death';
import { lawOf, sameWeights, type WeightTasks } from './law';
import { loadPerPhase, wholeStart } from './phases';

const METHOD = METHODS.erlangCuts;

/** E[binomial(X, k)] for k < size. The arrivals in one service have A(x) = (1 − ρx/K)^−K. */
function binomialMoments<T>(layer: Layer<T>, { arrival, service, phases }: ErlangChain, size: number): T[] {
  const load = divide(arrival, service);
  const ratio = (k: number): T => layer.lift(divide(multiply(phases + k - 1, load), k * phases));
  return pollaczekKhinchineSeries(layer, ratio, layer.lift(subtract(1, load)), size);
}

/** The weights of an empty queue: one state, which ends the block. */
const emptyQueue = <T>(layer: Layer<T>, { phases }: ErlangChain, weight: T): T[] => [
  ...new Array<T>(phases - 1).fill(layer.zero),
  weight,
];

/** The weights of the infinite room. `startFor` gives the weight to start from, for a number of customers. */
function openWeights<T>(
  layer: Layer<T>,
  chain: ErlangChain,
  startFor: (customers: number) => T,
  phase?: number,
): StationaryWeights<T> {
  const idle = layer.lift(subtract(1, divide(chain.arrival, chain.service)));
  const masses = memoize((start: T) =>
    phaseBlocks(layer, layer.lift(loadPerPhase(chain)), chain.capacity, emptyQueue(layer, chain, start)),
  );
  // The tail sums obey the same recursion.
  const tails = memoize((start: T) =>
    phaseBlocks(layer, layer.lift(loadPerPhase(chain)), chain.capacity, new Array<T>(chain.phases).fill(start)),
  );
  const past = (state: number): T => {
    const start = startFor(state + 1);
    return layer.divide(tails(start)(state + 1)[0], start);
  };
  return {
    at(state) {
      const start = startFor(state);
      return layer.multiply(idle, layer.divide(massIn(layer, masses(start)(state), phase), start));
    },
    past,
    upTo: (state) => layer.subtract(layer.one, past(state)),
    sums: (size) => binomialMoments(layer, chain, size),
  };
}

const massIn = <T>(layer: Layer<T>, block: readonly T[], phase: number | undefined): T =>
  phase === undefined ? sumOf(layer, block) : block[block.length - phase];

function roomWeights<T>(layer: Layer<T>, chain: ErlangChain, start: T, phase?: number): StationaryWeights<T> {
  const blocks = phaseBlocks(layer, layer.lift(loadPerPhase(chain)), chain.capacity, emptyQueue(layer, chain, start));
  const masses = Array.from({ length: chain.capacity + 1 }, (_, state) => sumOf(layer, blocks(state)));
  const weights = listedWeights(layer, masses);
  return phase === undefined ? weights : { ...weights, at: (state) => massIn(layer, blocks(state), phase) };
}

function erlangTasks(chain: ErlangChain, phase: number | undefined): WeightTasks {
  const weights = <T>(layer: Layer<T>, startFor: (customers: number) => T): StationaryWeights<T> =>
    chain.capacity < Infinity
      ? roomWeights(layer, chain, startFor(chain.capacity), phase)
      : openWeights(layer, chain, startFor, phase);
  return {
    ...sameWeights((layer) => weights(layer, () => layer.one)),
    exact(_, { size: digits }) {
      // The rows of a table share a start.
      const start = memoize((reach: number) => wholeStart(chain, Math.min(reach, chain.capacity), digits));
      return weights(exactLayer, (customers) => start(powerOfTwoAtLeast(customers + 1)));
    },
  };
}

function stable({ arrival, service }: ErlangChain): Hypothesis {
  if (truthOf(condition(arrival, '<', service)) !== false) return stability(arrival, service);
  throw undefinedValue(
    `there is no steady state: the arrival rate ${print(arrival)} is not below the service rate ${print(service)}`,
  );
}

function generatingFunction(chain: ErlangChain, at: Expression): Quantity {
  if (isZero(subtract(1, at))) return closedForm(1, METHOD, [stable(chain)]);
  return closedForm(erlangGeneratingFunction(chain, at), METHOD, [
    stable(chain),
    convergence(condition(-1, '<=', at), condition(at, '<', 1)),
  ]);
}

function pointFormulas(chain: ErlangChain, hypotheses: readonly Hypothesis[]): RandomVariable {
  const formula = (build: () => Expression): Quantity => ({
    formula: () => ({ value: build(), step: { method: METHOD }, hypotheses }),
  });
  return {
    pmf: (at) => formula(() => erlangCoefficient(chain, at, true)),
    cdf: (at) => formula(() => erlangCoefficient(chain, at, false)),
    sf: (at) => formula(() => subtract(1, erlangCoefficient(chain, at, false))),
    generatingFunction: (at) => generatingFunction(chain, at),
  };
}

/** The stationary law. With a `phase`, from 1, the pmf above 0 also asks that the service be in that phase. */
export function erlangLaw(chain: ErlangChain, phase?: number): RandomVariable {
  const { arrival, service, capacity } = chain;
  if (isZero(service) && capacity < Infinity) {
    if (isZero(arrival) || phase)
      throw undefinedValue('there is no unique steady state: with the service rate 0 no phase ever ends');
    return birthDeathLaw(withOnePhase(chain), new Map());
  }
  const hypotheses = capacity < Infinity ? [] : [stable(chain)];
  const support = { low: 0, top: isZero(arrival) ? 0 : capacity, exists: () => hypotheses };
  const law = lawOf(METHOD, support, erlangTasks(chain, phase));
  return capacity < Infinity || phase ? law : mergeVariables(law, pointFormulas(chain, hypotheses));
}
