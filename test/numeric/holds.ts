import { expect } from 'vitest';
import { Rational } from '../../exact/arithmetic/rational';
import { balls, type Ball } from '../../src/numeric/ball';
import { enclose } from '../../src/numeric/evaluate';
import { readExpression } from '../../symbolic/syntax/read';

export const encloseText = (text: string, precision: number): Ball => enclose(readExpression(text), precision);

/** Containment, decided on fractions alone. */
export function holds(ball: Ball, value: Rational): boolean {
  const [lower, upper] = ball.toRationals();
  return lower.compare(value) <= 0 && value.compare(upper) <= 0;
}

/** The ball holds a truth that is known far more closely, and has at least this many correct bits. */
export function expectEnclosure(ball: Ball, truth: Ball, bits: number): void {
  expect(truth.accuracy).toBeGreaterThan(Math.min(ball.accuracy + 10, 150));
  expect(ball.accuracy > 140 ? ball.overlaps(truth) : ball.contains(truth)).toBe(true);
  expect(ball.accuracy).toBeGreaterThanOrEqual(bits);
}

/** The numbers that round to a decimal of 50 digits. */
export function around(decimal: string): Ball {
  const field = balls(400);
  const value = field.fromRational(Rational.fromDecimal(decimal)!);
  return field.add(value, value.scale(-160).plusOrMinus());
}
