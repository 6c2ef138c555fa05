// Upper bounds c·n^k on a tail whose products of ratios fall geometrically.
import { powerOf } from '../../../../exact/arithmetic/field';
import { Ball, balls } from '../../../numeric/ball';
import { NoExpansion } from '../asymptotic/scale';
import type { Decay } from '../decay';
import type { TailAlgebra } from './algebra';

/** A function between 0 and bound × (n/N)^degree. */
interface Monomial {
  readonly bound: Ball;
  readonly degree: number;
}

export function geometricAlgebra(decay: Decay, state: number): TailAlgebra<Monomial> {
  // 1 − ratio must not be lost to rounding.
  const field = balls(64 + decay.ratio.bits);
  const ratio = field.fromRational(decay.ratio);
  const step = field.divide(field.fromInteger(state + 1), field.fromInteger(state));
  const constant = (bound: Ball): Monomial => ({ bound, degree: 0 });
  return {
    one: constant(field.one),
    state: { bound: field.fromInteger(state), degree: 1 },
    stay: constant(decay.longestStay ? field.fromRational(decay.longestStay) : Ball.between(0, Infinity)),
    ratio: constant(field.fromRational(decay.peak)),
    add: (left, right) => ({ bound: field.add(left.bound, right.bound), degree: Math.max(left.degree, right.degree) }),
    multiply: (left, right) => ({ bound: field.multiply(left.bound, right.bound), degree: left.degree + right.degree }),
    next: ({ bound, degree }) => ({ bound: field.multiply(bound, powerOf(field, step, degree)), degree }),
    sum({ bound, degree }) {
      // (n + j)^k ≤ n^k (1 + 1/N)^(jk), which leaves a geometric series.
      const gap = field.subtract(field.one, field.multiply(ratio, powerOf(field, step, degree)));
      if (gap.sign !== 1 || !bound.isBounded) throw new NoExpansion();
      return { bound: field.divide(field.multiply(decay.gain, bound), gap), degree };
    },
    first: ({ bound }) => bound.hull(Ball.ZERO),
  };
}
