// Finite chains given by a generator matrix or by their transitions.
import { Rational } from '../../exact/arithmetic/rational';
import { invalidInput } from '../../exact/errors';
import { add, asRational, call, condition, isZero, multiply, negate, ZERO } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { freeSymbols } from '../../symbolic/algebra/traverse';
import type { GeneratorChain, Settled, Transition } from './chain';
import { checkStateCount } from './number-sizes';
import type { Scalar } from './query';
import { shown, type Reader } from './read-scalar';
import { truthOf } from './truth';

const FIELD = 'model.generator';

/** Five significant digits, the fewest that common tools write. */
const RELATIVE_ROUNDING = Rational.of(1, 10_000);

/** Half a unit in the last place of a decimal that looks rounded: one with a fraction and three digits or more. */
function roundingOf(entry: Expression): Rational {
  const [whole, fraction] = asRational(entry)?.absolute().toDecimal()?.split('.') ?? [];
  if (!fraction || BigInt(whole + fraction) < 100n) return Rational.ZERO;
  return Rational.of(1n, 2n * 10n ** BigInt(fraction.length));
}

/** Whether the row sums to exactly 0. One that is off by more than rounding is refused. */
function isBalanced(row: readonly Expression[], state: number, reader: Reader): boolean {
  const total = row.reduce((sum, entry) => add(sum, entry), ZERO);
  if (truthOf(condition(total, '=', 0), reader.symbols)) return true;
  if (freeSymbols(total).size === 0) {
    const written = row.reduce((sum, entry) => sum.add(roundingOf(entry)), Rational.ZERO);
    const allowance = add(written, multiply(RELATIVE_ROUNDING, negate(row[state])));
    if (truthOf(condition(call('abs', total), '<=', allowance))) return false;
  }
  throw invalidInput(
    `row ${state} of the generator sums to ${shown(total)}, not 0: the diagonal is minus the sum of the row's rates`,
    FIELD,
  );
}

export function readGenerator(matrix: readonly (readonly Scalar[])[], reader: Reader): Settled<GeneratorChain> {
  const size = matrix.length;
  const transitions: Transition[] = [];
  const mended: number[] = [];
  matrix.forEach((inputs, from) => {
    if (inputs.length !== size) {
      throw invalidInput(`the generator has ${size} rows, but row ${from} has ${inputs.length} entries`, FIELD);
    }
    const row = inputs.map((input, to) => {
      if (input === 0 || input === '0') return ZERO;
      const field = `${FIELD}[${from}][${to}]`;
      if (to === from) return reader.real(input, field);
      const rate = reader.nonNegative(input, field);
      if (!isZero(rate)) transitions.push({ from, to, rate });
      return rate;
    });
    if (!isBalanced(row, from, reader)) mended.push(from);
  });
  const rows = `${mended.length === 1 ? 'row' : `${mended.length} rows, the first being row`} ${mended[0]}`;
  const notes = mended.length > 0 ? [`The diagonal was recomputed: it was off by rounding in ${rows}.`] : [];
  return { chain: { kind: 'generator', size, transitions }, notes };
}

/** Rates between the same two states add up. A loop changes nothing in continuous time. */
export function readTransitions(
  size: number,
  inputs: readonly (readonly [number, number, Scalar])[],
  reader: Reader,
): GeneratorChain {
  checkStateCount(size - 1, 'model.states');
  const merged = new Map<number, Transition>();
  inputs.forEach(([from, to, input], index) => {
    const field = `model.transitions[${index}]`;
    if (Math.max(from, to) >= size) {
      throw invalidInput(`the transition from ${from} to ${to} leaves the states 0 to ${size - 1}`, field);
    }
    const rate = reader.nonNegative(input, field);
    if (from === to || isZero(rate)) return;
    const pair = from * size + to;
    merged.set(pair, { from, to, rate: add(merged.get(pair)?.rate ?? ZERO, rate) });
  });
  return { kind: 'generator', size, transitions: [...merged.values()] };
}
