import { hasCode } from '../../exact/errors';
import { add, asRational } from './build';
import { boundDomains, mayBeInfinite } from './evident-sign';
import type { Condition, Domains, Expression } from './expression';
import { shortest } from './present';
import { rationalFunctions } from './rational-function';
import { freeSymbols, mapParts, partsOf } from './traverse';

const isArithmetic = (expression: Expression): boolean =>
  expression.kind === 'add' ||
  expression.kind === 'multiply' ||
  (expression.kind === 'power' && expression.exponent.kind === 'number');

/** Whether a sum holds 1/x! where x may be negative. That is 0 for a whole x, so x! must not become a common denominator. */
function addsReciprocalOfPole(expression: Expression, isInSum = false): boolean {
  if (!isArithmetic(expression)) return false;
  if (isInSum && expression.kind === 'power' && asRational(expression.exponent)?.sign === -1) {
    const positive: Domains = new Map([...freeSymbols(expression)].map((name) => [name, 'positive']));
    if (mayBeInfinite(expression.base, positive)) return true;
  }
  return partsOf(expression).some((part) => addsReciprocalOfPole(part, isInSum || expression.kind === 'add'));
}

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
  if (addsReciprocalOfPole(expression)) return mapParts(expression, (part) => tidy(part, domains, conditions));
  const field = rationalFunctions(domains);
  const prepared = tidyInside(expression, domains, conditions);
  const rewrite = (part: Expression): Expression => field.present(field.lift(part), conditions);
  const whole = rewrite(prepared);
  return prepared.kind !== 'add' || field.hasOnlyNames ? whole : shortest(whole, add(...prepared.terms.map(rewrite)));
}
