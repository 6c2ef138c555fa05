import type { Ring } from './field';

export const integers: Ring<bigint> = {
  zero: 0n,
  one: 1n,
  fromInteger: (value) => BigInt(value),
  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  negate: (value) => -value,
  isZero: (value) => value === 0n,
};

export const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

/** The number of bits of |value|; 0 for 0. */
export function bitLength(value: bigint): number {
  const digits = absolute(value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

export function factorial(value: number): bigint {
  const product = (low: number, high: number): bigint => {
    if (low >= high) return low === high ? BigInt(low) : 1n;
    const middle = Math.floor((low + high) / 2);
    return product(low, middle) * product(middle + 1, high);
  };
  return product(1, value);
}

/** 0 when `chosen` lies outside 0..total. */
export function binomial(total: number, chosen: number): bigint {
  if (chosen < 0 || chosen > total) return 0n;
  let result = 1n;
  for (let step = 1; step <= Math.min(chosen, total - chosen); step++) {
    result = (result * BigInt(total - step + 1)) / BigInt(step);
  }
  return result;
}

/** The floor of the root of a value ≥ 0, by Newton's iteration from above. */
export function integerRoot(value: bigint, degree: number): bigint {
  if (value < 2n) return value;
  const bits = bitLength(value);
  if (bits <= degree) return 1n;
  const order = BigInt(degree);
  let root = 1n << BigInt(Math.ceil(bits / degree));
  for (;;) {
    const next = ((order - 1n) * root + value / root ** (order - 1n)) / order;
    if (next >= root) return root;
    root = next;
  }
}
