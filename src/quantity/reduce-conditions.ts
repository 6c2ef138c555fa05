// Conditions as one would write them: `p < 1` for 1 − p > 0, `H >= 3` for min(H, 3) ≥ 3, and none that the others imply.
import { Rational } from '../../exact/arithmetic/rational';
import { hasCode } from '../../exact/errors';
import {
  add,
  asInteger,
  cases,
  condition,
  isZero,
  multiply,
  type Operand,
  power,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Branch, Condition, Domains, Expression } from '../../symbolic/algebra/expression';
import { isExtremum } from '../../symbolic/algebra/integrality';
import {
  inequalityOf,
  isInfeasible,
  isOverWholes,
  type LinearInequality,
} from '../../symbolic/algebra/linear-inequalities';
import { negation } from '../../symbolic/algebra/logic';
import { signOf } from '../../symbolic/algebra/sign';
import { freeSymbols, mapCondition, substituteOne } from '../../symbolic/algebra/traverse';
import { distinctConditions, nonZero, openConditions, provedTruth } from './truth';

/** Longer lists are not searched for conditions that the others imply. */
const MOST_COMPARED = 24;
/** A lower bound on a whole symbol is tested value by value up to this. */
const MOST_EXCLUDED = 4;

/** The inequality with no negative term on either side. */
function written(form: LinearInequality, domains: Domains): Condition {
  const terms = [...form.terms.values()];
  const side = (sign: number): Expression[] =>
    terms
      .filter(({ coefficient }) => coefficient.sign === sign)
      .map(({ coefficient, variable }) => multiply(coefficient.absolute(), variable));
  const [left, right] = [side(-1), side(1)];
  const { constant, isStrict } = form;
  const isBetweenSymbols = left.length > 0 && right.length > 0;
  if (isBetweenSymbols && constant.equals(Rational.of(-1)) && isOverWholes(form, domains))
    return condition(add(...left), '<', add(...right));
  const isOnLeft = isBetweenSymbols ? constant.sign < 0 : left.length === 0;
  return condition(
    add(...left, isOnLeft ? constant.negate() : 0),
    isStrict ? '<' : '<=',
    add(...right, isOnLeft ? 0 : constant),
  );
}

/** That the two sides differ, with a number on the right. */
const unequal = ({ left, right }: Condition): Condition =>
  left.kind === 'number' ? condition(right, '!=', left) : condition(left, '!=', right);

/** Conditions that are together equivalent to 0 < product, or 0 ≤ product, from the signs of its factors. */
function byFactors(product: Expression, relation: Condition['relation'], domains: Domains): Condition[] | undefined {
  if (product.kind === 'power') {
    const exponent = asInteger(product.exponent) ?? 0;
    if (exponent <= 0 || relation !== '<') return undefined;
    if (product.base.kind === 'multiply' && exponent % 2 === 0) return product.base.factors.map(nonZero);
    const form = inequalityOf(condition(0, '<', product.base), new Map());
    const isSigned = exponent % 2 === 1 || signOf(product.base, domains) === 'non-negative';
    return isSigned ? [condition(0, '<', product.base)] : form && [unequal(written(form, new Map()))];
  }
  if (product.kind !== 'multiply') return undefined;
  const signs = product.factors.map((factor) => signOf(factor, domains));
  const isSettled = (place: number): boolean =>
    signs[place] === 'positive' || (relation === '<' && signs[place] === 'non-negative');
  const [settled, open] = [true, false].map((side) => product.factors.filter((_, place) => isSettled(place) === side));
  if (settled.length === 0) return undefined;
  return [...settled, multiply(...open)].map((factor) => condition(0, relation, factor));
}

/** Simpler conditions that are together equivalent to this one. */
function simplified(given: Condition, domains: Domains): Condition[] {
  const form = inequalityOf(given, domains);
  if (!form) return [given];
  const plain = written(form, domains);
  const { left, relation, right } = plain;
  for (const [key, { coefficient, variable }] of form.terms) {
    if (!isExtremum(variable)) continue;
    const parts = variable.operands.map((operand) =>
      written({ ...form, terms: new Map(form.terms).set(key, { coefficient, variable: operand }) }, new Map()),
    );
    // A minimum on the greater side needs the bound of each operand, as does a maximum on the lesser. Otherwise one does.
    const needsAll = variable.name === (coefficient.sign > 0 ? 'min' : 'max');
    const needed = needsAll ? parts : parts.filter((part) => provedTruth(part, domains) !== false);
    if (needsAll || needed.length === 1) return needed.flatMap((part) => simplified(part, domains));
  }
  const [bound, product] = isZero(given.left) ? [given.relation, given.right] : [relation, isZero(left) ? right : ZERO];
  return byFactors(product, bound, domains)?.flatMap((each) => simplified(each, domains)) ?? [plain];
}

/** Whether one of the known conditions is proved to fail where a symbol has this value. */
function excludes(known: readonly Condition[], subject: Expression, value: Operand, domains: Domains): boolean {
  if (subject.kind !== 'symbol') return false;
  return known.some((each) => {
    if (!freeSymbols(each.left, each.right).has(subject.name)) return false;
    try {
      return (
        provedTruth(
          mapCondition(each, (side) => substituteOne(side, subject.name, value)),
          domains,
        ) === false
      );
    } catch (error) {
      if (hasCode(error, 'undefined')) return false;
      throw error;
    }
  });
}

/** Whether a condition is proved to hold wherever the known ones do. */
function implies(known: readonly Condition[], asked: Condition, domains: Domains): boolean {
  const { left, relation, right } = asked;
  if (relation === '=' || known.length > MOST_COMPARED) return false;
  if (isInfeasible([...known, negation(asked)], domains)) return true;
  if (relation === '!=') return excludes(known, left, right, domains) || excludes(known, right, left, domains);
  const isWholeBound = relation === '<=' && right.kind === 'symbol' && domains.get(right.name) === 'whole';
  const least = (isWholeBound ? asInteger(left) : undefined) ?? Infinity;
  return (
    least <= MOST_EXCLUDED && Array.from({ length: least }).every((_, value) => excludes(known, right, value, domains))
  );
}

/** An equivalent list, in plain terms and with no condition that the others, or the `known` ones, are proved to imply. */
export function reducedConditions(
  given: readonly Condition[],
  domains: Domains,
  known: readonly Condition[] = [],
): Condition[] {
  const open = openConditions(
    distinctConditions(given).flatMap((each) => simplified(each, domains)),
    domains,
  );
  if (open.length + known.length < 2) return open;
  return open.reduceRight((kept, each) => {
    const others = kept.filter((other) => other !== each);
    return implies([...known, ...others], each, domains) ? others : kept;
  }, open);
}

/** When the values are not all 0: the conditions for one of them if the others imply those, or else a sum of squares. */
export function whenSomeIsNotZero(values: readonly Expression[], domains: Domains): Condition[] {
  const choices = values.map(nonZero);
  if (choices.some((choice) => provedTruth(choice, domains))) return [];
  const lists = choices.map((choice) => reducedConditions([choice], domains));
  const weakest = lists.find((list) => lists.every((other) => list.every((each) => implies(other, each, domains))));
  return weakest ?? [condition(0, '<', add(...values.map((value) => power(value, 2))))];
}

/** A formula without the cases that the conditions, or the cases before them, rule out. */
export function liveCases(value: Expression, conditions: readonly Condition[], domains: Domains): Expression {
  if (value.kind !== 'cases') return value;
  const branches: Branch[] = [];
  let known = conditions;
  for (const branch of value.branches) {
    if (implies(known, negation(branch.condition), domains)) continue;
    const inner = liveCases(branch.value, [...known, branch.condition], domains);
    if (implies(known, branch.condition, domains)) return cases(branches, inner);
    const open = reducedConditions([branch.condition], domains, known);
    branches.push({ condition: open.length === 1 ? open[0] : branch.condition, value: inner });
    known = [...known, negation(branch.condition)];
  }
  return cases(branches, liveCases(value.otherwise, known, domains));
}
