import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Rational } from '../../../exact/arithmetic/rational';
import type { Answer, EnclosureAnswer } from '../../../src/output/answer';
import { enclose } from '../../../src/numeric/evaluate';
import { toExpression } from '../../../symbolic/algebra/build';
import { substitute } from '../../../symbolic/algebra/traverse';
import { readExpression } from '../../../symbolic/syntax/read';
import { ask, environment, valueOf, type State } from './models';

interface Staged {
  arrival: number;
  service: number;
  stages: number;
  rate: number;
}

const upTo = (min: number, max: number) => fc.integer({ min, max });

/** Random routing, loops included. A cycle through all states makes it irreducible, and state 0 always serves. */
const stagedEnvironments = upTo(1, 4).chain((size) => {
  const listOf = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: size, maxLength: size });
  const state = fc.record({ arrival: upTo(0, 5), service: upTo(0, 3), stages: upTo(1, 3), rate: upTo(1, 4) });
  return fc.tuple(listOf(state), listOf(listOf(upTo(0, 2)))).map(([states, counts]) => ({
    states: states.map((each, i): Staged => (i === 0 ? { ...each, service: each.service + 1 } : each)),
    routing: counts.map((row, i) => {
      const weights = row.map((count, j) => count + Number(j === (i + 1) % size));
      return weights.map((weight) => `${weight}/${weights.reduce((sum, each) => sum + each)}`);
    }),
  }));
});

const asErlang = ({ arrival, service, stages, rate }: Staged): State => [
  arrival,
  service,
  `erlang(${stages}, ${rate})`,
];

function expandedIntoPhases(states: Staged[], routing: string[][]) {
  const phases = states.flatMap((state, owner) =>
    Array.from({ length: state.stages }, (_, stage) => ({ ...state, owner, stage })),
  );
  const moves = phases.map((from, i) =>
    phases.map((to, j) =>
      from.stage < from.stages - 1 ? Number(j === i + 1) : to.stage === 0 ? routing[from.owner][to.owner] : 0,
    ),
  );
  return environment(
    phases.map((phase) => asErlang({ ...phase, stages: 1 })),
    moves,
  );
}

function expectToHold(answer: Answer, truth: string, digits: number): void {
  expect(answer).toMatchObject({ kind: 'enclosure' });
  const [lower, upper] = [(answer as EnclosureAnswer).lower, (answer as EnclosureAnswer).upper].map((end) =>
    Rational.fromDecimal(end)!,
  );
  const [top, bottom = '1'] = truth.split('/');
  const value = Rational.fromDecimal(top)!.divide(Rational.of(BigInt(bottom)));
  expect([lower.compare(value) <= 0, value.compare(upper) <= 0]).toEqual([true, true]);
  expect(upper.subtract(lower).compare(value.divide(Rational.of(10).power(digits)))).toBeLessThanOrEqual(0);
}

function formulaAt(answer: Answer, values: Record<string, number>): number {
  const bound = new Map(Object.entries(values).map(([name, value]) => [name, toExpression(value)]));
  return enclose(substitute(readExpression(valueOf(answer, 'formula')), bound), 200).toNumber();
}

describe('moments in a random environment', () => {
  it('agree between Erlang sojourns and the environment expanded into phases, in both numeric layers', () => {
    fc.assert(
      fc.property(stagedEnvironments, upTo(1, 6), ({ states, routing }, at) => {
        const model = environment(states.map(asErlang), routing);
        const truth = valueOf(ask(expandedIntoPhases(states, routing), 'moment', { at }), 'exact');
        expect(valueOf(ask(model, 'moment', { at }), 'exact')).toBe(truth);
        expectToHold(ask(model, 'moment', { at, digits: 25 }), truth, 25);
      }),
      { seed: 2007, numRuns: 40 },
    );
  });

  it('given a state are the mean over its phases', () => {
    const states = [
      { arrival: 3, service: 1, stages: 2, rate: 1 },
      { arrival: 2, service: 0, stages: 2, rate: 4 },
    ];
    const phases = expandedIntoPhases(states, [
      ['0', '1'],
      ['1', '0'],
    ]);
    const moment = (model: typeof phases, given: number) =>
      Number(valueOf(ask(model, 'moment', { at: 3, given, digits: 15 }), 'enclosure'));
    for (const state of [0, 1]) {
      const mean = (moment(phases, 2 * state) + moment(phases, 2 * state + 1)) / 2;
      expect(moment(environment(states.map(asErlang)), state)).toBeCloseTo(mean, 10);
    }
  });

  it('split a hyperexponential sojourn into one state for each branch', () => {
    const mixed = environment([
      [4, 1, 'hyperexponential(1/4, 2, 3/4, 5)'],
      [1, 0, 'exponential(3)'],
    ]);
    const split = environment(
      [
        [4, 1, 'exponential(2)'],
        [4, 1, 'exponential(5)'],
        [1, 0, 'exponential(3)'],
      ],
      [
        [0, 0, 1],
        [0, 0, 1],
        ['1/4', '3/4', 0],
      ],
    );
    expect(valueOf(ask(mixed, 'kurtosis'), 'exact')).toBe(valueOf(ask(split, 'kurtosis'), 'exact'));
  });

  it('match the periodic solution when both sojourns are fixed', () => {
    // Y rises by 3 while the servers stop for the time 1, then decays at the rate 1 for the time 2.
    const model = environment([
      [3, 0, 'deterministic(1)'],
      [0, 1, 'deterministic(2)'],
    ]);
    const top = 3 / (1 - Math.exp(-2));
    const areas = (top ** 5 - (top - 3) ** 5) / 15 + (top ** 4 * (1 - Math.exp(-8))) / 4;
    expect(Number(valueOf(ask(model, 'factorial-moment', { at: 4 }), 'enclosure')) / (areas / 3)).toBeCloseTo(1, 9);
  });

  it.each([
    ['uniform(1, 3)', '(exp(-s) - exp(-3s))/(2s)'],
    ['gamma(1/2, 3)', 'sqrt(3/(3 + s))'],
    ['deterministic(log(2))', '2^(-s)'],
    ['erlang(2, 1)', '(s - 2)/((s - 2)(1 + s)^2)'],
  ])('take %s as a transform, with servers working or stopped', (law, transform) => {
    for (const service of [0, 1]) {
      const moment = (sojourn: string) =>
        ask(
          environment([
            [2, service, sojourn],
            [1, 2, 'erlang(2, 3)'],
          ]),
          'moment',
          { at: 5, digits: 20 },
        );
      expect(valueOf(moment(`laplace(${transform})`), 'enclosure')).toBe(valueOf(moment(law), 'enclosure'));
    }
  });

  it('survive the cancellation of order 100 with fast switching and a slow server', () => {
    const model = environment([
      [5, '1e-3', 'erlang(2, 1e9)'],
      [1, 3, 'erlang(2, 3e9)'],
    ]);
    const phases = expandedIntoPhases(
      [
        { arrival: 5, service: 1e-3, stages: 2, rate: 1e9 },
        { arrival: 1, service: 3, stages: 2, rate: 3e9 },
      ],
      [
        ['0', '1'],
        ['1', '0'],
      ],
    );
    const truth = valueOf(ask(phases, 'factorial-moment', { at: 100, digits: 40 }), 'enclosure');
    expectToHold(ask(model, 'factorial-moment', { at: 100, digits: 10 }), truth, 10);
  });

  it('are exact where the transforms drop out', () => {
    expect(valueOf(ask(environment([[5, 2, 'deterministic(1)']], [[1]]), 'moment', { at: 2 }), 'exact')).toBe('35/4');
    expect(
      valueOf(
        ask(
          environment([
            [5, 1, 'deterministic(1)'],
            [1, 1, 'uniform(0, 1)'],
          ]),
          'mean',
        ),
        'exact',
      ),
    ).toBe('11/3');
  });

  it('have formulas in the rates, the sojourn parameters and the routing', () => {
    const model = environment(
      [
        ['a', 'c', 'laplace(exp(-T*s))'],
        [1, 0, 'gamma(k, 2)'],
      ],
      [
        ['1 - p', 'p'],
        [1, 0],
      ],
    );
    const set = { a: 3, c: 0.5, T: 2, k: 1.5, p: 0.25 };
    const formula = ask(model, 'variance');
    expect(formula).toMatchObject({ conditions: [expect.stringContaining('p')] });
    expect(formulaAt(formula, set)).toBeCloseTo(Number(valueOf(ask(model, 'variance', { set }), 'enclosure')), 8);
  });
});

describe('the product form', () => {
  const loops = [
    ['1/3', '2/3'],
    ['1/2', '1/2'],
  ];

  it.each<[string, State, State]>([
    ['a gamma sojourn', [4, 3, 'gamma(3/2, 2)'], [1, 0.5, 'exponential(3)']],
    ['stopped servers', [2, 0, 'exponential(3)'], [4, 3, 'uniform(1, 2)']],
    ['no arrivals', [0, 1, 'deterministic(1)'], [3, 2, 'exponential(1)']],
    ['two exponentials', [4, 1, 'exponential(2)'], [1, 0.5, 'exponential(3)']],
    ['two exponentials and stopped servers', [4, 0, 'exponential(2)'], [1, 0.5, 'exponential(3)']],
  ])('agrees with the recursion for %s', (_, ...states) => {
    for (const model of [environment(states), environment(states, loops)]) {
      for (const given of [undefined, 0, 1]) {
        for (const statistic of ['moment', 'factorial-moment'] as const) {
          const formula = ask(model, statistic, { at: 'k', given });
          for (const k of [0, 1, 5]) {
            const truth = Number(valueOf(ask(model, statistic, { at: k, given, digits: 14 }), 'enclosure'));
            expect(formulaAt(formula, { k }) / truth).toBeCloseTo(1, 12);
          }
        }
      }
    }
  });

  it('gives the gamma example, with its rising factorials and its n!', () => {
    const [a, b, kappa, load] = [2 / 3, 3 / 0.5, 1.5, 1 / 0.5];
    const model = environment([
      [0, 3, 'gamma(kappa, 2)'],
      [1, 0.5, 'exponential(3)'],
    ]);
    const example = [1, 2, 3, 4].reduce(
      (product, k) => (product * load * k * (a + k) ** kappa) / ((a + k) ** kappa * (b + k) - b * a ** kappa),
      1,
    );
    expect(formulaAt(ask(model, 'factorial-moment', { at: 'k', given: 1 }), { kappa, k: 4 })).toBeCloseTo(example, 12);
  });
});

describe('refusals', () => {
  const plain: State[] = [
    [1, 1, 'exponential(1)'],
    [2, 1, 'exponential(1)'],
  ];
  const withLaw = (sojourn: string) => environment([[1, 1, sojourn], plain[1]]);

  it.each([
    [
      environment(plain, [
        [0, 0.5],
        [1, 0],
      ]),
      'invalid-input',
      'not stochastic: row 0 sums to 0.5',
    ],
    [
      environment(plain, [
        [2, -1],
        [1, 0],
      ]),
      'invalid-input',
      'must not be negative',
    ],
    [
      environment(plain, [
        [0, 1],
        [0, 1],
      ]),
      'invalid-input',
      'not irreducible: state 1 never leads to 0',
    ],
    [environment(plain, [[1]]), 'invalid-input', 'one row for each state'],
    [
      environment([
        [1, 0, 'exponential(1)'],
        [0, 0, 'exponential(1)'],
      ]),
      'undefined',
      'unstable',
    ],
    [withLaw('erlong(2, 1)'), 'invalid-input', 'erlang'],
    [withLaw('gamma(2)'), 'invalid-input', 'write gamma(shape, rate)'],
    [withLaw('erlang(2.5, 1)'), 'invalid-input', 'whole number'],
    [withLaw('uniform(2, 1)'), 'invalid-input', 'out of order'],
    [withLaw('hyperexponential(0.5, 1, 0.4, 2)'), 'invalid-input', 'sum to 0.9'],
    [withLaw('laplace(2/(1 + s))'), 'invalid-input', 'at s = 0 it is 2'],
    [withLaw('laplace(1/s)'), 'invalid-input', 'pole'],
    [withLaw('laplace(exp(-sqrt(s)))'), 'invalid-input', 'mean is infinite'],
    [withLaw('laplace(exp(-s - s^2))'), 'invalid-input', 'wrong sign'],
    [withLaw('laplace(max(1 - s, 0))'), 'unsupported', 'series'],
  ])('say what is wrong, case %#', (model, code, words) => {
    expect(ask(model, 'mean')).toMatchObject({ code, message: expect.stringContaining(words) });
  });

  it('stop a formula that would run to hundreds of pages', () => {
    const model = environment([
      ['a', 'c', 'erlang(2, p)'],
      ['b', 'd', 'deterministic(T)'],
    ]);
    expect(ask(model, 'factorial-moment', { at: 12 })).toMatchObject({
      message: expect.stringContaining('past the order'),
    });
  });

  it('name what a missing method needs', () => {
    expect(ask(withLaw('erlang(2, 1)'), 'pmf', { at: 1 })).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('exponential sojourns'),
    });
    expect(ask(environment(plain), 'mean', { given: 2 })).toMatchObject({ code: 'invalid-input', field: 'given' });
  });
});
