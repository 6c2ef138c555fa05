import { expect, it } from 'vitest';
import { solve } from '../../../src/solve';

const moment = (model: unknown, at: number) =>
  solve({ model, variable: 'busy-period', statistic: 'moment', at } as any, { work: 1e8 });

it.each([
  ['M/M/1/200+M', 10],
  ['M/M/1/100000', 1],
  [{ birth: 'lambda[n]', death: 'mu[n]', capacity: 30 }, 4],
])('refuses the formula of %j of order %i from an estimate', (model, order) => {
  expect(moment(model, order)).toMatchObject({ code: 'limit', message: expect.stringContaining('about') });
});

it('gives a long formula that is within the limit', () => {
  expect(moment('M/M/1/60', 2).kind).toBe('formula');
});
