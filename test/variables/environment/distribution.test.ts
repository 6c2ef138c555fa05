import { describe, expect, it } from 'vitest';
import type { Query, StatisticName } from '../../../src/model/query';
import { enclose } from '../../../src/numeric/evaluate';
import type { EnclosureAnswer, TableAnswer } from '../../../src/output/answer';
import { toExpression } from '../../../symbolic/algebra/build';
import { substitute } from '../../../symbolic/algebra/traverse';
import { readExpression } from '../../../symbolic/syntax/read';
import { ask, environment, valueOf, type State } from './models';

type Rates = readonly [arrival: number, service: number, leaving: number];

const LEVELS = 150;

/** P(N = k, state i) at index 2k + i: the chain cut at LEVELS, solved by dense elimination in doubles. */
function jointLaw(rates: readonly Rates[]): number[] {
  const size = 2 * LEVELS;
  const rows = Array.from({ length: size }, (_, from) => {
    const [arrival, service, leaving] = rates[from % 2];
    const rateTo = (to: number) =>
      to === from + 2 ? arrival : to === from - 2 ? (from >> 1) * service : to === (from ^ 1) ? leaving : 0;
    return Array.from({ length: size }, (_, to) => rateTo(to));
  });
  const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
  for (let last = size - 1; last > 0; last--) {
    const outflow = total(rows[last].slice(0, last));
    for (const row of rows.slice(0, last).filter((each) => each[last] > 0)) {
      row[last] /= outflow;
      for (let to = 0; to < last; to++) row[to] += row[last] * rows[last][to];
    }
  }
  const weights = [1];
  for (let state = 1; state < size; state++)
    weights.push(total(weights.map((weight, from) => weight * rows[from][state])));
  return weights.map((weight) => weight / total(weights));
}

const modelOf = (rates: readonly Rates[]) =>
  environment(rates.map(([arrival, service, leaving]): State => [arrival, service, `exponential(${leaving})`]));

describe.each<[string, Rates, Rates]>([
  ['the higher load first', [4, 1, 2], [1, 0.5, 3]],
  ['no arrivals in one state', [0, 2, 0.25], [5, 1, 1]],
  ['stopped servers', [2, 0, 3], [1, 2, 1]],
  ['equal loads', [2, 1, 3], [6, 3, 1]],
])('the distribution with %s', (_, ...rates) => {
  const [model, joint] = [modelOf(rates), jointLaw(rates)];
  const sumWhere = (weight: (count: number, state: number) => number) =>
    joint.reduce((sum, mass, index) => sum + mass * weight(index >> 1, index % 2), 0);
  const number = (statistic: StatisticName, more: Partial<Query>) =>
    Number(valueOf(ask(model, statistic, { digits: 13, ...more }), 'enclosure'));

  it('matches the generator, far into the tail', () => {
    for (const at of [0, 3, 9, 40]) {
      expect(number('pmf', { at }) / sumWhere((count) => Number(count === at))).toBeCloseTo(1, 11);
      expect(number('cdf', { at }) / sumWhere((count) => Number(count <= at))).toBeCloseTo(1, 11);
      expect(number('sf', { at }) / sumWhere((count) => Number(count > at))).toBeCloseTo(1, 11);
    }
  });

  it('matches it given a state', () => {
    for (const given of [0, 1]) {
      const truth = joint[2 * 4 + given] / sumWhere((_, state) => Number(state === given));
      expect(number('pmf', { at: 4, given }) / truth).toBeCloseTo(1, 11);
    }
  });

  it('has formulas for the pmf and the generating function', () => {
    const formulaAt = (statistic: StatisticName, at: number) => {
      const formula = readExpression(valueOf(ask(model, statistic, { at: 'x' }), 'formula'));
      return enclose(substitute(formula, new Map([['x', toExpression(at)]])), 100).toNumber();
    };
    expect(formulaAt('pmf', 5)).toBeCloseTo(
      sumWhere((count) => Number(count === 5)),
      13,
    );
    expect(formulaAt('generating-function', 0.75)).toBeCloseTo(
      sumWhere((count) => 0.75 ** count),
      13,
    );
  });

  it('has a table that admits a total of 1, and quantiles', () => {
    const cells = (ask(model, 'distribution', { digits: 8 }) as TableAnswer).rows.map(
      (row) => row[1] as EnclosureAnswer,
    );
    expect(cells.reduce((sum, { lower }) => sum + Number(lower), 0)).toBeLessThanOrEqual(1);
    expect(cells.reduce((sum, { upper }) => sum + Number(upper), 1e-8)).toBeGreaterThanOrEqual(1);
    const quantile = Number(valueOf(ask(model, 'quantile', { at: 0.9 }), 'exact'));
    expect([quantile - 1, quantile].map((at) => sumWhere((count) => Number(count <= at)) >= 0.9)).toEqual([
      false,
      true,
    ]);
  });
});

describe('with stopped servers and no arrivals otherwise', () => {
  const rates: Rates[] = [
    [0, 1, 2],
    [1, 0, 3],
  ];

  it('the pmf is rational', () => {
    expect(valueOf(ask(modelOf(rates), 'pmf', { at: 3 }), 'exact')).toBe('243/5120');
    expect(jointLaw(rates)[6] + jointLaw(rates)[7]).toBeCloseTo(243 / 5120, 14);
  });

  it('the generating function is infinite from its radius on', () => {
    expect(ask(modelOf(rates), 'generating-function', { at: 4 }).kind).toBe('infinite');
  });
});
