import { describe, expect, it } from 'vitest';
import { ask, exactly, expectClose, expectEnclosed, expectFormula, F } from './oracle';

describe('the way down in M/M/1 at late times', () => {
  const down = { variable: 'passage', to: 0, at: 4200 };

  // The chain does not get near this capacity by then.
  it.each([
    ['sf', 1, 3],
    ['sf', 1, 20],
    ['cdf', 1.01, 5],
    ['pdf', 0.98, 2],
  ])('has the %s of a large room, for lambda = %s', (statistic, lambda, from) => {
    const query = { ...down, statistic, from, set: { lambda, mu: 1 } };
    expectClose({ ...query, model: 'M/M/1' }, { ...query, model: 'M/M/1/2000' }, 6);
  });

  it('refuses a tail past the range of the exponents', () => {
    const query = { model: 'M/M/1', set: { lambda: 1, mu: 2 }, variable: 'busy-period', statistic: 'sf', at: 1e20 };
    expect(ask(query).message).toContain('too small');
  });

  it('falls like 1/√(πt) at the critical load', () => {
    const query = { model: 'M/M/1', set: { lambda: 1, mu: 1 }, variable: 'busy-period', statistic: 'sf', at: 1e30 };
    expectClose(query, '5.641895835477562869480795e-16');
  });
});

describe('the time to extinction with linear rates', () => {
  const query = { variable: 'passage', from: 3, to: 0, at: 1 };

  it.each([
    ['cdf', '2*n'],
    ['sf', 'n/4'],
    ['pdf', 'n'],
  ])('has the %s of a large room, with births %s', (statistic, birth) => {
    const rates = { birth, death: 'n' };
    expectClose({ ...query, statistic, model: rates }, { ...query, statistic, model: { ...rates, capacity: 900 } }, 6);
  });

  it('keeps the digits of a far tail', () => {
    // One family survives with the chance 1/(2e^t − 1).
    const model = { birth: 'n', death: '2*n' };
    expectClose({ ...query, model, statistic: 'sf', at: 1000 }, '7.613938346324185147937714e-435');
  });

  it('has formulas', () => {
    const general = { ...query, model: { birth: 'a*n', death: 'b*n' }, from: 'i' };
    for (const a of [1, 2, 3]) {
      expectFormula({ ...general, statistic: 'pdf', at: 't' }, { a, b: 2, i: 3, t: 1 });
      expectFormula({ ...general, statistic: 'probability', at: undefined }, { a, b: 2, i: 3 });
    }
  });
});

describe('rates with symbols that may be 0', () => {
  const moran = { birth: 'a*n*(N - n)', death: 'b*n*(N - n)', capacity: 'N' };
  const query = { model: moran, variable: 'passage', from: 'i', to: 0, statistic: 'probability' };

  it('does not take an absorbing top state for a reflecting one', () => {
    for (const a of [1, 2]) expectFormula(query, { a, b: 1, i: 2, N: 5 });
    expect(ask({ ...query, statistic: 'mean' })).toMatchObject({ code: 'unsupported' });
    for (const a of [1, 2]) expectFormula({ ...query, avoid: 'N' }, { a, b: 1, i: 2, N: 5 });
  });

  it('states that the way is open', () => {
    const model = { birth: 'a*max(c - n, 0)', death: 'b' };
    expect(ask({ ...query, model, from: 0, to: 3 }).conditions).toEqual(['c > 2']);
  });

  it('gives a pure birth process its way up', () => {
    const model = { birth: 'a*n*(N - n)', death: 0, capacity: 'N' };
    expectFormula({ ...query, model, from: 1, to: 'j', statistic: 'mean' }, { a: 2, N: 6, j: 5 });
  });
});

describe('constant rates', () => {
  it('stay exact over a million states when they are equal', () => {
    const query = {
      model: 'M/M/1',
      set: { lambda: 1, mu: 1 },
      variable: 'passage',
      from: 0,
      statistic: 'moment',
      at: 4,
    };
    const size = 1_000_000n;
    expect(
      exactly({ ...query, to: 1e6 })
        .div(size ** 8n)
        .valueOf(),
    ).toBeCloseTo(1385 / 1680, 4);
  });

  it('have a transform with a symbolic state to avoid', () => {
    const query = { model: 'M/M/1', variable: 'passage', from: 'i', to: 0, avoid: 'K', statistic: 'laplace', at: 's' };
    for (const lambda of [1, 3]) expectFormula(query, { lambda, mu: 3, i: 2, K: 5, s: 1 });
  });

  it('refuse a high order over too many states up front', () => {
    const query = {
      model: 'M/M/1',
      set: { lambda: 1, mu: 2 },
      variable: 'passage',
      from: 0,
      to: 1e6,
      statistic: 'moment',
    };
    expect(ask({ ...query, at: 200, digits: 10 }).message).toContain('products');
  });
});

describe('Erlang service', () => {
  it('solves the equation of the busy period', () => {
    const query = { model: 'M/E2/1', variable: 'busy-period' };
    // The least root of B = (4/(6 − B))² is 4 − 2√3.
    expectClose({ ...query, set: { lambda: 1, mu: 2 }, statistic: 'laplace', at: 1 }, '0.5358983848622454129451073');
    expectEnclosed({ ...query, model: 'M/E1/1', set: { lambda: 3, mu: 1 }, statistic: 'probability' }, F('1/3'), 40);
  });

  it('conditions an overloaded queue on coming back', () => {
    const query = { variable: 'passage', from: 3, to: 1, avoid: 0, statistic: 'variance', set: { lambda: 3, mu: 1 } };
    expectEnclosed({ ...query, model: 'M/E1/1' }, exactly({ ...query, model: 'M/M/1' }));
  });

  it('has cycles above the level 1 in a finite room', () => {
    const query = { variable: 'cycle', level: 3, statistic: 'variance', set: { lambda: 3, mu: 2 } };
    expect(exactly({ ...query, model: 'M/E1/1/5' })).toEqual(exactly({ ...query, model: 'M/M/1/5' }));
  });
});

describe('a stationary start', () => {
  const query = { variable: 'passage', from: 'stationary' };

  it.each([
    { to: 2, statistic: 'variance' },
    { to: 0, statistic: 'laplace', at: 1 },
    { to: 1, avoid: 3, statistic: 'mean' },
  ])('meets catastrophes on an infinite chain: %o', (keys) => {
    const model = { birth: 1, death: 'n', catastrophe: '1/2' };
    expectClose({ ...query, ...keys, model }, { ...query, ...keys, model: { ...model, capacity: 40 } });
  });

  it('stays below the first state without births', () => {
    const model = { birth: 'max(3 - n, 0)', death: 1 };
    const mean = { ...query, to: 1, statistic: 'mean' };
    expect(exactly({ ...mean, model })).toEqual(exactly({ ...mean, model: { ...model, capacity: 3 } }));
  });

  it('needs a unique steady state', () => {
    const model = { birth: [0, 1], death: [0, 1] };
    expect(ask({ ...query, model, to: 1, statistic: 'mean' })).toMatchObject({ code: 'undefined' });
  });

  it('may be over at once', () => {
    const model = {
      generator: [
        [0, 0],
        [1, -1],
      ],
    };
    expect(exactly({ ...query, model, to: 0, statistic: 'sf', at: 1 })).toEqual(F(0));
  });
});

describe('the start of a distribution', () => {
  it('is a plain formula', () => {
    expect(ask({ model: 'M/M/1/6', variable: 'busy-period', statistic: 'pdf', at: 0 }).value).toBe('mu');
    expect(ask({ model: 'M/M/1', variable: 'cycle', statistic: 'sf', at: 0 }).value).toBe('1');
  });

  it('does not hold up the quantile of a cycle', () => {
    const query = { set: { lambda: 1, mu: 4 }, variable: 'cycle', statistic: 'quantile', at: 0.5 };
    expectClose({ ...query, model: 'M/M/1' }, { ...query, model: 'M/M/1/30' }, 6);
  });
});
