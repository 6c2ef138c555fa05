// The stationary law of a birth-death chain whose sizes are numbers: π_(n+1)/π_n = λ_n/μ_(n+1).
import {
  gaussSums,
  geometricSums,
  type StationaryWeights,
  type TailSums,
  weightsFrom,
  withClosedTail,
  withConstantRatio,
  withinLimit,
} from '../../../exact/chains/stationary-weights';
import {
  type BlockSums,
  cachedSums,
  checkBits,
  hornerSums,
  splittingSums,
  type WeightRatio,
} from '../../../exact/chains/weight-blocks';
import { add, asInteger, condition, subtract, ZERO } from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { hasState } from '../../../symbolic/algebra/state';
import { freeSymbols } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import { panjerBase, panjerCoefficients } from '../../../symbolic/forms/panjer';
import type { RatioRegion } from '../../../symbolic/forms/weight-products';
import { NoMethod } from '../../quantity/computation';
import type { Layer } from '../../quantity/layer';
import type { EnclosureLayer } from '../../quantity/layers';
import { memoize } from '../../quantity/memoize';
import { provedTruth } from '../../quantity/truth';
import type { BirthDeathChain } from '../../rates/birth-death-chain';
import { topOf } from '../../rates/profile';
import { weightBounds } from '../../rates/tail-steps';
import { ratesIn } from '../../rates/values';
import type { RandomVariable } from '../statistics/random-variable';
import { type BoundedTail, boundedTailSums } from './bounded-tail';
import { lawOf, type StationarySupport } from './law';
import { gaussRatio } from './regions';
import { tailJets } from './tail-jets';

/** What a layer brings to the common recursion. */
interface Summation<T> {
  blockSums(ratio: WeightRatio<T>): BlockSums<T>;
  /** Refuses so many powers of a constant ratio. */
  checkPowers?(ratio: T, count: number): void;
  /** The sums of a tail that has no closed form. */
  tailSums?(blockSums: BlockSums<T>): TailSums<T>;
}

/** The last region, when it starts at a number. */
interface TailRegion {
  readonly start: number;
  readonly ratio: Expression;
}

function closedTail<T>(layer: Layer<T>, { ratio }: TailRegion): TailSums<T> | undefined {
  if (!hasState(ratio))
    return (_, size) => geometricSums(layer, layer.lift(ratio), layer.lift(subtract(1, ratio)), size);
  const gauss = gaussRatio(ratio);
  return (
    gauss &&
    ((from, size) => gaussSums(layer, layer.lift(add(gauss.alpha, from)), layer.lift(add(gauss.beta, from)), size))
  );
}

/** The mass from a state on, as a known total less the head. This is for layers that do not round. */
function tailFromTotal<T>(layer: Layer<T>, blockSums: BlockSums<T>, regions: readonly RatioRegion[]): TailSums<T> {
  const line = regions.length === 1 ? panjerCoefficients(regions[0]) : undefined;
  // The total has one form for the slope 0, and another for any other.
  const positive: Domains = new Map([...freeSymbols(line?.slope ?? ZERO)].map((name) => [name, 'positive']));
  const hasOneForm = line && provedTruth(condition(line.slope, '=', 0), positive) !== undefined;
  return (from, size) => {
    if (!hasOneForm || size > 1) throw new NoMethod();
    const total = layer.divide(layer.one, layer.lift(panjerBase(line)));
    const { product, sums } = blockSums(0, from, 1);
    return [layer.divide(layer.subtract(total, sums[0]), product)];
  };
}

const LONGEST_HEAD = 100_000;

function balanceWeights<T>(
  layer: Layer<T>,
  chain: BirthDeathChain,
  { low, top }: StationarySupport,
  regions: readonly RatioRegion[],
  summation: Summation<T>,
): StationaryWeights<T> {
  const rates = memoize(() => ratesIn(layer, chain));
  const ratio: WeightRatio<T> = (state) =>
    state >= top ? layer.zero : layer.divide(rates().birth(state), rates().death(state + 1));
  const last = regions.at(-1);
  const tail = last && { start: asInteger(last.from) ?? Infinity, ratio: last.ratio };
  let blockSums = summation.blockSums(ratio);
  const isConstant = tail && !hasState(tail.ratio);
  if (isConstant) {
    const constant = layer.lift(tail.ratio);
    blockSums = withConstantRatio(layer, blockSums, tail.start, constant, (count) =>
      summation.checkPowers?.(constant, count),
    );
  }
  // A bound may end the sum long before a closed form starts.
  const isNear = tail && (!summation.tailSums || tail.start - low <= LONGEST_HEAD);
  const closedSums = top === Infinity && isNear ? closedTail(layer, tail) : undefined;
  const whole: TailSums<T> = (from, size) => blockSums(from, top + 1, size).sums;
  const open = (): TailSums<T> => {
    if (top < Infinity && isConstant && isNear) return whole;
    return summation.tailSums?.(blockSums) ?? (top < Infinity ? whole : tailFromTotal(layer, blockSums, regions));
  };
  return weightsFrom(
    layer,
    low,
    ratio,
    blockSums,
    tail && closedSums ? withClosedTail(layer, blockSums, tail.start, closedSums) : open(),
  );
}

/** The sums of the states from one on, where they have a bound. A quantile or a table asks for each many times. */
function enclosedTail<T>(layer: EnclosureLayer<T>, chain: BirthDeathChain, precision: number): BoundedTail<T> {
  const { death } = ratesIn(layer, chain);
  const bySize = memoize((size: number) =>
    memoize((state: number) =>
      weightBounds(chain, state, size - 1, precision)?.map((bound) =>
        layer.multiply(layer.fromBall(bound), death(state)),
      ),
    ),
  );
  return (state, size) => bySize(size)(state);
}

export function balanceLaw(
  chain: BirthDeathChain,
  support: StationarySupport,
  regions: readonly RatioRegion[],
): RandomVariable {
  const closed = support.top < topOf(chain) ? { ...chain, capacity: support.top } : chain;
  const last = regions.at(-1);
  return lawOf(METHODS.detailedBalance, support, {
    formula: (layer) =>
      balanceWeights(layer, chain, support, regions, { blockSums: (ratio) => withinLimit(hornerSums(layer, ratio)) }),
    exact: (layer, { size: digits }) =>
      balanceWeights(layer, chain, support, regions, {
        blockSums: (ratio) => splittingSums(layer, ratio, digits),
        checkPowers: (ratio, count) => checkBits(2 * count * (ratio.bits - 1), digits),
      }),
    enclosure: (layer, context) =>
      balanceWeights(layer, chain, support, regions, {
        blockSums: (ratio) => withinLimit(cachedSums(layer, ratio)),
        tailSums: (blockSums) =>
          boundedTailSums(layer, context, blockSums, support.top, enclosedTail(layer, closed, context.size)),
      }),
    jetsProveExistence: support.top === Infinity && last && hasState(last.ratio) && !gaussRatio(last.ratio),
    jet: (layer, context) =>
      balanceWeights(layer, chain, support, regions, {
        blockSums: (ratio) => withinLimit(cachedSums(layer, ratio)),
        tailSums: support.top < Infinity ? undefined : (blockSums) => tailJets(layer, context, blockSums, chain, last),
      }),
  });
}
