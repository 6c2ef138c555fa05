import { describe, expect, it } from 'vitest';
import { cases, condition } from '../../../symbolic/algebra/build';
import type { Domains } from '../../../symbolic/algebra/expression';
import { provedEqual } from '../../../symbolic/algebra/identity';
import { readExpression } from '../../../symbolic/syntax/read';

// x and y may be any reals.
const domains: Domains = new Map([
  ...['a', 'b', 't'].map((name) => [name, 'positive'] as const),
  ...['H', 'j'].map((name) => [name, 'whole'] as const),
]);
const read = (text: string) => readExpression(text, { functions: 'all' });

describe('provedEqual', () => {
  it.each(['sin', 'cos'] as const)('knows %s at the multiples of π/4 and π/6, and no wrong value', (name) => {
    for (let twelfths = -30; twelfths <= 30; twelfths++) {
      const value = Math[name]((twelfths * Math.PI) / 12);
      const nearest = read(`${Math.sign(value)}*sqrt(${Math.round(4 * value ** 2)})/2`);
      const isSpecial = twelfths % 2 === 0 || twelfths % 3 === 0;
      expect(provedEqual(read(`${name}(${twelfths}*pi/12)`), nearest, domains)).toBe(isSpecial);
    }
  });

  it.each([
    ['2/(b^2*(1 - a/b)^3)', '2*b/(b - a)^3'],
    ['exp(-a*t)*exp(-b*t)', '1/exp(t*(b + a))'],
    ['exp(t/2)^2 - 1', '(exp(t/2) - 1)*(sqrt(exp(t)) + 1)'],
    ['1/(1 - exp(-t))', '1 + 1/(exp(t) - 1)'],
    ['sqrt(a*b)', 'b*sqrt(a/b)'],
    ['sqrt(6)*sqrt(10)', '2*sqrt(15)'],
    ['1/(a + b - sqrt(a*b))', '(a + b + sqrt(a)*sqrt(b))/(a^2 + a*b + b^2)'],
    ['exp(-(a + b - sqrt(a*b))*t)', 'exp(-b*t*(1 + a/b - (a/b)^(1/2)))'],
    ['(1 - a/b)*(a/b)^j/(1 - (a/b)^(H + 1))', '(b - a)*a^j*b^(H - j)/(b^(H + 1) - a*a^H)'],
    ['(a/b)^((j - 1)/2)*sqrt(a/b)', 'sqrt(a^j/b^j)'],
    ['(b - a)^(2*H - 1)', '-(a - b)^(2*H)/(a - b)'],
    ['4^H*6^t', '2^(2*H + t)*3^t'],
    ['factorial(H + 1)/factorial(H - 1)', 'H^2 + H'],
    ['log(a^2/b)', '2*log(a) - log(b)'],
    ['besseli(1, 2*t*sqrt(a*b))', 'besseli(1, 2*b*t*sqrt(a/b))'],
    ['sum(a^(k + 1), k, 0, H)', 'sum(a*a^m, m, 0, H)'],
    ['sum(k*a^k, k, 0, 2)', 'a + 2*a^2'],
    ['sin(2*pi/3)*cos(a - a + pi/4)', 'sqrt(6)/4'],
    ['min(a, a + b) + abs(-t)', 'a + t'],
    ['sqrt((a + b + t)^2 - 4*a*b)', 'b*sqrt((1 + (a + t)/b)^2 - 4*a/b)'],
  ])('proves %s = %s, and no near miss', (left, right) => {
    expect(provedEqual(read(left), read(right), domains)).toBe(true);
    expect(provedEqual(read(left), read(`${right} + 1e-40`), domains)).toBe(false);
  });

  it.each([
    ['sqrt(x^2)', 'x'],
    ['sqrt((a - b)^2)', 'a - b'],
    ['sqrt((a - b)^2)', 'b - a'],
    ['(x^2)^(H/2)', 'x^H'],
    ['(x^(2*H))^(1/2)', 'x^H'],
    ['((-1)^(2*H))^(1/2)', '(-1)^H'],
    ['(-1)^H', '1'],
    ['(-1)^(2*t)', '1'],
    ['(a - b)^H', '(b - a)^H'],
    ['0^H', '0'],
    ['exp(a*b)', 'exp(a)*exp(b)'],
    ['exp(1)', '1'],
    ['abs(x)', 'x'],
    ['sum(k, k, 0, H)', 'sum(j, k, 0, H)'],
    ['sum(sum(k, m, 0, H), k, 0, j)', 'sum(sum(m, m, 0, H), k, 0, j)'],
    ['integral(abs(u), u, -1, a)', 'integral(u, u, -1, a)'],
    ['1/(a - a)', '1'],
  ])('does not prove %s = %s', (left, right) => {
    expect(provedEqual(read(left), read(right), domains)).toBe(false);
  });

  it('uses the conditions', () => {
    const stable = [condition(read('a'), '<', read('b'))];
    expect(provedEqual(read('sqrt((a - b)^2)'), read('b - a'), domains, stable)).toBe(true);
    expect(provedEqual(read('sqrt((a - b)^2)'), read('a - b'), domains, stable)).toBe(false);
  });

  it('checks every case', () => {
    const split = (balanced: string, otherwise: string, left = 'a', right = 'b') =>
      cases([{ condition: condition(read(left), '=', read(right)), value: read(balanced) }], read(otherwise));
    const geometric = '(1 - a/b)/(1 - (a/b)^(H + 1))';
    const formula = split('1/(H + 1)', geometric);
    expect(provedEqual(formula, read(geometric), domains)).toBe(true);
    expect(provedEqual(formula, split('1/(H + 1)', geometric, 'a/b', '1'), domains)).toBe(true);
    expect(provedEqual(formula, split('1/H', geometric, 'b', 'a'), domains)).toBe(false);
    expect(provedEqual(formula, read('1/(H + 1)'), domains)).toBe(false);
    expect(provedEqual(split('1/2', '(1 - a/b)/(1 - (a/b)^2)'), read('b/(a + b)'), domains)).toBe(true);
    expect(provedEqual(split('1/3', '(1 - a/b)/(1 - (a/b)^2)'), read('b/(a + b)'), domains)).toBe(false);
  });
});
