// The passage from one side of the target in a birth-death chain, in each layer.
import { divideSeries } from '../../../exact/arithmetic/polynomial';
import type { Rational } from '../../../exact/arithmetic/rational';
import { commonMeasure, fractionFreeSeries } from '../../../exact/chains/fraction-free';
import {
  defectiveStep,
  type OneStepPassage,
  passageRatio,
  passageSeries,
  repeatedSeries,
} from '../../../exact/chains/passage';
import { add, asRational, isZero, subtract, toExpression } from '../../../symbolic/algebra/build';
import type { Condition, Domains, Expression } from '../../../symbolic/algebra/expression';
import { discountedRoot } from '../../../symbolic/forms/busy-period';
import { METHODS } from '../../../symbolic/forms/method-names';
import { type InitialDistribution, startingAt } from '../../chains/initial-distribution';
import { type Context, everywhere, NoMethod, type Task, type Tasks } from '../../quantity/computation';
import { withinRoom } from '../../quantity/hypothesis';
import type { Layer } from '../../quantity/layer';
import { memoize } from '../../quantity/memoize';
import type { Quantity } from '../../quantity/quantity';
import type { BirthDeathChain } from '../../rates/birth-death-chain';
import { checkZerosKnown } from '../../rates/hypotheses';
import { whenPositive } from '../../rates/when-positive';
import { constantTail, type TailRates } from '../../rates/tail';
import { boundedSeries } from './bounded-side';
import { checkFormulaSize } from './formula-size';
import { movesOn } from './moving';
import { sideIn, type TargetSide, targetSideOf } from './side';
import { constantRatio, returnTraits, uniformStep } from './tail';
import { convolution, neverEnding, type Passage, type PassageTransform } from './transform';

const METHOD = METHODS.passageRecursion;
/** Constant rates that begin farther beyond the start are bounded rather than walked to. */
const LONGEST_WALK = 100_000;

/** The coefficient k of the busy period's series has the denominator root^(2k − 1), which this unit of time clears. */
function unitBeyond(tail: TailRates, discount: Expression): Rational | undefined {
  const root = isZero(discount) ? subtract(tail.death, tail.birth) : discountedRoot(tail.birth, tail.death, discount);
  const values = [root, tail.birth, add(tail.death, discount)].flatMap((value) => asRational(value) ?? []);
  return values.length === 3 && values[0].sign !== 0 ? values[0].power(2).divide(commonMeasure(values)) : undefined;
}

function forwardConditions({ chain, target, sign, length }: TargetSide, domains: Domains): Condition[] {
  const states = (sign > 0 ? [target + 1, target + length] : [target - length, target - 1]).map(toExpression);
  const conditions = whenPositive(chain, sign > 0 ? 'death' : 'birth', states, domains);
  if (!conditions) throw new NoMethod();
  return conditions;
}

/** The series of a finite side, which may end at the constant rates `tail`. */
function finiteSeries(
  targetSide: TargetSide,
  order: number,
  discount: Expression,
  domains: Domains,
  tail?: TailRates,
): Tasks {
  const beyond = <T>(layer: Layer<T>, context: Context<T>): OneStepPassage<T> =>
    tail ? uniformStep(layer, context, tail, order, discount, domains) : defectiveStep(layer, order);
  const recursion: Task = (layer, context) => {
    const series = passageSeries(layer, sideIn(layer, context, targetSide, discount), beyond(layer, context));
    return (k) => series[k];
  };
  return {
    formula(layer, context) {
      if (isZero(discount)) context.assume(movesOn(forwardConditions(targetSide, domains)));
      const side = sideIn(layer, context, targetSide, discount);
      const scaled = { ...side, ratesAt: (distance: number) => ({ ...side.ratesAt(distance), unit: layer.one }) };
      checkFormulaSize(layer, scaled, order);
      const { numerator, denominator } = passageRatio(layer, scaled, {
        numerator: beyond(layer, context).series,
        denominator: [layer.one, ...new Array(order).fill(layer.zero)],
      });
      const series = divideSeries(layer, numerator, denominator, order + 1);
      return (k) => series[k];
    },
    exact(layer, context) {
      const side = sideIn(layer, context, targetSide, discount);
      const ends = [side.ratesAt(1), side.ratesAt(side.length)].flatMap(({ forward, backward }) => [forward, backward]);
      const unit = (tail && unitBeyond(tail, discount)) ?? commonMeasure(ends);
      return memoize(fractionFreeSeries(side, beyond(layer, context).series, unit, context.size));
    },
    enclosure: recursion,
    jet(layer, context) {
      if (isZero(discount)) context.assume(movesOn(forwardConditions(targetSide, domains)));
      return recursion(layer, context);
    },
  };
}

function infiniteSeries(targetSide: TargetSide, order: number, discount: Expression, domains: Domains): Tasks {
  if (typeof targetSide.chain.capacity !== 'number') return {};
  const tail = (order === 0 && isZero(discount) ? constantRatio : constantTail)(targetSide.chain, domains);
  if (tail && typeof tail.from !== 'number') return {};
  const length =
    typeof tail?.from === 'number' ? Math.max(targetSide.farthest, tail.from - 1 - targetSide.target) : Infinity;
  if (length <= targetSide.farthest + LONGEST_WALK) {
    return finiteSeries({ ...targetSide, length }, order, discount, domains, tail);
  }
  return {
    enclosure(layer, context) {
      const series = boundedSeries(layer, context, targetSide, order, discount);
      return (k) => series[k];
    },
  };
}

/** From a single state among the constant rates, the first steps are independent copies of one busy period. */
function throughUniformStates(
  passage: Passage<BirthDeathChain, InitialDistribution<number, Quantity>>,
  traits: Omit<PassageTransform, 'series'>,
): PassageTransform | undefined {
  const { chain, start, target, domains } = passage;
  const tail = chain.capacity === Infinity && start.size === 1 ? constantTail(chain, domains) : undefined;
  if (typeof tail?.from !== 'number') return undefined;
  const [[state, weight]] = start;
  const edge = Math.max(tail.from - 1, target);
  if (state <= edge) return undefined;
  const steps: PassageTransform = {
    ...traits,
    series: (order, discount) =>
      everywhere((layer, context) => {
        const series = repeatedSeries(
          layer,
          uniformStep(layer, context, tail, order, discount, domains).series,
          state - edge,
        );
        const share = context.take(weight);
        return (k) => layer.multiply(share, series[k]);
      }),
  };
  return edge === target ? steps : convolution(steps, oneSide({ ...passage, start: startingAt(edge) }, 1));
}

/** The starts all lie above the target (sign 1) or all below (−1). Catastrophes are not seen. */
export function oneSide(
  passage: Passage<BirthDeathChain, InitialDistribution<number, Quantity>>,
  sign: 1 | -1,
): PassageTransform {
  const { chain, target, domains } = passage;
  const targetSide = targetSideOf(passage, sign);
  const { lost, farthest, length } = targetSide;
  const reason =
    lost === undefined
      ? undefined
      : `the chain can be at or beyond state ${lost}, from where it never reaches ${target}`;
  // With a symbolic capacity, the side was found as if there were none.
  const hypotheses =
    sign > 0 && length < Infinity
      ? [withinRoom(lost === undefined || lost === passage.avoid ? target + length : lost, chain.capacity)]
      : [];
  const whyDefective = (): string | undefined => {
    if (reason) checkZerosKnown(chain, sign > 0 ? 'birth' : 'death');
    return reason;
  };
  if (farthest === 0) return neverEnding(reason ?? 'there is no start');
  if (length < Infinity) {
    const series: PassageTransform['series'] = (order, discount) => finiteSeries(targetSide, order, discount, domains);
    return { step: { method: METHOD }, hypotheses, isPossible: true, whyDefective, series };
  }
  const traits = {
    step: { method: METHOD },
    isPossible: true,
    ...(chain.capacity === Infinity ? returnTraits(chain, domains) : { whyDefective: () => undefined }),
  };
  return (
    throughUniformStates(passage, traits) ?? {
      ...traits,
      series: (order, discount) => infiniteSeries(targetSide, order, discount, domains),
    }
  );
}
