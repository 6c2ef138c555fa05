import { describe, expect, it } from 'vitest';
import type { Query } from '../../src/model/query';
import { solve } from '../../src/solve';

const ask = (query: Query, seconds?: number): any => solve(query, { seconds });

const descent = { variable: 'passage', from: 1, to: 0, statistic: 'probability' } as const;

/** The common logarithm of a decimal that may be out of the range of doubles. */
function log10(decimal: string): number {
  const [mantissa, exponent = 0] = decimal.split('e').map(Number);
  return Math.log10(Math.abs(mantissa)) + exponent;
}

describe('a hypothesis', () => {
  it('of no explosion is checked under catastrophes', () => {
    const model = { birth: '(n+1)^2', death: 1, catastrophe: 1 };
    const transform = ask({ model, property: 'transition-transform', from: 0, to: 0, at: 1 });
    expect(transform.code ?? transform.value).toMatch(/^(unsupported|0\.64454)/);
    expect(ask({ model, property: 'mixing-time', epsilon: '0.1' }).kind).toBe('error');
  });

  it('of a positive rate sees a 0 in disguise', () => {
    const model = { birth: 2, death: 1, catastrophe: 'sqrt(a)-sqrt(b)' };
    expect(ask({ ...descent, model, set: { a: 2, b: 2 } }).value).toBe('1/2');
  });

  it.each([['(sqrt(4*n)-2*sqrt(2))^2'], [[1, 1, '(sqrt(2)+1)*(sqrt(2)-1)-1', 1]], [[1, 1, 'max(0,1-sqrt(2))', 1]]])(
    'of a positive rate sees an irrational one that is 0 in one state: %s',
    (birth) => {
      const query: Query = { model: { birth, death: 1 }, variable: 'state', from: 0, time: 1, statistic: 'sf', at: 2 };
      expect(ask(query)).toMatchObject({ kind: 'exact', value: '0' });
    },
  );

  it.each<[Query, string[]]>([
    [{ ...descent, model: { birth: 2, death: 1, catastrophe: '1-p' } }, ['p < 1']],
    [{ model: 'M/M/1/H/3', set: { lambda: 1, mu: 1 }, variable: 'busy-period', statistic: 'mean' }, ['H >= 3']],
    [{ model: 'M/M/1', variable: 'busy-period', statistic: 'moment', at: 'k/2' }, ['floor(k/2) = k/2']],
    [{ ...descent, model: 'M/M/1', set: { lambda: 2, mu: 1 }, from: 'i', statistic: 'mean' }, ['i >= 1']],
  ])('that holds for some values is a condition: %j', (query, conditions) => {
    expect(ask(query).conditions).toEqual(expect.arrayContaining(conditions));
  });

  it.each<[Query, string]>([
    [{ model: { queue: 'M/M/1/H', join: 'p^n' }, variable: 'busy-period', statistic: 'mean' }, 'p <= 1'],
    [{ model: { birth: 1, death: 'N', capacity: 'N' }, variable: 'stationary', statistic: 'mean' }, 'N >= 1'],
    [{ model: 'M/M/inf', variable: 'cycle', level: 'm', statistic: 'mean' }, 'm >= 1'],
    [{ model: 'M/M/1/1', property: 'mixing-time', epsilon: 'q' }, 'q < 1'],
    [{ ...descent, model: 'M/M/1', to: 1, avoid: 'h' }, 'h != 1'],
    [{ ...descent, model: 'M/M/1', from: 'i', avoid: 3, statistic: 'moment', at: 0 }, 'i <= 2'],
    [{ ...descent, model: 'M/M/1', from: 'stationary', statistic: 'moment', at: 0 }, 'lambda < mu'],
  ])('on the range of a symbol is a condition: %j', (query, condition) => {
    expect(ask(query).conditions).toContain(condition);
  });

  it.each<[Query, string]>([
    [{ model: { birth: '(n-s)^2/(n+1)^2', death: 'max(n-2,0)' }, variable: 'stationary', statistic: 'mean' }, 's != 1'],
    [{ model: { birth: 'max(N-n,0)', death: 'n-1' }, property: 'classification' }, 'N > 1'],
    [{ ...descent, model: { birth: 'b*(n-2)^2', death: 1 }, from: 'i', to: 'm', statistic: 'mean' }, 'm >= 2'],
    [
      { model: { birth: 1, death: '(n-2)^2', capacity: 'N' }, variable: 'busy-period', statistic: 'kurtosis' },
      'N >= 2',
    ],
  ])('that a zero of a rate lies out of the way is a condition: %j', (query, condition) => {
    expect(ask(query).conditions).toContain(condition);
  });

  it('that a reward is earned is a condition of its distribution', () => {
    const model = { birth: 1, death: 2, catastrophe: 1 };
    const query: Query = { model, variable: 'reward', of: 'max(n-m,0)', from: 1, to: 2, statistic: 'cdf', at: 0 };
    expect(ask(query)).toMatchObject({ value: '0', conditions: ['m < 1'] });
    expect(ask({ ...query, set: { m: 1 } }).value).toBe('1');
  });

  it('that a path which never arrives keeps earning is a condition', () => {
    const model = { birth: 'max(2-n,0)', death: 0 };
    const query: Query = {
      model,
      variable: 'reward',
      of: 'max(n-m,0)',
      from: 0,
      to: 3,
      statistic: 'laplace',
      at: 's',
    };
    expect(ask(query)).toMatchObject({ value: '0', conditions: ['m < 2'] });
    const reneging: Query = { variable: 'events', event: 'reneging', from: 1, to: 'n > 3', statistic: 'variance' };
    expect(ask({ ...reneging, model: 'M/M/c/3+M' })).toMatchObject({
      kind: 'infinite',
      conditions: expect.arrayContaining(['c <= 2']),
    });
  });

  it('that an event happens is not made where its rate is 0 for all values of the symbols', () => {
    const model = { birth: 'max(n-N,0)', death: 1 };
    const query: Query = { model, variable: 'events', event: 'birth', from: 1, to: 2, statistic: 'variance' };
    // The one birth comes first with the chance (1 − N)/(2 − N).
    expect(ask({ ...query, claim: '(1-N)/(2-N)^2, for N < 1' }).verdict).toBe('proved');
  });

  it('of distinct poles is not made where a rate may vanish', () => {
    const model = { birth: 'max(N-n,0)', death: 1, capacity: 2 };
    const query: Query = { ...descent, model, from: 2, statistic: 'pdf', at: 't' };
    expect(ask({ ...query, claim: 't*exp(-t), for N = 1' }).verdict).toMatch(/proved|agrees/);
    const { conditions, value } = ask(query);
    expect([...conditions, value].join()).toMatch(/max\(N - 1, 0\) (!?=|>) 0/);
  });

  it('of a time that is not negative is a case', () => {
    const query: Query = { model: 'M/M/1', variable: 'wait', statistic: 'sf', at: 'T-1/mu' };
    expect(ask({ ...query, claim: '1, for T < 1/mu' }).verdict).toMatch(/proved|agrees/);
    expect(ask({ ...query, claim: 'rho*exp(-(mu-lambda)*(T-1/mu))' }).verdict).toBe('refuted');
  });

  it('of a whole point is not made for the cdf of a count', () => {
    expect(ask({ model: 'M/M/1', variable: 'stationary', statistic: 'cdf', at: 'lambda' }).value).toContain('floor');
  });

  it('of rates that do not vary with time is checked', () => {
    const query: Query = { model: { birth: '1+t', death: 'n' }, variable: 'state', time: 't', statistic: 'mean' };
    expect(ask(query)).toMatchObject({ code: 'unsupported', message: expect.stringContaining('vary with time') });
  });
});

describe('extreme queries', () => {
  it('invert a transform whose common factor a radical hides', () => {
    const model = { birth: 'sqrt(2)', death: 1 };
    const query: Query = { model, variable: 'maximum', from: 1, statistic: 'cdf', at: 1 };
    const formula = ask({ ...query, time: 't' }).value.replace(/\bt\b/g, '2');
    expect(ask({ ...query, time: 2, claim: formula }).verdict).toMatch(/proved|agrees/);
  });

  it('reach a very far tail', () => {
    const query: Query = { model: 'M/M/1/3', set: { lambda: 1, mu: 2 }, variable: 'wait', statistic: 'sf', at: '1e10' };
    expect(ask(query).value).toBe('2.4597751102e-8685889629');
  });

  it('let every arrival wait when there is no service', () => {
    const { fields } = ask({ model: 'M/M/1/2/2+M', set: { lambda: 1, mu: 0, sigma: 1 }, property: 'arrival' });
    expect([fields.served.value, fields.waits.value, fields.lost.value]).toEqual(['0', '1', '0']);
  });
});

describe('a nearly constant count', () => {
  // The distance from the usual value is 1 with a small chance q, so the kurtosis is about 1/q.
  it.each<[Query, number]>([
    [{ model: { birth: ['16/5'], death: ['1/3'] }, variable: 'maximum', time: '1e6' }, 3.2e6 * Math.LOG10E],
    [{ model: { birth: '3-n', death: 0 }, variable: 'state', time: '1e6' }, 1e6 * Math.LOG10E - Math.log10(3)],
    [{ model: { birth: 1, death: 2 }, variable: 'state', from: 40, time: '1e-400' }, 400 - Math.log10(3)],
    [{ model: { birth: 'exp(10^5)', death: 1, capacity: 3 }, variable: 'stationary' }, 1e5 * Math.LOG10E],
  ])('has a huge kurtosis: %j', (query, logarithm) => {
    expect(log10(ask({ ...query, statistic: 'kurtosis' }).value)).toBeCloseTo(logarithm, 6);
  });

  it('has the skewness of the distances below it', () => {
    // Each of the distances 1, 2 and 3 has the chance e^−t.
    const model = { birth: [1, 2, 3], death: [0, 0, 0] };
    const { value } = ask({ model, variable: 'state', time: '1e6', statistic: 'skewness' });
    expect(value).toMatch(/^-/);
    expect(log10(value)).toBeCloseTo(5e5 * Math.LOG10E + Math.log10(36 / 14 ** 1.5), 6);
  });
});

describe('an estimate', () => {
  const query: Query = { model: { birth: 3, death: 1 }, variable: 'state', time: '1e6', statistic: 'cdf', at: 2e6 };

  it('is held against what is left of the budget', () => {
    const [, needed, left] = /would take about (\S+) s, and the time budget has (\S+) s left/.exec(
      ask(query, 100).message,
    )!;
    expect(Number(left)).toBeLessThanOrEqual(100);
    expect(Number(needed)).toBeGreaterThan(Number(left));
  });

  it('is no refusal under a budget that covers it', () => {
    expect(solve(query, { seconds: Infinity, work: 2e9 })).toMatchObject({ message: expect.stringContaining('work') });
  });
});

it('shares the runs for a range of points in a tail', () => {
  const query: Query = {
    model: { birth: 'n', death: 'n' },
    variable: 'state',
    from: 5,
    time: 1,
    statistic: 'pmf',
    digits: 10,
  };
  const { rows } = solve({ ...query, at: '0..800' }, { work: 3e7 }) as any;
  expect(Number(rows[800][1].value) / Number(ask({ ...query, at: 800 }).value)).toBeCloseTo(1, 8);
});

it('needs a stable queue even for a phase that the empty queue does not have', () => {
  expect(solve({ model: 'M/E4/1', variable: 'stationary', statistic: 'pmf', at: 0, phase: 4 })).toMatchObject({
    value: '0',
    conditions: ['lambda < mu'],
  });
});

it('needs a line for a customer who reneges', () => {
  const query: Query = { model: 'M/M/c/K+M', variable: 'wait', customer: 'reneging', statistic: 'cdf', at: 0 };
  expect(ask(query).conditions).toContain('c < K');
  expect(ask({ ...query, set: { c: 2, K: 2, lambda: 1, mu: 1, sigma: 1 } }).code).toBe('undefined');
});

it('serves no arrival in time when none joins', () => {
  const [model, set] = [
    { queue: 'M/M/1', join: 'min(n, 1)' },
    { lambda: 3, mu: 1 },
  ];
  expect(ask({ model, set, property: 'measures', time: 1, field: 'service-level' }).value).toBe('0');
});

it('leaves the order 0 out of a moment that is undefined', () => {
  const answer = ask({ model: 'M/M/1', variable: 'passage', from: 0, to: 5, avoid: 2, statistic: 'moment', at: 'k' });
  expect(answer).toMatchObject({ code: 'undefined', conditions: ['k >= 1'] });
});

it('states no series against explosion where the births are bounded', () => {
  const model = { birth: 'a*(n - s)^2/(n + 1)^2', death: 'b*exp(n/10)' };
  expect(ask({ model, variable: 'stationary', statistic: 'mean' }).conditions).toEqual([
    expect.stringMatching(/< inf$/),
  ]);
});

it('tests a claim within the conditions on a list of rates', () => {
  const query: Query = { model: { queue: 'M/M/1/K', join: 'b[n]' }, variable: 'stationary', statistic: 'pmf', at: 0 };
  const claim = (first) => `1/sum(product(lambda*b[i]/mu, i, ${first}, k - 1), k, 0, K)`;
  expect([0, 1].map((first) => ask({ ...query, claim: claim(first) }).verdict)).toEqual(['agrees', 'refuted']);
});
