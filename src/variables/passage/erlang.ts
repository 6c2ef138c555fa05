// Passages between numbers of customers in M/E_K/1.
import { powerOf } from '../../../exact/arithmetic/field';
import { spend } from '../../../exact/budget';
import { erlangBusyPeriodSeries } from '../../../exact/chains/busy-period';
import { repeatedSeries } from '../../../exact/chains/passage';
import { add, condition, isZero, multiply } from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { METHODS } from '../../../symbolic/forms/method-names';
import type { ErlangChain } from '../../chains/erlang';
import { restricted } from '../../chains/initial-distribution';
import { Ball, balls } from '../../numeric/ball';
import { enclose } from '../../numeric/evaluate';
import { everywhere } from '../../quantity/computation';
import { hypothesis, stability } from '../../quantity/hypothesis';
import type { Quantity } from '../../quantity/quantity';
import { truthOf } from '../../quantity/truth';
import { onGenerator } from './any-chain';
import { mixture, neverEnding, type Passage, type PassageTransform, withoutMethod } from './transform';

const METHOD = METHODS.takacsEquation;

/** The busy period's transform at γ: the least root of B = (Kμ/(Kμ + γ + λ(1 − B)))^K, when that is below 1. */
function leastRoot({ phases, arrival, service }: ErlangChain, discount: Expression): Quantity {
  return {
    enclosure(precision) {
      const field = balls(2 * precision + 64);
      const [births, rate, loss] = [arrival, multiply(phases, service), discount].map((value) =>
        enclose(value, field.precision),
      );
      const image = (x: Ball): Ball => {
        const total = field.add(field.add(rate, loss), field.multiply(births, field.subtract(field.one, x)));
        return powerOf(field, field.divide(rate, total), phases);
      };
      // The image is convex and rises, so in [0, 1) it lies above x before the root, and below x after it.
      let root = Ball.between(0, 1);
      while (root.accuracy < precision) {
        spend(100 * precision);
        const third = field.divide(root.width(), field.fromInteger(3));
        const [left, right] = [field.add(root.lowerEnd(), third), field.subtract(root.upperEnd(), third)].map((x) =>
          x.lowerEnd(),
        );
        const rises = left.isBelow(image(left));
        if (!rises && !image(right).isBelow(right)) break;
        root = rises ? left.hull(root.upperEnd()) : root.lowerEnd().hull(right);
        root = root.intersect(image(root));
      }
      return { value: root, step: { method: METHOD } };
    },
  };
}

/** The time to go down by so many customers in an unbounded queue, which is the sum of as many busy periods. */
export function busyPeriods(
  chain: ErlangChain,
  domains: Domains,
  customers: number,
  weight: Quantity,
): PassageTransform {
  const { phases, arrival, service } = chain;
  if (isZero(service)) return neverEnding('the service rate is 0');
  const holds = (relation: '<' | '='): boolean | undefined => truthOf(condition(service, relation, arrival), domains);
  return {
    step: { method: METHOD },
    isPossible: true,
    whyDefective: () => (holds('<') ? 'the queue is overloaded, so the passage may never end' : undefined),
    divergence: (order) => (order > 0 && holds('=') ? 'the queue is null recurrent: its load is 1' : undefined),
    series: (order, discount) =>
      everywhere((layer, { assume, take }) => {
        const isSure = isZero(discount) && !holds('<');
        if (isSure)
          assume(
            order > 0
              ? stability(arrival, service)
              : hypothesis('the load is at most 1', condition(arrival, '<=', service)),
          );
        const first = isSure ? layer.one : take(leastRoot(chain, discount));
        const [births, total] = [arrival, add(multiply(phases, service), discount, arrival)].map((rate) =>
          layer.lift(rate),
        );
        const busy = erlangBusyPeriodSeries(layer, { phases, arrival: births, total }, first, order);
        const series = repeatedSeries(layer, busy, customers);
        return (k) => layer.multiply(take(weight), series[k]);
      }),
  };
}

/** The transform of a passage in a queue with no capacity. */
export function erlangPassage(passage: Passage, chain: ErlangChain): PassageTransform {
  const { start, target, avoid } = passage;
  if (start === 'stationary') return withoutMethod('a stationary start with Erlang service needs a capacity');
  const ceiling = Math.max(target, avoid ?? 0);
  const inside = restricted(start, (state) => state <= ceiling);
  const outside = ceiling === target ? [...start].filter(([state]) => state > ceiling) : [];
  return mixture([
    onGenerator({ ...passage, start: inside }, ceiling),
    ...outside.map(([state, weight]) => busyPeriods(chain, passage.domains, state - target, weight)),
  ]);
}
