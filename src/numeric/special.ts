// Bessel's, Kummer's and the incomplete gamma function on balls. The proofs are in docs/bounds/formulas.md.
import { spend } from '../../exact/budget';
import { pastLimit, undefinedValue } from '../../exact/errors';
import { Ball, balls } from './ball';
import { expBall, powerBall, wholeValue } from './elementary';
import { gammaBall } from './gamma';

const MOST_TERMS = 1_000_000;
const GUARD_BITS = 24;

/** Bounds the ratio of all later terms: each (|a| + k)/(b + k) moves monotonically to 1, and each 1/(b + k) falls. */
function laterRatio(uppers: readonly Ball[], lowers: readonly Ball[], x: Ball, index: Ball): Ball {
  const { add, multiply, divide, max } = balls(32);
  return lowers.reduce((ratio, lower, place) => {
    const below = add(lower, index);
    if (below.sign !== 1) return Ball.UNBOUNDED;
    if (place >= uppers.length) return divide(ratio, below);
    return multiply(ratio, max(Ball.ONE, divide(add(uppers[place].absolute(), index), below)));
  }, x.absolute());
}

/** Σ_k x^k Π(a)_k/Π(b)_k, with more lower parameters b than upper parameters a. */
function hypergeometric(uppers: readonly Ball[], lowers: readonly Ball[], x: Ball, precision: number): Ball {
  const { add, subtract, multiply, divide } = balls(precision);
  const refusal = (): Error => pastLimit(`a series at ${x.toNumber()} needs more than ${MOST_TERMS} terms`);
  if (![x, ...uppers, ...lowers].every((value) => value.isBounded)) return Ball.UNBOUNDED;
  const mayEnd = uppers.some((upper) => upper.sign !== 1);
  if (!mayEnd && !laterRatio(uppers, lowers, x, Ball.exactly(MOST_TERMS)).isBelow(Ball.ONE)) throw refusal();
  let [sum, term, largest] = [Ball.ZERO, Ball.ONE, 0];
  for (let k = 0; k < MOST_TERMS; k++) {
    const index = Ball.exactly(k);
    const size = term.log2;
    if (!term.isBounded || term.isZero) return add(sum, term);
    if (size < largest - precision) {
      const ratio = laterRatio(uppers, lowers, x, index);
      if (ratio.isBelow(Ball.ONE)) return add(sum, divide(term, subtract(Ball.ONE, ratio)).plusOrMinus());
    }
    largest = Math.max(largest, size);
    sum = add(sum, term);
    for (const upper of uppers) term = multiply(term, add(upper, index));
    if (term.isZero) return sum;
    for (const lower of lowers) term = divide(term, add(lower, index));
    term = multiply(term, x);
    spend(20 * precision);
  }
  throw refusal();
}

/** I_ν(x) = Σ (x/2)^(ν + 2k)/(k! Γ(ν + k + 1)), summed from shortly before its largest term. */
export function besselIBall(order: Ball, x: Ball, precision: number): Ball {
  if (order.sign === -1 && wholeValue(order) !== undefined) return besselIBall(order.negate(), x, precision);
  const bits = precision + GUARD_BITS;
  const { add, multiply, divide } = balls(bits);
  const half = x.scale(-1);
  const square = multiply(half.absolute(), half.absolute());
  const least = x.absolute().toDoubles()[0];
  const peak = (Math.hypot(order.toNumber(), least) - order.toNumber()) / 2;
  const skipped = Math.floor(peak - 1.5 * Math.sqrt(peak * bits));
  if (peak * bits > MOST_TERMS ** 2 / 16)
    throw pastLimit(`the Bessel function at ${x.toNumber()} needs too many terms`);
  const guess = Ball.exactly(skipped > 0 && order.isNonNegative ? skipped : 0);
  // The ratio of the terms falls. If it is still ≥ 1 here, each term skipped is at most the first one kept.
  const start = multiply(guess, add(guess, order)).isAtMost(square) ? guess : Ball.ZERO;
  const lowers = [add(start, Ball.ONE), add(add(start, order), Ball.ONE)];
  const first = divide(
    powerBall(half, add(order, start.scale(1)), bits),
    multiply(gammaBall(lowers[0], bits), gammaBall(lowers[1], bits)),
  );
  return multiply(first, add(hypergeometric([], lowers, square, bits), Ball.ZERO.hull(start)));
}

/** γ(a, x) = x^a e^(−x) Σ x^k/(a)_(k+1), or Γ(a) less a small rest when x is far past a. */
export function lowerGammaBall(shape: Ball, limit: Ball, precision: number): Ball {
  if (shape.isAtMost(Ball.ZERO)) {
    throw undefinedValue(`the incomplete gamma function needs a positive shape, not ${shape.toNumber()}`);
  }
  const bits = precision + GUARD_BITS;
  const { add, subtract, multiply, divide } = balls(bits);
  const weight = multiply(powerBall(limit, shape, bits), expBall(limit.negate(), bits));
  if (shape.isBelow(limit) && limit.log2 > 4) {
    // ∫ from x to ∞ is at most x^a e^(−x)/(x − a).
    const rest = divide(weight, subtract(limit, shape));
    const whole = gammaBall(shape, bits);
    if (rest.log2 < whole.log2 - precision) return subtract(whole, Ball.ZERO.hull(rest));
  }
  return multiply(divide(weight, shape), hypergeometric([], [add(shape, Ball.ONE)], limit, bits));
}

/** ₁F₁(a; b; x). For x < 0, Kummer's transformation e^x ₁F₁(b − a; b; −x) avoids the cancellation. */
export function kummerBall(a: Ball, b: Ball, x: Ball, precision: number): Ball {
  const bits = precision + GUARD_BITS;
  const { subtract, multiply } = balls(bits);
  if (x.sign !== -1 || b.sign !== 1 || a.sign !== 1) return hypergeometric([a], [b, Ball.ONE], x, bits);
  return multiply(expBall(x, bits), hypergeometric([subtract(b, a)], [b, Ball.ONE], x.negate(), bits));
}
