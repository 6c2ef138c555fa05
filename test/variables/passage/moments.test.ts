import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { model } from '../../../src/index';
import {
  ask,
  chainsOf,
  defectiveMoments,
  exactly,
  expectClose,
  expectEnclosed,
  F,
  generatorOf,
  positiveRate,
  stationaryOf,
} from './oracle';

const anyRate = fc.oneof({ weight: 6, arbitrary: positiveRate }, { weight: 1, arbitrary: fc.constant('0') });

const passagesOf = (rate) =>
  fc.tuple(chainsOf(rate), fc.constantFrom(0, 0, '1/3')).chain(([rates, catastrophe]) => {
    const state = fc.nat(rates.birth.length);
    const spread = fc
      .tuple(state, state)
      .map(([i, j]) =>
        Array.from({ length: Math.max(i, j) + 1 }, (_, k) => `${(k === i ? 1 : 0) + (k === j ? 2 : 0)}/3`),
      );
    return fc
      .record({
        model: fc.constant({ ...rates, catastrophe }),
        from: fc.oneof(state, spread),
        to: state,
        avoid: fc.option(state, { nil: undefined, freq: 2 }),
      })
      .filter(({ to, avoid }) => to !== avoid);
  });

const startOf = (from) => (Array.isArray(from) ? from : { [from]: 1 });

describe('passages on random chains', () => {
  it('agree with a linear solve, exactly and as enclosures, with zero rates and catastrophes', () => {
    fc.assert(
      fc.property(
        passagesOf(anyRate),
        fc.integer({ min: 1, max: 5 }),
        fc.constantFrom(3, 10, 40),
        (passage, order, digits) => {
          const [generator, start] = [generatorOf(passage.model), startOf(passage.from)];
          const [chance, ...moments] = defectiveMoments(generator, start, { ...passage, order });
          const [discounted] = defectiveMoments(generator, start, { ...passage, order: 0, s: '2/5' });
          for (const form of [
            passage.model,
            { generator: generator.map((row) => row.map((rate) => rate.toFraction())) },
          ]) {
            const query = { ...passage, model: form, variable: 'passage' };
            const moment = { ...query, statistic: 'moment', at: order };
            expect(exactly({ ...query, statistic: 'probability' })).toEqual(chance);
            expectEnclosed({ ...query, statistic: 'probability' }, chance, digits);
            if (passage.avoid !== undefined && chance.equals(0)) {
              expect(ask(moment)).toMatchObject({ code: 'undefined' });
              continue;
            }
            const scale = passage.avoid === undefined ? 1 : chance;
            expect(exactly({ ...query, statistic: 'laplace', at: '2/5' })).toEqual(discounted.div(scale));
            expectEnclosed({ ...query, statistic: 'laplace', at: '2/5' }, discounted.div(scale), digits);
            if (!chance.equals(scale)) expect(ask(moment)).toMatchObject({ kind: 'infinite' });
            else {
              expect(exactly(moment)).toEqual(moments.at(-1).div(scale));
              expectEnclosed(moment, moments.at(-1).div(scale), digits);
            }
          }
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });

  it('agree with their formulas', () => {
    fc.assert(
      fc.property(passagesOf(positiveRate), positiveRate, positiveRate, ({ model: rates, ...keys }, a, b) => {
        const scaled = {
          ...rates,
          birth: rates.birth.map((rate) => `${rate}*a`),
          death: rates.death.map((rate) => `${rate}*b`),
        };
        const number = ask({ ...keys, model: scaled, set: { a, b }, variable: 'passage', statistic: 'variance' });
        fc.pre(number.kind === 'exact');
        expect(model(scaled).passage(keys).variance().evaluate({ a, b }).toString()).toBe(number.value);
      }),
      { seed: 2, numRuns: 40 },
    );
  });

  it('start from the stationary law', () => {
    fc.assert(
      fc.property(passagesOf(positiveRate), (passage) => {
        const generator = generatorOf(passage.model);
        const [chance, , second] = defectiveMoments(generator, stationaryOf(generator), { ...passage, order: 2 });
        const [discounted] = defectiveMoments(generator, stationaryOf(generator), { ...passage, order: 0, s: 3 });
        const query = { ...passage, from: 'stationary', variable: 'passage' };
        expect(exactly({ ...query, statistic: 'moment', at: 2 })).toEqual(second.div(chance));
        expectEnclosed({ ...query, statistic: 'laplace', at: 3 }, discounted.div(chance));
      }),
      { seed: 3, numRuns: 60 },
    );
  });
});

describe('formulas with symbolic states', () => {
  const points = [
    { lambda: 2, mu: 3 },
    { lambda: '5/2', mu: 1 },
    { lambda: 2, mu: 2 },
  ];
  const cases = [
    [
      'M/M/1/H',
      { from: 'i', to: 'j' },
      [
        { H: 6, i: 1, j: 5 },
        { H: 6, i: 6, j: 2 },
        { H: 3, i: 2, j: 2 },
      ],
    ],
    [
      'M/M/1',
      { from: 'i', to: 0, avoid: 'r' },
      [
        { i: 2, r: 5 },
        { i: 1, r: 2 },
      ],
    ],
    [
      'M/M/1',
      { from: 'i', to: 'j', avoid: 'r' },
      [
        { i: 2, j: 6, r: 0 },
        { i: 3, j: 1, r: 7 },
      ],
    ],
    [
      'M/M/2/H',
      { from: 'i', to: 'j' },
      [
        { H: 5, i: 0, j: 4 },
        { H: 5, i: 4, j: 0 },
      ],
    ],
    ['M/M/s/K+M', { from: 'i', to: 0, avoid: 'K' }, [{ s: 2, K: 5, i: 3, sigma: '1/2' }]],
  ] as const;

  it.each(cases)('give the numbers of %s %j', (name, keys, sizes) => {
    for (const statistic of ['mean', 'variance', 'probability'] as const) {
      const formula = model(name).passage(keys)[statistic]();
      for (const set of points.flatMap((rates) => sizes.map((size) => ({ ...rates, ...size })))) {
        expect(formula.evaluate(set).toString()).toBe(model(name).set(set).passage(keys)[statistic]().toString());
      }
    }
  });

  it('give the transform between symbolic states', () => {
    const keys = { from: 'i', to: 'j' };
    for (const set of [
      { i: 1, j: 4 },
      { i: 5, j: 0 },
    ].map((states) => ({ ...states, H: 5, lambda: 2, mu: 3, s: 1 }))) {
      const value = model('M/M/1/H').passage(keys).laplace('s').evaluate(set, 15).toNumber();
      expect(value).toBeCloseTo(model('M/M/1/H').set(set).passage(keys).laplace('s').toNumber(), 13);
    }
  });

  it('give a busy period of any order', () => {
    const formula = model('M/M/s').busyPeriod().moment('k');
    for (const k of [1, 2, 7]) {
      const set = { lambda: 3, mu: 2, s: 4, k };
      expect(formula.evaluate(set).toString()).toBe(model('M/M/s').set(set).busyPeriod().moment('k').toString());
    }
  });

  it('give the mean with reneging through the incomplete gamma function', () => {
    const formula = model('M/M/1+M').busyPeriod().mean();
    expect(formula.toString()).toContain('lowergamma(mu/sigma, lambda/sigma)');
    expect(formula.evaluate({ lambda: 0.8, mu: 0.5, sigma: 0.4 }, 15).toNumber()).toBeCloseTo(5.668145624864689, 13);
  });

  it('never give a finite mean for a way down that may not end', () => {
    const query = { model: 'M/M/1', set: { lambda: 3, mu: 1 }, variable: 'passage', from: 'i', statistic: 'mean' };
    expect(ask({ ...query, to: 0 }).kind).toBe('infinite');
    expect(ask({ ...query, to: 'j' }).conditions).toEqual(['i <= j']);
  });
});

describe('infinite chains', () => {
  const down = { variable: 'passage', from: 3, to: 0 };

  // So far out, the capacity changes nothing in 25 digits.
  it.each([
    [{ birth: '2', death: 'min(n, 3)' }],
    [{ birth: 'n + 1/2', death: '2*n' }],
    [{ birth: '2*exp(-n/10)', death: 'sqrt(n)' }],
    [{ birth: '3', death: '2', catastrophe: '1' }],
    [{ birth: '3', death: 'n', catastrophe: '1/2' }],
  ])('agree with a long finite chain: %j', (rates) => {
    for (const rest of [
      { statistic: 'moment', at: 4 },
      { statistic: 'laplace', at: '1/7' },
      { statistic: 'mean', from: 'stationary', to: 2 },
    ]) {
      if ('catastrophe' in rates && rest.from) continue;
      expectClose({ ...down, ...rest, model: rates }, { ...down, ...rest, model: { ...rates, capacity: 400 } });
    }
  });

  it('see a trap far out', () => {
    const trap = { birth: '1 + 2*min(max(n - 300, 0), 1)*min(max(1200 - n, 0), 1)', death: '2' };
    expectClose({ ...down, from: 1, model: trap, statistic: 'mean' }, '1.986429643286668910423528e+68');
  });

  it('are exact where the rates become constant, from any height', () => {
    const query = { ...down, model: 'M/M/1', set: { lambda: 1, mu: 3 }, from: 1e6 };
    expect(exactly({ ...query, statistic: 'variance' })).toEqual(F(500000));
  });

  it('give the chance of returning', () => {
    expect(exactly({ ...down, model: { birth: '3*n', death: '2*n' }, statistic: 'probability' })).toEqual(F('8/27'));
    // The scale function is Σ 1/(k + 1)!, so the chance of escape from 1 is 1/(e − 1).
    expectClose(
      { ...down, from: 1, model: { birth: 'n + 1', death: '1' }, statistic: 'probability' },
      '0.4180232931306735756149979948909884',
    );
  });

  it('condition on returning by swapping the rates', () => {
    const query = { model: 'M/M/1', variable: 'passage', from: 4, to: 1, statistic: 'moment', at: 3 };
    expect(exactly({ ...query, set: { lambda: 3, mu: 2 }, avoid: 0 })).toEqual(
      exactly({ ...query, set: { lambda: 2, mu: 3 } }),
    );
  });

  it('stop at the ergodic degree', () => {
    const { rows } = ask({
      ...down,
      from: 1,
      model: { birth: '1', death: '1 + 6/n' },
      statistic: 'moment',
      at: '1..4',
    });
    expect(rows.map(([, cell]) => cell.kind)).toEqual(['enclosure', 'enclosure', 'enclosure', 'infinite']);
    expectEnclosed({ ...down, from: 1, model: { birth: '1', death: '1 + 6/n' }, statistic: 'moment', at: 3 }, F(3), 20);
  });

  it('take rates as functions, with a stated tail', () => {
    const rates = { birth: () => 1, death: (n) => n };
    expect(ask({ ...down, model: rates, statistic: 'mean' })).toMatchObject({ code: 'unsupported' });
    const stated = { ...rates, tail: { from: 2, ratio: 0.5, death: 2 } };
    expectClose(
      { ...down, model: stated, statistic: 'variance' },
      { ...down, model: { birth: '1', death: 'n' }, statistic: 'variance' },
    );
  });

  it('give the busy period of Erlang service', () => {
    const query = { set: { lambda: 1, mu: 3 }, variable: 'busy-period', statistic: 'moment', at: 3 };
    expectClose({ ...query, model: 'M/E3/1' }, { ...query, model: 'M/E3/1/80' });
  });
});

it('gives a cycle the variances of both of its legs', () => {
  const rates = { birth: ['2/3', '1', '4/3'], death: ['6/5', '9/5', '14/5'] };
  const variance = (keys) => exactly({ model: rates, statistic: 'variance', ...keys });
  const legs = variance({ variable: 'passage', from: 0, to: 2 }).add(variance({ variable: 'passage', from: 2, to: 0 }));
  const [first, second] = [1, 2].map((at) =>
    exactly({ model: rates, variable: 'cycle', level: 2, statistic: 'moment', at }),
  );
  expect(variance({ variable: 'cycle', level: 2 })).toEqual(legs);
  expect(second.sub(first.pow(2))).toEqual(legs);
});
