// Polynomials in one variable over any ring, lowest degree first. Results have no leading zero, so 0 is [].
import { spend } from '../budget';
import { undefinedValue } from '../errors';
import type { Field, Ring } from './field';

export type Polynomial<T> = readonly T[];

/** Drops the leading zeros. */
export function trimPolynomial<T>(ring: Ring<T>, polynomial: Polynomial<T>): T[] {
  let length = polynomial.length;
  while (length > 0 && ring.isZero(polynomial[length - 1])) length--;
  return polynomial.slice(0, length);
}

export function addPolynomials<T>(ring: Ring<T>, left: Polynomial<T>, right: Polynomial<T>): T[] {
  const [longer, shorter] = left.length < right.length ? [right, left] : [left, right];
  const sum = longer.map((value, degree) => (degree < shorter.length ? ring.add(value, shorter[degree]) : value));
  return trimPolynomial(ring, sum);
}

export function subtractPolynomials<T>(ring: Ring<T>, left: Polynomial<T>, right: Polynomial<T>): T[] {
  const negated = right.map((value) => ring.negate(value));
  return addPolynomials(ring, left, negated);
}

export function scalePolynomial<T>(ring: Ring<T>, polynomial: Polynomial<T>, factor: T): T[] {
  const scaled = polynomial.map((value) => ring.multiply(value, factor));
  return trimPolynomial(ring, scaled);
}

/** The first `length` coefficients of the product, zeros included. */
export function multiplySeries<T>(ring: Ring<T>, left: Polynomial<T>, right: Polynomial<T>, length: number): T[] {
  const product = new Array<T>(length).fill(ring.zero);
  for (let i = 0; i < Math.min(left.length, length); i++) {
    if (ring.isZero(left[i])) continue;
    const count = Math.min(right.length, length - i);
    spend(20 * count);
    for (let j = 0; j < count; j++) product[i + j] = ring.add(product[i + j], ring.multiply(left[i], right[j]));
  }
  return product;
}

/** The first `length` coefficients of the quotient, zeros included. The divisor's constant term is not 0. */
export function divideSeries<T>(field: Field<T>, dividend: Polynomial<T>, divisor: Polynomial<T>, length: number): T[] {
  const quotient: T[] = [];
  for (let k = 0; k < length; k++) {
    let rest = dividend[k] ?? field.zero;
    const count = Math.min(k, divisor.length - 1);
    spend(20 * count);
    for (let j = 1; j <= count; j++) rest = field.subtract(rest, field.multiply(divisor[j], quotient[k - j]));
    quotient.push(field.divide(rest, divisor[0] ?? field.zero));
  }
  return quotient;
}

export const multiplyPolynomials = <T>(ring: Ring<T>, left: Polynomial<T>, right: Polynomial<T>): T[] =>
  trimPolynomial(ring, multiplySeries(ring, left, right, Math.max(left.length + right.length - 1, 0)));

export function dividePolynomials<T>(
  field: Field<T>,
  dividend: Polynomial<T>,
  by: Polynomial<T>,
): { quotient: T[]; remainder: T[] } {
  const divisor = trimPolynomial(field, by);
  const degree = divisor.length - 1;
  if (degree < 0) throw undefinedValue('division by zero');
  const rest = trimPolynomial(field, dividend);
  const quotient = new Array<T>(Math.max(rest.length - degree, 0));
  for (let i = quotient.length - 1; i >= 0; i--) {
    quotient[i] = field.divide(rest[i + degree], divisor[degree]);
    spend(20 * degree);
    for (let j = 0; j < degree; j++) rest[i + j] = field.subtract(rest[i + j], field.multiply(quotient[i], divisor[j]));
  }
  return { quotient, remainder: trimPolynomial(field, rest.slice(0, degree)) };
}

/** The polynomial divided by its leading coefficient. */
export function monic<T>(field: Field<T>, polynomial: Polynomial<T>): T[] {
  const trimmed = trimPolynomial(field, polynomial);
  return trimmed.map((value) => field.divide(value, trimmed[trimmed.length - 1]));
}

/** The inverse of `value` modulo a polynomial that is prime to it, by the extended Euclidean algorithm. */
export function invertModulo<T>(field: Field<T>, value: Polynomial<T>, modulus: Polynomial<T>): T[] {
  let [larger, smaller] = [trimPolynomial(field, modulus), dividePolynomials(field, value, modulus).remainder];
  let [previous, current]: T[][] = [[], [field.one]];
  while (smaller.length > 1) {
    const { quotient, remainder } = dividePolynomials(field, larger, smaller);
    const next = subtractPolynomials(field, previous, multiplyPolynomials(field, quotient, current));
    [larger, smaller, previous, current] = [smaller, remainder, current, next];
  }
  return scalePolynomial(field, current, field.divide(field.one, smaller[0] ?? field.zero));
}

export function derivative<T>(ring: Ring<T>, polynomial: Polynomial<T>): T[] {
  const lowered = polynomial.slice(1).map((value, degree) => ring.multiply(value, ring.fromInteger(degree + 1)));
  return trimPolynomial(ring, lowered);
}

export const evaluatePolynomial = <T>(ring: Ring<T>, polynomial: Polynomial<T>, point: T): T =>
  polynomial.reduceRight((total, value) => ring.add(ring.multiply(total, point), value), ring.zero);

/** p(x + offset), by repeated synthetic division. */
export function shiftPolynomial<T>(ring: Ring<T>, polynomial: Polynomial<T>, offset: T): T[] {
  const shifted = trimPolynomial(ring, polynomial);
  for (let done = 0; done < shifted.length - 1; done++) {
    spend(20 * shifted.length);
    for (let k = shifted.length - 2; k >= done; k--) {
      shifted[k] = ring.add(shifted[k], offset === ring.one ? shifted[k + 1] : ring.multiply(shifted[k + 1], offset));
    }
  }
  return shifted;
}

/** The ring of polynomials with coefficients in `ring`. */
export const polynomialsOver = <T>(ring: Ring<T>): Ring<Polynomial<T>> => ({
  zero: [],
  one: [ring.one],
  fromInteger: (value) => trimPolynomial(ring, [ring.fromInteger(value)]),
  add: (left, right) => addPolynomials(ring, left, right),
  subtract: (left, right) => subtractPolynomials(ring, left, right),
  multiply: (left, right) => multiplyPolynomials(ring, left, right),
  negate: (value) => value.map((coefficient) => ring.negate(coefficient)),
  isZero: (value) => value.every((coefficient) => ring.isZero(coefficient)),
});
