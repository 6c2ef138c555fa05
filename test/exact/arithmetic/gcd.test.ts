import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gcd } from '../../../exact/arithmetic/gcd';
import { bitLength, integerRoot } from '../../../exact/arithmetic/integer';

const upTo = (bits: number) => fc.bigInt(-(1n << BigInt(bits)), 1n << BigInt(bits));
const anySize = fc.constantFrom(3, 53, 64, 200, 1100, 5000).chain(upTo);

function euclid(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return left < 0n ? -left : left;
}

describe('gcd', () => {
  it('agrees with Euclid at every size', () => {
    fc.assert(
      fc.property(anySize, anySize, anySize, (a, b, c) => gcd(a * c, b * c) === euclid(a * c, b * c)),
      { seed: 1, numRuns: 200 },
    );
  });

  it('finds gcd(2^a − 1, 2^b − 1) and gcd(3^a − 1, 3^b − 1) for long numbers', () => {
    for (const base of [2n, 3n]) expect(gcd(base ** 91_000n - 1n, base ** 65_130n - 1n)).toBe(base ** 130n - 1n);
    expect(gcd(7n ** 30_000n * 11n ** 900n, 5n ** 36_000n * 11n ** 1000n)).toBe(11n ** 900n);
  });
});

describe('whole numbers', () => {
  it('counts bits on both sides of each power of two', () => {
    for (const bits of [1, 31, 32, 33, 53, 54, 64, 999, 1000, 1001, 1024, 2000, 2001, 70_000]) {
      expect(bitLength((1n << BigInt(bits)) - 1n)).toBe(bits);
      expect(bitLength(-(1n << BigInt(bits)))).toBe(bits + 1);
      expect(bitLength(1n << BigInt(bits), bits + 1)).toBe(bits + 1);
    }
    expect(bitLength(0n)).toBe(0);
  });

  it('takes the floor of a root', () => {
    fc.assert(
      fc.property(anySize, fc.integer({ min: 1, max: 9 }), (signed, degree) => {
        const value = signed < 0n ? -signed : signed;
        const root = integerRoot(value, degree);
        return root ** BigInt(degree) <= value && (root + 1n) ** BigInt(degree) > value;
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});
