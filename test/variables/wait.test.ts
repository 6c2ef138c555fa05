import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { queue } from '../../src/index';
import {
  ask,
  exactly,
  expectClose,
  expectEnclosed,
  expectFormula,
  F,
  generatorOf,
  positiveRate,
  stationaryOf,
  total,
} from './passage/oracle';

const stations = fc
  .record({
    servers: fc.integer({ min: 1, max: 3 }),
    places: fc.nat(4),
    lambda: positiveRate,
    mu: positiveRate,
    balks: fc.boolean(),
  })
  .map(({ servers, places, balks, ...set }) => {
    const states = Array.from({ length: servers + places }, (_, n) => n);
    const birth = states.map((n) => F(set.lambda).div(balks ? n + 1 : 1));
    const law = stationaryOf(generatorOf({ birth, death: states.map((n) => F(set.mu).mul(Math.min(n + 1, servers))) }));
    const query = { model: { queue: `M/M/${servers}/${servers + places}`, join: balks ? '1/(n + 1)' : 1 }, set };
    return { query, servers, law, joining: states.map((n) => law[n].mul(birth[n])) };
  });

describe('the wait in steady state', () => {
  it("has the mean of Little's law under both disciplines", () => {
    fc.assert(
      fc.property(stations, ({ query, servers, law, joining }) => {
        const mean = total(law.map((chance, n) => chance.mul(Math.max(n - servers, 0)))).div(total(joining));
        for (const discipline of ['fcfs', 'lifo'])
          expect(exactly({ ...query, variable: 'wait', discipline, statistic: 'mean' })).toEqual(mean);
      }),
      { seed: 7, numRuns: 50 },
    );
  });

  it('has enclosures that hold its exact values under LIFO', () => {
    fc.assert(
      fc.property(stations, fc.constantFrom('moment', 'laplace'), ({ query }, statistic) => {
        const asked = { ...query, variable: 'wait', discipline: 'lifo', statistic, at: 3 };
        expectEnclosed(asked, exactly(asked));
      }),
      { seed: 13, numRuns: 30 },
    );
  });

  it('splits arrivals into served, waiting and lost', () => {
    fc.assert(
      fc.property(stations, ({ query, servers, joining }) => {
        const { served, waits, lost } = ask({ ...query, property: 'arrival' }).fields;
        expect(F(served.value)).toEqual(total(joining.slice(0, servers)).div(query.set.lambda));
        expect(F(waits.value)).toEqual(total(joining.slice(servers)).div(query.set.lambda));
        expect(total([served, waits, lost].map(({ value }) => value))).toEqual(F(1));
      }),
      { seed: 8, numRuns: 30 },
    );
  });

  // So far out, the capacity changes nothing in 25 digits.
  it.each([
    ['M/M/2', '', 1, 'fcfs'],
    ['M/M/2', '', 1, 'lifo'],
    ['M/M/2', '', 'max(1/2, 1 - n/10)', 'fcfs'],
    ['M/M/2', '', 'max(1/2, 1 - n/10)', 'lifo'],
    ['M/M/2', '', '3/(n + 3)', 'fcfs'],
    ['M/M/2', '', '3/(n + 3)', 'lifo'],
    ['M/M/2', '+M', 1, 'fcfs'],
    ['M/M/2', '+M', 1, 'lifo'],
  ])('in %s%s with join %s under %s agrees with a large room', (name, reneging, join, discipline) => {
    const set = { lambda: 1, mu: 2, ...(reneging && { sigma: 1 }) };
    for (const rest of [
      { statistic: 'moment', at: 2 },
      { statistic: 'sf', at: 1 },
      { statistic: 'pdf', at: 1 },
      { statistic: 'laplace', at: 1 },
    ]) {
      const inRoom = (room) => ({
        ...rest,
        set,
        variable: 'wait',
        discipline,
        model: { queue: name + room + reneging, join },
      });
      expectClose(inRoom(''), inRoom(reneging ? '/22' : '/42'), 10);
    }
  });

  it.each(['fcfs', 'lifo'])('bounds the far places of a huge room under %s', (discipline) => {
    const query = { variable: 'wait', discipline, statistic: 'sf', at: 1, set: { lambda: 1, mu: 4 } };
    expectClose({ ...query, model: 'M/M/1/30000' }, { ...query, model: 'M/M/1' }, 5);
    expect(ask({ ...query, model: 'M/M/1/30000', set: { lambda: 5, mu: 4 } })).toMatchObject({ code: 'limit' });
  });

  it('follows Erlang C, with an atom at 0', () => {
    const wait = queue('M/M/2').set({ lambda: 1, mu: 1 }).wait();
    expect(wait.sf(0).toString()).toBe('1/3');
    expect(wait.sf(2).toNumber()).toBeCloseTo(Math.exp(-2) / 3, 10);
    expect(wait.quantile('2/3').toString()).toBe('0');
    expect(wait.quantile(0.9).toNumber()).toBeCloseTo(Math.log(10 / 3), 9);
    expect(queue('M/M/s').wait().sf('t').evaluate({ s: 2, lambda: 1, mu: 1, t: 2 }).toNumber()).toBeCloseTo(
      Math.exp(-2) / 3,
      10,
    );
  });

  it('has a mean for a room of symbolic size', () => {
    for (const [name, sizes] of [
      ['M/M/1/H', { H: 4 }],
      ['M/M/s/K', { s: 2, K: 5 }],
    ] as const) {
      const set = { lambda: 3, mu: 2, ...sizes };
      expect(queue(name).wait().mean().evaluate(set).toString()).toBe(queue(name).set(set).wait().mean().toString());
    }
  });

  it('is a mixture of N(N + 1)/2 exponentials under LIFO', () => {
    const wait = queue('M/M/2/5').set({ lambda: 3, mu: 1 }).wait({ discipline: 'lifo' });
    const terms = wait.exponentials().toNumbers();
    expect(terms).toHaveLength(6);
    expect(terms.reduce((sum, [rate, weight]) => sum + weight * Math.exp(-rate), 0)).toBeCloseTo(
      wait.pdf(1).toNumber(),
      9,
    );
  });

  it('says why there is none', () => {
    const query = { variable: 'wait', statistic: 'mean' };
    expect(ask({ ...query, model: 'M/M/2', set: { lambda: 2, mu: 1 } })).toMatchObject({ code: 'undefined' });
    expect(ask({ ...query, model: { birth: 1, death: 2 } })).toMatchObject({ code: 'unsupported' });
    expect(ask({ ...query, model: 'M/M/1/3', ahead: 2 })).toMatchObject({ code: 'invalid-input', field: 'ahead' });
  });
});

describe('the wait behind other customers', () => {
  it('adds one exponential for each place, whatever the arrival rate', () => {
    const query = { model: 'M/M/3+M', set: { mu: 1, sigma: '1/2' }, variable: 'wait', ahead: 2, statistic: 'mean' };
    expect(exactly(query)).toEqual(total(['1/3', '2/7', '1/4']));
  });

  it("is Erlang's law behind a symbolic number", () => {
    const [wait, set] = [queue('M/M/2').wait({ ahead: 'a' }), { mu: 3, a: 4, t: 0.5 }];
    expect(wait.mean().toString()).toBe('(a + 1)/(2*mu)');
    for (const statistic of ['pdf', 'cdf', 'laplace']) {
      const number = queue('M/M/2').set(set).wait({ ahead: 'a' })[statistic]('t').toNumber();
      expect(wait[statistic]('t').evaluate(set).toNumber()).toBeCloseTo(number, 9);
    }
  });

  it('pools the higher classes', () => {
    const query = { model: 'M/M/3', set: { mu: 1 }, variable: 'wait', statistic: 'mean' };
    expect(exactly({ ...query, ahead: [1, 2, 1], overtaking: [0.5, 1] })).toEqual(F('10/3'));
    expect(ask({ ...query, ahead: 1, overtaking: 3 }).kind).toBe('infinite');
  });
});

describe('the room of a wait', () => {
  it.each([
    ['M/M/c/K', 'variance', undefined, { lambda: 2, mu: 1, c: 2, K: 6 }],
    ['M/M/5/60', 'variance', undefined, { lambda: 5, mu: 1 }],
    ['M/M/1/K', 'sf', 2, { lambda: 3, mu: 1, K: 4 }],
    ['M/M/2/K', 'laplace', 2, { lambda: 3, mu: 1, K: 4 }],
    ['M/M/2/K+M', 'mean', undefined, { lambda: 3, mu: 1, sigma: 2, K: 5 }],
  ])('in %s has a formula of the %s', (model, statistic, at, set) => {
    expectFormula({ model, variable: 'wait', statistic, at }, set);
  });

  it('ends where nobody joins', () => {
    const query = { set: { lambda: 2, mu: 1, sigma: 1 }, variable: 'wait', discipline: 'lifo', statistic: 'variance' };
    const [open, closed] = ['M/M/2+M', 'M/M/2/5+M'].map((queue) => ({ queue, join: 'max(0, 1 - n/5)' }));
    expect(exactly({ ...query, model: open })).toEqual(exactly({ ...query, model: closed }));
  });

  it('has an exact mean when it is large', () => {
    // At the critical load, a customer finds any of the K numbers equally often.
    const query = {
      model: 'M/M/1/3000',
      set: { lambda: 1, mu: 1 },
      variable: 'wait',
      discipline: 'lifo',
      statistic: 'mean',
    };
    expect(exactly(query)).toEqual(F('2999/2'));
  });

  it('needs service', () => {
    const query = { model: 'M/M/1+M', set: { lambda: 1, mu: 0, sigma: 1 }, variable: 'wait', statistic: 'probability' };
    expect(ask(query)).toMatchObject({ code: 'undefined' });
  });
});
