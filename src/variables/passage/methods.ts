// Picks the method for a passage, by the chain and the start.
import { sumOf } from '../../../exact/arithmetic/field';
import { undefinedValue, unsupported } from '../../../exact/errors';
import { add, isZero, toExpression } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import type { BirthDeathChain, GeneratorChain } from '../../model/chain';
import { classifyTail } from '../../model/rates/recurrence';
import { birthGrowth, constantTail } from '../../model/rates/tail';
import { birthAt, deathAt, firstZero } from '../../model/rates/values';
import { toGenerator } from '../../model/transitions';
import type { Quantity } from '../quantity';
import { joinTasks, memoize, type Lazy } from '../routes';
import { stationaryOf } from '../stationary';
import { anyChain } from './any-chain';
import { erlangPassage } from './erlang';
import { returnTraits } from './far-states';
import { oneSide } from './one-side';
import {
  either,
  instant,
  inTurn,
  startingAt,
  weightsWhere,
  type Passage,
  type Transform,
  type Weights,
} from './transform';

function onGenerator({ chain, start, target, avoid }: Passage<BirthDeathChain | GeneratorChain>): Transform {
  const ends = { isTarget: (state: number) => state === target, isAvoided: (state: number) => state === avoid };
  return anyChain(toGenerator(chain), start, { ...ends, label: (state) => state });
}

function bothSides(passage: Passage<BirthDeathChain, Weights>): Transform {
  const { start, target } = passage;
  const sides = ([1, -1] as const).flatMap((sign) => {
    const weights = weightsWhere(start, (state) => sign * (state - target) > 0);
    return weights.size > 0 ? [oneSide({ ...passage, start: weights }, sign)] : [];
  });
  const there = start.get(target);
  return either(there ? [instant(there), ...sides] : sides);
}

/**
 * rate × (mass − φ)/(discount − z): the time until a clock of that rate rings, if it does so before the step φ ends.
 * With no discount, mass = φ(0) and the quotient is the series shifted by one.
 */
function interrupted(step: Transform, rate: Expression, weights: Weights, extra?: Expression): Transform['series'] {
  return (order, given) => {
    const discount = extra ? add(given, extra) : given;
    return joinTasks([step.series(isZero(discount) ? order + 1 : order, discount)], (layer, [series], { take }) => {
      const [factor, divisor] = [layer.lift(rate), layer.lift(discount)];
      if (isZero(discount)) return (k) => layer.multiply(factor, series(k + 1));
      const quotient: Lazy<typeof factor> = memoize((k: number) =>
        layer.divide(
          layer.subtract(k === 0 ? sumOf(layer, [...weights.values()].map(take)) : quotient(k - 1), series(k)),
          divisor,
        ),
      );
      return (k) => layer.multiply(factor, quotient(k));
    });
  };
}

/** Seen in steady state, the time left on one side is the residual life of an excursion to that side. */
function fromStationary(passage: Passage<BirthDeathChain>): Transform {
  const { chain, target, avoid, domains } = passage;
  const { capacity } = chain;
  const isIrreducible =
    typeof capacity === 'number' &&
    firstZero(chain, 'death', 1, capacity) === undefined &&
    (firstZero(chain, 'birth', 0, capacity) ?? capacity) === capacity;
  if (chain.catastrophe || !isIrreducible) return onGenerator(passage);
  const traits = capacity === Infinity ? returnTraits(chain, domains) : undefined;
  const unsettled = traits?.doubt() ?? traits?.divergence?.(1);
  if (unsettled) throw undefinedValue(`there is no steady state to start from: ${unsettled}`);
  const { pmf } = stationaryOf(chain, domains);
  const chance = (state: number): Quantity => pmf?.(toExpression(state)) ?? {};
  const sides = ([1, -1] as const).flatMap((sign): Transform[] => {
    const rate = sign > 0 ? birthAt(chain, target) : deathAt(chain, target);
    const room = avoid === undefined ? 0 : sign * (avoid - target);
    if (isZero(rate) || room === 1) return [];
    if (room > 1) {
      const states = Array.from({ length: room - 1 }, (_, step) => target + sign * (step + 1));
      return [oneSide({ ...passage, start: new Map(states.map((state) => [state, chance(state)])) }, sign)];
    }
    const start = startingAt(target + sign);
    const step = oneSide({ ...passage, start }, sign);
    const residual: Transform = {
      ...step,
      doubt: () => undefined,
      divergence: (order) => step.divergence?.(order + 1),
      series: interrupted(step, rate, start),
    };
    return [inTurn(instant(chance(target)), residual)];
  });
  return either([instant(chance(target)), ...sides]);
}

/** Below the ceiling the chain is finite. From above, it comes down to the ceiling or a catastrophe strikes first. */
function withCatastrophes(passage: Passage<BirthDeathChain, Weights>, rate: Expression): Transform {
  const { chain, start, target, avoid, domains } = passage;
  const ceiling = Math.max(target, avoid ?? 0);
  const below = (weights: Weights): Transform =>
    onGenerator({ ...passage, chain: { ...chain, capacity: ceiling }, start: weights });
  const outside = weightsWhere(start, (state) => state > ceiling);
  const inside = below(weightsWhere(start, (state) => state <= ceiling));
  if (outside.size === 0) return inside;
  const calm = { ...chain, catastrophe: undefined };
  const isTame =
    chain.capacity !== Infinity ||
    constantTail(calm, domains) ||
    birthGrowth(calm) ||
    classifyTail(calm).explosive === false;
  if (!isTame)
    throw unsupported('the chain may explode before a catastrophe strikes, and what it does then is not defined');
  const descent = oneSide({ chain: calm, start: outside, target: ceiling, domains }, 1);
  const sure = { method: descent.method, doubt: () => undefined };
  const struck: Transform = { ...sure, isPossible: true, series: interrupted(descent, rate, outside, rate) };
  const spared: Transform = {
    ...sure,
    isPossible: descent.isPossible,
    series: (order, discount) => descent.series(order, add(discount, rate)),
  };
  return either([inside, inTurn(struck, below(startingAt(0))), ...(ceiling === target ? [spared] : [])]);
}

export function passageTransform(passage: Passage): Transform {
  const { chain, start } = passage;
  if (chain.kind === 'generator') return onGenerator({ ...passage, chain });
  if (chain.kind === 'erlang') return erlangPassage({ ...passage, chain });
  if (start === 'stationary') return fromStationary({ ...passage, chain });
  const given = { ...passage, chain, start };
  return chain.catastrophe ? withCatastrophes(given, chain.catastrophe) : bothSides(given);
}
