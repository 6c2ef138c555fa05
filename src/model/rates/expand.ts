import type { Expression } from '../../../symbolic/algebra/expression';
import { Ball } from '../../numeric/ball';
import { enclose } from '../../numeric/evaluate';
import { STATE } from '../chain';

/** What is proved of the values in all states from `first` on. */
export function valuesFrom(
  expression: Expression,
  first: bigint,
): { ball: Ball; sign: number | undefined; grows: boolean } {
  const states = Ball.exactly(first).hull(Ball.between(Number.MAX_VALUE, Infinity));
  const ball = enclose(expression, 64, new Map([[STATE, states]]));
  return { ball, sign: ball.sign, grows: false };
}
