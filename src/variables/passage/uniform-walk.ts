// Passages between symbolic states where the rates do not vary, to any order.
import { divideSeries, multiplySeries } from '../../../exact/arithmetic/polynomial';
import { balancedSolution, type BoundedWalk, driftingSolution } from '../../../exact/chains/bounded-walk';
import { normalizedPower } from '../../../exact/chains/passage';
import { condition, divide, isZero, power, subtract, toExpression, ZERO } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import type { RationalFunction } from '../../../symbolic/algebra/rational-function';
import { tidy } from '../../../symbolic/algebra/tidy';
import { boundedWalkTransform, characteristicRoots } from '../../../symbolic/forms/bounded-walk';
import { busyPeriodTransform } from '../../../symbolic/forms/busy-period';
import { METHODS } from '../../../symbolic/forms/method-names';
import { namedRoots } from '../../../symbolic/forms/notation';
import { type Context, NoMethod } from '../../quantity/computation';
import { conditionsIn, type Hypothesis } from '../../quantity/hypothesis';
import type { Layer } from '../../quantity/layer';
import type { FormulaLayer } from '../../quantity/layers';
import { memoize } from '../../quantity/memoize';
import type { Quantity } from '../../quantity/quantity';
import { compose } from '../../quantity/routes';
import { conditionKey, truthOf } from '../../quantity/truth';
import { constantTail, type TailRates } from '../../rates/tail';
import { birthAt } from '../../rates/values';
import type { RandomVariable } from '../statistics/random-variable';
import {
  betweenConditions,
  type BirthDeathPassage,
  bySide,
  differsFromTarget,
  finiteOnlyIf,
  goesUp,
  onOneSide,
  type Orientation,
  ratesOnSide,
  signsOf,
} from './birth-death-passage';
import { fromTransform } from './from-transform';
import { returnTraits, uniformStep } from './tail';
import type { PassageTransform } from './transform';

const METHOD = METHODS.constantRates;

export interface HomogeneousWalk {
  readonly tail: TailRates;
  readonly forward: Expression;
  readonly backward: Expression;
  readonly steps: Expression;
  /** The distances of the start and the target from the other boundary, which reflects or is avoided. Absent without one. */
  readonly places?: readonly [Expression, Expression];
  readonly reflects: boolean;
}

/** The passage from one side as a walk; undefined unless the rates are constant there. */
export function walkOf(passage: BirthDeathPassage, sign: Orientation): HomogeneousWalk | undefined {
  const { chain, from, to, avoid, domains } = passage;
  const tail = ratesOnSide(passage, sign, constantTail);
  if (!tail || isZero(tail.death)) return undefined;
  if (sign < 0 && !avoid && !truthOf(condition(birthAt(chain, 0), '=', tail.birth), domains)) return undefined;
  const boundary = avoid ?? (sign < 0 ? ZERO : chain.capacity === Infinity ? undefined : toExpression(chain.capacity));
  const between = (low: Expression, high: Expression): Expression =>
    tidy(sign > 0 ? subtract(high, low) : subtract(low, high));
  const [forward, backward] = sign > 0 ? [tail.death, tail.birth] : [tail.birth, tail.death];
  const places = boundary && ([between(from, boundary), between(to, boundary)] as const);
  const steps = between(to, from);
  // Without births only the plain way down is a walk, and for a number of steps the recursion writes it better.
  if (isZero(tail.birth) && (places || steps.kind === 'number')) return undefined;
  return { tail, forward, backward, steps, places, reflects: !avoid };
}

const walkIn = <T>(layer: Layer<T>, { forward, backward, reflects }: HomogeneousWalk): BoundedWalk<T> => ({
  forward: layer.lift(forward),
  backward: layer.lift(backward),
  reflects,
});

/** E[T^k; T < ∞]/k! for k = 0..order. */
function walkSeries(
  layer: FormulaLayer,
  context: Context<RationalFunction>,
  walk: HomogeneousWalk,
  order: number,
): RationalFunction[] {
  const { tail, places, steps } = walk;
  if (!places) {
    const { series } = uniformStep(layer, context, tail, order, ZERO, layer.domains);
    const chance = layer.lift(power(layer.present(series[0]), steps));
    return multiplySeries(layer, normalizedPower(layer, series, layer.lift(steps)), [chance], order + 1);
  }
  const isBalanced = context.decide(condition(tail.birth, '=', tail.death));
  const [rates, ratio] = [walkIn(layer, walk), tidy(divide(walk.backward, walk.forward))];
  const [start, target] = places.map((place) =>
    isBalanced
      ? balancedSolution(layer, rates, layer.lift(place), order)
      : driftingSolution(layer, rates, layer.lift(place), layer.lift(power(ratio, place)), order),
  );
  return divideSeries(layer, start, target, order + 1);
}

/** Undefined unless the rates are constant on every side that the start may lie on. */
function uniformWalk(passage: BirthDeathPassage): PassageTransform | undefined {
  const signs = signsOf(passage);
  const walks = signs.flatMap((sign) => walkOf(passage, sign) ?? []);
  if (walks.length < signs.length) return undefined;
  const traits = walks[0].places ? undefined : returnTraits(passage.chain, passage.domains);
  const walkFor = ({ decide, assume }: Context<RationalFunction>, order: number): HomogeneousWalk => {
    if (walks.length === 1) return walks[0];
    if (order === 0 || !(traits?.whyDefective() ?? traits?.divergence?.(order)))
      return walks[decide(goesUp(passage)) ? 1 : 0];
    // The way down has no finite moment.
    assume(...onOneSide([condition(passage.from, '<=', passage.to)]));
    return walks[1];
  };
  return {
    step: { method: METHOD },
    isPossible: true,
    ...((walks.length === 1 && traits) || { whyDefective: () => undefined }),
    series: (order, discount) => ({
      formula(layer, context) {
        if (!isZero(discount)) throw new NoMethod();
        context.assume(...onOneSide(betweenConditions(passage)));
        const series = walkSeries(layer, context, walkFor(context, order), order);
        return (k) => series[k];
      },
      // At equal rates the value is short however many states there are.
      exact(layer, { decide }) {
        const [{ tail, places }] = walks;
        if (!places || !isZero(discount) || !decide(condition(tail.birth, '=', tail.death))) throw new NoMethod();
        const [start, target] = places.map((place) =>
          balancedSolution(layer, walkIn(layer, walks[0]), layer.lift(place), order),
        );
        const series = divideSeries(layer, start, target, order + 1);
        return (k) => series[k];
      },
    }),
  };
}

/** With no boundary above, only the way down needs λ < μ. So where the start may lie on either side, that is a case. */
function momentsEitherWay(passage: BirthDeathPassage): RandomVariable | undefined {
  const down = signsOf(passage).length > 1 ? walkOf(passage, 1) : undefined;
  const stable = down && !down.places && condition(down.tail.birth, '<', down.tail.death);
  if (!stable || truthOf(stable, passage.domains) !== undefined) return undefined;
  const timeOn = memoize((side: Orientation) => walkTime({ ...passage, side }));
  const eitherWay = (of: (time: RandomVariable) => Quantity | undefined): Quantity =>
    bySide(passage, (sign) => {
      const found = of(timeOn(sign))?.formula?.();
      if (!found || sign < 0) return found;
      const isOther = (assumed: Hypothesis): boolean =>
        conditionsIn([assumed]).map(conditionKey).join() !== conditionKey(stable);
      return { ...found, value: finiteOnlyIf(stable, found.value), hypotheses: found.hypotheses?.filter(isOther) };
    });
  return {
    variance: () => eitherWay((time) => time.variance?.()),
    moments: (order) => Array.from({ length: order }, (_, index) => eitherWay((time) => time.moments?.(order)[index])),
  };
}

/** The statistics of the passage time that have a closed form where the rates do not vary. */
export function walkTime(passage: BirthDeathPassage): RandomVariable {
  const series = uniformWalk(passage);
  const time =
    series &&
    fromTransform(series, passage.domains, passage.avoid && 'the start is avoided', [
      differsFromTarget(subtract(passage.from, passage.to)),
    ]);
  const laplace = (at: Expression): Quantity => {
    const joint = bySide(passage, (sign) => {
      const walk = walkOf(passage, sign);
      if (!walk) return undefined;
      const { tail, steps, places } = walk;
      return {
        value: places ? boundedWalkTransform(walk, places, at) : busyPeriodTransform({ ...tail, steps }, at),
        step: { method: METHOD, parts: places && (() => namedRoots(characteristicRoots(walk, at))) },
      };
    });
    return passage.avoid ? compose([joint, time?.probability() ?? {}], divide) : joint;
  };
  return {
    ...time,
    ...(time && momentsEitherWay(passage)),
    laplace: (at) => (isZero(at) ? (time?.laplace(at) ?? {}) : laplace(at)),
  };
}
