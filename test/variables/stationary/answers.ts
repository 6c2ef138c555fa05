import { expect } from 'vitest';
import { Rational } from '../../../exact/arithmetic/rational';
import { solve } from '../../../src/solve';

/** The answer for a statistic of the stationary law. */
export const ask = (model: unknown, statistic: string, at?: unknown, more: object = {}): any =>
  solve({ model, variable: 'stationary', statistic, ...(at !== undefined && { at }), ...more } as any);

export function exactValue(answer: any): Rational {
  expect(answer).toMatchObject({ kind: 'exact' });
  const [top, bottom = '1'] = answer.value.split('/');
  return Rational.of(BigInt(top), BigInt(bottom));
}

export function expectEnclosed(answer: any, truth: Rational): void {
  expect(answer).toMatchObject({ kind: 'enclosure' });
  expect(Rational.fromDecimal(answer.lower)!.compare(truth)).toBeLessThanOrEqual(0);
  expect(Rational.fromDecimal(answer.upper)!.compare(truth)).toBeGreaterThanOrEqual(0);
}

/** Two answers of at least 10 digits, or exact, that are about one value. */
export function expectSame(answer: any, other: any): void {
  const [value, truth] = [answer, other].map((each) =>
    typeof each === 'number' ? each : each.kind === 'enclosure' ? Number(each.value) : exactValue(each).toNumber(),
  );
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(1e-9 * Math.abs(truth));
}
