// The eigenfunctions of a single server. The angle y has the decay rate r(y) = λ + μ − 2√(λμ) cos y, and at the state
// k the amplitude v(k) = sin(ky) − √ρ sin((k + 1)y).
import { add, asInteger, call, isZero, multiply, ONE, power, subtract } from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { tidy } from '../algebra/tidy';
import { keyOf } from '../algebra/traverse';
import type { Load } from './load';

/** sign × ρ^(halves/2) × sin(multiple × y). */
interface Sine {
  readonly sign: number;
  readonly halves: number;
  readonly multiple: Expression;
}

/** sign × ρ^(halves/2) × a sum of sines, so that what does not depend on y can stand in front. */
export interface Wave {
  readonly sign: number;
  readonly halves: Expression;
  readonly sines: readonly Sine[];
}

/** ρ^(halves/2) sin(multiple × y). */
export const sineWave = (halves: Expression, multiple: Expression): Wave => ({
  sign: 1,
  halves,
  sines: [{ sign: 1, halves: 0, multiple }],
});

/** ρ^(side × k/2) v(k): the side is −1 for the start and 1 for the state reached. */
export function amplitude(state: Expression, side: 1 | -1): Wave {
  if (isZero(state)) return { ...sineWave(ONE, ONE), sign: -1 };
  const sines = [
    { sign: 1, halves: 0, multiple: state },
    { sign: -1, halves: 1, multiple: tidy(add(state, 1)) },
  ];
  return { sign: 1, halves: multiply(side, state), sines };
}

const sinesAt = (load: Load, { sines }: Wave, angle: Expression): Expression =>
  add(
    ...sines.map(({ sign, halves, multiple }) =>
      multiply(sign, load.root(halves), call('sin', multiply(multiple, angle))),
    ),
  );

/** The product of the sines of two waves, as a square where they are the same. */
export function sineProduct(load: Load, first: Wave, second: Wave, angle: Expression): Expression {
  const [left, right] = [sinesAt(load, first, angle), sinesAt(load, second, angle)];
  return keyOf(left) === keyOf(right) ? power(left, 2) : multiply(left, right);
}

/** What stands in front of the sines of two waves. */
export const frontOf = (load: Load, first: Wave, second: Wave): Expression =>
  multiply(first.sign * second.sign, load.root(add(first.halves, second.halves)));

export const modeRate = (load: Load, cosine: Expression): Expression =>
  isBalanced(load)
    ? multiply(load.total, subtract(1, cosine))
    : subtract(load.total, isRadical(cosine) ? multiply(2, cosine, load.mean) : multiply(2, load.mean, cosine));

const isRadical = (cosine: Expression): boolean => cosine.kind !== 'call';

const isBalanced = ({ rho }: Load): boolean => asInteger(rho) === 1;
