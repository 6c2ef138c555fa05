import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { model, queue } from '../../../src/index';
import { ask, chainsOf, expectClose, positiveRate } from './oracle';

const times = chainsOf(positiveRate, 4).chain((rates) => {
  const [top, chain] = [rates.birth.length, model(rates)];
  return fc.constantFrom(
    chain.passage({ from: 0, to: top }),
    chain.passage({ from: top, to: 0 }),
    top > 1 ? chain.passage({ from: 1, to: top, avoid: 0 }) : chain.busyPeriod(),
  );
});

const sum = (values) => values.reduce((total, value) => total + value, 0);
const expectNear = (value, expected) => expect(value / expected).toBeCloseTo(1, 7);

describe('the distribution of a passage', () => {
  it('has exponentials that give back the moments, the transform and the tail', () => {
    fc.assert(
      fc.property(times, (time) => {
        const terms = time.exponentials({ digits: 17 }).toNumbers();
        expectNear(sum(terms.map(([rate, weight]) => weight / rate)), 1);
        expectNear(sum(terms.map(([rate, weight]) => (6 * weight) / rate ** 4)), time.moment(3).toNumber());
        expectNear(sum(terms.map(([rate, weight]) => weight / (rate + 0.5))), time.laplace(0.5).toNumber());
        expectNear(sum(terms.map(([rate, weight]) => weight * Math.exp(-2 * rate))), time.pdf(2).toNumber());
        expectNear(sum(terms.map(([rate, weight]) => (weight / rate) * Math.exp(-9 * rate))), time.sf(9).toNumber());
      }),
      { seed: 4, numRuns: 30 },
    );
  });

  it('has a transform whose slope at 0 is the mean', () => {
    fc.assert(
      fc.property(times, (time) => {
        const slope = time
          .laplace('1e-30')
          .toFraction()
          .sub(1)
          .mul(-(10n ** 30n));
        expectNear(slope.round(15).valueOf(), time.mean().toNumber());
      }),
      { seed: 5, numRuns: 30 },
    );
  });

  it('has quantiles whose ends lie on both sides of the level', () => {
    fc.assert(
      fc.property(
        times,
        fc.constantFrom('1e-9', '0.3', '0.5', '0.999999999'),
        fc.constantFrom(1, 10, 25),
        (time, level, digits) => {
          const { lower, upper } = time.quantile(level, { digits }).bounds();
          expect(time.cdf(lower, { digits: 50 }).bounds().upper.lte(level)).toBe(true);
          expect(time.cdf(upper, { digits: 50 }).bounds().lower.gte(level)).toBe(true);
        },
      ),
      { seed: 6, numRuns: 16 },
    );
  });

  it('has formulas that agree with the enclosures', () => {
    const set = { lambda: 2, mu: 3 };
    const variables = [
      (m) => m('M/M/1').busyPeriod(),
      (m) => m('M/M/2').passage({ from: 4, to: 1 }),
      (m) => m('M/M/1').passage({ from: 1, to: 3, avoid: 0 }),
      (m) => m('M/M/1/2').cycle({ level: 2 }),
      (m) => m('M/M/1/2').passage({ from: 'stationary', to: 1 }),
    ];
    for (const variable of variables) {
      for (const statistic of ['pdf', 'cdf', 'sf']) {
        const [symbolic, numeric] = [variable(queue), variable((name) => queue(name).set(set))];
        const formula = symbolic[statistic]('t').evaluate({ ...set, t: 0.7 });
        expectNear(formula.toNumber(), numeric[statistic](0.7).toNumber());
      }
    }
  });

  it('keeps the far tail of a conditional passage', () => {
    // Between two neighbours that both end it, the time is exponential with their total rate.
    const time = queue('M/M/1').set({ lambda: 2, mu: 3 }).passage({ from: 1, to: 0, avoid: 2 });
    expect(time.sf(400).toBig().div('1e-869').toNumber()).toBeCloseTo(2.576535872961, 8);
  });

  it('is defective in an overloaded queue', () => {
    const time = queue('M/M/1').set({ lambda: 3, mu: 2 }).busyPeriod();
    expectNear(time.cdf(4).toNumber() + time.sf(4).toNumber(), 1);
    expect(time.quantile('2/3').answer.kind).toBe('infinite');
    expectNear(time.cdf(time.quantile(0.6).toBig()).toNumber(), 0.6);
  });

  it.each(['pdf', 'cdf', 'sf'])('of a cycle has the %s of a long finite chain', (statistic) => {
    const query = { set: { lambda: 2, mu: 3 }, variable: 'cycle', level: 2, statistic, at: 4 };
    expectClose({ ...query, model: 'M/M/1' }, { ...query, model: 'M/M/1/90' });
  });

  it('has the polynomials and the asymptotic forms', () => {
    const chain = queue('M/M/1').set({ lambda: 1, mu: 2 });
    const [, [one], , , [four]] = chain.property('passage-polynomials', { to: 4, at: 3 }).toNumbers();
    const time = chain.passage({ from: 1, to: 4 });
    expectNear(one / four, time.laplace(3).toNumber());
    const forms = chain.property('passage-asymptotics', { from: 1, to: 4 });
    const [coefficient, power, rate, weight] = ['coefficient', 'power', 'rate', 'weight'].map((name) =>
      forms.field(name).toNumber(),
    );
    expectNear(coefficient * 1e-9 ** power, time.pdf(1e-9).toNumber());
    expectNear(weight * Math.exp(-50 * rate), time.pdf(50).toNumber());
  });

  it('refuses to list exponentials that do not exist', () => {
    const query = { variable: 'passage', from: 2, to: 0, statistic: 'exponentials' };
    expect(ask({ ...query, model: 'M/M/1', set: { lambda: 1, mu: 2 } })).toMatchObject({ code: 'unsupported' });
    expect(ask({ ...query, model: { birth: 0, death: 1, capacity: 2 } }).message).toContain('repeated');
  });
});
