import { add, multiply, ONE, power, type Operand } from './build';
import type { Expression } from './expression';
import { tidy } from './tidy';
import { keyOf } from './traverse';

/** The factors of a product, each as a base and an exponent. */
export const powersIn = (expression: Expression): { base: Expression; exponent: Expression }[] =>
  (expression.kind === 'multiply' ? expression.factors : [expression]).map((factor) =>
    factor.kind === 'power' ? factor : { base: factor, exponent: ONE },
  );

/** A product in which the powers of one base are joined. The bases are positive wherever an exponent is not whole. */
export function collected(...operands: Operand[]): Expression {
  const groups = new Map<string, { base: Expression; exponents: Expression[] }>();
  for (const { base, exponent } of powersIn(multiply(...operands))) {
    const key = keyOf(base);
    groups.set(key, { base, exponents: [...(groups.get(key)?.exponents ?? []), exponent] });
  }
  const joined = [...groups.values()].map(({ base, exponents }) =>
    power(base, exponents.length > 1 ? tidy(add(...exponents)) : exponents[0]),
  );
  return multiply(...joined);
}
