// The sines and cosines that are square roots of fractions.
import { Rational } from '../../exact/arithmetic/rational';
import { multiply, sqrt } from './build';
import type { Expression } from './expression';

/** 4 cos² of 0, 1, …, 6 twelfths of π, where that is whole. */
const SQUARES = [4, undefined, 3, 2, 1, undefined, 0];

/** The sine or cosine of `multiple` × π, for the multiples of 1/4 and of 1/6. */
export function atSpecialAngle(name: 'sin' | 'cos', multiple: Rational): Expression | undefined {
  const twelfths = multiple.multiply(Rational.of(12));
  if (!twelfths.isInteger) return undefined;
  const turned = Math.abs(Number((twelfths.numerator - (name === 'sin' ? 6n : 0n)) % 24n));
  const angle = Math.min(turned, 24 - turned);
  const square = SQUARES[Math.min(angle, 12 - angle)];
  return square === undefined ? undefined : multiply(Rational.of(angle > 6 ? -1 : 1, 2), sqrt(square));
}
