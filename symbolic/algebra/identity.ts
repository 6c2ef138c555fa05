import { isZero, subtract } from './build';
import type { Domains, Expression } from './expression';
import { tidy } from './tidy';

/** True only when the two are equal at every point of the domains where both are defined. */
export const provedEqual = (left: Expression, right: Expression, domains: Domains): boolean =>
  isZero(tidy(subtract(left, right), domains));
