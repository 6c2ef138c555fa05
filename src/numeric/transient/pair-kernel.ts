// Uniformization of any network in pairs of doubles: a head of 26 bits, whose products are exact, and the rest.
import { Rational } from '../../../exact/arithmetic/rational';
import { Ball } from '../ball';
import { doublePowerOfTwo } from '../dyadic';
import { fastBalls } from '../fast-ball';
import { doublesOf } from './law';
import type { Stretch } from './plan';
import { poissonRange, poissonWeights, toPair } from './poisson';
import type { Kernel } from './series';
import { uniformMatrix, type Columns } from './uniform-matrix';

const SPLITTER = 134_217_729;
const RATE_BITS = 80;

/** A step rounds only parts that are 2^−24 of the whole. The weights, the start, their product and the result add 6u. */
export const pairError = (steps: number, degree: number): number =>
  1.01 * (steps * (degree + 8) * (doublePowerOfTwo(-74) + degree * doublePowerOfTwo(-104)) + 6 * doublePowerOfTwo(-53));

/** Stores sum + rest, where |rest| is far below the sum, by Veltkamp's splitting. */
function store(pairs: Float64Array, index: number, sum: number, rest: number): void {
  const spread = SPLITTER * (sum + rest);
  const head = spread - (spread - (sum + rest));
  pairs[2 * index] = head;
  pairs[2 * index + 1] = sum - head + rest;
}

function multiply(
  { offsets, rows }: Columns,
  entries: Float64Array,
  source: Float64Array,
  target: Float64Array,
  low: number,
  high: number,
): void {
  for (let n = low; n <= high; n++) {
    let sum = 0;
    let rest = 0;
    for (let place = offsets[n], end = offsets[n + 1]; place < end; place++) {
      const head = source[2 * rows[place]];
      const tail = source[2 * rows[place] + 1];
      const product = entries[2 * place] * head;
      const next = sum + product;
      const part = next - sum;
      // Knuth's error-free sum, and the products that have a tail in them.
      rest +=
        sum - (next - part) + (product - part) + (entries[2 * place] * tail + entries[2 * place + 1] * (head + tail));
      sum = next;
    }
    store(target, n, sum, rest);
  }
}

export function pairKernel({ network, start, duration, goal }: Stretch): Kernel {
  const matrix = uniformMatrix(network, RATE_BITS);
  const mean = Rational.of(matrix.total, matrix.scale).multiply(duration);
  const counts = poissonRange(mean.toNumber(), goal.bits + 5);
  const weights = poissonWeights(mean, counts);
  const total = fastBalls.fromInteger(matrix.total);
  const entries = new Float64Array(2 * matrix.entries.length);
  matrix.entries.forEach((entry, place) => {
    store(entries, place, ...toPair(fastBalls.divide(fastBalls.fromInteger(entry), total)));
  });
  const source = doublesOf(start);
  const offset = start.first - network.first;
  let [current, spare] = [new Float64Array(2 * network.size), new Float64Array(2 * network.size)];

  return {
    counts,
    relative: Ball.exactly(pairError(counts[1], matrix.degree)),
    cost: (4 * matrix.entries.length) / network.size,
    step(low, high) {
      multiply(matrix, entries, current, spare, low, high);
      [current, spare] = [spare, current];
    },
    inject(count) {
      const weight = weights[count - counts[0]];
      for (let i = 0, n = offset; i < source.length; i++, n++) {
        const product = weight * source[i];
        const sum = current[2 * n] + product;
        const part = sum - product;
        store(current, n, sum, product - (sum - part) + (current[2 * n] - part) + current[2 * n + 1]);
      }
    },
    drop(state, bits) {
      if (current[2 * state] > doublePowerOfTwo(-bits - 1)) return false;
      current[2 * state] = current[2 * state + 1] = spare[2 * state] = spare[2 * state + 1] = 0;
      return true;
    },
    // Underflow may leave a pair just below 0.
    read: (low, high) =>
      new Float64Array(high - low + 1).map((_, i) => Math.max(current[2 * (low + i)] + current[2 * (low + i) + 1], 0)),
  };
}
