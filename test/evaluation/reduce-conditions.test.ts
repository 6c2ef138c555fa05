import { expect, it } from 'vitest';
import { Rational } from '../../exact/arithmetic/rational';
import { liveCases, reducedConditions } from '../../src/quantity/reduce-conditions';
import { truthAt } from '../../src/verify/claim/points';
import { cases, symbol } from '../../symbolic/algebra/build';
import type { Condition, Domains } from '../../symbolic/algebra/expression';
import { print, printCondition } from '../../symbolic/syntax/print';
import { readClaim } from '../../symbolic/syntax/read';
import { picker } from './symbolic-queries';

const domains: Domains = new Map([
  ...['a', 'p'].map((name) => [name, 'positive'] as const),
  ...['c', 'H'].map((name) => [name, 'whole'] as const),
]);

const read = (text: string): readonly Condition[] => readClaim(`1, for ${text}`, new Set(domains.keys())).conditions;

it.each([
  ['1 - p > 0', 'p < 1'],
  ['1 - 2*p >= 0', 'p <= 1/2'],
  ['c - 1 >= 0', 'c >= 1'],
  ['c >= 1 and c > 0', 'c >= 1'],
  ['min(H, 3) >= 1 and min(H, 3) >= 3', 'H >= 3'],
  ['c <= min(c, H)', 'c <= H'],
  ['c >= 1 and c <= H and min(1, c) > 0 and H >= 1 and c <= H - 1', 'c >= 1 and c < H'],
  ['max(H - 1, 0) > 0', 'H >= 2'],
  ['min(p, 2) < 1', 'p < 1'],
  ['H < 1 + c', 'H <= c'],
  ['a*(1 - p)^2 > 0', 'p != 1'],
  ['(p - 1)^2 > 0', 'p != 1'],
  ['(1 - p)^2 > 0 and p < 1', 'p < 1'],
  ['a*c*(a - p) > 0', 'c >= 1 and p < a'],
  ['c >= 1 and a < c*p', 'a < c*p'],
  ['a/p < 1', 'a/p < 1'],
])('writes %s as %s', (given, expected) => {
  const reduced = reducedConditions(read(given), domains);
  expect(reduced.map((each) => printCondition(each)).join(' and ')).toBe(expected);
});

it('keeps the points that meet the conditions', () => {
  const pick = picker(1);
  const term = (): string =>
    pick(
      ...'0 0 1 2 3/2 a p c H 2*c c*p c*H H-1 1-p min(c,H) max(c,2) max(H-1,0) min(a,1) (1-p)^2 (c*(H-2))^2 c*(H-2)'.split(
        ' ',
      ),
    );
  for (let round = 0; round < 300; round++) {
    const texts = [0, 1, 2].map(
      () => `${term()} ${pick('<', '<=', '<', '<=', '!=')} ${term()}${pick('', '', ' + 1', ' - c')}`,
    );
    const given = read(texts.join(' and '));
    const reduced = reducedConditions(given, domains);
    for (let count = 0; count < 30; count++) {
      const draw = (isWhole: boolean): Rational =>
        isWhole ? Rational.of(pick(0, 1, 2, 3)) : Rational.of(pick(1, 2, 3, 4), 2);
      const point = new Map([...domains].map(([name, domain]) => [name, draw(domain === 'whole')]));
      const [before, after] = [given, reduced].map((list) => list.every((each) => truthAt(each, point)));
      expect(after, `${texts} at ${[...point]}`).toBe(before);
    }
  }
});

it('drops the cases that cannot arise', () => {
  const branches = read('H = 0 and H <= c and c < H').map((condition, place) => ({
    condition,
    value: symbol(`x${place}`),
  }));
  const live = liveCases(cases(branches, symbol('y')), read('H >= 1'), domains);
  expect(print(live)).toBe(print(cases([branches[1]], branches[2].value)));
});
