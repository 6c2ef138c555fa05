// Polynomials in one variable with whole coefficients: content, exact division, gcd and square-free parts.
import { spend } from '../budget';
import { gcd, lcm } from './gcd';
import { absolute, bitLength, integers } from './integer';
import { derivative, subtractPolynomials, trimPolynomial, type Polynomial } from './polynomial';
import type { Rational } from './rational';

export type IntegerPolynomial = Polynomial<bigint>;

export interface Repeated<T> {
  readonly factor: T;
  readonly multiplicity: number;
}

/** The gcd of the coefficients; 0 when all are 0. */
export function contentOf(coefficients: readonly bigint[]): bigint {
  let content = 0n;
  for (const value of coefficients) {
    content = gcd(value, content);
    if (content === 1n) break;
  }
  return content;
}

/** The multiple with coprime coefficients and a positive leading one. */
export function primitivePart(polynomial: IntegerPolynomial): bigint[] {
  const trimmed = trimPolynomial(integers, polynomial);
  const content = trimmed[trimmed.length - 1] < 0n ? -contentOf(trimmed) : contentOf(trimmed);
  return content === 1n ? trimmed : trimmed.map((value) => value / content);
}

/** The primitive polynomial with the same roots. */
export function clearDenominators(polynomial: Polynomial<Rational>): bigint[] {
  const scale = polynomial.reduce((common, value) => lcm(common, value.denominator), 1n);
  return primitivePart(polynomial.map((value) => value.numerator * (scale / value.denominator)));
}

/** The bits of the largest coefficient. */
export const heightBits = (coefficients: readonly bigint[]): number =>
  bitLength(coefficients.reduce((bits, value) => bits | absolute(value), 0n));

/** The quotient, when it has whole coefficients and there is no remainder. */
export function divideExactly(dividend: IntegerPolynomial, divisor: IntegerPolynomial): bigint[] | undefined {
  const degree = divisor.length - 1;
  const rest = [...dividend];
  const quotient = new Array<bigint>(Math.max(rest.length - degree, 0));
  for (let i = quotient.length - 1; i >= 0; i--) {
    quotient[i] = rest[i + degree] / divisor[degree];
    if (quotient[i] * divisor[degree] !== rest[i + degree]) return undefined;
    spend(50 * degree);
    if (quotient[i] !== 0n) for (let j = 0; j < degree; j++) rest[i + j] -= quotient[i] * divisor[j];
  }
  return rest.slice(0, degree).every((value) => value === 0n) ? quotient : undefined;
}

/** The quotient by a polynomial that is known to divide. */
export function cofactor(dividend: IntegerPolynomial, divisor: IntegerPolynomial): bigint[] {
  const quotient = divideExactly(dividend, divisor);
  if (!quotient) throw new Error('a known factor does not divide');
  return quotient;
}

/** The value at 2^bits, by halves so that the cost stays near linear. */
export function packDigits(digits: IntegerPolynomial, bits: number, from = 0, to = digits.length): bigint {
  if (to - from <= 1) return to > from ? digits[from] : 0n;
  const middle = (from + to) >> 1;
  return (
    packDigits(digits, bits, from, middle) + (packDigits(digits, bits, middle, to) << BigInt(bits * (middle - from)))
  );
}

/** The polynomial with coefficients in [−2^(bits − 1), 2^(bits − 1)) that has this value at 2^bits. */
export function unpackDigits(value: bigint, bits: number): bigint[] {
  const digits: bigint[] = [];
  const half = 1n << BigInt(bits - 1);
  let carry = 0n;
  const split = (part: bigint, count: number): void => {
    if (count === 1) {
      const digit = part + carry;
      carry = digit >= half ? 1n : 0n;
      digits.push(digit >= half ? digit - half - half : digit);
      return;
    }
    const low = count >> 1;
    split(BigInt.asUintN(low * bits, part), low);
    split(part >> BigInt(low * bits), count - low);
  };
  const count = Math.floor(bitLength(value) / bits) + 2;
  split(BigInt.asUintN(count * bits, value), count);
  return trimPolynomial(integers, digits);
}

/**
 * The primitive gcd, read from the digits of the gcd of two values (Char, Geddes and Gonnet). At a point past twice the
 * smaller height plus 2, a candidate that divides both polynomials is their gcd, and a large enough point gives one.
 */
export function integerPolynomialGcd(left: IntegerPolynomial, right: IntegerPolynomial): bigint[] {
  const [first, second] = [primitivePart(left), primitivePart(right)];
  if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
  for (let bits = Math.min(heightBits(first), heightBits(second)) + 8; ; bits *= 2) {
    const candidate = primitivePart(unpackDigits(gcd(packDigits(first, bits), packDigits(second, bits)), bits));
    if (candidate.length === 1) return candidate;
    if (divideExactly(first, candidate) && divideExactly(second, candidate)) return candidate;
  }
}

/** Yun's decomposition into primitive, square-free, coprime factors, one for each multiplicity. Constants are dropped. */
export function squareFreeFactors(polynomial: IntegerPolynomial): Repeated<bigint[]>[] {
  const factors: Repeated<bigint[]>[] = [];
  let rest = primitivePart(polynomial);
  let slope = derivative(integers, rest);
  for (let multiplicity = 0; rest.length > 1; multiplicity++) {
    const factor = integerPolynomialGcd(rest, slope);
    if (multiplicity > 0 && factor.length > 1) factors.push({ factor, multiplicity });
    rest = cofactor(rest, factor);
    slope = subtractPolynomials(integers, cofactor(slope, factor), derivative(integers, rest));
  }
  return factors;
}
