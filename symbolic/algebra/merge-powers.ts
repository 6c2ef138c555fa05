import { add, multiply, ONE, power } from './build';
import type { Expression } from './expression';
import { keyOf } from './traverse';

/** The factors of a product, each as a base and an exponent. */
export const powersIn = (expression: Expression): { base: Expression; exponent: Expression }[] =>
  (expression.kind === 'multiply' ? expression.factors : [expression]).map((factor) =>
    factor.kind === 'power' ? factor : { base: factor, exponent: ONE },
  );

/** A product with each base once, and otherwise as it was written. */
export function mergePowers(product: Expression): Expression {
  const merged = new Map<string, { base: Expression; exponent: Expression }>();
  for (const { base, exponent } of powersIn(product)) {
    const key = keyOf(base);
    merged.set(key, { base, exponent: add(merged.get(key)?.exponent ?? 0, exponent) });
  }
  return multiply(...[...merged.values()].map(({ base, exponent }) => power(base, exponent)));
}
