// SymPy takes a sum from a down to b < a − 1 as minus the sum over the gap, where our formulas mean the empty sum.
import { add, call, multiply, ONE, subtract, symbol } from '../algebra/build';
import type { Condition, Expression, Formula } from '../algebra/expression';
import { signOf } from '../algebra/sign';
import { contains, freeSymbols, mapParts } from '../algebra/traverse';

/** A quantity that is ≥ 0 where the condition holds. */
const slackOf = ({ left, relation, right }: Condition): Expression[] =>
  relation === '!=' ? [] : [subtract(right, left)];

/** Whether to ≥ from − 1 follows from at most two of the facts, each a quantity ≥ 0. Only `signed` names may be < 0. */
function isOrdered(
  from: Expression,
  to: Expression,
  facts: readonly Expression[],
  signed: ReadonlySet<string>,
): boolean {
  // ⌊x⌋ ≥ from − 1 exactly when x ≥ from − 1.
  const last = to.kind === 'call' && to.name === 'floor' ? to.operands[0] : to;
  const length = add(subtract(last, from), 1);
  const names = freeSymbols(length);
  const relevant = facts.filter((fact) => [...freeSymbols(fact)].some((name) => names.has(name)));
  const parts = relevant.flatMap((fact, place) => [
    fact,
    multiply(fact, 0.5),
    ...relevant.slice(place + 1).map((other) => add(fact, other)),
  ]);
  return [0, ...parts].some((part) => {
    const rest = subtract(length, part);
    const domains = new Map(
      [...freeSymbols(rest)].flatMap((name) => (signed.has(name) ? [] : [[name, 'whole' as const]])),
    );
    return ['positive', 'non-negative', 'zero'].includes(signOf(rest, domains) ?? '');
  });
}

const hasRange = (part: Expression): boolean => part.kind === 'sum' || part.kind === 'product';

/** Raises the upper limits that might fall below from − 1 to that value. The free symbols of a limit are whole. */
export function withOrderedRanges({ expression, conditions }: Formula): Expression {
  const visit = (part: Expression, facts: readonly Expression[], signed: ReadonlySet<string>): Expression => {
    if (!contains(part, hasRange)) return part;
    const same = (inner: Expression): Expression => visit(inner, facts, signed);
    if (part.kind === 'cases') {
      const branches = part.branches.map(({ value, condition }) => ({
        condition,
        value: visit(value, [...facts, ...slackOf(condition)], signed),
      }));
      return { ...part, branches, otherwise: same(part.otherwise) };
    }
    if (part.kind !== 'sum' && part.kind !== 'product') return mapParts(part, same);
    const { variable, from, to } = part;
    const isFinite = to.kind !== 'constant';
    const within = [...facts, subtract(symbol(variable), from), ...(isFinite ? [subtract(to, symbol(variable))] : [])];
    const mayBeNegative = !isOrdered(ONE, from, facts, signed);
    const body = visit(part.body, within, mayBeNegative ? new Set(signed).add(variable) : signed);
    return { ...part, body, to: !isFinite || isOrdered(from, to, facts, signed) ? to : call('max', to, add(from, -1)) };
  };
  return visit(expression, conditions.flatMap(slackOf), new Set());
}
