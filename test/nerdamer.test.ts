import nerdamer from 'nerdamer';
import { describe, expect, it } from 'vitest';
import { fromNerdamer, nerdamerName, toNerdamer } from '../src/nerdamer';
import { solve } from '../src/solve';
import { substitute } from '../symbolic/algebra/traverse';
import { print } from '../symbolic/syntax/print';
import { readExpression } from '../symbolic/syntax/read';

const POINT = { lambda: '2/7', mu: '5/3', e: '11/13', i: '3', E: '1/9', gamma: '4/5', constructor: '7/2', k: '4' };
const valueOf = (text: string) =>
  print(
    substitute(
      readExpression(text),
      new Map(Object.entries(POINT).map(([name, value]) => [name, readExpression(value)])),
    ),
  );
const substituted = (expression: nerdamer.Expression) =>
  Object.entries(POINT).reduce((result, [name, value]) => result.sub(nerdamerName(name), value), expression);

describe('the nerdamer bridge', () => {
  it.each([
    '6*mu*(lambda + mu)/(mu - lambda)^5',
    '-1/(mu - lambda) + 1e-20*mu',
    'e^2*i^2 - E/gamma + constructor',
    'binomial(k, 2)*rising(i, k)*(lambda/mu)^k',
  ])('keeps the value of %s at a rational point, out and back', (text) => {
    expect(valueOf(fromNerdamer(substituted(toNerdamer(text))))).toBe(valueOf(text));
    expect(valueOf(fromNerdamer(toNerdamer(text)))).toBe(valueOf(text));
  });

  it('differentiates an answer', () => {
    const mean = toNerdamer(solve({ model: 'M/M/1', variable: 'busy-period', statistic: 'mean' }));
    expect(valueOf(fromNerdamer(nerdamer.diff(mean, 'lambda')))).toBe(valueOf('1/(mu - lambda)^2'));
  });

  it('brings in rates and claims', () => {
    const model = { birth: '1', death: fromNerdamer(nerdamer('diff(mu*x^2/2, x)').sub('x', 'n')), capacity: 1 };
    const claim = fromNerdamer(nerdamer('(1 - exp(-(1 + mu)*t))/(1 + mu)'));
    expect(solve({ model, variable: 'state', from: 0, time: 't', statistic: 'mean', claim })).toMatchObject({
      verdict: 'proved',
    });
  });

  it('keeps indexed rates, and Euler’s number apart from a symbol e', () => {
    expect(fromNerdamer(toNerdamer('lambda[3]'))).toBe('lambda[3]');
    expect(fromNerdamer(toNerdamer('exp(e)'))).toBe('exp(e)');
  });

  it('refuses what the other side cannot hold', () => {
    expect(() => toNerdamer('besseli(1, t)')).toThrow('nerdamer has no besseli');
    expect(() => toNerdamer({ kind: 'infinite', reason: '', method: '' })).toThrow('of the kind infinite');
    expect(() => fromNerdamer(nerdamer('sqrt(-1)*x'))).toThrow('imaginary');
  });
});
