// Hypotheses on the rates of a birth-death chain.
import { type SojournError, unsupported } from '../../exact/errors';
import { add, isZero, toExpression, ZERO } from '../../symbolic/algebra/build';
import type { Domains } from '../../symbolic/algebra/expression';
import { STATE } from '../../symbolic/algebra/state';
import { tidy } from '../../symbolic/algebra/tidy';
import { freeSymbols, substituteOne } from '../../symbolic/algebra/traverse';
import { hypothesis, type Hypothesis } from '../quantity/hypothesis';
import type { BirthDeathChain } from './birth-death-chain';
import { type Direction, hasMovingZero, segmentsOf } from './profile';
import { classifyTail } from './recurrence';
import { ZERO_SIGN } from './signs';
import { ergodicConditions, growsAtMostLinearly } from './symbolic-class';
import { whenPositive } from './when-positive';

/** Holds when the chain makes only finitely many jumps in a finite time. Catastrophes do not change that. */
export function doesNotExplode(chain: BirthDeathChain, domains: Domains): Hypothesis {
  const statement = 'the chain does not explode';
  if (chain.capacity !== Infinity || growsAtMostLinearly(chain, domains)) return hypothesis(statement);
  if (hasSymbolicRates(chain)) return { statement, conditions: ergodicConditions(chain, domains) };
  const { explosive, reason } = classifyTail(chain);
  if (explosive) throw unsupported(`the method assumes that ${statement}, but ${reason}`);
  return { statement, conditions: explosive === false ? [] : undefined };
}

/** Formulas for catastrophes start the chain anew at each one, which an explosion would prevent. */
export const regularUnderCatastrophes = (chain: BirthDeathChain | undefined, domains: Domains): Hypothesis[] =>
  chain?.catastrophe ? [doesNotExplode(chain, domains)] : [];

export const hasSymbolicRates = (chain: BirthDeathChain): boolean =>
  [chain.birth, chain.death].some(
    (rate) => rate.kind === 'expression' && [...freeSymbols(rate.expression)].some((name) => name !== STATE),
  );

export const unknownZeros = (direction: Direction): SojournError =>
  unsupported(`the states in which the ${direction} rate is 0 depend on its symbols: give them values`);

const mayVanish = (chain: BirthDeathChain, direction: Direction): boolean =>
  segmentsOf(chain, direction).some(hasMovingZero);

/**
 * Whether the chain splits into the same blocks for all values of the symbols. Only then is each factor of a transform
 * known to have distinct roots.
 */
export const hasFixedBlocks = (chain: BirthDeathChain): boolean =>
  !mayVanish(chain, 'birth') && !mayVanish(chain, 'death');

/** Whether a rate is 0 in a state which depends on the symbols, such as (n − b)², or N − n at the capacity N. */
export function hasUnknownZeros(chain: BirthDeathChain, direction: Direction): boolean {
  const segments = segmentsOf(chain, direction);
  const [last, { capacity }] = [segments.at(-1), chain];
  const vanishesAtEnd =
    last &&
    last.signs !== ZERO_SIGN &&
    typeof capacity !== 'number' &&
    isZero(tidy(substituteOne(last.expression, STATE, add(capacity, direction === 'birth' ? -1 : 0))));
  return vanishesAtEnd || mayVanish(chain, direction);
}

export function checkZerosKnown(chain: BirthDeathChain, direction: Direction): void {
  if (hasUnknownZeros(chain, direction)) throw unknownZeros(direction);
}

/** That no zero of the birth rate which depends on the symbols lies below the state. */
export function reaching(chain: BirthDeathChain, state: number, domains: Domains): Hypothesis[] {
  if (state === 0 || !hasUnknownZeros(chain, 'birth')) return [];
  const conditions = whenPositive(chain, 'birth', [ZERO, toExpression(state - 1)], domains);
  return [{ statement: `no birth rate below the state ${state} is 0`, conditions }];
}
