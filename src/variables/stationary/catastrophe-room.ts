// The formulas of M/M/1/H with catastrophes for a symbolic H, and their hypotheses.
import { add, subtract } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { METHODS } from '../../../symbolic/forms/method-names';
import { namedRoots } from '../../../symbolic/forms/notation';
import {
  catastropheRoomMoment,
  chanceOfAtLeast,
  chanceOfState,
  type GeometricTail,
} from '../../../symbolic/forms/stationary-catastrophes';
import { type Hypothesis, withinRoom } from '../../quantity/hypothesis';
import type { Quantity } from '../../quantity/quantity';
import { closedForm, naming } from '../../quantity/routes';
import type { RandomVariable } from '../statistics/random-variable';

const METHOD = METHODS.cuts;

export function catastropheRoomFormulas(tail: GeometricTail, end: Expression): RandomVariable {
  const atLeast = (state: Expression): Expression => chanceOfAtLeast(tail, end, state);
  const { ratio, other } = tail;
  const roots = other ? namedRoots([other, ratio]) : [];
  const inRoots = (value: Expression, hypotheses?: Hypothesis[]): Quantity =>
    naming(() => roots, closedForm(value, METHOD, hypotheses));
  // Without deaths the recursion is of first order, and does not reach T_(H+1).
  const inside = (value: Expression, at: Expression): Quantity =>
    inRoots(value, [withinRoom(tail.other ? at : add(at, 1), end)]);
  const past = (state: Expression): Expression => atLeast(add(state, 1));
  const moment = (order: number): Quantity => inRoots(catastropheRoomMoment(tail, end, order));
  return {
    pmf: (at) => inside(chanceOfState(tail, end, at), at),
    cdf: (at) => inside(subtract(1, past(at)), at),
    sf: (at) => inside(past(at), at),
    factorialMoments: (order) => Array.from({ length: order }, (_, index) => moment(index + 1)),
  };
}
