import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hasCode } from '../../../exact/errors';
import { Ball } from '../../../src/numeric/ball';
import { createContext, enclose } from '../../../src/numeric/evaluate';
import { readExpression } from '../../../symbolic/syntax/read';
import { MAIN } from '../../../src/numeric/formula/affine';
import { growthFrom } from '../../../src/numeric/formula/growth';
import { TailFrame } from '../../../src/numeric/formula/tail-frame';

const constant = fc.constantFrom('1/3', '2', '(-3/2)', '7', '(1/10)', 'sqrt(2)').map((text) => `(${text})`);

function terms(names: string[], depth: number): fc.Arbitrary<string> {
  const name = fc.constantFrom(...names);
  const linear = fc
    .tuple(name, name, fc.nat(8))
    .map(
      ([a, b, form]) =>
        `(${[a, `${a} + 1`, `2*${a} + 3`, `${a} + ${b}`, `n - ${b} + 1`, `${a}/2 + 1/3`, `floor(${a}/2)`, `${a} - 4`, `min(${a}, 6)`][form]})`,
    );
  const leaf = fc
    .tuple(linear, linear, constant, fc.nat(12))
    .map(
      ([x, y, c, form]) =>
        [
          x,
          c,
          `${c}^${x}`,
          `factorial(${x})`,
          `1/factorial(${x})`,
          `binomial(${x}, ${y})`,
          `rising(${c}, ${x})`,
          `binomial(${c}, ${x})`,
          `besseli(${x}, 3)`,
          `lowergamma(${x} + 1, 2)`,
          `exp(${c}*${x})`,
          `1/(${x} + 5)`,
          `product(${c}/(j + 1/2), j, 1, ${x})`,
        ][form],
    );
  if (depth === 0) return leaf;
  const [part, index] = [terms(names, depth - 1), `k${depth}`];
  const inner = terms([...names, index], depth - 1);
  return fc.oneof(
    leaf,
    fc.tuple(part, fc.constantFrom('+', '-', '*', '/'), part).map(([a, operator, b]) => `((${a}) ${operator} (${b}))`),
    fc.tuple(part, part).map(([a, b]) => `max(${a}, ${b})`),
    fc.tuple(fc.constantFrom('log', 'sin', 'abs', 'floor', 'sqrt'), part).map(([f, a]) => `${f}(${a})`),
    fc.tuple(part, constant).map(([a, c]) => `abs(${a})^${c}`),
    part.map((a) => `exp(-abs(${a}))`),
    fc
      .tuple(fc.constantFrom('sum', 'sum', 'product'), inner, fc.oneof(fc.constant('0'), linear), linear)
      .map(([kind, body, from, to]) => `${kind}(${body}, ${index}, ${from}, ${to})`),
  );
}

it('gives envelopes that hold the later terms of random series', () => {
  let checked = 0;
  const property = fc.property(terms(['n'], 2), fc.constantFrom(1, 5, 12), (text, start) => {
    try {
      const term = readExpression(text);
      const envelope = growthFrom(new TailFrame(createContext(60), new Map()), 'n', start).of(term);
      if (!envelope) return;
      const shape = readExpression(
        `c*r^m*(1 + m/${start})^(${envelope.degree})*rising(${start + 1}, m)^(${envelope.factorials})`,
      );
      for (const m of [0, 1, 2, 7]) {
        const values = new Map(
          Object.entries({ c: envelope.scale, r: envelope.rates.get(MAIN) ?? Ball.ONE, m: Ball.exactly(m) }),
        );
        expect(enclose(shape, 60, values).overlaps(enclose(term, 60, new Map([['n', Ball.exactly(start + m)]])))).toBe(
          true,
        );
      }
      checked++;
    } catch (error) {
      if (!hasCode(error, 'undefined', 'invalid-input', 'limit')) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(checked).toBeGreaterThan(200);
});
