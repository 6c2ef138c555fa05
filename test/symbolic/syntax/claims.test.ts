import { describe, expect, it } from 'vitest';
import { print, printCondition } from '../../../symbolic/syntax/print';
import { readClaim, readExpression } from '../../../symbolic/syntax/read';

const KNOWN = new Set('lambda mu rho sigma t k j H a0 b_1 rate'.split(' '));
const read = (text: string, known = KNOWN) => print(readClaim(text, known).expression);
const tex = String.raw;

describe('a pasted claim', () => {
  it.each([
    [tex`\frac{2\mu}{(\mu-\lambda)^3}`, '2*mu/(mu - lambda)^3'],
    [tex`$\mathbb{E}[B^2] = \dfrac{2}{\mu^2\left(1-\varrho\right)^3}.$`, '2/(mu^2*(1 - rho)^3)'],
    [tex`\[ P(N(t)=0 \mid N(0)=0) = \tfrac12 e^{-(\lambda+\mu)t}, \]`, 'exp(-(lambda + mu)*t)/2'],
    [tex`\begin{equation}\label{eq:a} m = \int_0^\infty f = {1 \over \mu-\lambda} \end{equation}`, '1/(mu - lambda)'],
    [
      tex`\begin{align*} x &= \mu \Bigl( 1 + \\ &\quad + t \Bigr) \nonumber\\[2pt] &\quad - k \end{align*}`,
      'mu*(1 + t) - k',
    ],
    [tex`\mu - \\ - t % a comment`, 'mu - t'],
    [tex`\frac1\mu \qquad (3.4)`, '1/mu'],
    [tex`\sqrt{\lambda\mu}\sqrt[3]{t}\sqrt2`, 'sqrt(lambda*mu)*t^(1/3)*sqrt(2)'],
    [tex`a_0 b_{1}^2 a^3_0 \mathit{rate}`, 'a0*b_1^2*a0^3*rate'],
    [
      tex`\sum_{n=0}^{k-1}\frac{1}{\lambda_n}\prod_{i=1}^n \mu_{i+1}`,
      'sum(product(mu[i + 1], i, 1, n)/lambda[n], n, 0, k - 1)',
    ],
    [tex`\sum\limits_{n\ge1} \frac{t^n}{n!} + 1`, 'sum(t^n/n!, n, 1, inf) + 1'],
    [tex`\sum^\infty_{\ell=0} \rho^\ell(1-\rho)`, 'sum(rho^l*(1 - rho), l, 0, inf)'],
    [tex`\sum_{0\le i<k} {k \choose i}\binom ki`, 'sum(binomial(k, i)*binomial(k, i), i, 0, k - 1)'],
    [tex`\int_0^\pi \frac{\sin^2 y}{1-2\sqrt\rho\cos y} dy`, 'integral(sin(y)^2/(1 - 2*sqrt(rho)*cos(y)), y, 0, pi)'],
    [tex`\int_{0}^{t}\frac{ds}{1+s} + 1`, 'integral(1/(1 + s), s, 0, t) + 1'],
    [tex`\int_0^1\int_0^x xy\,\mathrm{d}y\,\mathrm{d}x`, 'integral(integral(x*y, y, 0, x), x, 0, 1)'],
    [tex`I_k(2t) + I_{j+1}\left(t\right) + I_0(t)`, 'besseli(k, 2*t) + besseli(j + 1, t) + besseli(0, t)'],
    [tex`\gamma(k,t)\Gamma(k)(\mu)_k {}_1F_1(1;k;t)`, 'lowergamma(k, t)*(k - 1)!*rising(mu, k)*kummer(1, k, t)'],
    [tex`\cos\frac{j\pi}{H+1}\sin 2t\ln t\exp\{-t\}`, 'cos(j*pi/(H + 1))*sin(2*t)*log(t)*exp(-t)'],
    [tex`\lambda/k\mu + \lambda[1-\rho] + \mu(t)`, 'lambda/(k*mu) + lambda*(1 - rho) + mu*t'],
    [tex`2 \cdot 3 \times 1\,000 k\,2^k + 1e-2 + 2e-1`, '6000*k*2^k - 0.99 + 2*exp(1)'],
    [tex`\min\{k, j\}\left|t\right|\lfloor k/2\rfloor`, 'min(k, j)*abs(t)*floor(k/2)'],
    [tex`\begin{cases} H, & \text{if } \rho = 1,\\ t, & \rho \neq 1. \end{cases}`, 'cases(H if rho = 1, t otherwise)'],
    [tex`\sum_{h=1}^H v(h)/g_h, \text{ where } g_h = 1+h,\ v(x) = x^2`, 'sum(h^2/(1 + h), h, 1, H)'],
    [tex`$x = 1/(1-\rho)$ with $\rho = \lambda/\mu$.`, '1/(1 - lambda/mu)'],
    ['E[B²] = 2μ/(μ−λ)³.', '2*mu/(mu - lambda)^3'],
    ['λte^{-λt} + μ[1 − ρ] + I₁(t)', 'lambda*t*exp(-lambda*t) + mu*(1 - rho) + besseli(1, t)'],
    ['Σ_{n=0}^{∞} ρ^n', 'sum(rho^n, n, 0, inf)'],
    ['cosh(t)', '(exp(t) + exp(-t))/2'],
    [tex`\infty`, 'inf'],
  ])('reads %s', (claim, meaning) => {
    expect(read(claim)).toBe(print(readExpression(meaning)));
  });

  it.each([
    [tex`\frac{1}{\mu}, \quad \lambda<\mu.`, ['lambda < mu']],
    [tex`\frac{1}{\mu} \qquad (0 < \rho \le 1)`, ['rho > 0', 'rho <= 1']],
    [tex`k!, \quad k = 2, 3, \ldots, H,\ t \in \mathbb{R}`, ['k >= 2']],
    [tex`\rho\text{,} \qquad \rho=\frac{\lambda}{\upmu}<1\>`, ['lambda/mu < 1']],
    ['1/mu for mu > lambda and k != 1', ['lambda < mu', 'k != 1']],
  ])('keeps the conditions of %s', (claim, conditions) => {
    expect(readClaim(claim, KNOWN).conditions.map((condition) => printCondition(condition))).toEqual(conditions);
  });

  it('takes an equation between known symbols for a condition', () => {
    const { conditions } = readClaim('H/2 for rho = 1, 2lambda = mu', KNOWN);
    expect(conditions.map((each) => printCondition(each))).toEqual(['rho = 1', '2*lambda = mu']);
  });

  it('takes infinity for the value of a case', () => {
    const claim = tex`\begin{cases} t & t < 1 \\ \infty & \text{otherwise} \end{cases}`;
    expect([read(claim), read('cases(t if t < 1, inf otherwise)')]).toEqual(
      Array(2).fill('cases(t if t < 1, inf otherwise)'),
    );
  });

  it('takes e for a symbol only when it is known', () => {
    expect(read('e^2')).toBe('exp(2)');
    expect(read(tex`e^2 \mathrm{e}^{2}`, new Set('e'))).toBe('e^2*exp(2)');
  });

  it.each([
    ['1/(mu-kappa)', "unknown name 'kappa' at character 7"],
    [tex`\frac{1}{\lamda}`, tex`did you mean '\lambda'?`],
    ['process.exit(0)', "unknown name 'process'"],
    [tex`\input{secret}`, 'unknown command'],
    [tex`\frac{1}{\mu`, "expected '}' at the end"],
    [tex`\frac{1}{0}`, 'division by zero'],
    [tex`\sum_k k`, "expected '('"],
    [tex`\int_0^1 t`, 'needs a differential'],
    [tex`\sin t/2`, 'needs brackets'],
    [tex`\sin^{-1} t`, 'a power of sin'],
    [tex`1/2\sqrt{t}`, 'ambiguous'],
    ['0,5*mu', 'expected a definition or a condition'],
    ['\frac{1}{2}', 'for each backslash'],
    ['$ $', 'empty'],
  ])('refuses %s', (claim, message) => {
    expect(() => read(claim)).toThrow(message);
  });

  it('refuses definitions that double at each step', () => {
    const chain = Array.from({ length: 60 }, (_, step) => `x${step} = x${step + 1}*x${step + 1}`);
    expect(() => read(`x0, where ${chain.join(', ')}`)).toThrow(expect.objectContaining({ code: 'limit' }));
  });
});
