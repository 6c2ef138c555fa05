// The mean and variance of a passage for any rates, as sums of products (Jouini and Dallery's Corollaries 1 to 4).
// Going down, the step from l has the mean m_l = Σ_(n ≥ l) Π_(l ≤ k < n) (λ_k/μ_k) / μ_n and the variance
// m_l² + 2 Σ_(n > l) Π_(l ≤ k < n) (λ_k/μ_k) m_n². Going up is the mirror image.
import { add, asInteger, divide, isZero, multiply, power } from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { collected } from '../algebra/merge-powers';
import { freeSymbols, productOver, sumOver } from '../algebra/traverse';
import { difference } from './notation';

type OfState = (state: Expression) => Expression;

export interface Journey {
  readonly from: Expression;
  readonly to: Expression;
  /** 1 for a start above the target, −1 for one below. */
  readonly sign: 1 | -1;
  /** The state farthest from the target that can be visited. */
  readonly end: Expression;
  readonly forward: OfState;
  readonly backward: OfState;
  /** The mean step toward the target, where it has a closed form. */
  readonly meanStep?: OfState;
}

/** The state so many steps farther from the target. */
const beyond = ({ sign }: Journey, state: Expression, steps: number): Expression => add(state, sign * steps);

/** Over the states from `near` to `far`, none when `far` is nearer. */
function over(
  iterate: typeof sumOver,
  { sign }: Journey,
  name: string,
  [near, far]: Expression[],
  term: OfState,
): Expression {
  const span = far.kind === 'constant' ? undefined : asInteger(difference(far, near));
  if (span === 0) return term(near);
  if (span === -sign) return iterate(name, 1, 0, term);
  const all = sign > 0 ? iterate(name, near, far, term) : iterate(name, far, near, term);
  if (far.kind === 'constant' || (all.kind !== 'sum' && all.kind !== 'product')) return all;
  if (freeSymbols(all.body).has(all.variable)) return all;
  const count = difference(add(all.to, 1), all.from);
  return all.kind === 'sum' ? multiply(count, all.body) : power(all.body, count);
}

/** The product of backward/forward over the states from `near` to just before `far`. */
function odds(journey: Journey, near: Expression, far: Expression): Expression {
  const ratio = (state: Expression): Expression => collected(divide(journey.backward(state), journey.forward(state)));
  return over(productOver, journey, 'k', [near, beyond(journey, far, -1)], ratio);
}

/** With no way back, a step is one exponential time. */
const endFrom = (journey: Journey, state: Expression): Expression =>
  isZero(journey.backward(state)) ? state : journey.end;

const meanStep = (journey: Journey, state: Expression): Expression =>
  journey.meanStep?.(state) ??
  over(sumOver, journey, 'n', [state, endFrom(journey, state)], (n) =>
    divide(odds(journey, state, n), journey.forward(n)),
  );

const overSteps = (journey: Journey, term: OfState): Expression =>
  over(sumOver, journey, 'l', [beyond(journey, journey.to, 1), journey.from], term);

export const journeyMean = (journey: Journey): Expression => overSteps(journey, (state) => meanStep(journey, state));

export const journeyVariance = (journey: Journey): Expression =>
  overSteps(journey, (state) => {
    const farther = over(sumOver, journey, 'm', [beyond(journey, state, 1), endFrom(journey, state)], (m) =>
      multiply(odds(journey, state, m), power(meanStep(journey, m), 2)),
    );
    return add(power(meanStep(journey, state), 2), multiply(2, farther));
  });

/** The scale function: in proportion to the chance of reaching the target before passing `end`. No rate may be 0. */
export const scaleAt = (journey: Journey, state: Expression): Expression =>
  over(sumOver, journey, 'j', [state, journey.end], (j) =>
    over(productOver, journey, 'k', [beyond(journey, journey.to, 1), j], (k) =>
      collected(divide(journey.forward(k), journey.backward(k))),
    ),
  );

/** Conditioned on reaching the target before passing `end`, the chain is again birth-death (Doob's transform). */
export function conditioned(journey: Journey): Journey {
  const tilted =
    (rate: OfState, steps: number): OfState =>
    (state) =>
      divide(multiply(rate(state), scaleAt(journey, beyond(journey, state, steps))), scaleAt(journey, state));
  return {
    ...journey,
    forward: tilted(journey.forward, -1),
    backward: tilted(journey.backward, 1),
    meanStep: undefined,
  };
}
