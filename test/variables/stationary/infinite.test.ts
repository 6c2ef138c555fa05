import { describe, expect, it } from 'vitest';
import { Rational } from '../../../exact/arithmetic/rational';
import { ask, exactValue, expectEnclosed, expectSame } from './answers';

const POINTS = [
  ['pmf', 0],
  ['pmf', 9],
  ['cdf', 2],
  ['sf', 11],
  ['moment', 3],
  ['variance'],
  ['quantile', 0.999],
] as const;

describe('the stationary law of an infinite chain', () => {
  it.each([
    { birth: 2, death: 'min(n, 3)' },
    { birth: 3, death: 'n' },
    { birth: 'n + 1/2', death: '3*n' },
    { birth: 5, death: 'min(n, 2) + max(n - 2, 0)/2' },
    { birth: '2*exp(-n/10)', death: 'sqrt(n)' },
    { birth: 'sqrt(2)', death: 'min(n, 2)*pi' },
    { birth: '1', death: '1 + 9/sqrt(n)' },
    { birth: '1/(n + 1)', death: '3/n' },
    { birth: '3', death: '(n - 4)^2' },
    { birth: 2, death: 3, catastrophe: 2 },
    { birth: 2, death: 0, catastrophe: 3 },
    { birth: 5, death: 'min(n, 3)', catastrophe: 4 },
    { birth: 4, death: 'n', catastrophe: '1/2' },
    { birth: '2 + 1/(n + 1)', death: 1, catastrophe: 2 },
    { birth: 'n^2 + 1', death: '3*n^2', catastrophe: 1 },
  ])('is the limit of its finite parts for %j', (model) => {
    for (const [statistic, at] of POINTS) {
      const finite = ask({ ...model, capacity: 120 }, statistic, at, { digits: 12 });
      expectSame(ask(model, statistic, at), finite);
      expectSame(ask(model, statistic, at, { digits: 12 }), finite);
    }
  });

  it('is exact where it is rational', () => {
    expect(ask('M/M/2', 'mean', undefined, { set: { lambda: 2, mu: 3 } }).value).toBe('3/4');
    expect(ask('M/M/3+M', 'moment', 3, { set: { lambda: 2, mu: 1, sigma: 1 } }).value).toBe('22');
    expect(ask({ birth: 'n + 2', death: '2*n' }, 'sf', 1).value).toBe('1/2');
    expect(ask({ birth: 1, death: '1 + 6/n' }, 'pmf', 0).value).toBe('5/6');
    expect(ask({ birth: 2, death: 3, catastrophe: 2 }, 'mean').value).toBe('1/2');
  });

  it('keeps its relative accuracy far out', () => {
    expect(ask('M/M/1', 'sf', 1e9, { set: { lambda: 1, mu: 10 } }).value).toMatch(/^1\.0*e-1000000001$/);
    expectSame(ask('M/M/inf', 'pmf', 1e10, { set: { lambda: 1e10, mu: 1 } }), 1 / Math.sqrt(2e10 * Math.PI));
  });

  it('encloses a long table', () => {
    const { rows } = ask('M/M/1', 'distribution', undefined, { set: { lambda: 0.99, mu: 1 } });
    // 0.99^2292 is the first power below 10^−10.
    expect(rows).toHaveLength(2292);
    expectEnclosed(rows[1][1], Rational.of(99, 10_000));
  });

  it('does not miss a trap', () => {
    const trap = (start: string) => ({
      birth: `1 + 2*min(max(n - ${start}, 0), 1)*min(max(${start} + 900 - n, 0), 1)`,
      death: 2,
    });
    expect(Number(ask(trap('300'), 'mean', undefined, { digits: 10 }).value)).toBeGreaterThan(1000);
    expectSame(ask(trap('10^9'), 'mean'), 1);
  });

  it('encloses a power law to many digits', () => {
    // The weights are 4/((n + 1)(n + 2))², whose sum is 4π²/3 − 12.
    const model = { birth: '(n + 1)^2', death: '(n + 2)^2' };
    const truth = Rational.fromDecimal('3.14159265358979323846264338327950288419716939937510582')!.power(2);
    const total = truth.multiply(Rational.of(4, 3)).subtract(Rational.of(12));
    expectEnclosed(ask(model, 'pmf', 0, { digits: 40 }), total.invert());
    expect(ask(model, 'moment', 2).kind).toBe('enclosure');
    expect(ask(model, 'moment', 3)).toMatchObject({ kind: 'infinite', reason: expect.stringContaining('n^4') });
  });

  it('knows the moments of a power law with an irrational exponent', () => {
    // With the deaths 1 + a/n the mean is 1/(a − 2).
    const model = { birth: 1, death: '1 + sqrt(20)/n' };
    expectSame(ask(model, 'mean'), 1 / (Math.sqrt(20) - 2));
    expect(ask(model, 'moment', 4).kind).toBe('infinite');
  });

  it('has infinite moments where growth outruns the catastrophes', () => {
    const model = { birth: '2*n + 1', death: 'n', catastrophe: 2 };
    expect(ask(model, 'mean').value).toBe('1');
    expect(ask(model, 'variance').kind).toBe('infinite');
    // From empty, P(X_t = 0) = (2e^t − 1)^(−1/2). It is averaged over an exponential time, with u = e^−t.
    const steps = 200_000;
    const times = Array.from({ length: steps }, (_, i) => (i + 0.5) / steps);
    const empty = times.reduce((sum, u) => sum + (2 * u) / Math.sqrt(2 / u - 1) / steps, 0);
    expectSame(ask(model, 'pmf', 0), empty);
  });

  it('takes a stated tail', () => {
    const model = { birth: () => 3, death: (n: number) => n, tail: { from: 6, ratio: '1/2', death: 6 } };
    expectEnclosed(ask(model, 'variance'), Rational.of(3));
  });

  it('has a generating function up to its radius', () => {
    const set = { lambda: 1, mu: 1 };
    expect(ask('M/M/2', 'generating-function', 1.5, { set }).value).toBe('7/3');
    expect(ask('M/M/2', 'generating-function', 2, { set }).kind).toBe('infinite');
  });

  it.each([
    [{ birth: 2, death: 1 }, 'transient'],
    [{ birth: 1, death: '1 + 1/(2*n)' }, 'null recurrent'],
    [{ birth: '2*(n + 1)^4', death: 'n^4', catastrophe: 1 }, 'explodes'],
    [{ birth: '(n + 1)^4 + 2*n^3', death: '(n + 1)^4' }, 'explodes'],
    [{ birth: '(n - 5)^2', death: '2*(n - 9)^2' }, 'no unique'],
  ])('does not exist for %j', (model, cause) => {
    expect(ask(model, 'mean')).toMatchObject({ code: 'undefined', message: expect.stringContaining(cause) });
  });
});

describe('Erlang service', () => {
  const set = { lambda: 1, mu: 3 };

  it('is the limit of its finite rooms', () => {
    for (const [statistic, at] of [...POINTS, ['generating-function', 0.5] as const]) {
      expectSame(ask('M/E3/1', statistic, at, { set }), ask('M/E3/1/40', statistic, at, { set, digits: 12 }));
    }
  });

  it('solves the generator of its phases', () => {
    const transitions = [0, 1, 2, 3, 4, 5, 6].flatMap((m) => [
      ...(m > 0 ? [[m, m - 1, 6]] : []),
      ...(m < 5 ? [[m, m + 2, 1]] : []),
    ]);
    for (const customers of [0, 1, 2, 3]) {
      expect(exactValue(ask('M/E2/1/3', 'cdf', customers, { set }))).toEqual(
        exactValue(ask({ states: 7, transitions }, 'cdf', 2 * customers)),
      );
    }
  });

  it("has Pollaczek and Khinchine's mean", () => {
    expect(ask('M/E4/1', 'mean', undefined, { set }).value).toBe('7/16');
  });

  it.each(['M/E2/1', 'M/E2/1/4'])('splits a probability of %s among the phases', (model) => {
    const [first, second] = [1, 2].map((phase) => exactValue(ask(model, 'pmf', 1, { set, phase })));
    expect(first.add(second)).toEqual(exactValue(ask(model, 'pmf', 1, { set })));
    // Only the last phase leads back to the empty queue.
    expect(second.multiply(Rational.of(6))).toEqual(exactValue(ask(model, 'pmf', 0, { set })));
  });
});
