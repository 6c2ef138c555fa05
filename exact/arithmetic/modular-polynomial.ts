// Polynomials modulo a prime below 2^26, lowest degree first. A product of two residues is exact in a double, so
// these loops run on plain numbers, many times faster than the general ones over a field object.
import { spend } from '../budget';

export type Residues = readonly number[];

export const residue = (value: number, prime: number): number => value - Math.floor(value / prime) * prime;

export const residueOfInteger = (value: bigint, prime: number): number => residue(Number(value % BigInt(prime)), prime);

function powerResidue(base: number, exponent: number, prime: number): number {
  if (exponent === 0) return 1;
  const root = powerResidue(residue(base * base, prime), exponent >> 1, prime);
  return exponent % 2 === 0 ? root : residue(root * base, prime);
}

function trim(polynomial: number[]): number[] {
  while (polynomial.length > 0 && polynomial[polynomial.length - 1] === 0) polynomial.pop();
  return polynomial;
}

export function monicResidues(polynomial: Residues, prime: number): number[] {
  const inverse = powerResidue(polynomial[polynomial.length - 1], prime - 2, prime);
  return polynomial.map((value) => residue(value * inverse, prime));
}

/** The quotient and the remainder. The divisor's leading coefficient is not 0. */
function divide(dividend: Residues, divisor: Residues, prime: number): [number[], number[]] {
  const degree = divisor.length - 1;
  const inverse = divisor[degree] === 1 ? 1 : powerResidue(divisor[degree], prime - 2, prime);
  const rest = dividend.slice();
  for (let top = rest.length - 1; top >= degree; top--) {
    const factor = (rest[top] = residue(rest[top] * inverse, prime));
    if (factor === 0) continue;
    for (let j = 0, k = top - degree; j < degree; j++, k++) rest[k] = residue(rest[k] - factor * divisor[j], prime);
  }
  spend(3 * degree * Math.max(rest.length - degree, 0));
  return [rest.splice(degree), trim(rest)];
}

function multiplyModulo(left: Residues, right: Residues, modulus: Residues, prime: number): number[] {
  const product = new Array<number>(Math.max(left.length + right.length - 1, 0)).fill(0);
  for (let i = 0; i < left.length; i++) {
    for (let j = 0; j < right.length; j++) product[i + j] = residue(product[i + j] + left[i] * right[j], prime);
  }
  return divide(product, modulus, prime)[1];
}

function powerModulo(base: Residues, exponent: bigint, modulus: Residues, prime: number): number[] {
  let result = [1];
  for (const bit of exponent.toString(2)) {
    result = multiplyModulo(result, result, modulus, prime);
    if (bit === '1') result = multiplyModulo(result, base, modulus, prime);
  }
  return result;
}

/** The monic gcd of two polynomials, of which the first has a leading coefficient that is not 0. */
export function gcdOfResidues(left: Residues, right: Residues, prime: number): number[] {
  let [larger, smaller]: Residues[] = [left, trim(right.slice())];
  while (smaller.length > 0) [larger, smaller] = [smaller, divide(larger, smaller, prime)[1]];
  return monicResidues(larger, prime);
}

/** The polynomial minus x^degree. */
const lessMonomial = (polynomial: Residues, degree: number, prime: number): number[] =>
  Array.from({ length: Math.max(polynomial.length, degree + 1) }, (_, k) =>
    residue((polynomial[k] ?? 0) - (k === degree ? 1 : 0), prime),
  );

export interface DegreeClass {
  readonly degree: number;
  /** The product of all irreducible factors of that degree. */
  readonly product: Residues;
}

/** Sorts the factors of a monic square-free polynomial by degree: those of degree d divide x^(p^d) − x. */
export function distinctDegreeFactors(polynomial: Residues, prime: number): DegreeClass[] {
  const classes: DegreeClass[] = [];
  let rest = polynomial;
  let frobenius: Residues = [0, 1];
  for (let degree = 1; 2 * degree < rest.length; degree++) {
    frobenius = powerModulo(frobenius, BigInt(prime), rest, prime);
    const product = gcdOfResidues(rest, lessMonomial(frobenius, 1, prime), prime);
    if (product.length === 1) continue;
    classes.push({ degree, product });
    [rest] = divide(rest, product, prime);
  }
  return rest.length > 1 ? [...classes, { degree: rest.length - 1, product: rest }] : classes;
}

/** Splits a class modulo an odd prime (Cantor and Zassenhaus): a trial polynomial is a square modulo half the factors. */
export function equalDegreeFactors({ degree, product }: DegreeClass, prime: number, seed = 1): Residues[] {
  if (product.length - 1 === degree) return [product];
  const next = (): number => (seed = (seed * 48_271) % 2_147_483_647) % prime;
  for (;;) {
    const trial = Array.from({ length: product.length - 1 }, next);
    const symbol = powerModulo(trial, (BigInt(prime) ** BigInt(degree) - 1n) / 2n, product, prime);
    const part = gcdOfResidues(product, lessMonomial(symbol, 0, prime), prime);
    if (part.length === 1 || part.length === product.length) continue;
    return [part, divide(product, part, prime)[0]].flatMap((half) =>
      equalDegreeFactors({ degree, product: half }, prime, seed),
    );
  }
}
