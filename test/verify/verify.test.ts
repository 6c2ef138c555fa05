import Fraction from 'fraction.js';
import { describe, expect, test } from 'vitest';
import type { Query } from '../../src/model/query';
import { verify } from '../../src/verify/verify';

const busyMean: Query = { model: 'M/M/1', variable: 'busy-period', statistic: 'mean' };
const verdicts = (...input: Parameters<typeof verify>) => verify(...input).rows.map(({ verdict }) => verdict);

describe('rows', () => {
  test('each gets its truth, its correct digits and a verdict', () => {
    const values = [1 / 3, 0.3333, NaN, Infinity, null, new Fraction(1, 3)];
    const report = verify(
      busyMean,
      values.map((value) => ({ lambda: 1, mu: 4, value })),
    );
    expect(report.rows.map(({ verdict, correctDigits }) => `${verdict} ${correctDigits}`)).toEqual([
      'right 16',
      'wrong 4',
      'wrong 0',
      'wrong 0',
      'wrong 0',
      'right 20',
    ]);
    expect(report.rows[0].truth).toMatchObject({ kind: 'exact', value: '1/3' });
    expect(report).toMatchObject({ passed: false, summary: { rows: 6, right: 2, wrong: 4, unchecked: 0 } });
  });

  test('an infinite truth takes Inf, and a bad row is unchecked', () => {
    const rows = [
      { lambda: 2, mu: 1, value: Infinity },
      { lambda: 2, mu: 1, value: -1 },
      { lambda: -1, mu: 1, value: 0.5 },
      { lambda: 1, mu: 2, value: 1 },
    ];
    expect(verdicts(busyMean, rows)).toEqual(['right', 'wrong', 'unchecked', 'right']);
  });

  test('a number is wrong where no value exists', () => {
    const query: Query = { model: 'M/M/1', set: { mu: 1 }, variable: 'stationary', statistic: 'pmf', at: 0 };
    expect(verdicts(query, 'lambda,value\n2,-1\n2,NaN')).toEqual(['wrong', 'right']);
  });
});

describe('a close call', () => {
  test('is settled by a tighter enclosure', () => {
    // P(T > 1) = 1/e for one exponential step.
    const query: Query = {
      model: { birth: [1], death: [1] },
      variable: 'passage',
      from: 0,
      to: 1,
      statistic: 'sf',
      at: 1,
    };
    const digits = '0.36787944117144232159552377016146086744581113103176';
    expect(verdicts(query, `value\n${digits}\n${digits.slice(0, -1)}5`, { asPrinted: true })).toEqual([
      'right',
      'wrong',
    ]);
  });

  test('is settled by the exact value when it is a tie', () => {
    // The truth is 1/3, so 1/2 is off by exactly half of it.
    const table = `lambda,mu,value\n1,4,0.5\n1,4,0.5${'0'.repeat(60)}1`;
    expect(verdicts(busyMean, table, { rtol: 0.5 })).toEqual(['right', 'wrong']);
  });
});

test('a function is called at every point of the grid', () => {
  const query = {
    model: 'M/M/1/H',
    set: { lambda: [0.5, 1.000000001], mu: 1, H: '5,10' },
    variable: 'stationary',
    statistic: 'mean',
  } as const;
  const textbook = ({ lambda, mu, H }: Record<string, number>) => {
    const rho = lambda / mu;
    return rho / (1 - rho) - ((H + 1) * rho ** (H + 1)) / (1 - rho ** (H + 1));
  };
  expect(verdicts(query, textbook)).toEqual(['right', 'right', 'wrong', 'wrong']);
  const [failed] = verify(query, () => JSON.parse('')).rows;
  expect(failed).toMatchObject({ verdict: 'wrong', reason: expect.stringContaining('SyntaxError') });
});

test.each<[object, string]>([
  [{ from: 1 }, 'does not take from'],
  [{ set: { mue: 1 } }, 'no parameter named mue'],
  [{ statistic: 'moment', at: '1..3' }, 'give at as a symbol'],
  [{ claim: '1/mu' }, 'not both'],
  [{ set: { mu: '1,2' } }, 'cannot be swept'],
])('%j is refused as a whole', (change, cause) => {
  expect(() => verify({ ...busyMean, ...change }, 'lambda,mu,value\n1,2,1')).toThrow(cause);
});

test('slips in the call are refused with their cause', () => {
  const query = { model: 'M/M/1', variable: 'busy-period', statistic: 'mean' } as const;
  expect(() => verify(query, 'table.csv')).toThrow('not its name');
  expect(() => verify({ ...query, set: { lambda: [1], mu: 2 } }, (async () => 1) as never)).toThrow('a promise');
  expect(() => verify(null as never, [])).toThrow('must be objects');
});
