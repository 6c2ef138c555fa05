import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Rational } from '../../exact/arithmetic/rational';
import { Ball, balls } from '../../src/numeric/ball';
import { meetsDigits, toDecimals } from '../../src/numeric/decimal';
import { encloseText } from './holds';

const TEN = Rational.of(10);
const field = balls(400);

it('prints ends that hold the ball and the value, as close as the digits say', () => {
  const mantissa = fc.oneof(
    fc.bigInt(1n, 10n ** 30n),
    fc.integer({ min: 1, max: 30 }).map((n) => 10n ** BigInt(n) - 1n),
  );
  const sizes = [fc.integer({ min: -400, max: 400 }), fc.integer({ min: 1, max: 40 }), fc.integer({ min: 0, max: 74 })];
  const property = fc.property(
    mantissa,
    fc.tuple(...sizes),
    fc.boolean(),
    fc.boolean(),
    (whole, [shift, digits, share], isNegative, absolute) => {
      const start = Rational.of(isNegative ? -whole : whole).multiply(TEN.power(absolute ? (shift % 20) - 30 : shift));
      const unit = TEN.power(-digits).multiply(absolute ? Rational.ONE : start.absolute());
      const end = start.add(unit.multiply(Rational.of(isNegative ? -share : share, 100)));
      const ball = field.fromRational(start).hull(field.fromRational(end));
      expect(meetsDigits(ball, digits, absolute)).toBe(true);
      const printed = toDecimals(ball, digits, absolute);
      const [lower, value, upper] = [printed.lower, printed.value, printed.upper].map((text) =>
        Rational.fromDecimal(text)!,
      );
      for (const inside of [start, end, value])
        expect(lower.compare(inside) <= 0 && inside.compare(upper) <= 0).toBe(true);
      expect(upper.subtract(lower).compare(unit)).toBeLessThanOrEqual(0);
      if (!absolute)
        expect(upper.subtract(lower).compare(value.absolute().multiply(TEN.power(-digits)))).toBeLessThanOrEqual(0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('tells when a ball is too wide', () => {
  expect(meetsDigits(Ball.between(1, 1.00008), 4)).toBe(false);
  expect(meetsDigits(Ball.between(0, 1e-30), 4)).toBe(false);
  expect(meetsDigits(Ball.between(0, 1e-30), 4, true)).toBe(true);
  expect(meetsDigits(Ball.UNBOUNDED, 1, true)).toBe(false);
  expect(meetsDigits(Ball.ZERO, 1000)).toBe(true);
});

it('prints exact values and huge exponents', () => {
  expect(toDecimals(Ball.exactly(90000), 6)).toEqual({ lower: '90000', upper: '90000', value: '90000.00' });
  expect(toDecimals(Ball.ZERO, 6)).toEqual({ lower: '0', upper: '0', value: '0' });
  expect(toDecimals(encloseText('exp(-10^12)', 60), 10).value).toBe('5.5997978423e-434294481904');
});
