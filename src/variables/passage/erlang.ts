// Passages between numbers of customers in M/E_K/1.
import type { Field } from '../../../exact/arithmetic/field';
import { normalizedPower, repeatedSeries } from '../../../exact/chains/passage';
import { unsupported } from '../../../exact/errors';
import { condition, isZero } from '../../../symbolic/algebra/build';
import type { ErlangChain } from '../../model/chain';
import { customersIn, expandPhases, phaseState } from '../../model/transitions';
import { truthOf } from '../../model/truth';
import type { Quantity } from '../quantity';
import { everywhere } from '../routes';
import { anyChain } from './any-chain';
import { either, weightsWhere, type Passage, type Transform, type Weights } from './transform';

/** Takács's equation B = (1 − (z + λ(B − 1))/(Kμ))^−K in z = −s. Coefficient k stands on its right with the factor λ/μ. */
function busySeries<T>(field: Field<T>, phases: number, arrival: T, service: T, order: number): T[] {
  const phaseRate = field.multiply(field.fromInteger(phases), service);
  const gain = field.divide(service, field.subtract(service, arrival));
  const series = [field.one];
  for (let k = 1; k <= order; k++) {
    const base = [...series, field.zero].map((value, j) => {
      const growth = field.add(field.multiply(arrival, value), j === 1 ? field.one : field.zero);
      return j === 0 ? field.one : field.negate(field.divide(growth, phaseRate));
    });
    series.push(field.multiply(gain, normalizedPower(field, base, field.fromInteger(-phases))[k]));
  }
  return series;
}

/** With no bound on the room, each customer too many takes one busy period to clear. */
function clearing({ chain, domains }: Passage<ErlangChain>, customers: number, weight: Quantity): Transform {
  const { phases, arrival, service } = chain;
  const holds = (relation: '<' | '='): boolean | undefined => truthOf(condition(service, relation, arrival), domains);
  return {
    method: "Takács's equation for the busy period",
    isPossible: !isZero(service),
    doubt: () => (holds('<') ? 'the queue is overloaded, so the passage may never end' : undefined),
    divergence: (order) => (order > 0 && holds('=') ? 'the queue is null recurrent: its load is 1' : undefined),
    series: (order, discount) =>
      isZero(discount)
        ? everywhere((layer, { assume, take }) => {
            assume(condition(arrival, order > 0 ? '<' : '<=', service));
            const step =
              order > 0 ? busySeries(layer, phases, layer.lift(arrival), layer.lift(service), order) : [layer.one];
            const series = repeatedSeries(layer, step, customers);
            return (k) => layer.multiply(take(weight), series[k]);
          })
        : {},
  };
}

export function erlangPassage(passage: Passage<ErlangChain>): Transform {
  const { chain, start, target, avoid } = passage;
  const within = (room: number, weights: Weights | 'stationary'): Transform =>
    anyChain(
      expandPhases(chain, room),
      weights === 'stationary'
        ? weights
        : new Map([...weights].map(([state, weight]) => [phaseState(chain, state), weight])),
      {
        isTarget: (state) => customersIn(chain, state) === target,
        isAvoided: (state) => customersIn(chain, state) === avoid,
        label: (state) => customersIn(chain, state),
      },
    );
  if (chain.capacity < Infinity) return within(chain.capacity, start);
  if (start === 'stationary') throw unsupported('a stationary start with Erlang service needs a capacity');
  const ceiling = Math.max(target, avoid ?? 0);
  const inside = weightsWhere(start, (state) => state <= ceiling);
  const outside = ceiling === target ? [...start].filter(([state]) => state > ceiling) : [];
  return either([
    within(ceiling, inside),
    ...outside.map(([state, weight]) => clearing(passage, state - target, weight)),
  ]);
}
