import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { print } from '../../../symbolic/syntax/print';
import { normalizeName, readClaim, readExpression } from '../../../symbolic/syntax/read';
import { didYouMean } from '../../../symbolic/syntax/suggest';
import { isAnsweredOrRefused } from './samples';

const refusal = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe('the text reader', () => {
  it.each([
    ['2mu', '2*mu'],
    ['2μ/(μ−λ)³', '2*mu/(mu - lambda)^3'],
    ['λμ·t⁻¹ × √ρ', 'lambda*mu*sqrt(rho)/t'],
    ['µ₁ + λ2 + 𝜎 + μₙ₊₁', 'mu_1 + lambda2 + sigma + mu[n + 1]'],
    ['2**3**2', '512'],
    ['-2^2 + 2^-1', '-7/2'],
    ['a - b - c/d/e', 'a - b - c/(d*e)'],
    ['n(n - 1)(n - 2)mu', 'n*(n - 1)*(n - 2)*mu'],
    ['1/2 mu', 'mu/2'],
    ['0.1 + .2 + 3. + 1e-1 + 2E2', '1017/5'],
    ['2e + 2e1 + 2exp(x)', '2*e + 20 + 2*exp(x)'],
    ['lambda[n + 1]*n!', 'lambda[n + 1]*factorial(n)'],
    ['min(n, 2, 7)*ln(x)', 'min(n, 2, 7)*log(x)'],
    ['sum(x^k, k, 0, ∞)', 'sum(x^k, k, 0, inf)'],
    ['constructor + __proto__*toString', 'constructor + __proto__*toString'],
  ])('reads %s', (text, meaning) => {
    expect(print(readExpression(text))).toBe(meaning);
  });

  it.each([
    ['', 'empty'],
    ['2*(mu + )', "not ')', at character 9"],
    ['(1 + mu', "expected ')' at the end"],
    ['mu @ 2', "unexpected '@' at character 4"],
    ['1 2', 'expected an operator'],
    ['1.2.3', 'expected an operator'],
    ['mni(n, 2)', "did you mean 'min'?"],
    ['min(n)', 'at least 2 arguments'],
    ['log n', 'in brackets'],
    ['mu(n)', 'mu[n] for an index'],
    ['1/2mu', 'ambiguous'],
    ['2^-λt', 'ambiguous exponent'],
    ['mu/(1 - 1)', 'division by zero at character 3'],
    ['0^-1', 'division by zero'],
    ['sqrt(-4)', 'negative'],
    ['log(0)', 'not positive'],
    ['inf - inf', 'expected an operator'],
    ['2*inf', 'not a finite number'],
    ['NaN', 'not a finite number'],
    ['n!!', 'double factorial'],
    ['rootsum(x, x, (x + 1)^2)', 'expanded polynomial'],
  ])('refuses %s', (text, message) => {
    expect(() => readExpression(text)).toThrow(refusal('invalid-input', message));
  });

  it.each([
    ['a tower', '9^9^9^9'],
    ['an exponent', '1e999999999'],
    ['a root', '(2^(1/2))^1000000000'],
    ['a factorial', '100000!'],
    ['many large numbers', '1/3^60000 + '.repeat(5000) + '1'],
    ['brackets', '('.repeat(5000)],
    ['powers', 'x^'.repeat(5000)],
    ['repeated arguments', `${'tan('.repeat(50)}x${')'.repeat(50)}`],
    ['length', 'x+'.repeat(60_000)],
  ])('stops at the limit: %s', (_, text) => {
    expect(() => readExpression(text)).toThrow(refusal('limit', ''));
  });

  it('reads a sum of 40,000 terms and a number of 90,000 digits', () => {
    expect(print(readExpression(`${'1+'.repeat(39_999)}1`))).toBe('40000');
    expect(print(readExpression('10^89999'))).toHaveLength(90_000);
  });

  it('keeps rates to their own functions and to finite values', () => {
    for (const text of ['sin(n)', 'n!', '|n|', 'inf', 'sum(k, k, 0, n)']) {
      expect(() => readExpression(text, { functions: 'rates' })).toThrow(refusal('invalid-input', ''));
    }
    expect(print(readExpression('gamma(n + 1)', { functions: 'rates' }))).toBe('gamma*(n + 1)');
  });

  it('allows only the known names, and bound ones in their scope', () => {
    const known = new Set(['lambda', 't']);
    expect(print(readExpression('sum(lambdat^k, k, 0, 2)', { known }))).toBe('sum(lambda*t^k, k, 0, 2)');
    expect(() => readExpression('sum(k, k, 0, 2) + k', { known })).toThrow("unknown name 'k' at character 19");
    expect(() => readExpression('lamdba', { known })).toThrow("did you mean 'lambda'?");
  });
});

describe('names', () => {
  it('spells out Greek letters', () => {
    expect(['λ', 'Λ', 'ς', 'ϱ', 'ω₁₂', 'rate'].map(normalizeName)).toEqual([
      'lambda',
      'Lambda',
      'sigma',
      'rho',
      'omega_12',
      'rate',
    ]);
  });

  it('suggests only a near name', () => {
    expect(didYouMean('MU', ['lambda', 'mu'])).toContain("'mu'");
    expect(didYouMean('um', ['lambda', 'x'])).toBe('');
    expect(didYouMean('kappa', ['lambda', 'mu'])).toBe('');
  });
});

describe('any input gives an expression or a typed error', () => {
  const TEXT =
    'mu λ t k e 0 1 2.5 1e3 9^9 + - * / ^ ** ! ( ) ( ) [ ] { } , , = < | ² ₁ √ . inf min( sum( cases( if otherwise rootsum( rising( binomial( gamma( I_k( tan( where for'.split(
      ' ',
    );
  const LATEX =
    String.raw`\frac \frac{1} \sqrt \sum \sum_{k=0}^{2} \prod_{ \int \int_0^1 \,dt \mathrm{d} _ _{ ^{ } } \left( \right) \sin \log_ \binom \over \\ & $ \mu \infty \le \quad \begin{cases} \end{cases} \text{where} \ldots \Gamma : {}_1F_1 \bad`.split(
      ' ',
    );
  const known = new Set(['mu', 'lambda', 't', 'k']);
  const soup = (pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces, ' '), { maxLength: 14, size: 'max' }).map((all) => all.join(''));
  const runs = { seed: 5, numRuns: 3000 };

  it('in the text reader', () => {
    const input = fc.oneof(soup(TEXT), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(input, (text) => isAnsweredOrRefused(() => readExpression(text))),
      runs,
    );
  });

  it('in the reader of claims', () => {
    const input = fc.oneof(
      soup(TEXT),
      soup([...TEXT, ...LATEX]),
      soup([...LATEX, 'k', '2']),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(input, (text) => isAnsweredOrRefused(() => readClaim(text, known))),
      runs,
    );
  });
});
