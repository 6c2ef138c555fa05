import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { powerOf } from '../../exact/arithmetic/field';
import { Rational, rationals } from '../../exact/arithmetic/rational';
import { Ball, balls, type BallField } from '../../src/numeric/ball';
import { fastBalls } from '../../src/numeric/fast-ball';
import { holds } from './holds';

const operations = ['add', 'subtract', 'multiply', 'divide'] as const;
const TWO = Rational.of(2);

const fraction = fc
  .tuple(
    fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-(2n ** 130n), 2n ** 130n)),
    fc.oneof(fc.constant(1n), fc.bigInt(1n, 2n ** 70n)),
    fc.oneof(fc.constant(0), fc.integer({ min: -700, max: 700 })),
  )
  .map(([top, bottom, shift]) => Rational.of(top, bottom).multiply(TWO.power(shift)));

/** The ends of a point or of an interval of any width. */
const ends = fc
  .tuple(fraction, fc.option(fraction, { freq: 2 }))
  .map(([first, gap]) => [first, first.add(gap ?? Rational.ZERO)]);

function checkContainment<T>(field: BallField<T>, left: Rational[], right: Rational[]): void {
  const [x, y] = [left, right].map(([a, b]) => field.hull(field.fromRational(a), field.fromRational(b)));
  for (const [a, b] of left.flatMap((a) => right.map((b) => [a, b]))) {
    const expected: [T, Rational][] = [
      [field.negate(x), a.negate()],
      [field.min(x, y), a.compare(b) < 0 ? a : b],
      [field.max(x, y), a.compare(b) < 0 ? b : a],
    ];
    for (const name of operations) {
      const result = field[name](x, y);
      if (field.toBall(result).isBounded) expected.push([result, rationals[name](a, b)]);
      else expect([name, field.sign(y) || undefined]).toEqual(['divide', undefined]);
    }
    for (const [result, truth] of expected) {
      expect(holds(field.toBall(result), truth)).toBe(true);
      expect([undefined, truth.sign]).toContain(field.sign(result));
    }
  }
}

const fields: [string, BallField<any>, number][] = [
  ['2 bits', balls(2), -4],
  ['9 bits', balls(9), 5],
  ['64 bits', balls(64), 60],
  ['700 bits', balls(700), 696],
  ['doubles', fastBalls, 94],
];

describe.each(fields)('balls of %s', (_, field, bits) => {
  it('hold the result for the ends of any two intervals', () => {
    fc.assert(
      fc.property(ends, ends, (left, right) => checkContainment(field, left, right)),
      { seed: 1, numRuns: 120 },
    );
  });

  it('lose only the last bits where nothing cancels', () => {
    const positive = fraction.filter(({ sign }) => sign !== 0).map((value) => value.absolute());
    const property = fc.property(positive, positive, fc.constantFrom('add', 'multiply', 'divide'), (a, b, name) => {
      expect(field.toBall(field[name](field.fromRational(a), field.fromRational(b))).accuracy).toBeGreaterThan(bits);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  it('keep small whole numbers and zeros exact', () => {
    const [two, three] = [2, 3].map(field.fromInteger);
    expect(field.isZero(field.subtract(field.divide(field.multiply(two, three), three), two))).toBe(true);
    expect(field.isZero(field.multiply(field.zero, field.fromRational(Rational.of(1, 3))))).toBe(true);
  });

  it('divide by a ball that holds 0 without throwing', () => {
    const unbounded = field.divide(field.one, field.hull(field.zero, field.one));
    const huge = powerOf(field, field.fromInteger(2), 5000);
    expect(field.toBall(field.add(huge, unbounded)).isBounded).toBe(false);
  });
});

describe.each(fields.slice(2))('long recursions in %s', (_, field, bits) => {
  it('keep [0, x] non-negative and let it contract', () => {
    const [third, half] = [3, 2].map((n) => field.fromRational(Rational.of(1, n)));
    let [wide, limit] = [field.hull(field.zero, field.one), field.hull(field.zero, field.fromInteger(1000))];
    for (let step = 0; step < 2000; step++) {
      wide = field.divide(field.add(field.multiply(wide, wide), wide), field.add(field.one, third));
      wide = field.multiply(wide, half);
      limit = field.add(field.multiply(limit, third), field.one);
    }
    expect(field.toBall(wide).isNonNegative).toBe(true);
    expect(field.toBall(wide).log2).toBeLessThan(-2000);
    expect(holds(field.toBall(limit), Rational.of(3, 2))).toBe(true);
    expect(field.toBall(limit).accuracy).toBeGreaterThan(bits - 2);
  });

  it('run far outside the range of doubles', () => {
    const large = powerOf(field, field.fromInteger(10), 10 ** 12);
    const small = powerOf(field, field.fromRational(Rational.of(1, 10)), 10 ** 12);
    expect(field.toBall(large).log2 / Math.log2(10)).toBeCloseTo(1e12, 1);
    expect(holds(field.toBall(field.multiply(large, small)), Rational.ONE)).toBe(true);
  });

  it('never wrap past the largest exponent', () => {
    let [large, small] = [field.fromInteger(2), field.fromRational(Rational.of(1, 2))];
    for (let step = 0; step < 80; step++) [large, small] = [field.multiply(large, large), field.multiply(small, small)];
    expect(field.toBall(large).isBounded).toBe(false);
    expect(field.toBall(small).contains(Ball.ZERO) && field.toBall(small).log2 < -1e15).toBe(true);
    expect(field.isZero(small)).toBe(false);
  });
});

describe('conversions', () => {
  it('take every double exactly and give it back', () => {
    const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(Ball.exactly(value).toDoubles()).toEqual([value + 0, value + 0]);
      expect(fastBalls.toBall(fastBalls.fromDouble(value)).toDoubles()).toEqual([value + 0, value + 0]);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  it('round outward to doubles, also outside their range', () => {
    expect(balls(200).fromRational(Rational.of(1, 10)).toDoubles()).toEqual([0.09999999999999999, 0.1]);
    expect(Ball.ONE.scale(-5000).toDoubles()).toEqual([0, Number.MIN_VALUE]);
    expect(Ball.ONE.scale(5000).toDoubles()).toEqual([Number.MAX_VALUE, Infinity]);
  });

  it('decide containment of a fraction as fractions do', () => {
    const property = fc.property(fraction, fraction, fc.integer({ min: 2, max: 80 }), (a, b, precision) => {
      const ball = balls(precision).fromRational(a);
      const near = a.add(a.multiply(Rational.of(b.sign)).multiply(TWO.power(-precision)));
      expect(ball.contains(near)).toBe(holds(ball, near));
    });
    fc.assert(property, { seed: 4 });
  });
});
