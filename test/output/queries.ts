// Queries whose formulas differ in kind, each with a point at which to compare the formula with the enclosure.
import type { Query } from '../../src/model/query';
import { solve } from '../../src/solve';

const RATES = { lambda: '2', mu: '3' };
const TIMED = { ...RATES, t: '7/10' };
const state = { variable: 'state', from: 0, time: 't', statistic: 'pmf' } as const;

const sojourns = [
  { arrival: 'a', service: '1', sojourn: 'deterministic(T)' },
  { arrival: 'b', service: '2', sojourn: 'exponential(q)' },
];

export const formulaQueries: { name: string; query: Query; point: Record<string, string> }[] = [
  { name: 'a moment', query: { model: 'M/M/1', variable: 'busy-period', statistic: 'moment', at: 12 }, point: RATES },
  {
    name: 'a symbolic order',
    query: { model: 'M/M/s', variable: 'busy-period', statistic: 'moment', at: 'k' },
    point: { ...RATES, s: '2', k: '4' },
  },
  {
    name: 'the incomplete gamma function',
    query: { model: 'M/M/1+M', variable: 'busy-period', statistic: 'mean' },
    point: { ...RATES, sigma: '2/5' },
  },
  {
    name: 'cases',
    query: { model: 'M/M/1/H', variable: 'passage', from: 0, to: 'H', statistic: 'mean' },
    point: { lambda: '2', mu: '2', H: '6' },
  },
  {
    name: 'a long fraction',
    query: { model: 'M/M/2/6+M', variable: 'passage', from: 2, to: 0, statistic: 'variance' },
    point: { ...RATES, sigma: '1/2' },
  },
  { name: 'square roots', query: { model: 'M/M/1/2', ...state, at: 0 }, point: TIMED },
  {
    name: 'a sum of sines',
    query: { model: 'M/M/1/H', ...state, from: 'i', at: 'j' },
    point: { ...TIMED, H: '7', i: '4', j: '2' },
  },
  { name: 'a double series', query: { model: 'M/M/1', ...state, at: 2 }, point: TIMED },
  {
    name: 'Bessel functions',
    query: { model: 'M/M/1', variable: 'busy-period', statistic: 'pdf', at: 't' },
    point: TIMED,
  },
  { name: 'a sum over roots', query: { model: 'M/M/2/3', ...state, at: 1 }, point: TIMED },
  { name: 'Erlang service', query: { model: 'M/E3/1', ...state, at: 0 }, point: TIMED },
  {
    name: 'a random environment',
    query: {
      model: {
        environment: {
          routing: [
            [0, 1],
            [1, 0],
          ],
          states: sojourns,
        },
      },
      variable: 'stationary',
      statistic: 'mean',
    },
    point: { a: '4', b: '1', T: '2', q: '3' },
  },
];

const LATE = { ...RATES, t: '200' };

/** Their values are of moderate size, but their factors are not. */
export const vastQueries: typeof formulaQueries = [
  {
    name: 'a late density',
    query: { model: 'M/M/1', variable: 'busy-period', statistic: 'pdf', at: 't' },
    point: LATE,
  },
  { name: 'a late Bessel series', query: { model: 'M/M/1', ...state, from: 3, at: 1, form: 'bessel' }, point: LATE },
  {
    name: 'slow reneging',
    query: { model: 'M/M/1+M', variable: 'busy-period', statistic: 'mean' },
    point: { ...RATES, sigma: '1/500' },
  },
];

/** The same for double series, which take millions of terms. */
export const slowQueries: typeof formulaQueries = [
  { name: 'a late probability', query: { model: 'M/M/1', ...state, from: 2, at: 1 }, point: { ...RATES, t: '700' } },
  { name: 'a late mean', query: { model: 'M/M/1', ...state, statistic: 'mean' }, point: LATE },
  { name: 'late Erlang service', query: { model: 'M/E3/1', ...state, at: 0 }, point: { ...RATES, t: '100' } },
];

const generator = [
  ['-a - b', 'a', 'b', 0],
  [1, -3, 0, 2],
  [0, 'c_long', '-c_long', 0],
  [4, 0, 1, -5],
];

/** The other kinds of answer and of model. */
export const otherQueries: { name: string; query: Query }[] = [
  { name: 'a table', query: { model: 'M/M/1', variable: 'busy-period', statistic: 'moment', at: '1..4', rho: true } },
  { name: 'a wide table', query: { model: 'M/M/2/4', variable: 'cycle', statistic: 'moment', at: '1..3' } },
  {
    name: 'a distribution',
    query: { model: 'M/M/3+M', set: { ...RATES, sigma: 1 }, ...state, time: 2, statistic: 'distribution' },
  },
  { name: 'a matrix', query: { model: { queue: 'M/M/2/4', catastrophe: 'gamma' }, property: 'generator' } },
  { name: 'a generator', query: { model: { generator }, variable: 'stationary', statistic: 'mean' } },
  {
    name: 'a long fraction of numbers',
    query: { model: 'M/M/90/90', set: { lambda: 70, mu: 1.1 }, variable: 'stationary', statistic: 'mean' },
  },
  { name: 'many digits', query: { model: 'M/M/1', set: RATES, ...state, time: 1, at: 40, digits: 200 } },
  {
    name: 'an infinite mean',
    query: { model: 'M/M/1', set: { lambda: 1, mu: 1 }, variable: 'busy-period', statistic: 'mean' },
  },
  { name: 'a record', query: { model: 'M/M/s/K+M', property: 'arrival' } },
  { name: 'a fact', query: { model: { birth: 1, death: '1 + 6/n' }, property: 'classification' } },
];

/** The typeset text of an answer of any kind. */
export function latexOf(query: Query): string {
  const answer = solve(query);
  if (answer.kind === 'formula') return answer.value;
  if ('formatted' in answer && answer.formatted) return answer.formatted;
  throw new Error(`nothing is typeset in ${JSON.stringify(answer)}`);
}
