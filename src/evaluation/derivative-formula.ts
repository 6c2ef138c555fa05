// The derivative of an answer's formula, with the values of `set` put in afterwards. See docs/bounds/calculus.md.
import { factorial } from '../../exact/arithmetic/integer';
import { unsupported } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { condition, isZero, multiply, ONE, subtract, symbol, toExpression, ZERO } from '../../symbolic/algebra/build';
import { type AtBorder, differentiate, mayJump } from '../../symbolic/algebra/derivative';
import type { Condition, Domains, Expression, Formula } from '../../symbolic/algebra/expression';
import { provedEqual } from '../../symbolic/algebra/identity';
import { truthUnder } from '../../symbolic/algebra/inequality';
import { essentialConditions } from '../../symbolic/algebra/plain-conditions';
import { shortest } from '../../symbolic/algebra/present';
import { seriesNear } from '../../symbolic/algebra/series';
import { solutionsOf } from '../../symbolic/algebra/solve-for';
import { tidy } from '../../symbolic/algebra/tidy';
import { freeSymbols, mapCondition, mapParts, substitute, substituteOne } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { printCondition } from '../../symbolic/syntax/print';
import { exactOf } from '../quantity/computation';
import { hypothesis } from '../quantity/hypothesis';
import { assuming, type Found, type Quantity } from '../quantity/quantity';
import { truthOf } from '../quantity/truth';
import { expansionOf, provedOnly } from './expansion';
import { conditionsUnder, decided, mentions } from './inner-query';

export interface Differentiation {
  readonly names: readonly string[];
  /** The values of those names that are set. */
  readonly point: ReadonlyMap<string, Expression>;
  readonly domains: Domains;
}

const METHOD = METHODS.derivative;

/** The condition, made to hold all around any point that meets it. */
function opened(given: Condition, { names, domains }: Differentiation): Condition[] {
  const name = names.find((each) => mentions(given, each));
  if (name === undefined) return [given];
  if (given.relation === '=')
    throw unsupported(`there is no derivative in ${name}, which is bound by ${printCondition(given)}`);
  const strict: Condition = given.relation === '<=' ? { ...given, relation: '<' } : given;
  // Away from its jumps, a side is continuous.
  const gap = subtract(given.right, given.left);
  return mayJump(gap)
    ? names
        .reduce((formula, each) => differentiate(formula, each, domains), {
          expression: gap,
          conditions: [strict],
        } as Formula)
        .conditions.slice()
    : [strict];
}

/** At a removable singularity the derivative is the linear term of the series, if both sides agree with the value. */
const acrossBorder =
  (name: string, domains: Domains, conditions: readonly Condition[]): AtBorder =>
  ({ left, right }, value, around) => {
    const [root, other] = solutionsOf(subtract(left, right), name, domains) ?? [];
    const isSure =
      root?.positives.length === 0 &&
      root.divisors.every((each) => truthUnder(condition(each, '!=', 0), domains, conditions));
    if (!isSure || other) return undefined;
    const known = conditions.map((each) => mapCondition(each, (side) => substituteOne(side, name, root.value)));
    const slopes = ([1, -1] as const).map((side) => {
      const terms = seriesNear(around, { variable: name, point: root.value, side }, provedOnly(domains, known), 2, ONE);
      if (!terms?.every(({ exponent }) => exponent.isInteger && exponent.sign >= 0)) return undefined;
      const [level, slope] = [0, 1].map(
        (order) => terms.find(({ exponent }) => exponent.toNumber() === order)?.coefficient ?? ZERO,
      );
      return provedEqual(level, substituteOne(value, name, root.value), domains, known)
        ? multiply(side, slope)
        : undefined;
    });
    return slopes[0] && slopes[1] && provedEqual(slopes[0], slopes[1], domains, known) ? slopes[0] : undefined;
  };

function simplified(expression: Expression, domains: Domains, conditions: readonly Condition[]): Expression {
  if (expression.kind === 'cases') return mapParts(expression, (part) => simplified(part, domains, conditions));
  return shortest(tidy(expression, domains, conditions), expression);
}

export function derivativeFormula(task: Differentiation, quantity: Quantity): Found<Expression> | undefined {
  const { names, point, domains } = task;
  const found = quantity.formula?.();
  if (!found) return undefined;
  const open = conditionsUnder(found.hypotheses, domains).flatMap((each) => opened(each, task));
  const formula = names.reduce<Formula>(
    (before, name) => {
      const { expression, conditions } = differentiate(
        before,
        name,
        domains,
        acrossBorder(name, domains, before.conditions),
      );
      return { expression: simplified(expression, domains, conditions), conditions };
    },
    { expression: found.value, conditions: open },
  );
  const needed = [...[...point.keys()].map((name) => condition(0, '<', symbol(name))), ...formula.conditions];
  const conditions = needed.map((each) => {
    const bound = mapCondition(each, (side) => substitute(side, point));
    if (truthOf(bound, domains) !== false) return bound;
    throw unsupported(`no derivative is proved here, since that needs ${printCondition(each)}`);
  });
  const value =
    point.size === 0 ? formula.expression : decided(substitute(formula.expression, point), domains, conditions);
  return {
    value: point.size > 0 && freeSymbols(value).size > 0 ? simplified(value, domains, conditions) : value,
    step: { uses: [{ method: METHOD }, found.step] },
    hypotheses: [hypothesis('the answer is smooth around the point', ...essentialConditions(conditions, domains))],
  };
}

/** The derivative from the right at 0, where a series in whole powers starts with the value that the answer has there. */
export function derivativeAtZero(
  { names, point, domains }: Differentiation,
  quantity: Quantity,
  atZero: () => Quantity,
): Found<Expression> {
  const [name] = names;
  const refusal = unsupported(
    `no derivative is proved at ${[...point]
      .filter(([, value]) => isZero(value))
      .map(([each]) => `${each} = 0`)
      .join(', ')}, where the chain changes`,
  );
  const exact = domains.size === 1 ? exactOf(atZero(), limits.exactDigits) : undefined;
  const value = exact ? { ...exact, value: toExpression(exact.value) } : atZero().formula?.();
  if (!value || names.some((each) => each !== name)) throw refusal;
  const found = expansionOf(quantity, { name, point: ZERO }, domains, (expression, approach, assumptions) => {
    const terms = seriesNear(expression, approach, assumptions, names.length + 1, symbol(name));
    const coefficient = (order: number): Expression =>
      terms?.find(({ exponent }) => exponent.toNumber() === order)?.coefficient ?? ZERO;
    const isSmooth = terms?.every(
      (term) => term.exponent.isInteger && term.exponent.sign >= 0 && !freeSymbols(term.coefficient).has(name),
    );
    if (!isSmooth || !provedEqual(coefficient(0), value.value, domains, assumptions.conditions)) throw refusal;
    return tidy(multiply(factorial(names.length), coefficient(names.length)), domains);
  });
  if (!found) throw refusal;
  const step = { method: 'the series of the formula', note: `at ${name} = 0 the derivative is the one from the right` };
  return { ...assuming(value.hypotheses ?? [], found), step: { uses: [step, found.step] } };
}
