import { unsupported } from '../../exact/errors';
import {
  call,
  condition,
  decide,
  isInfinity,
  isZero,
  multiply,
  power,
  relationHolds,
  subtract,
} from '../../symbolic/algebra/build';
import type { Condition, Domains, Expression } from '../../symbolic/algebra/expression';
import { possibleSigns, signOf } from '../../symbolic/algebra/sign';
import { tidy } from '../../symbolic/algebra/tidy';
import { contains, freeSymbols, keyOf } from '../../symbolic/algebra/traverse';
import { printCondition } from '../../symbolic/syntax/print';
import { shown } from '../../symbolic/syntax/shown';
import { enclose } from '../numeric/evaluate';

const NO_SYMBOLS: Domains = new Map();

const hasInfinity = (value: Expression): boolean => contains(value, isInfinity);

/** The signs that the value may have. */
function signsOfValue(value: Expression, domains: Domains): number[] {
  const known = possibleSigns(signOf(value, domains) ?? signOf(tidy(value), domains));
  if (known.length === 1) return known;
  if (freeSymbols(value).size === 0) {
    for (const precision of [64, 512, 4096]) {
      const { sign } = enclose(value, precision);
      if (sign !== undefined) return [sign];
    }
  }
  return known;
}

/** Whether a condition holds for all values of its symbols, or for none; undefined when neither is proved. */
export function provedTruth(condition: Condition, domains: Domains = NO_SYMBOLS): boolean | undefined {
  const plain = decide(condition);
  if (plain !== undefined) return plain;
  const difference = subtract(condition.left, condition.right);
  if (hasInfinity(difference)) return undefined;
  const outcomes = new Set(signsOfValue(difference, domains).map((sign) => relationHolds(condition.relation, sign)));
  return outcomes.size === 1 ? outcomes.has(true) : undefined;
}

/** The same, but undefined only where the symbols decide. Numbers that cannot be told apart are refused. */
export function truthOf(condition: Condition, domains: Domains = NO_SYMBOLS): boolean | undefined {
  const truth = provedTruth(condition, domains);
  const { left, right } = condition;
  if (truth !== undefined || freeSymbols(left, right).size > 0 || [left, right].some(hasInfinity)) return truth;
  throw unsupported(`no proof was found of whether ${shown(left)} equals ${shown(right)}: they agree to 1,000 digits`);
}

/** The condition that a value is not 0, as a bound on its square, which is reduced by the signs of its factors. */
export const nonZero = (value: Expression): Condition => condition(0, '<', power(value, 2));

/** The condition that a value is a whole number. */
export const wholeness = (value: Expression): Condition => condition(call('floor', value), '=', value);

/** The same as `truthOf`, for the values of the symbols that meet the given conditions. Only a direct match with one is seen. */
export function truthGiven(given: readonly Condition[], asked: Condition, domains?: Domains): boolean | undefined {
  for (const { left, relation, right } of given) {
    if (relation !== '<' || [left, right, asked.left, asked.right].some(hasInfinity)) continue;
    for (const sign of [1, -1]) {
      const mismatch = subtract(subtract(asked.left, asked.right), multiply(sign, subtract(right, left)));
      if (isZero(tidy(mismatch))) return relationHolds(asked.relation, sign);
    }
  }
  return truthOf(asked, domains);
}

export const conditionKey = ({ left, relation, right }: Condition): string => keyOf(left) + relation + keyOf(right);

/** The conditions without repeats, and without a weak inequality that a strict one implies. */
export function distinctConditions(conditions: readonly Condition[]): Condition[] {
  const distinct = new Map<string, Condition>();
  for (const condition of new Map(conditions.map((each) => [conditionKey(each), each])).values()) {
    const difference = subtract(condition.left, condition.right);
    const form = hasInfinity(difference) ? difference : tidy(difference);
    if (condition.relation === '!=' && !hasInfinity(form) && distinct.has(`!=${keyOf(tidy(multiply(-1, form)))}`))
      continue;
    const key = condition.relation.replace('<=', '<') + keyOf(form);
    const known = distinct.get(key);
    if (!known || (known.relation === '<=' && condition.relation === '<')) distinct.set(key, condition);
  }
  return [...distinct.values()];
}

/** A domain does not show in an answer, so the condition that puts a symbol in one is never dropped. */
const statesDomain = (each: Condition): boolean =>
  each.right.kind === 'symbol' && conditionKey(each) === conditionKey(wholeness(each.right));

/** The conditions that say something, each once. */
export const openConditions = (conditions: readonly Condition[], domains: Domains): Condition[] =>
  distinctConditions(conditions).filter((each) => statesDomain(each) || truthOf(each, domains) !== true);

/** The conditions as a clause to end a sentence with; empty when there are none. */
export const forConditions = (conditions: readonly Condition[]): string =>
  conditions.length > 0 ? `, for ${conditions.map((each) => printCondition(each)).join(' and ')}` : '';
