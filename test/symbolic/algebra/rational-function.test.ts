import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '../../../exact/arithmetic/rational';
import { hasCode } from '../../../exact/errors';
import {
  add,
  asRational,
  condition,
  divide,
  multiply,
  subtract,
  symbol,
  toExpression,
} from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { rationalFunctions } from '../../../symbolic/algebra/rational-function';
import { possibleSigns, signOf } from '../../../symbolic/algebra/sign';
import { tidy } from '../../../symbolic/algebra/tidy';
import { substitute } from '../../../symbolic/algebra/traverse';
import { print } from '../../../symbolic/syntax/print';
import { readExpression } from '../../../symbolic/syntax/read';

const read = (text: string) => readExpression(text, { functions: 'all' });
const domains: Domains = new Map([
  ['lambda', 'positive'],
  ['mu', 'positive'],
  ['H', 'whole'],
]);
const names = ['lambda', 'mu', 'H', 'x'];

const { tree } = fc.letrec<{ tree: Expression }>((again) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(fc.constantFrom(...names).map(symbol), fc.integer({ min: 1, max: 3 }).map(toExpression)),
    ...[add, add, subtract, multiply, divide].map((operation) =>
      fc.tuple(again('tree'), again('tree')).map(([left, right]) => defined(() => operation(left, right)) ?? left),
    ),
  ),
}));
const positive = fc
  .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 4 }))
  .map(([a, b]) => Rational.of(a, b));
const point = fc
  .tuple(positive, positive, fc.nat(3), fc.integer({ min: -3, max: 3 }))
  .map((values) => new Map(names.map((name, k) => [name, toExpression(values[k])])));

function defined<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (hasCode(error, 'undefined')) return undefined;
    throw error;
  }
}

describe('tidy', () => {
  it.each([
    ['6*mu*(lambda + mu)/(mu - lambda)^5', '6*mu*(lambda + mu)/(mu - lambda)^5'],
    ['1/(mu - lambda) - 1/mu', 'lambda/(mu*(mu - lambda))'],
    ['1/(1 - lambda/mu)', 'mu/(mu - lambda)'],
    ['(x^2 - y^2)/(x - y)', 'x + y'],
    ['-(mu - lambda)', 'lambda - mu'],
    ['2*x^3 + 4*x^2 + 2*x', '2*x*(x + 1)^2'],
    ['mu[10] + mu[2] + lambda[0]', 'lambda[0] + mu[2] + mu[10]'],
    ['1/(1 - rho^12)', '1/(1 - rho^12)'],
    ['sqrt(8*lambda^2*mu*x^2)', '2*lambda*sqrt(2*mu*x^2)'],
    ['(lambda/mu)^(2*H)*(mu/lambda)^(H - 1)', 'lambda*(lambda/mu)^H/mu'],
    ['x^H*x^(1 - H)', 'x^H*x^(1 - H)'],
    ['(mu + 1/factorial(H - 1))^2', '(mu + 1/factorial(H - 1))^2'],
    ['1 - 1000*rho^999 + 999*rho^1000', '999*rho^1000 - 1000*rho^999 + 1'],
    ['sqrt(lambda)/lambda', '1/sqrt(lambda)'],
    ['(lambda + mu - sqrt(lambda*mu))*(lambda + mu + sqrt(lambda*mu))', 'lambda^2 + lambda*mu + mu^2'],
    ['mu/(lambda + mu) + lambda*exp(-x)/(lambda + mu)', '(mu + lambda*exp(-x))/(lambda + mu)'],
  ])('writes %s as %s', (given, expected) => {
    expect(print(tidy(read(given), domains))).toBe(expected);
  });

  it('turns a factor the way that a condition makes it positive', () => {
    const stable = [condition(read('lambda'), '<', read('mu'))];
    expect(print(tidy(read('-1/(lambda - mu)^3'), domains, stable))).toBe('1/(mu - lambda)^3');
  });

  it('collects a sum by the falling powers of a chosen symbol', () => {
    const field = rationalFunctions();
    const value = field.lift(read('(s + lambda)*(s + mu) + lambda*s'));
    expect(print(field.present(value, [], 's'))).toBe('s^2 + (2*lambda + mu)*s + lambda*mu');
  });

  it('keeps the value, and finds only signs that the value has', () => {
    fc.assert(
      fc.property(tree, point, (expression, values) => {
        const value = defined(() => asRational(substitute(expression, values)));
        fc.pre(value !== undefined && defined(() => tidy(expression)) !== undefined);
        expect(asRational(substitute(tidy(expression, domains), values))).toEqual(value);
        expect(possibleSigns(signOf(expression, domains))).toContain(value.sign);
      }),
      { seed: 6, numRuns: 200 },
    );
  });

  it('cancels a common factor that is hidden by expanding', () => {
    fc.assert(
      fc.property(tree, tree, (first, second) => {
        const field = rationalFunctions();
        const values = defined(() => [first, second].map((each) => field.lift(each)));
        fc.pre(values !== undefined && !values.some(field.isZero));
        const [value, common] = values.map(field.toFraction);
        const [above, below] = [value.numerator, value.denominator].map((part) =>
          field.fromPolynomial(part.multiply(common.numerator)),
        );
        const { numerator, denominator } = field.toFraction(field.divide(above, below));
        expect([numerator.coefficients, denominator.monomials]).toEqual([
          value.numerator.coefficients,
          value.denominator.monomials,
        ]);
      }),
      { seed: 7, numRuns: 200 },
    );
  });

  it('refuses a formula that would swell', () => {
    expect(() => tidy(read('(a + b + c + d + e + f + g)^60 + 1'))).toThrow(/too large/);
    expect(() => tidy(read('x^70000 + 1'))).toThrow(/degree/);
  });
});

describe('signOf', () => {
  it.each([
    ['lambda^2 - lambda*mu + mu^2', 'positive'],
    ['lambda + mu - 2*sqrt(lambda*mu)', 'non-negative'],
    ['sqrt(lambda*mu) - lambda - mu', 'negative'],
    ['lambda^2 - 2*lambda*mu + mu^2', 'non-negative'],
    ['-H*lambda', 'non-positive'],
    ['max(x, H) + exp(x)', 'positive'],
    ['(x + 1)^2 - x^2 - 2*x - 1', 'zero'],
    ['1/factorial(H - 1)^2', 'non-negative'],
    ['min(x, lambda)', undefined],
    ['mu - lambda', undefined],
    ['lambda + mu - 3*sqrt(lambda*mu)', undefined],
  ])('finds that %s is %s', (text, sign) => {
    expect(signOf(read(text), domains)).toBe(sign);
  });
});
