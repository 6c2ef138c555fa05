// The limits on the sizes in a query.
import { pastLimit } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { asRational } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { contains } from '../../symbolic/algebra/traverse';

export function checkStateCount(highest: number, field?: string): void {
  if (highest > limits.states) {
    throw pastLimit(`the state ${highest} is past the limit of ${limits.states} states`, field);
  }
}

/** The highest state as a chain keeps it. */
export function capacityOf(highest: Expression | undefined, field: string): number | Expression {
  if (!highest) return Infinity;
  const value = asRational(highest)?.toNumber();
  if (value !== undefined) checkStateCount(value, field);
  return value ?? highest;
}

/** A whole power of a number is left unfolded only when it is too long. */
export function checkNumberSizes(value: Expression): void {
  const isTooLong = (part: Expression): boolean =>
    part.kind === 'power' && part.base.kind === 'number' && asRational(part.exponent)?.isInteger === true;
  if (contains(value, isTooLong)) throw pastLimit(`a power has more than ${limits.literalDigits} digits`);
}
