// The stationary law of a birth-death chain with catastrophes.
import { powerOfTwoAtLeast } from '../../../exact/arithmetic/integer';
import { catastropheRatios } from '../../../exact/chains/catastrophes';
import {
  geometricSums,
  type StationaryWeights,
  weightsFrom,
  withClosedTail,
  withConstantRatio,
} from '../../../exact/chains/stationary-weights';
import { cachedSums, followedBy, hornerSums, type WeightRatio } from '../../../exact/chains/weight-blocks';
import { pastLimit, undefinedValue } from '../../../exact/errors';
import { limits } from '../../../exact/limits';
import { add, isZero, multiply, subtract } from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import { METHODS } from '../../../symbolic/forms/method-names';
import { catastropheRoots, type GeometricTail } from '../../../symbolic/forms/stationary-catastrophes';
import { Ball } from '../../numeric/ball';
import { type Context, NoMethod } from '../../quantity/computation';
import type { Hypothesis } from '../../quantity/hypothesis';
import type { Layer } from '../../quantity/layer';
import type { EnclosureLayer } from '../../quantity/layers';
import { memoize } from '../../quantity/memoize';
import { levelsFrom, shortfallOf, truncatedIn } from '../../quantity/truncation';
import type { BirthDeathChain } from '../../rates/birth-death-chain';
import { doesNotExplode, hasSymbolicRates } from '../../rates/hypotheses';
import { classifyTail } from '../../rates/recurrence';
import { growsAtMostLinearly } from '../../rates/symbolic-class';
import { birthGrowth, constantTail, type LinearGrowth } from '../../rates/tail';
import { weightBounds } from '../../rates/tail-steps';
import { birthAt, deathAt, ratesIn } from '../../rates/values';
import type { RandomVariable } from '../statistics/random-variable';
import { lawOf, sameWeights, type WeightTasks } from './law';

interface CatastropheChain {
  readonly chain: BirthDeathChain;
  readonly rate: Expression;
}

/** The result of `catastropheRatios` for the rates of a chain. */
function ratiosBelow<T>(
  layer: Layer<T>,
  { chain, rate }: CatastropheChain,
  level: number,
  last: T,
  from = 0,
): { ratios: T[]; total: T } {
  if (level > 2 * limits.states) throw pastLimit(`this needs ${level} states, past the limit of ${limits.states}`);
  const { birth, death } = ratesIn(layer, chain);
  const catastrophe = layer.lift(rate);
  return catastropheRatios(layer, { birth, death, catastrophe }, level, last, from);
}

function finiteWeights<T>(layer: Layer<T>, model: CatastropheChain, top: number): StationaryWeights<T> {
  const { ratios } = ratiosBelow(layer, model, top, layer.one);
  const ratio: WeightRatio<T> = (state) => ratios[state] ?? layer.zero;
  const blockSums = cachedSums(layer, ratio);
  return weightsFrom(layer, 0, ratio, blockSums, (from, size) => blockSums(from, top + 1, size).sums);
}

/** The geometric tail of a chain whose rates are constant from a numeric state on; undefined for any other. */
export function geometricTail({ chain, rate }: CatastropheChain, domains: Domains): GeometricTail | undefined {
  const tail = constantTail(chain, domains);
  if (!tail || typeof tail.from !== 'number') return undefined;
  const { birth, death, from } = tail;
  const isEarlier = isZero(tidy(subtract(birthAt(chain, from - 1), birth)));
  return { start: isEarlier ? from - 1 : from, ...catastropheRoots(birth, death, rate) };
}

function geometricWeights<T>(
  layer: Layer<T>,
  model: CatastropheChain,
  { start, ratio: formula }: GeometricTail,
): StationaryWeights<T> {
  const [constant, gap] = [layer.lift(formula), layer.lift(subtract(1, formula))];
  const { ratios } = ratiosBelow(layer, model, start, layer.divide(layer.one, gap));
  const ratio: WeightRatio<T> = (state) => ratios[state] ?? constant;
  const blockSums = withConstantRatio(layer, cachedSums(layer, ratio), start, constant, () => undefined);
  const tailSums = withClosedTail(layer, blockSums, start, (_, size) => geometricSums(layer, constant, gap, size));
  return weightsFrom(layer, 0, ratio, blockSums, tailSums);
}

/**
 * Encloses the sums of the states from `level` on. Catastrophes only lower each ratio, so the bounds without them hold.
 * And with λ_n ≤ a + bn, the cuts give (γ − bk) S_k ≤ (a + b(N + k − 1)) S_(k−1).
 */
function tailSumBounds<T>(
  layer: EnclosureLayer<T>,
  { chain, rate }: CatastropheChain,
  growth: LinearGrowth | undefined,
  level: number,
  size: number,
): T[] | undefined {
  const catastrophe = layer.lift(rate);
  const upper = [layer.add(layer.one, layer.divide(layer.lift(birthAt(chain, level)), catastrophe))];
  for (let k = 1; growth && k < size; k++) {
    const gap = layer.lift(subtract(rate, multiply(k, growth.slope)));
    if (layer.sign(gap) !== 1) break;
    const gain = layer.lift(add(growth.constant, multiply(growth.slope, level + k - 1)));
    upper.push(layer.divide(layer.multiply(upper[k - 1], gain), gap));
  }
  const plain = upper.length < size ? weightBounds(chain, level, size - 1, 16) : undefined;
  const bounds =
    plain?.map((bound) => layer.multiply(layer.fromBall(bound), layer.lift(deathAt(chain, level)))) ?? upper;
  if (bounds.length < size) return undefined;
  return bounds.map((bound, k) =>
    layer.fromBall(new Ball((k === 0 ? Ball.ONE : Ball.ZERO).lower, layer.toBall(bound).upper)),
  );
}

/**
 * The weights in balls. Doubles the truncation level until the sums from a state on are narrow. The ratios below that
 * state are then narrow too.
 */
function boundedWeights<T>(
  layer: EnclosureLayer<T>,
  context: Context<T>,
  model: CatastropheChain,
): StationaryWeights<T> {
  const growth = birthGrowth(model.chain);
  const solve = (from: number, size: number): { ratios: T[]; sums: T[] } =>
    truncatedIn(context, levelsFrom(from), (level) => {
      const tail = tailSumBounds(layer, model, growth, level, size);
      if (!tail) return undefined;

      const { ratios, total } = ratiosBelow(layer, model, level, tail[0], from);
      const sums = followedBy(layer, hornerSums(layer, (state) => ratios[state])(from, level, size), tail);
      // The recursion for u forgets the truncation much sooner than a heavy tail's sum does.
      sums[0] = total;
      const accuracies = sums.map((sum) => layer.toBall(sum).accuracy);
      return { value: { ratios, sums }, shortfall: shortfallOf(accuracies, context.size) };
    });
  const stepsUpTo = memoize((reach: number) => solve(reach, 1).ratios);
  const ratio: WeightRatio<T> = (state) => stepsUpTo(powerOfTwoAtLeast(state + 32))[state];
  return weightsFrom(layer, 0, ratio, cachedSums(layer, ratio), (from, size) => solve(from, size).sums);
}

/** The hypothesis that the chain does not explode, which makes it ergodic under catastrophes. */
function regularity(chain: BirthDeathChain, domains: Domains): Hypothesis {
  const tail = hasSymbolicRates(chain) || growsAtMostLinearly(chain, domains) ? undefined : classifyTail(chain);
  if (tail?.explosive) throw undefinedValue(`there is no steady state: ${tail.reason}`);
  return doesNotExplode(chain, domains);
}

function tasksFor(model: CatastropheChain, top: number, tail: GeometricTail | undefined): WeightTasks {
  if (top < Infinity) return sameWeights((layer) => finiteWeights(layer, model, top));
  if (tail) return sameWeights((layer) => geometricWeights(layer, model, tail));
  const none = (): never => {
    throw new NoMethod();
  };
  return {
    formula: none,
    exact: none,
    jet: none,
    enclosure: (layer, context) => boundedWeights(layer, context, model),
  };
}

export function catastropheLaw(
  model: CatastropheChain,
  top: number,
  tail: GeometricTail | undefined,
  domains: Domains,
): RandomVariable {
  const hypotheses = top < Infinity || tail ? [] : [regularity(model.chain, domains)];
  return lawOf(METHODS.cuts, { low: 0, top, exists: () => hypotheses }, tasksFor(model, top, tail));
}
