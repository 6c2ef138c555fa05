// The gcd of multivariate polynomials. Images modulo a prime settle most cases; the rest go through large integers,
// or through pseudo-remainders when there are too many variables for that.
import { gcd } from '../../exact/arithmetic/gcd';
import { heightBits } from '../../exact/arithmetic/integer-polynomial';
import { gcdOfResidues, residue, residueOfInteger } from '../../exact/arithmetic/modular-polynomial';
import { evaluatePolynomial, scalePolynomial, subtractPolynomials } from '../../exact/arithmetic/polynomial';
import { spend } from '../../exact/budget';
import { Multivariate, multivariates } from './multivariate';

const PRIME = 67_108_859;
const MOST_INTEGER_BITS = 2 ** 22;

const knownImages = new WeakMap<Multivariate, number[][]>();

/** A fixed point with no pattern that a formula would share. */
function coordinate(variable: number): number {
  const mixed = Math.imul(variable + 1, 0x9e3779b1);
  return 2 + ((Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) % (PRIME - 2));
}

/** For each variable v, the polynomial p(a₀, …, a_v x, …) in x, modulo the prime. */
function imagesOf(polynomial: Multivariate): number[][] {
  const known = knownImages.get(polynomial);
  if (known) return known;
  const images = polynomial.degrees.map((degree) => new Array<number>(degree + 1).fill(0));
  const powers = polynomial.degrees.map((degree, variable) => {
    const list = [1];
    for (let k = 0; k < degree; k++) list.push(residue(list[k] * coordinate(variable), PRIME));
    return list;
  });
  polynomial.exponents.forEach((row, term) => {
    let value = residueOfInteger(polynomial.coefficients[term], PRIME);
    for (let v = 0; v < row.length; v++) value = residue(value * powers[v][row[v]], PRIME);
    for (let v = 0; v < images.length; v++) images[v][v < row.length ? row[v] : 0] += value;
  });
  spend(polynomial.size * (50 + 10 * images.length));
  const reduced = images.map((image) => image.map((value) => residue(value, PRIME)));
  knownImages.set(polynomial, reduced);
  return reduced;
}

/** A bound on the gcd's degree in a variable. While one image keeps its degree, so does the image of the gcd. */
function degreeBound(left: Multivariate, right: Multivariate, variable: number): number {
  const least = Math.min(left.degreeIn(variable), right.degreeIn(variable));
  if (least === 0) return 0;
  const [first, second] = [imagesOf(left)[variable], imagesOf(right)[variable]];
  if (first[first.length - 1] === 0) return least;
  return Math.min(least, gcdOfResidues(first, second, PRIME).length - 1);
}

/** The quotient when `divisor` divides, after a test that turns most others away in linear time. */
export const tryDividing = (dividend: Multivariate, divisor: Multivariate): Multivariate | undefined =>
  divisor.degrees.every((degree, variable) => degreeBound(divisor, dividend, variable) === degree)
    ? dividend.divideExactly(divisor)
    : undefined;

/** The quotient by a polynomial that is known to divide. */
export function quotientOf(dividend: Multivariate, divisor: Multivariate): Multivariate {
  const quotient = dividend.divideExactly(divisor);
  if (!quotient) throw new Error('a known factor does not divide');
  return quotient;
}

export const evaluateAt = (polynomial: Multivariate, variable: number, point: bigint): Multivariate =>
  evaluatePolynomial(multivariates, polynomial.coefficientsIn(variable), Multivariate.term(point));

/** Undoes `evaluateAt` for a polynomial whose coefficients were below half the point. */
export function interpolate(value: Multivariate, variable: number, point: bigint): Multivariate {
  const digits: Multivariate[] = [];
  for (let rest = value; rest.size > 0;) {
    const terms = rest.coefficients.map((coefficient, term) => {
      const digit = coefficient % point;
      const centred = 2n * digit > point ? digit - point : 2n * digit <= -point ? digit + point : digit;
      return Multivariate.term(centred, rest.monomials[term]);
    });
    const digit = Multivariate.sum(terms);
    spend(rest.size * heightBits(rest.coefficients));
    digits.push(digit);
    rest = rest.subtract(digit).primitive(point);
  }
  return Multivariate.fromCoefficients(digits, variable);
}

/** The gcd of many polynomials, the shortest first. */
export function gcdOfAll(polynomials: readonly Multivariate[]): Multivariate {
  return [...polynomials].sort((left, right) => left.size - right.size).reduce(multivariateGcd, Multivariate.ZERO);
}

/** The polynomial without its factors that are free of the variable. */
export const primitiveIn = (polynomial: Multivariate, variable: number): Multivariate =>
  quotientOf(polynomial, gcdOfAll(polynomial.coefficientsIn(variable))).primitive();

/** Char, Geddes and Gonnet: at a point past twice the smaller height plus 2, a candidate that divides both is the gcd. */
function gcdByEvaluation(left: Multivariate, right: Multivariate, variable: number): Multivariate | undefined {
  const places = left.variables.reduce((count, v) => count * (Math.max(left.degreeIn(v), right.degreeIn(v)) + 1), 1);
  const height = Math.min(heightBits(left.coefficients), heightBits(right.coefficients));
  for (let bits = height + 8; places * bits <= MOST_INTEGER_BITS; bits *= 2) {
    const point = (1n << BigInt(bits)) + 15n;
    const value = multivariateGcd(evaluateAt(left, variable, point), evaluateAt(right, variable, point));
    const candidate = interpolate(value, variable, point).primitive();
    if (tryDividing(left, candidate) && tryDividing(right, candidate)) return candidate;
  }
  return undefined;
}

/** A multiple of the remainder of `left` by `right` as polynomials in the variable. */
function pseudoRemainder(left: Multivariate, right: Multivariate, variable: number): Multivariate {
  const divisor = right.coefficientsIn(variable);
  let rest = left.coefficientsIn(variable);
  while (rest.length >= divisor.length) {
    const raised = [...new Array<Multivariate>(rest.length - divisor.length).fill(Multivariate.ZERO), ...divisor];
    rest = subtractPolynomials(
      multivariates,
      scalePolynomial(multivariates, rest, divisor[divisor.length - 1]),
      scalePolynomial(multivariates, raised, rest[rest.length - 1]),
    );
  }
  return Multivariate.fromCoefficients(rest, variable);
}

function gcdByRemainders(left: Multivariate, right: Multivariate, variable: number): Multivariate {
  const content = gcdOfAll([...left.coefficientsIn(variable), ...right.coefficientsIn(variable)]);
  let [larger, smaller] = [left, primitiveIn(right, variable)];
  for (;;) {
    const rest = pseudoRemainder(larger, smaller, variable);
    if (rest.size === 0) return smaller.multiply(content);
    [larger, smaller] = [smaller, primitiveIn(rest, variable)];
  }
}

function primitiveGcd(left: Multivariate, right: Multivariate): Multivariate {
  const variables = [...new Set([...left.variables, ...right.variables])];
  const absent = variables.filter((variable) => degreeBound(left, right, variable) === 0);
  if (absent.length === variables.length) return Multivariate.ONE;
  if (tryDividing(left, right)) return right;
  if (tryDividing(right, left)) return left;
  if (absent.length > 0) return gcdOfAll([...left.coefficientsIn(absent[0]), ...right.coefficientsIn(absent[0])]);
  const variable = variables.reduce((best, v) => (right.degreeIn(v) < right.degreeIn(best) ? v : best));
  return gcdByEvaluation(left, right, variable) ?? gcdByRemainders(left, right, variable);
}

/** The gcd over the integers, with a positive leading coefficient. */
export function multivariateGcd(left: Multivariate, right: Multivariate): Multivariate {
  if (left.size === 0) return right.scale(right.coefficients[0] < 0n ? -1n : 1n);
  if (right.size === 0) return multivariateGcd(right, left);
  const [first, second] = [left.content, right.content];
  const content = gcd(first, second);
  if (left.isConstant || right.isConstant) return Multivariate.term(content);
  return primitiveGcd(left.primitive(first), right.primitive(second)).scale(content);
}
