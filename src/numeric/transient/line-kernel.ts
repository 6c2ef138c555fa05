// Uniformization of a birth-death chain in plain doubles.
import { Ball } from '../ball';
import { doublePowerOfTwo } from '../dyadic';
import { doublesOf } from './law';
import { lineOf } from './line';
import type { Stretch } from './plan';
import { poissonRange, poissonWeights } from './poisson';
import type { Kernel } from './series';
import { workspace } from './step';

const UNIT = doublePowerOfTwo(-53);
/** It keeps the uniform rate above every true exit rate, and so the diagonal positive. */
const HEADROOM = 1 + doublePowerOfTwo(-30);

/**
 * With rates off by ι, a step multiplies each path by 1 ± (ι + 4u), the diagonal is off by ι + 2u, and each injection
 * adds u. The weights, the start and their product add 5u once.
 */
export const lineError = (error: number, steps: number, injections: number): number =>
  1.01 * (steps * (2 * error + 6 * UNIT) + (injections + 5) * UNIT);

export function lineKernel({ network, profile, start, duration, goal }: Stretch): Kernel {
  const { size } = network;
  const { birth, death } = lineOf(network);
  const rate = profile.exitRate * HEADROOM;
  const mean = Ball.exactly(rate).toRationals()[0].multiply(duration);
  const counts = poissonRange(mean.toNumber(), goal.bits + 5);
  const weights = poissonWeights(mean, counts);

  // Six rows, with zeros between them for the neighbours of the end states.
  const stride = 2 * Math.ceil(size / 2) + 2;
  const { heap, step, addMultiple } = workspace(6 * stride + 2);
  const [rise, stay, fall, source, ...vectors] = [0, 1, 2, 3, 4, 5].map((row) => 2 + row * stride);
  let [current, spare] = vectors;
  for (let n = 0; n < size; n++) {
    heap[rise + n + 1] = birth[n] / rate;
    heap[fall + n - 1] = death[n] / rate;
    heap[stay + n] = 1 - (birth[n] + death[n]) / rate;
  }
  const offset = start.first - network.first;
  heap.set(doublesOf(start), source);

  return {
    counts,
    relative: Ball.exactly(lineError(network.error, counts[1], weights.length)),
    cost: 1,
    step(low, high) {
      const target = spare;
      step(target + low, current + low, rise + low, stay + low, fall + low, high - low + 1);
      spare = current;
      current = target;
    },
    inject: (count) => addMultiple(current + offset, source, weights[count - counts[0]], start.values.length),
    drop(state, bits) {
      if (heap[current + state] > doublePowerOfTwo(-bits)) return false;
      heap[current + state] = heap[spare + state] = 0;
      return true;
    },
    read: (low, high) => heap.slice(current + low, current + high + 1),
  };
}
