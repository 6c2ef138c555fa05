import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Rational } from '../../exact/arithmetic/rational';
import { correctDigits, createJudge, readWritten, toBounds, type Tolerance } from '../../src/verify/judge';

const judge = (value: string, lower: string, upper = lower, tolerance: Tolerance = {}) =>
  createJudge(tolerance)(readWritten(value)!, toBounds(lower, upper));
const printed = (value: string, truth: string) => judge(value, truth, truth, { asPrinted: true });
const exact = (text: string) => Rational.fromDecimal(text)!;
const decimal = (most: number) =>
  fc
    .tuple(fc.integer({ min: -most, max: most }), fc.integer({ min: -3, max: 0 }))
    .map(([digits, place]) => `${digits}e${place}`);

describe('tolerances', () => {
  test('the limit itself is inside, and the least bit more is outside', () => {
    expect(judge('1.000000001', '1')).toBe(true);
    expect(judge('1.0000000010000000000000000001', '1')).toBe(false);
    expect(judge('-0.999999999', '-1')).toBe(true);
    expect(judge('1e-300', '0')).toBe(false);
    expect(judge('1e-300', '0', '0', { atol: 1e-300 })).toBe(true);
    expect(judge('1/3', '1/3', '1/3', { rtol: 0 })).toBe(true);
  });

  test('an underflow is wrong however small the truth is', () => {
    expect(judge('0', '1e-900000000', '2e-900000000')).toBe(false);
    expect(judge('0', '1e-900000000', '2e-900000000', { atol: '1e-300' })).toBe(true);
  });

  test('a verdict holds for every point of the enclosure, and a point always gets one', () => {
    const tolerances = fc.constantFrom('0', '0.01', '0.5');
    const property = fc.property(
      decimal(30),
      fc.array(decimal(30), { minLength: 3, maxLength: 3 }),
      tolerances,
      tolerances,
      (value, points, rtol, atol) => {
        const [lower, inner, upper] = points.toSorted((a, b) => exact(a).compare(exact(b)));
        const allowed = exact(inner).absolute().multiply(exact(rtol)).add(exact(atol));
        const isRight = exact(value).subtract(exact(inner)).absolute().compare(allowed) <= 0;
        expect(judge(value, inner, inner, { rtol, atol })).toBe(isRight);
        expect([isRight, undefined]).toContain(judge(value, lower, upper, { rtol, atol }));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.each([{ rtol: -1 }, { rtol: 1 }, { rtol: 'tight' }, { atol: NaN }])('%o is refused', (tolerance) => {
    expect(() => createJudge(tolerance)).toThrow(/tol must be/);
  });
});

describe('as printed', () => {
  test('accepts just the truths that round or cut to the value', () => {
    const property = fc.property(
      fc.integer({ min: -5, max: 5 }),
      fc.integer({ min: -70, max: 70 }),
      (tenths, hundredths) => {
        const isRight = Math.trunc(hundredths / 10) === tenths || Math.abs(hundredths - 10 * tenths) <= 5;
        expect(printed((tenths / 10).toFixed(1), `${hundredths}/100`)).toBe(isRight);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });

  test('counts trailing zeros and the exponent', () => {
    expect(printed('5.1', '5.16')).toBe(true);
    expect(printed('5.10', '5.16')).toBe(false);
    expect(printed('1.3e3', '1399')).toBe(true);
    expect(printed('1300', '1399')).toBe(false);
  });

  test('adds a tolerance only when one is given', () => {
    expect(printed('0.333333333335', '1/3')).toBe(false);
    expect(judge('0.333333333335', '1/3', '1/3', { asPrinted: true, rtol: 1e-9 })).toBe(true);
  });
});

test.each([
  ['1.001', '1', '1', 3, 3],
  ['1.0011', '1', '1', 2, 2],
  ['0.9999', '1', '1', 4, 4],
  ['10', '5', '5', 0, 0],
  ['-1', '1', '1', 0, 0],
  ['0.33333', '1/3', '1/3', 5, 5],
  ['1', '0.9999', '1.00001', 3, Infinity],
])('%s against [%s, %s] has from %d to %d correct digits', (value, lower, upper, fewest, most) => {
  expect(correctDigits(readWritten(value)!, toBounds(lower, upper))).toEqual({ fewest, most });
});
