import { expect, it } from 'vitest';
import { rationalValue } from '../../../symbolic/algebra/rational-value';
import { readExpression } from '../../../symbolic/syntax/read';

const valueOf = (text: string, digits?: number) => rationalValue(readExpression(text), digits)?.toString();

it.each([
  ['sum(1/(k*(k + 1)), k, 1, 99)', '99/100'],
  ['product(1 - 1/k^2, k, 2, 50)', '51/100'],
  ['sum(sum(binomial(n, k), k, 0, n), n, 0, 9)', '1023'],
  ['sum(sqrt(k^2/4), k, 1, 4)', '5'],
  ['sum((k - 1)*exp(k), k, 1, 1)', '0'],
  ['binomial(1/2, 3) + binomial(-1, 5)', '-15/16'],
  ['besseli(0, 0) + besseli(2, 0) + lowergamma(2, 0) + integral(exp(x), x, 1, 1)', '1'],
])('%s is %s', (text, value) => {
  expect(valueOf(text)).toBe(value);
});

it.each(['sqrt(2)', 'x + 1', 'sum(exp(k), k, 0, 1)', 'sum(1/factorial(k), k, 0, inf)', 'sum(k, k, 1, 10^12)'])(
  'has no value for %s',
  (text) => {
    expect(valueOf(text)).toBeUndefined();
  },
);

it('gives up past the digits allowed', () => {
  expect(valueOf('product(k, k, 1, 100)', 200)).toHaveLength(158);
  expect(valueOf('product(k, k, 1, 100)', 100)).toBeUndefined();
});

it('refuses a division by zero, even beside a factor 0', () => {
  expect(() => valueOf('sum(k/(k^2 + k), k, 0, 2)')).toThrow('division by zero');
});
