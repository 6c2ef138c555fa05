// The flag of each part of a query.
import { formatNames } from '../../symbolic/syntax/print';
import type { Query, StatisticName } from '../model/query';

export interface Flag {
  /** What follows the flag; absent for a switch. */
  readonly argument?: string;
  readonly help: string;
  /** `a,b,c` is read as a list, and `a,b;c,d` as a matrix. */
  readonly shape?: 'list' | 'matrix';
}

type Flags<Name extends string> = Readonly<Record<Name, Flag>>;

export const statisticFlags: Flags<StatisticName> = {
  mean: { help: 'the mean' },
  variance: { help: 'the variance' },
  skewness: { help: 'the skewness' },
  kurtosis: { help: 'the kurtosis (not the excess)' },
  moment: { argument: 'order', help: 'a raw moment' },
  cdf: { argument: 'x', help: 'P(X ≤ x)' },
  sf: { argument: 'x', help: 'P(X > x)' },
  quantile: { argument: 'p', help: 'the least x with P(X ≤ x) ≥ p' },
  pdf: { argument: 'x', help: 'the density of a time' },
  laplace: { argument: 's', help: 'the Laplace transform of a time' },
  probability: { help: 'the chance that a time ends at all, or before --avoid' },
  exponentials: { help: 'the density of a time as rates and weights' },
  pmf: { argument: 'n', help: 'P(X = n) for a count' },
  'factorial-moment': { argument: 'order', help: 'a factorial moment of a count' },
  distribution: { help: 'the whole table of a count' },
  'generating-function': { argument: 'z', help: 'E[z^X] for a count' },
};

export const modelFlags = {
  birth: { argument: 'rate', help: 'the birth rate in state n, or a list from state 0', shape: 'list' },
  death: { argument: 'rate', help: 'the death rate in state n, or a list from state 1', shape: 'list' },
  capacity: { argument: 'state', help: 'the highest state, with --birth and --death' },
  catastrophe: { argument: 'rate', help: 'the rate at which the system empties' },
  join: { argument: 'chance', help: 'the chance that an arrival who finds n joins a named queue' },
  generator: { argument: 'rows', help: "any finite chain, as in '-1,1;2,-2'", shape: 'matrix' },
} as const satisfies Flags<string>;

export const environmentFlags = {
  routing: {
    argument: 'rows',
    help: "M/M/∞ in a random environment with this routing, as in '0,1;1,0'",
    shape: 'matrix',
  },
  arrival: { argument: 'rates', help: 'the arrival rate in each state of the environment', shape: 'list' },
  service: { argument: 'rates', help: 'the service rate in each state of the environment', shape: 'list' },
  sojourn: { argument: 'laws', help: "the time in each state, as in 'exponential(1),gamma(2,3)'", shape: 'list' },
} as const satisfies Flags<string>;

export const questionFlags = {
  from: { argument: 'start', help: 'a state, the probabilities of 0,1,…, or stationary', shape: 'list' },
  to: { argument: 'state', help: 'the state to reach' },
  avoid: { argument: 'state', help: 'condition on arriving before any visit to this state' },
  time: { argument: 'time', help: 'a time, a list, or a grid such as 0:10:0.1', shape: 'list' },
  at: { argument: 'point', help: 'the argument of a property or of a statistic', shape: 'list' },
  level: { argument: 'state', help: 'the state at which a cycle turns (default 1)' },
  discipline: { argument: 'name', help: 'the order of service: fcfs (default) or lifo' },
  ahead: { argument: 'count', help: 'the customers who wait in front, or a count for each class', shape: 'list' },
  overtaking: { argument: 'rate', help: 'the arrival rate of higher classes, or a rate for each', shape: 'list' },
  phase: { argument: 'phase', help: 'the phase of an Erlang service, from 1' },
  given: { argument: 'state', help: 'condition on this state of the environment' },
  steps: { argument: 'count', help: 'the steps of the uniformized chain' },
  rate: { argument: 'rate', help: 'the rate of the uniformized chain' },
  epsilon: { argument: 'distance', help: 'a distance from steady state' },
  restart: { argument: 'start', help: 'where a renewal process starts again', shape: 'list' },
} as const satisfies Flags<string>;

export const answerFlags = {
  digits: { argument: 'count', help: 'an enclosure with this many digits' },
  as: { argument: 'layer', help: 'insist on formula, exact or enclosure' },
  form: { argument: 'name', help: 'which closed form to give, where there are several' },
  claim: { argument: 'formula', help: 'check this formula, given as text or LaTeX' },
  format: { argument: 'name', help: `${formatNames.join(', ')}, csv or json` },
  layout: { argument: 'name', help: 'LaTeX as bare, inline, display, aligned or standalone' },
  equation: { help: 'LaTeX with the left-hand side and the conditions' },
  where: { help: 'name long repeated parts in a "where" clause' },
  rho: { help: 'write the formula in terms of the load ρ' },
  rename: { argument: 'old=new', help: 'new names for symbols, as in lambda=a,mu=b' },
} as const satisfies Flags<string>;

type Key = Exclude<keyof Query, 'model' | 'set' | 'variable' | 'property' | 'statistic'>;

/** Its type makes sure that no key of a query lacks a flag. */
export const keyFlags: Flags<Key> = { ...questionFlags, ...answerFlags };
