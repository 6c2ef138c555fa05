import { describe, expect, it } from 'vitest';
import { Rational } from '../../exact/arithmetic/rational';
import type { Query } from '../../src/model/query';
import { solve } from '../../src/solve';
import { slips } from './slips';

const check = (query: Query, claim: string): any => solve({ ...query, claim });

const busyMean: Query = { model: 'M/M/1', variable: 'busy-period', statistic: 'mean' };
const meanNumber: Query = { model: 'M/M/1/H', variable: 'stationary', statistic: 'mean' };
const climb: Query = {
  model: 'M/M/1/H',
  set: { lambda: 1, mu: 1 },
  variable: 'passage',
  from: 0,
  to: 'H',
  statistic: 'mean',
};
const emptiness: Query = { model: 'M/M/1/1', variable: 'state', from: 0, time: 't', statistic: 'pmf', at: 0 };

const toNumber = (text: string): number =>
  text
    .split('/')
    .map(Number)
    .reduce((top, bottom) => top / bottom);

describe.each(slips)('$name', ({ query, formula, wrong, right, verdict }) => {
  it('is refuted at a point where the query gives the other value', () => {
    const { verdict: given, counterexample } = check(query, formula.replaceAll('§', wrong));
    expect(given).toBe('refuted');
    expect(counterexample.claimed).not.toBe(counterexample.actual);
    const truth: any = solve({ ...query, set: { ...query.set, ...counterexample.set }, digits: 12 });
    if (truth.kind === 'infinite') expect(counterexample.actual).toBe('infinite');
    else expect(toNumber(counterexample.actual) / Number(truth.value)).toBeCloseTo(1, 8);
  });

  it('is accepted once corrected', () => {
    expect(verdict ? [verdict] : ['proved', 'agrees']).toContain(check(query, formula.replaceAll('§', right)).verdict);
  });
});

describe('proved', () => {
  it.each(['1/(mu - lambda)', '1/(μ(1−ρ))', String.raw`$\dfrac{1}{\mu\left(1-\varrho\right)}$`])(
    'reads %s',
    (claim) => {
      expect(check(busyMean, claim)).toMatchObject({
        verdict: 'proved',
        reason: expect.stringContaining('lambda < mu'),
      });
    },
  );

  it('takes rho as the load on all the servers, unless the query has its own', () => {
    expect(check({ ...busyMean, model: 'M/M/3' }, '1/(3mu*(1 - rho))').verdict).toBe('proved');
    expect(check({ ...busyMean, model: 'M/M/3', set: { lambda: 'rho*mu' } }, '1/(mu*(3 - rho))').verdict).toBe(
      'proved',
    );
  });

  it("takes e as Euler's number, unless the query has its own", () => {
    expect(check({ ...busyMean, model: 'M/M/inf' }, '(e^rho - 1)/lambda').verdict).toBe('proved');
    expect(check({ ...busyMean, model: { birth: 'e', death: 'mu' } }, '1/(mu - e)').verdict).toBe('proved');
  });

  it('needs no symbol, and lets the claim use those that are set', () => {
    const numbers = { ...busyMean, set: { lambda: 0.2, mu: 0.3 } };
    expect(['10', '1/(mu - lambda)'].map((claim) => check(numbers, claim).verdict)).toEqual(['proved', 'proved']);
  });

  it('is not said of an identity that holds at no point', () => {
    expect(check(busyMean, '1/(mu - lambda), for lambda > mu').counterexample.actual).toBe('infinite');
    expect(check(busyMean, '-sqrt(lambda - mu)*sqrt(lambda - mu)/(mu - lambda)^2').counterexample.claimed).toBe(
      'undefined',
    );
  });

  it('allows a claim to be 0/0 where the rates are equal', () => {
    expect(check(meanNumber, 'rho/(1 - rho) - (H + 1)*rho^(H + 1)/(1 - rho^(H + 1))').verdict).toBe('proved');
  });
});

describe('refuted', () => {
  it('gives the simplest counterexample within the conditions', () => {
    expect(check(busyMean, '1/mu').counterexample).toEqual({
      set: { lambda: '1', mu: '2' },
      claimed: '1/2',
      actual: '1',
    });
    expect(check(climb, '2^H - 1').counterexample).toEqual({ set: { H: '3' }, claimed: '7', actual: '6' });
  });

  it('finds points inside conditions that are far from the usual values', () => {
    const { set } = check({ ...busyMean, set: { lambda: 1000 } }, '1/(mu - 999)').counterexample;
    expect(toNumber(set.mu)).toBeGreaterThan(1000);
  });

  it('tries large sizes', () => {
    expect(toNumber(check(climb, 'H*(H + 1)/2 + floor(H/100)').counterexample.set.H)).toBeGreaterThanOrEqual(100);
  });

  it('tries equal rates', () => {
    const { set } = check({ ...meanNumber, model: 'M/M/1/1' }, 'rho/(1 + rho) + floor(min(rho, 1/rho))').counterexample;
    expect(set.lambda).toBe(set.mu);
  });

  it('sees an error far past the usual digits, and prints enough of them', () => {
    const { claimed, actual } = check(
      emptiness,
      '(mu + lambda*exp(-(lambda + mu)*t))/(lambda + mu) + 1e-200',
    ).counterexample;
    expect(Rational.fromDecimal(claimed)!.subtract(Rational.fromDecimal(actual)!).toNumber() * 1e200).toBeCloseTo(1, 1);
  });

  it.each([{}, { lambda: 1, mu: 2, t: 1 }])('sees an error past any digits, with %o set', (set) => {
    const claim = '(mu + lambda*exp(-lambda*t)*exp(-mu*t))/(lambda + mu) - exp(-10^6)';
    expect(check({ ...emptiness, set }, claim)).toMatchObject({
      verdict: 'refuted',
      reason: expect.stringMatching(/off by -3\.2968\d+e-434295/),
    });
  });

  it.each(['max(0, rho - 0.99)', 'max(0, lambda - 100)'])('tries points near an edge and far out: %s', (error) => {
    expect(check(busyMean, `1/(mu - lambda) + ${error}`).verdict).toBe('refuted');
  });

  it('compares with numbers where there is no formula', () => {
    const mean: Query = { model: 'M/M/3+M', variable: 'state', from: 0, time: 't', statistic: 'mean' };
    expect(solve(mean)).toMatchObject({ code: 'unsupported' });
    expect(check(mean, 'lambda/mu*(1 - exp(-mu*t))').verdict).toBe('refuted');
  });

  it('covers a claim that has no value anywhere', () => {
    expect(check(busyMean, 'sum(rho^(-k), k, 0, inf)/mu')).toMatchObject({
      verdict: 'refuted',
      reason: expect.stringContaining('diverges'),
      counterexample: { claimed: 'undefined' },
    });
  });

  it('binds the rates of single states, or whole families of them', () => {
    const general: Query = {
      model: { birth: 'lambda[n]', death: 'mu[n]' },
      variable: 'passage',
      from: 0,
      statistic: 'mean',
    };
    expect(check({ ...general, to: 2 }, '1/lambda[0] + 1/lambda[1]').counterexample.set).toHaveProperty(['mu[1]']);
    const sum = (birth: string) =>
      `sum(sum(product(mu[l]/lambda[${birth}], l, i + 1, k), i, 0, k)/lambda[k], k, 0, m - 1)`;
    expect(check({ ...general, to: 'm' }, sum('l')).counterexample.set).toHaveProperty(['mu[n]']);
    expect(check({ ...general, to: 'm' }, sum('l - 1')).verdict).not.toBe('refuted');
  });
});

describe('agrees', () => {
  it('says how it was tested, and that it is no proof', () => {
    const answer = check(busyMean, 'sum(rho^k, k, 0, inf)/mu');
    expect(answer).toMatchObject({ verdict: 'agrees', digits: 30, reason: expect.stringContaining('no proof') });
    expect(answer.reason).toContain(`${answer.points} points, to 30 digits`);
  });

  it("keeps to the claim's own conditions", () => {
    const moment: Query = { ...busyMean, statistic: 'moment', at: 'k' };
    const narayana =
      'k!*sum(binomial(k - 1, i)*binomial(k - 1, i + 1)/(k - 1)*lambda^i*mu^(k - 1 - i), i, 0, k - 2)/(mu - lambda)^(2k - 1)';
    expect(check(moment, narayana).counterexample.set.k).toBe('1');
    expect(check(moment, `${narayana}, for k >= 2`).verdict).not.toBe('refuted');
  });

  it('reaches the points that the true formula leaves out', () => {
    expect(check(busyMean, 'inf, for lambda >= mu').verdict).toBe('agrees');
  });

  it('does not take 0 times a divergent series for a value', () => {
    const claim = '(1 - rho)*sum(rho^k, k, 0, inf)*rho/(1 + rho)';
    expect(check({ ...meanNumber, model: 'M/M/1/1' }, claim)).toMatchObject({
      verdict: 'agrees',
      notes: expect.any(Array),
    });
  });
});

it.each<[Query, string, string, string]>([
  [busyMean, '1/(mu - kappa)', 'invalid-input', 'kappa'],
  [busyMean, 'process.exit(0)', 'invalid-input', 'process'],
  [busyMean, '1/(mu - lambda_1)', 'invalid-input', 'lambda[1]'],
  [{ ...busyMean, model: { birth: 'a', death: 'b' } }, '1/(b*(1 - rho))', 'invalid-input', 'rho'],
  [{ ...busyMean, statistic: 'moment', at: '1..3' }, '1/mu', 'invalid-input', 'table'],
  [{ ...busyMean, set: { lambda: 1, mu: 2 } }, '1, for mu < 1', 'invalid-input', 'mu < 1'],
  [{ ...meanNumber, set: { lambda: 1, mu: 1 } }, 'rho/(1 - rho)', 'undefined', 'division by zero'],
  [{ ...busyMean, set: { lambda: 2, mu: 1 } }, 'sum(rho^k, k, 0, inf)', 'undefined', 'the true value is infinite'],
  [{ ...busyMean, set: { lambda: 1, mu: 2 } }, 'sum((-1)^k/k, k, 1, inf)', 'unsupported', 'no bound is proved'],
])('refuses claim %#', (query, claim, code, mention) => {
  expect(check(query, claim)).toMatchObject({ kind: 'error', code, message: expect.stringContaining(mention) });
});
