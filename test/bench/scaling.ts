// Each main path at its usual size and at ten times that, each in a new process.
import { milliseconds, printTable, solveAll } from './measure';

const load = { lambda: 0.9, mu: 1 };
const erlangA = { model: 'M/M/10+M', set: { lambda: 12, mu: 1, sigma: 0.5 } };

const switching = {
  environment: {
    routing: [
      [0, 1],
      [1, 0],
    ],
    states: [
      { arrival: 5, service: 1, sojourn: 'deterministic(2)' },
      { arrival: 1, service: 0.25, sojourn: 'gamma(1/2, 3)' },
    ],
  },
};

const ring = (states) => ({
  states,
  transitions: Array.from({ length: states }, (_, state) => [
    [state, (state + 1) % states, 2],
    [state, Math.floor(state / 2), 1],
  ]).flat(),
});

const paths = [
  [
    'Passage, order 4, enclosure',
    'states',
    1e5,
    (size) => ({
      model: `M/M/1/${size}`,
      set: load,
      variable: 'passage',
      from: size,
      to: 0,
      statistic: 'moment',
      at: 4,
      digits: 10,
    }),
  ],
  [
    'Passage, order 3, exact',
    'states',
    300,
    (size) => ({
      model: { birth: 0.7, death: '1 + n/3', capacity: size },
      variable: 'busy-period',
      statistic: 'moment',
      at: 3,
      as: 'exact',
    }),
  ],
  [
    'M/M/1 busy period, formula',
    'order',
    20,
    (at) => ({ model: 'M/M/1', variable: 'busy-period', statistic: 'moment', at }),
  ],
  [
    'Erlang A busy period, order 3',
    'digits',
    100,
    (digits) => ({ ...erlangA, variable: 'busy-period', statistic: 'moment', at: 3, digits }),
  ],
  [
    'Power-law tail, order 3',
    'digits',
    20,
    (digits) => ({
      model: { birth: 1, death: '1 + 6/n' },
      variable: 'busy-period',
      statistic: 'moment',
      at: 3,
      digits,
    }),
  ],
  [
    'Erlang B',
    'servers',
    1e5,
    (size) => ({
      model: `M/M/${size}/${size}`,
      set: { lambda: size, mu: 1 },
      variable: 'stationary',
      statistic: 'pmf',
      at: size,
      digits: 10,
    }),
  ],
  [
    'Transient mean, 1,001 states',
    'time',
    1e5,
    (time) => ({
      model: 'M/M/2/1000',
      set: { lambda: 1.99, mu: 1 },
      variable: 'state',
      from: 0,
      time,
      statistic: 'mean',
    }),
  ],
  [
    'Transient mean at t = 10^7',
    'states',
    1e3,
    (size) => ({
      model: `M/M/1/${size}`,
      set: { lambda: 1, mu: 1 },
      variable: 'state',
      from: 0,
      time: 1e7,
      statistic: 'mean',
    }),
  ],
  [
    'Transient probability',
    'digits',
    30,
    (digits) => ({ ...erlangA, variable: 'state', from: 0, time: 3, statistic: 'pmf', at: 10, digits }),
  ],
  [
    'Grid of transient means',
    'times',
    100,
    (count) => ({ ...erlangA, variable: 'state', from: 0, time: `0:10:10/${count}`, statistic: 'mean' }),
  ],
  [
    'Transient mean, sparse generator',
    'states',
    1e3,
    (size) => ({ model: ring(size), variable: 'state', from: 0, time: 10, statistic: 'mean' }),
  ],
  [
    'Quantile of a passage',
    'states',
    30,
    (size) => ({ model: 'M/M/1', set: load, variable: 'passage', from: 0, to: size, statistic: 'quantile', at: 0.99 }),
  ],
  [
    'Variance of the wait, FCFS',
    'places',
    1e3,
    (size) => ({ model: `M/M/1/${size}`, set: load, variable: 'wait', statistic: 'variance', digits: 10 }),
  ],
  [
    'Variance of the wait, LIFO',
    'places',
    100,
    (size) => ({
      model: `M/M/1/${size}`,
      set: load,
      variable: 'wait',
      discipline: 'lifo',
      statistic: 'variance',
      digits: 10,
    }),
  ],
  [
    'Random environment',
    'order',
    10,
    (at) => ({ model: switching, variable: 'stationary', statistic: 'factorial-moment', at }),
  ],
  [
    'Spectral gap',
    'states',
    1e4,
    (size) => ({ model: `M/M/2/${size}`, set: load, property: 'spectral-gap', digits: 10 }),
  ],
] as const;

export function scaling(): void {
  const rows = paths.map(([name, unit, size, queryAt]) => {
    const [usual, tenfold] = [size, 10 * size].map((each) => {
      const { runs, megabytes } = solveAll([queryAt(each)]);
      return `${milliseconds(runs[0].seconds)}, ${Math.round(megabytes)} MB`;
    });
    return { Path: name, Size: `${unit} ${size.toLocaleString('en')}`, 'At that size': usual, 'At ten times': tenfold };
  });
  printTable('Growth', rows);
}
