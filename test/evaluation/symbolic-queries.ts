// Seeded queries with symbols, over every kind of model, variable and property.
import type { ModelInput, Query } from '../../src/model/query';

export type Choose = <T>(...choices: T[]) => T;

export function picker(seed: number): Choose {
  let state = BigInt(seed);
  return (...choices) => {
    state = BigInt.asUintN(64, (state + 1n) * 6364136223846793005n);
    state ^= state >> 29n;
    return choices[Number(state >> 33n) % choices.length];
  };
}

const sometimes = <T>(pick: Choose, value: T): T | undefined => pick(value, undefined, undefined, undefined);
const stateOf = (pick: Choose, name: string): string | number =>
  pick<string | number>(0, 0, 0, 1, 1, 1, 2, 2, 3, name, name, name, name, name, `${name}+1`, `${name}-1`, 'N');
const rateOf = (pick: Choose): string => pick('a', 'b', 'a', 'b', '1', '2', '0', '1-p', 'p', '(1-p)^2', 'a-b');

function queueOf(pick: Choose): Query {
  const name = pick(
    ...'1 1 2 c inf 1/1 1/2 2/3 1/H c/H 2/H c/c c/3 1/0 1/H/3 1/N/N c/H/N 1/2/N 2/2/2 inf/inf/N'.split(' '),
  );
  const queue = pick(
    `M/M/${name}`,
    `M/M/${name}`,
    `M/M/${name}`,
    `M/M/${name}+M`,
    `M/E${pick(1, 2, 3)}/1${pick('', '', '/2')}`,
  );
  const values = [
    {},
    {},
    {},
    { lambda: 1, mu: 2 },
    { lambda: 1, mu: 1 },
    { lambda: 2, mu: 1 },
    { mu: 0 },
    { lambda: 0 },
  ];
  const set = pick<Query['set']>(...values, { lambda: '1-p' }, { mu: '(1-p)^2' });
  if (queue.includes('E')) return { model: queue, set };
  const [join, catastrophe] = [pick('p', '1-p', '1/(n+1)', 'p^n', 'max(0,1-n/P)', 'min(1,(n-P)^2)'), pick('k0', '1-p')];
  const extra = pick({}, {}, {}, {}, {}, { join }, { catastrophe });
  return { model: { queue, ...extra }, set };
}

function birthDeathOf(pick: Choose): ModelInput {
  const births =
    'a a 1 a*n a*n+b 0 1-p (1-p)^2 max(N-n,0) a*(N-n) n*(N-n) a/(n+1) min(n,c) N (n+1)^2 a*(n+1) a*max(2-n,0)';
  const deaths = 'b b 1 b*n b*n n 0 1-p (1-p)^2 b*min(n,c) min(n,2) n*(N-n) b*n^2 N b*(n-1) max(n-c,0) b+a*(n-1)';
  // A zero that moves with a symbol may meet one that stays, and split the chain.
  const moving = '(n-N)^2 a*(n-N)^2/(n+1)^2 max(N-n,0) a*max(n-N,0) min(1,(n-N)^2) (n-N)^2+max(1-n,0)';
  const fixed = 'max(n-2,0) b*(n-1) b*(n-2)^2 max(3-n,0) n 0';
  const [birth, death] = pick([births, deaths], [births, deaths], [births, deaths], [moving, fixed], [fixed, moving]);
  return {
    birth: pick(...birth.split(' ')),
    death: pick(...death.split(' ')),
    capacity: pick<string | number | undefined>(undefined, undefined, undefined, 1, 2, 3, 'N', 'H', 'c', 'N+1'),
    catastrophe: sometimes(pick, pick('k0', '1', '1-p', 'N')),
  };
}

function finiteOf(pick: Choose): ModelInput {
  const rates = (): string[] => [rateOf(pick), rateOf(pick)];
  const arcs = [0, 1, 2].flatMap((from) => [0, 1, 2].flatMap((to) => (from === to ? [] : [[from, to] as const])));
  const transitions = arcs.flatMap(([from, to]) => (pick(0, 1, 1) ? [[from, to, rateOf(pick)] as const] : []));
  return pick<ModelInput>({ birth: rates(), death: rates() }, { states: 3, transitions });
}

function environmentOf(pick: Choose): Query {
  const sojourn = (): string =>
    pick('exponential(r)', 'exponential(1)', 'erlang(2, r)', 'exponential(1-p)', 'deterministic(T)');
  const states = [0, 1].map(() => ({ arrival: rateOf(pick), service: rateOf(pick), sojourn: sojourn() }));
  const routing = [pick([0, 1], [0, 1], ['p', '1-p'] as (string | number)[]), [1, 0]];
  const statistic = pick<Partial<Query>>(
    ...(['mean', 'variance', 'skewness'] as const).map((name) => ({ statistic: name })),
    ...(['factorial-moment', 'pmf'] as const).map((name) => ({ statistic: name, at: stateOf(pick, 'k') })),
  );
  return {
    model: { environment: { routing, states } },
    variable: 'stationary',
    given: sometimes(pick, 0),
    ...statistic,
  };
}

function statisticOf(pick: Choose, support: 'time' | 'count'): Partial<Query> {
  const order = pick<string | number>(0, 2, 'k', 'k');
  const shared: Partial<Query>[] = [
    { statistic: 'mean' },
    { statistic: pick('mean', 'variance', 'skewness', 'kurtosis') },
    { statistic: 'moment', at: order },
    { statistic: pick('mean', 'quantile'), at: undefined },
  ];
  const own: Partial<Query>[] =
    support === 'time'
      ? [
          { statistic: pick('cdf', 'sf', 'pdf'), at: pick<string | number>('t', 't', 't-1', 0) },
          { statistic: pick('cdf', 'sf', 'pdf'), at: 't' },
          { statistic: 'laplace', at: pick<string | number>('s', 's', 0, '1-q') },
          { statistic: 'probability' },
        ]
      : [
          { statistic: 'pmf', at: stateOf(pick, pick('j', 'n')) },
          { statistic: pick('cdf', 'sf'), at: stateOf(pick, pick('j', 'j-1', 'n')) },
          { statistic: pick('pmf', 'cdf', 'sf'), at: 'j' },
          pick(
            { statistic: 'factorial-moment', at: order },
            { statistic: 'generating-function', at: pick('z', '1-z') },
          ),
        ];
  const chosen = pick(...shared, ...own);
  return chosen.statistic === 'quantile' ? { ...chosen, at: pick('q', '1/2', '0', '1') } : chosen;
}

function variableOf(pick: Choose, isQueue: boolean): Partial<Query> {
  const from = pick<Query['from']>(stateOf(pick, 'i'), stateOf(pick, 'i'), 'i', 'stationary', ['q', '1-q']);
  const times: Partial<Query>[] = [
    { variable: 'passage', from, to: stateOf(pick, 'm') },
    { variable: 'passage', from, to: stateOf(pick, 'm'), avoid: pick(undefined, stateOf(pick, 'h')) },
    { variable: 'busy-period' },
    { variable: 'cycle', level: pick<string | number | undefined>(undefined, 2, 'm') },
  ];
  const discipline = sometimes(pick, 'lifo');
  const waits: Partial<Query>[] = [
    { variable: 'wait', discipline },
    { variable: 'wait', discipline },
    { variable: 'wait', ahead: stateOf(pick, 'm'), overtaking: sometimes(pick, pick('v', '1-p')) },
  ];
  const counts: Partial<Query>[] = [
    { variable: 'stationary' },
    { variable: 'stationary' },
    { variable: 'state', from, time: pick<string | number>('t', 't', 't', 0) },
    { variable: pick('state', 'maximum'), from, time: 't' },
  ];
  const chosen = pick(...times, ...counts, ...(isQueue ? waits : []));
  return { ...chosen, ...statisticOf(pick, counts.includes(chosen) ? 'count' : 'time') };
}

function propertyOf(pick: Choose): Partial<Query> {
  const [from, to] = [stateOf(pick, 'i'), stateOf(pick, 'j')];
  const entry = pick({}, { from, to });
  const plain = 'classification classification ergodic-degree arrival eigenvalues spectral-gap knockout concavity';
  return pick<Partial<Query>>(
    ...plain.split(' ').map((property) => ({ property })),
    { property: pick('generator', 'dual', 'c-matrix', 'c-inverse'), ...entry },
    { property: 'deviation', ...entry },
    { property: 'uniformized', steps: stateOf(pick, 'k'), rate: sometimes(pick, 'r'), ...entry },
    { property: 'transition-matrix', time: 't', ...entry },
    { property: 'transition-transform', from, to, at: pick<string | number>('s', 's', 0) },
    { property: 'characteristic-polynomial', at: 'x' },
    { property: 'passage-polynomials', to, at: 's' },
    { property: 'passage-asymptotics', from, to },
    { property: 'mixing-time', epsilon: 'q', from: sometimes(pick, from) },
    { property: 'customer-sojourn', from: sometimes(pick, from), time: sometimes(pick, 't') },
    { property: pick('first-renewal', 'renewal-function', 'renewal-density'), from, to, time: 't' },
  );
}

/** Rules of one variable, most of which are a birth-death chain, and rules of two. */
function rulesOf(pick: Choose): ModelInput {
  const guard = (): string => pick('', '', '', ' if n < 2', ' if n > 1', ' if n != 1', ' if n < N');
  const rules = [
    `arrival: n += 1 at ${pick(rateOf(pick), 'a', 'a*n', 'a*(2-n)', 'a/(n+1)', 'max(N-n,0)')}${guard()}`,
    `service: n -= 1 at ${pick(rateOf(pick), 'b', 'b*n', 'b*(n-1)')}${guard()}`,
    ...pick([], [], [`n = 0 at ${rateOf(pick)}`], [`arrival: n += 0 at ${rateOf(pick)}`], ['n += 1 at 1 if n = 0']),
  ];
  const switching = [`on = 1 at ${rateOf(pick)}`, `on = 0, n ${pick('=', '+=')} 0 at ${rateOf(pick)}${guard()}`];
  return pick<ModelInput>(
    { variables: { n: pick('0..2', '0..3', '0..N', '0..N', '1..N', '-1..2', '0..inf') }, rules },
    { variables: { n: pick('0..1', '0..2', '0..inf'), on: '0..1' }, rules: [...rules, ...switching] },
  );
}

/** The variables that take sets of states, expressions of the state, or events. */
function functionalOf(pick: Choose, events: string[]): Partial<Query> {
  const from = pick<Query['from']>(0, 1, 1, 2, 2, 'i', 'stationary', ['q', '1-q']);
  const set = (name: string): string | number =>
    pick<string | number>(0, 0, 1, 2, name, 'n >= 2', `n >= ${name}`, `n < ${name}`, 'n = 0 or n >= 3');
  const passage = { from, to: set('m'), avoid: sometimes(pick, set('h')) };
  const horizon = pick<Partial<Query>>(passage, passage, { from, time: 't' });
  const event = pick('jump', 'birth', 'death', ...events);
  const of = pick(...'n n+1 n^2 n>0 n>m max(n-m,0) (n-m)^2 v*n 1-n (1-v)*n v^n 1/(n+1)'.split(' '), `rate(${event})`);
  const times: Partial<Query>[] = [
    { variable: pick('passage', 'return'), ...passage },
    { variable: 'return', from },
    { variable: 'reward', of, ...horizon },
    { variable: 'reward', of, ...horizon },
  ];
  const counts: Partial<Query>[] = [
    { variable: 'events', event, ...horizon },
    { variable: 'events', event, ...horizon },
    { variable: 'maximum', of: sometimes(pick, of), ...passage },
    { variable: 'stationary', of },
    { variable: 'state', of, from, time: 't' },
  ];
  const chosen = pick(...times, ...counts);
  return { ...chosen, ...statisticOf(pick, counts.includes(chosen) ? 'count' : 'time') };
}

/** What a named queue does to its customers. */
function serviceQuery(pick: Choose): Query {
  const general = pick<ModelInput>('M/D/1', 'M/Ek/1', { queue: 'M/G/1', service: 'erlang(2, r)' });
  const model = pick(queueOf(pick), queueOf(pick), queueOf(pick), { model: general });
  const time = {
    variable: pick('wait', 'response'),
    discipline: sometimes(pick, 'lifo'),
    ...statisticOf(pick, 'time'),
  };
  const classes = { classes: [rateOf(pick), rateOf(pick)], class: pick(1, 2) };
  return pick<Query>(
    { ...model, property: 'measures', time: sometimes(pick, 't') },
    { ...model, property: 'measures' },
    { ...model, ...time },
    { ...model, ...time, variable: 'wait', customer: pick('served', 'reneging', 'any') },
    { model: pick('M/M/1', 'M/M/2', 'M/M/c'), ...time, ...classes },
  );
}

function queryOfStates(pick: Choose): Query {
  const kind = pick(...'qqbbfrrrr');
  if (kind === 'f' || kind === 'b')
    return { model: kind === 'b' ? birthDeathOf(pick) : finiteOf(pick), ...functionalOf(pick, []) };
  const model = kind === 'q' ? queueOf(pick) : { model: rulesOf(pick) };
  const functional = functionalOf(pick, ['arrival', 'service']);
  return { ...model, ...(kind === 'q' || pick(0, 1) ? functional : variableOf(pick, false)) };
}

function plainQuery(pick: Choose): Query {
  const kind = pick(...'qqqqqbbbbbffesssssssscc');
  if (kind === 's') return queryOfStates(pick);
  if (kind === 'c') return serviceQuery(pick);
  if (kind === 'e') return environmentOf(pick);
  const model = kind === 'q' ? queueOf(pick) : { model: kind === 'b' ? birthDeathOf(pick) : finiteOf(pick) };
  return { ...model, ...(pick(0, 1, 1, 1) ? variableOf(pick, kind === 'q') : propertyOf(pick)) };
}

/** Now and then a rate has a name that formulas like to use for their own indices and variables. */
export function symbolicQuery(pick: Choose): Query {
  const query = plainQuery(pick);
  const name = pick('a', 'a', 'a', pick('s', 'x', 'k', 'j', 'i', 'l', 'h', 'u'));
  const isTaken = new RegExp(`\\b${name}\\b`).test(JSON.stringify(query));
  return isTaken ? query : JSON.parse(JSON.stringify(query).replace(/\ba\b/g, name));
}
