import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { powerOf, productOf } from '../../../exact/arithmetic/field';
import { packExponents } from '../../../symbolic/algebra/monomial';
import { Multivariate, multivariates } from '../../../symbolic/algebra/multivariate';
import { factorMultivariate } from '../../../symbolic/algebra/multivariate-factoring';
import { evaluateAt, multivariateGcd } from '../../../symbolic/algebra/multivariate-gcd';

const polynomialOf = (...terms: (readonly [number, number[]])[]) =>
  Multivariate.sum(terms.map(([coefficient, row]) => Multivariate.term(BigInt(coefficient), packExponents(row))));

const polynomials = (variables: number, degree: number, terms: number) =>
  fc
    .array(
      fc.tuple(
        fc.integer({ min: -9, max: 9 }),
        fc.array(fc.nat(degree), { minLength: variables, maxLength: variables }),
      ),
      {
        minLength: 2,
        maxLength: terms,
        size: 'max',
      },
    )
    .map((list) => polynomialOf(...list))
    .filter((polynomial) => polynomial.size > 1);

const textOf = ({ monomials, coefficients }: Multivariate) => `${monomials}: ${coefficients}`;
const valueOf = (polynomial: Multivariate) =>
  polynomial.variables.reduce((rest, v) => evaluateAt(rest, v, BigInt(1009 + v)), polynomial).coefficients[0];

describe('multivariate polynomials', () => {
  it('multiplies as their values do, sparse or dense, and divides back', () => {
    const any = fc.oneof(polynomials(2, 4, 60), polynomials(9, 3, 8));
    fc.assert(
      fc.property(any, any, (left, right) => {
        const product = left.multiply(right);
        expect(valueOf(product)).toBe(valueOf(left) * valueOf(right));
        expect(textOf(product.divideExactly(right)!)).toBe(textOf(left));
        expect(product.add(Multivariate.ONE).divideExactly(right)).toBeUndefined();
      }),
      { seed: 8 },
    );
  });

  it('expands a homogeneous power', () => {
    const base = polynomialOf([1, [1, 0, 0]], [-2, [0, 1, 0]], [3, [0, 0, 1]]);
    const power = powerOf(multivariates, base, 24);
    expect([power.size, valueOf(power)]).toEqual([325, valueOf(base) ** 24n]);
  });

  it.each([
    [3, 3, 40],
    [18, 1, 8],
  ])('finds a planted gcd in %i variables', (variables, degree, numRuns) => {
    const any = polynomials(variables, degree, 4);
    fc.assert(
      fc.property(any, any, (common, other) => {
        const found = multivariateGcd(common.multiply(other), common.multiply(other.add(Multivariate.ONE)));
        expect(textOf(found)).toBe(textOf(common.scale(common.content < 0n ? -1n : 1n)));
      }),
      { seed: 9, numRuns },
    );
  });

  it('finds the same factors in a product as in its parts', () => {
    const part = fc
      .oneof(polynomials(1, 5, 4), polynomials(3, 2, 4))
      .map((polynomial) => polynomial.scale(1n, -packExponents(polynomial.lowestExponents)).primitive());
    fc.assert(
      fc.property(fc.array(part, { minLength: 2, maxLength: 3 }), (parts) => {
        const all = [...parts, parts[0]];
        const product = productOf(multivariates, all);
        const factors = factorMultivariate(product);
        expect(textOf(productOf(multivariates, factors))).toBe(textOf(product));
        expect(factors.map(textOf).sort()).toEqual(all.flatMap(factorMultivariate).map(textOf).sort());
      }),
      { seed: 10, numRuns: 60 },
    );
  });

  it('splits x³⁰ − y³⁰ by the divisors of 30, and leaves x⁴ − 10x² + 1 whole', () => {
    const degrees = factorMultivariate(polynomialOf([1, [0, 30]], [-1, [30, 0]])).map((factor) => factor.degreeIn(0));
    expect(degrees.sort()).toEqual([1, 1, 2, 2, 4, 4, 8, 8]);
    expect(factorMultivariate(polynomialOf([1, [4]], [-10, [2]], [1, [0]]))).toHaveLength(1);
  });
});
