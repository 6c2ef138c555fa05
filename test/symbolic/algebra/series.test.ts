import { expect, it } from 'vitest';
import { toExpression } from '../../../symbolic/algebra/build';
import { expandAround } from '../../../symbolic/algebra/series';
import { print } from '../../../symbolic/syntax/print';
import { readExpression } from '../../../symbolic/syntax/read';

const termsOf = (text: string, point: number, order: number): string | undefined =>
  expandAround(readExpression(text), 's', toExpression(point), order)
    ?.map(({ exponent, coefficient }) => `${exponent}: ${print(coefficient)}`)
    .join(', ');

it.each([
  ['s/(exp(s) - 1)', 0, 4, '0: 1, 1: -1/2, 2: 1/12, 4: -1/720'],
  ['(1 - sqrt(1 - 4s))/(2s)', 0, 4, '0: 1, 1: 1, 2: 2, 3: 5, 4: 14'],
  ['(exp(-s) - 1 + s - s^2/2)/s^3', 0, 1, '0: -1/6, 1: 1/24'],
  ['log(s)/(s - 1)', 1, 2, '0: 1, 1: -1/2, 2: 1/3'],
  ['(1 + s)^a', 0, 1, '0: 1, 1: a'],
  ['exp(s)/s', 0, 0, '-1: 1, 0: 1'],
  ['exp(-sqrt(s))', 0, 1, '0: 1, 1/2: -1, 1: 1/2'],
  ['s*log(s)', 0, 1, undefined],
  ['exp(-1/s)', 0, 1, undefined],
  ['1/(exp(s) - exp(s))', 0, 1, undefined],
])('expands %s around %d', (text, point, order, terms) => {
  expect(termsOf(text, point, order)).toBe(terms);
});
