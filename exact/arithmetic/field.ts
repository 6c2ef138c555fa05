import type { Rational } from './rational';

/** What a fraction-free kernel needs. */
export interface Ring<T> {
  readonly zero: T;
  readonly one: T;
  fromInteger(value: number | bigint): T;
  add(left: T, right: T): T;
  subtract(left: T, right: T): T;
  multiply(left: T, right: T): T;
  negate(value: T): T;
  /** True only when the value is proved to be 0. */
  isZero(value: T): boolean;
}

/** The arithmetic that a recursion runs over: rationals, rational functions or balls. */
export interface Field<T> extends Ring<T> {
  fromRational(value: Rational): T;
  divide(left: T, right: T): T;
}

export const sumOf = <T>(ring: Ring<T>, terms: readonly T[]): T =>
  terms.reduce((total, term) => ring.add(total, term), ring.zero);

export const productOf = <T>(ring: Ring<T>, factors: readonly T[]): T =>
  factors.reduce((total, factor) => ring.multiply(total, factor), ring.one);

/** A power with a whole exponent ≥ 0, by squaring. */
export function powerOf<T>(ring: Pick<Ring<T>, 'one' | 'multiply'>, base: T, exponent: number): T {
  if (exponent <= 1) return exponent === 0 ? ring.one : base;
  const root = powerOf(ring, base, Math.floor(exponent / 2));
  const square = ring.multiply(root, root);
  return exponent % 2 === 0 ? square : ring.multiply(square, base);
}
