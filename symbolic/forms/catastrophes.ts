// Catastrophes at rate γ send any chain to 0. By the time u since the last one, if there has been one,
//   E_i f(t) = e^(−γt) E°_i f(t) + γ ∫_0^t e^(−γu) E°_0 f(u) du,
// where E° belongs to the chain without them.
import { add, isZero, multiply, subtract, symbol, ZERO } from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { freeSymbols, integralOver } from '../algebra/traverse';
import type { TransientFamily } from './family';
import { WITH_CATASTROPHES } from './method-names';
import { decay } from './notation';

/** No symbol has this name. */
const AGE = '#';

export function withCatastrophes(
  familyAt: (time: Expression) => TransientFamily,
  rate: Expression,
  time: Expression,
): TransientFamily {
  const undisturbed = familyAt(time);
  if (isZero(rate)) return undisturbed;
  return {
    method: undisturbed.method + WITH_CATASTROPHES,
    expect(statistic, start) {
      const spared = undisturbed.expect(statistic, start);
      if (!spared) return undefined;
      const fromEmpty = (age: Expression): Expression => familyAt(age).expect(statistic, ZERO) ?? ZERO;
      // A chain that never leaves 0 needs no integral.
      const renewed = freeSymbols(fromEmpty(symbol(AGE))).has(AGE)
        ? multiply(
            rate,
            integralOver('u', 0, time, (age) => multiply(decay(rate, age), fromEmpty(age))),
          )
        : multiply(fromEmpty(time), subtract(1, decay(rate, time)));
      return add(multiply(decay(rate, time), spared), renewed);
    },
  };
}
