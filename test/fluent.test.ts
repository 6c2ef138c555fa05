import { inspect } from 'node:util';
import Big from 'big.js';
import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { birthDeath, markovChain, queue, randomEnvironment, SojournError, solve } from '../src/index';

describe('the fluent API', () => {
  const busy = queue('M/M/1').busyPeriod();

  it('prints a formula as an author would', () => {
    expect(busy.moment(3).toLatex()).toBe('\\frac{6\\mu(\\lambda+\\mu)}{(\\mu-\\lambda)^{5}}');
    expect(busy.moment(3).answer).toEqual(
      solve({ model: 'M/M/1', variable: 'busy-period', statistic: 'moment', at: 3 }),
    );
    expect(busy.skewness().toString()).toBe(
      '2*(lambda^2 + 4*lambda*mu + mu^2)/(sqrt(mu - lambda)*(lambda + mu)^(3/2))',
    );
  });

  it('evaluates a formula only where its conditions hold', () => {
    expect(busy.moment(3).evaluate({ lambda: 0.2, mu: 0.3 }).toString()).toBe('90000');
    expect(busy.mean().evaluate({ mu: 1 }).toString()).toBe('1/(1 - lambda)');
    expect(() => busy.mean().evaluate({ lambda: 2, mu: 1 })).toThrow('lambda < mu');
  });

  it('does not take a formula to 0 or below in a symbol that it assumed positive', () => {
    const descent = birthDeath({ birth: 1, death: 'b', capacity: 2 }).passage({ from: 1, to: 0 }).probability();
    expect([1, 0].map((b) => descent.evaluate({ b }).toString())).toEqual(['1', '0']);
    const excess = queue('M/M/1/1').set({ lambda: 1, mu: 1 }).stationary({ of: 'max(n - m, 0)' }).mean();
    expect(excess.evaluate({ m: -1 }).toString()).toBe('3/2');
    const lost = queue('M/M/1/1').property('arrival').field('lost');
    expect(lost.evaluate({ lambda: 1 }).evaluate({ mu: 0 }).toString()).toBe('1');
  });

  it('refuses a second value for a symbol that is gone from the formula', () => {
    const mean = queue('M/M/1').set({ lambda: 1 }).busyPeriod().mean();
    expect(() => mean.evaluate({ λ: 2, mu: 3 })).toThrow('already bound');
    expect(queue('M/M/1').set({ lambda: 'r*mu' }).busyPeriod().mean().evaluate({ r: 0.5, mu: 2 }).toString()).toBe('1');
  });

  it('shows a table as text, and its answer in a console', () => {
    expect(busy.moment('1..2').toString()).toBe(
      'order  moment\n1      1/(mu - lambda)\n2      2*mu/(mu - lambda)^3\nfor lambda < mu',
    );
    expect(inspect(busy.mean())).toBe(inspect(busy.mean().answer));
  });

  it('converts results', () => {
    const mean = markovChain([
      [-1, 1],
      [3, -3],
    ])
      .busyPeriod()
      .mean();
    expect(mean.toFraction()).toEqual(new Fraction(1, 3));
    expect(mean.toBig(5)).toEqual(new Big('0.333333'));
    expect([mean.toNumber(), Number(mean), `${mean}`]).toEqual([1 / 3, 1 / 3, '1/3']);
    for (const digits of [0, NaN, 1e9]) expect(() => mean.toBig(digits)).toThrow(SojournError);
    const huge = birthDeath({ birth: 1, death: 10 }).passage({ from: 0, to: 400 }).mean({ digits: 10 });
    expect(huge.bounds().lower.lt('1.2345679012345679e399') && huge.bounds().upper.gt('1.234567901234568e399')).toBe(
      true,
    );
    expect(() => huge.toFraction()).toThrow(SojournError);
    expect(queue('M/M/1').set({ lambda: 1, mu: 1 }).busyPeriod().mean().toNumber()).toBe(Infinity);
  });

  it('reaches every variable', () => {
    const room = queue('M/M/1/1').set({ lambda: 1, mu: 1 });
    expect(
      room
        .state({ from: 0, time: [0, 1] })
        .pmf(0)
        .toNumbers(),
    ).toEqual([[1], [expect.closeTo((1 + Math.exp(-2)) / 2, 9)]]);
    expect(room.maximum({ from: 0, time: 1 }).cdf(0).toNumber()).toBeCloseTo(Math.exp(-1), 9);
    expect(room.stationary().distribution().toNumbers()).toEqual([[0.5], [0.5]]);
    expect(room.stationary().quantile([0.5, 0.6, 1]).toNumbers()).toEqual([[0], [1], [1]]);
    const still = randomEnvironment({
      routing: [[1]],
      states: [{ arrival: 6, service: 2, sojourn: 'deterministic(1)' }],
    });
    expect(still.stationary().factorialMoment(2).toNumber()).toBeCloseTo(9, 8);
  });

  it('checks a claim', () => {
    expect(busy.mean().check('\\frac{1}{\\mu-\\lambda}').verdict).toBe('proved');
    expect(busy.mean().check('1/mu').verdict).toBe('refuted');
  });

  it('keeps to a budget', () => {
    const long = queue('M/M/1/100000').set({ lambda: 1, mu: 2 }).withBudget({ work: 1e5 });
    expect(() => long.busyPeriod().mean({ digits: 10 })).toThrow('work budget');
  });
});
