// The polynomials that the values of one field are products of. When one is found to split, it points to its parts,
// and every value that holds it gains from that.
import { monomialOf, packExponents } from './monomial';
import { Multivariate } from './multivariate';
import { factorMultivariate } from './multivariate-factoring';
import { multivariateGcd, tryDividing } from './multivariate-gcd';

/** Longer polynomials are not kept in the table: they seldom come twice, and a gcd still finds them equal. */
const MOST_KEPT_TERMS = 64;

/** Factors with their exponents, none of them 0. */
export type Powers = ReadonlyMap<Factor, number>;

/** A variable, or a primitive polynomial with a positive leading coefficient that no variable divides. */
export class Factor {
  parts?: Powers;
  /** The sign with which it was first met, and whether that was in a formula as written. */
  orientation?: { readonly sign: number; readonly isWritten: boolean };
  /** True for some irreducible polynomials: the kept ones of degree 1 in a variable that only one term has, or lacks. */
  readonly isPrime: boolean;
  isFactored: boolean;
  /** How many of the known factors were tried on it. */
  knownTried = 0;
  coprime?: WeakSet<Factor>;

  constructor(readonly polynomial: Multivariate) {
    this.isPrime =
      polynomial.size <= MOST_KEPT_TERMS &&
      polynomial.degrees.some((degree, variable) => {
        const count = degree === 1 ? polynomial.exponents.filter((row) => row[variable] === 1).length : -1;
        return count === 1 || count === polynomial.size - 1;
      });
    this.isFactored = this.isPrime;
  }

  /** Its number, when it is a variable. */
  get variable(): number | undefined {
    return this.polynomial.size === 1 ? this.polynomial.degrees.length - 1 : undefined;
  }
}

/** Multiplies `powers` by a power of a factor, in terms of its finest known parts. */
export function include(powers: Map<Factor, number>, factor: Factor, exponent: number): void {
  if (factor.parts) {
    for (const [part, count] of factor.parts) include(powers, part, count * exponent);
    return;
  }
  const total = (powers.get(factor) ?? 0) + exponent;
  if (total === 0) powers.delete(factor);
  else powers.set(factor, total);
}

/** The product, in terms of the finest known parts. */
export function merged(...all: Powers[]): Map<Factor, number> {
  const result = new Map<Factor, number>();
  for (const powers of all) for (const [factor, exponent] of powers) include(result, factor, exponent);
  return result;
}

export class FactorTable {
  private readonly kept = new Map<string, Factor>();
  private readonly variables: Factor[] = [];
  /** The irreducible factors that were written or divided by. They are tried first on any other. */
  private readonly known = new Set<Factor>();

  variable(variable: number): Factor {
    return (this.variables[variable] ??= new Factor(Multivariate.term(1n, monomialOf(variable, 1))));
  }

  /** A polynomial that is not 0, as its content times its monomial and what is left. */
  split(polynomial: Multivariate): { content: bigint; powers: Map<Factor, number> } {
    const { content, lowestExponents } = polynomial;
    const powers = new Map<Factor, number>();
    lowestExponents.forEach((exponent, variable) => exponent > 0 && powers.set(this.variable(variable), exponent));
    if (polynomial.size > 1) {
      const factor = this.factorOf(polynomial.primitive(content).scale(1n, -packExponents(lowestExponents)));
      factor.orientation ??= { sign: content < 0n ? -1 : 1, isWritten: false };
      include(powers, factor, 1);
    }
    return { content, powers };
  }

  remember(factor: Factor): void {
    if (factor.isPrime && factor.polynomial.size > 1) this.known.add(factor);
  }

  /** Splits two factors by their gcd; false when they are coprime. */
  separate(left: Factor, right: Factor): boolean {
    if (left === right || (left.isPrime && right.isPrime)) return false;
    if (left.polynomial.size === 1 || right.polynomial.size === 1) return false;
    if (left.coprime?.has(right) || right.coprime?.has(left)) return false;
    const hasSplit = left.isPrime
      ? this.divideOut(right, left)
      : right.isPrime
        ? this.divideOut(left, right)
        : this.divideOutGcd(left, right);
    if (!hasSplit) (left.coprime ??= new WeakSet()).add(right);
    return hasSplit;
  }

  /** Takes the known factors out of a factor. */
  divideByKnown(factor: Factor): void {
    if (factor.isFactored || factor.knownTried === this.known.size) return;
    let rest: Factor | undefined = factor;
    for (const known of [...this.known].slice(factor.knownTried)) {
      if (this.divideOut(rest, known)) rest = [...merged(new Map([[rest, 1]])).keys()].find((part) => !part.isFactored);
      if (!rest) return;
    }
    rest.knownTried = this.known.size;
  }

  /** Splits a factor as far as it can be split. */
  factorFully(given: Factor): void {
    this.divideByKnown(given);
    for (const factor of merged(new Map([[given, 1]])).keys()) {
      if (factor.isFactored || factor.parts) continue;
      const polynomials = factorMultivariate(factor.polynomial);
      factor.isFactored = true;
      if (polynomials.length === 1) continue;
      const parts = new Map<Factor, number>();
      for (const polynomial of new Set(polynomials)) {
        const part = this.factorOf(polynomial);
        part.isFactored = true;
        include(parts, part, polynomials.filter((each) => each === polynomial).length);
      }
      factor.parts = parts;
    }
  }

  private factorOf(polynomial: Multivariate): Factor {
    if (polynomial.size > MOST_KEPT_TERMS) return new Factor(polynomial);
    const key = [...polynomial.monomials, ...polynomial.coefficients].map((value) => value.toString(32)).join();
    const factor = this.kept.get(key) ?? new Factor(polynomial);
    this.kept.set(key, factor);
    return factor;
  }

  /** Records the highest power of `divisor` that divides `factor`; false when there is none. */
  private divideOut(factor: Factor, divisor: Factor): boolean {
    let [rest, count] = [factor.polynomial, 0];
    for (let next = tryDividing(rest, divisor.polynomial); next; next = tryDividing(rest, divisor.polynomial)) {
      [rest, count] = [next, count + 1];
    }
    if (count === 0) return false;
    const parts = new Map([[divisor, count]]);
    if (!rest.isConstant) include(parts, this.factorOf(rest), 1);
    factor.parts = parts;
    return true;
  }

  private divideOutGcd(left: Factor, right: Factor): boolean {
    const common = multivariateGcd(left.polynomial, right.polynomial);
    if (common.isConstant) return false;
    const isWhole = ({ polynomial }: Factor): boolean => polynomial.monomials[0] === common.monomials[0];
    const divisor = [left, right].find(isWhole) ?? this.factorOf(common);
    for (const factor of [left, right]) if (factor !== divisor) this.divideOut(factor, divisor);
    return true;
  }
}
