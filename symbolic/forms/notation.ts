// Pieces that the transient closed forms share, written as a textbook writes them.
import {
  add,
  asInteger,
  call,
  cases,
  condition,
  divide,
  exp,
  multiply,
  power,
  subtract,
  toExpression,
  ZERO,
  type Operand,
} from '../algebra/build';
import { splitCommonFactor } from '../algebra/common-factor';
import type { Domains, Expression } from '../algebra/expression';
import { rationalFunctions } from '../algebra/rational-function';
import { signOf } from '../algebra/sign';
import { tidy } from '../algebra/tidy';
import { sumOver } from '../algebra/traverse';

const MOST_TERMS_WRITTEN_OUT = 3;

/** e^(−rate × time). */
export const decay = (rate: Operand, time: Operand): Expression => exp(multiply(-1, rate, time));

/** base^count / count!. */
export const poissonTerm = (base: Operand, count: Operand): Expression =>
  divide(power(base, count), call('factorial', count));

export const difference = (left: Operand, right: Operand): Expression => tidy(subtract(left, right));

export const quotient = (left: Operand, right: Operand): Expression => tidy(divide(left, right));

/** A finite sum, written out when it has only a few terms. */
export function shortSum(name: string, from: Operand, to: Operand, term: (index: Expression) => Operand): Expression {
  const [first, last] = [asInteger(toExpression(from)), asInteger(toExpression(to))];
  if (first === undefined || last === undefined || last - first >= MOST_TERMS_WRITTEN_OUT) {
    return sumOver(name, from, to, term);
  }
  return add(...Array.from({ length: last - first + 1 }, (_, step) => term(toExpression(first + step))));
}

/** Whether left ≤ right, where the domains settle it. */
export function isAtMost(left: Operand, right: Operand, domains: Domains): boolean | undefined {
  const sign = signOf(difference(right, left), domains);
  if (sign === 'negative') return false;
  return sign === undefined || sign === 'non-positive' ? undefined : true;
}

export function smaller(left: Expression, right: Expression, domains: Domains): Expression {
  if (isAtMost(left, right, domains)) return left;
  return isAtMost(right, left, domains) ? right : call('min', left, right);
}

export function larger(left: Expression, right: Expression, domains: Domains): Expression {
  if (isAtMost(left, right, domains)) return right;
  return isAtMost(right, left, domains) ? left : call('max', left, right);
}

/** The value where left ≤ right, and 0 elsewhere. */
export function onlyIfAtMost(left: Operand, right: Operand, domains: Domains, value: () => Expression): Expression {
  const holds = isAtMost(left, right, domains);
  if (holds === undefined) return cases([{ condition: condition(left, '<=', right), value: value() }], ZERO);
  return holds ? value() : ZERO;
}

/** One value where left = right and another elsewhere. A case that the domains rule out is never built. */
export function byEquality(
  left: Operand,
  right: Operand,
  domains: Domains,
  { equal, unequal }: { equal(): Expression; unequal(): Expression },
): Expression {
  const sign = signOf(difference(left, right), domains);
  if (sign === 'zero') return equal();
  if (sign === 'positive' || sign === 'negative') return unequal();
  return cases([{ condition: condition(left, '=', right), value: equal() }], unequal());
}

/** Two coprime polynomials in the same ratio as the rates, which are not both 0. */
export function inRatio(first: Expression, second: Expression): Expression[] {
  const field = rationalFunctions();
  return splitCommonFactor(field, field.lift(first), field.lift(second)).parts.map((part) => field.present(part));
}
