import { hasCode } from '../../exact/errors';
import { add } from './build';
import { boundDomains } from './evident-sign';
import type { Condition, Domains, Expression } from './expression';
import { shortest } from './present';
import { rationalFunctions } from './rational-function';
import { mapParts } from './traverse';

const isArithmetic = (expression: Expression): boolean =>
  expression.kind === 'add' ||
  expression.kind === 'multiply' ||
  (expression.kind === 'power' && expression.exponent.kind === 'number');

/** Tidies the arguments of the atoms, where that makes them shorter. */
function tidyInside(expression: Expression, domains: Domains, conditions: readonly Condition[]): Expression {
  if (isArithmetic(expression)) return mapParts(expression, (part) => tidyInside(part, domains, conditions));
  const shorten = (part: Expression, known: Domains): Expression => {
    try {
      return shortest(part, tidy(part, known, conditions));
    } catch (error) {
      // A case that never holds, or the body of an empty sum, may divide by zero.
      if (hasCode(error, 'undefined')) return part;
      throw error;
    }
  };
  return mapParts(
    expression,
    (part) => shorten(part, domains),
    (body) => shorten(body, boundDomains(expression, domains)),
  );
}

/**
 * An equal expression, cancelled and factored. A rational one becomes a single fraction, and is the number 0 exactly
 * when it vanishes. A sum with other atoms stays a sum when that is shorter.
 */
export function tidy(
  expression: Expression,
  domains: Domains = new Map(),
  conditions: readonly Condition[] = [],
): Expression {
  if (expression.kind === 'number' || expression.kind === 'symbol') return expression;
  const field = rationalFunctions(domains);
  const prepared = tidyInside(expression, domains, conditions);
  const rewrite = (part: Expression): Expression => field.present(field.lift(part), conditions);
  const whole = rewrite(prepared);
  return prepared.kind !== 'add' || field.hasOnlyNames ? whole : shortest(whole, add(...prepared.terms.map(rewrite)));
}
