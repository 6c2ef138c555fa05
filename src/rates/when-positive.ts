// A rate with symbols, such as λ(N − n), may be 0 in a state that depends on them. A formula must then rule that out.
import { add, asInteger, condition, INFINITY, isZero, ONE, subtract, symbol } from '../../symbolic/algebra/build';
import type { Condition, Domains, Expression } from '../../symbolic/algebra/expression';
import { powersIn } from '../../symbolic/algebra/merge-powers';
import { slopeOf, STATE } from '../../symbolic/algebra/state';
import { tidy } from '../../symbolic/algebra/tidy';
import { freeSymbols, freshName, productOver, substituteOne } from '../../symbolic/algebra/traverse';
import { nonZero, truthOf } from '../quantity/truth';
import type { BirthDeathChain } from './birth-death-chain';
import { type Direction, segmentsOf } from './profile';
import { POSITIVE, ZERO_SIGN } from './signs';

/** A condition on more states than this is written as a product. */
const MOST_LISTED_STATES = 8;

function whenNotZero(at: (state: Expression) => Expression, low: Expression, high: Expression): Condition[] {
  const count = asInteger(subtract(add(high, 1), low)) ?? Infinity;
  if (count > MOST_LISTED_STATES) return [condition(productOver('k', low, high, at), '!=', 0)];
  return Array.from({ length: count }, (_, step) => nonZero(at(add(low, step))));
}

/**
 * When a rate is above 0 in all the states from `low` to `high`, beyond the zeros that are the same for all values of
 * the symbols. Undefined when it cannot be, or no condition can be written.
 */
export function whenPositive(
  chain: BirthDeathChain,
  direction: Direction,
  [low, high]: readonly Expression[],
  domains: Domains,
): Condition[] | undefined {
  const rate = chain[direction];
  const isKnown = segmentsOf(chain, direction).every(({ signs }) => signs === POSITIVE || signs === ZERO_SIGN);
  if (rate.kind === 'table' || isKnown) return [];
  const steps = freshName('m', low, high, rate.expression);
  const inward = new Map(domains).set(steps, 'whole');
  const ends = high === INFINITY ? [low] : [low, high];
  const fromEnds = ends.map((end, side) => (side === 0 ? add : subtract)(end, symbol(steps)));
  const conditions: Condition[] = [];
  for (const { base } of powersIn(rate.expression)) {
    const at = (state: Expression): Expression => tidy(substituteOne(base, STATE, state));
    if (fromEnds.some((state) => truthOf(condition(at(state), '!=', 0), inward))) continue;
    const slope = freeSymbols(base).has(STATE) ? slopeOf(base) : ONE;
    const rises = slope && truthOf(condition(0, '<', slope), domains);
    // A factor that rises is least at the low end, and one that falls at the high end.
    const least = rises ? low : rises === false && high !== INFINITY ? high : undefined;
    const above = least && condition(0, '<', at(least));
    if (above && truthOf(above, domains) !== false) conditions.push(above);
    else if (high === INFINITY) return undefined;
    else if (!ends.map(at).some(isZero)) conditions.push(...whenNotZero(at, low, high));
    else if (above) return undefined;
    else conditions.push(condition(high, '<', low));
  }
  return conditions.some((needed) => truthOf(needed, domains) === false) ? undefined : conditions;
}
