// The formulas of a passage that the recursion cannot give: symbolic states or sizes, and infinitely many states.
import {
  add,
  asInteger,
  condition,
  divide,
  INFINITY,
  isZero,
  multiply,
  ONE,
  power,
  symbol,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Condition, Expression } from '../../../symbolic/algebra/expression';
import type { NamedPart } from '../../../symbolic/algebra/named-parts';
import { shortest } from '../../../symbolic/algebra/present';
import { hasState, slopeOf, STATE } from '../../../symbolic/algebra/state';
import { tidy } from '../../../symbolic/algebra/tidy';
import { keyOf, substituteOne } from '../../../symbolic/algebra/traverse';
import { renegingMean } from '../../../symbolic/forms/busy-period';
import { METHODS } from '../../../symbolic/forms/method-names';
import { inRatio } from '../../../symbolic/forms/notation';
import {
  densityNearZero,
  isOneWay,
  isWrittenInFull,
  lowerMomentParts,
  passageLaplace,
  passageMoment,
} from '../../../symbolic/forms/passage-recursions';
import { spectralLaw } from '../../../symbolic/forms/passage-spectrum';
import {
  conditioned,
  cycleMeanSum,
  passageMeanSum,
  passageParts,
  passageVarianceSum,
  potentialOf,
  scaleAt,
  type SymbolicPassage,
} from '../../../symbolic/forms/passage-sums';
import { hypothesis, type Hypothesis, positiveOrder } from '../../quantity/hypothesis';
import { assuming, type Quantity } from '../../quantity/quantity';
import { closedForm, complement, deferred, firstOf, provided } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import type { BirthDeathChain, Rate } from '../../rates/birth-death-chain';
import { hasUnknownZeros } from '../../rates/hypotheses';
import { whenPositive } from '../../rates/when-positive';
import { ergodicConditions } from '../../rates/symbolic-class';
import { firstZero, lastZero } from '../../rates/values';
import type { RandomVariable } from '../statistics/random-variable';
import {
  type BirthDeathPassage,
  bySide,
  finiteOnlyIf,
  type Orientation,
  ratesOnSide,
  signsOf,
} from './birth-death-passage';
import { timeLaw } from './distribution';
import { movesOn, movingConditions } from './moving';
import { constantRatio, returnTraits } from './tail';
import { walkTime } from './uniform-walk';

function symbolicPassageOf(passage: BirthDeathPassage, sign: Orientation): SymbolicPassage | undefined {
  const { chain, from, to, avoid, domains } = passage;
  if (chain.birth.kind === 'table' || chain.death.kind === 'table') return undefined;
  const top = typeof chain.capacity === 'number' ? chain.capacity : Infinity;
  const floor = isZero(chain.death.expression) ? (asInteger(from) ?? 0) : 0;
  const barred = avoid && asInteger(avoid);
  const [lowest, highest] =
    sign > 0
      ? [(asInteger(to) ?? 0) + 1, (barred ?? top + 1) - 1]
      : [avoid ? (barred ?? 0) + 1 : floor, (asInteger(to) ?? top) - 1];
  const vanishes = (rate: 'birth' | 'death'): boolean =>
    firstZero(
      chain,
      rate,
      Math.max(lowest, rate === 'death' ? 1 : 0),
      rate === 'birth' ? Math.min(highest, top - 1) : highest,
    ) !== undefined;
  if (vanishes(sign > 0 ? 'death' : 'birth') || (avoid && vanishes(sign > 0 ? 'birth' : 'death'))) return undefined;
  const tail = sign > 0 ? ratesOnSide(passage, sign) : undefined;
  const [birth, death] = [tail?.birth ?? chain.birth.expression, tail?.death ?? chain.death.expression];
  const [forward, backward] = (sign > 0 ? [death, birth] : [birth, death]).map(
    (rate) => (state: Expression) => substituteOne(rate, STATE, state),
  );
  const isEndless = sign > 0 && !avoid && chain.capacity === Infinity;
  const end = avoid ? add(avoid, -sign) : isEndless ? INFINITY : sign > 0 ? toExpression(chain.capacity) : ZERO;
  const slope = isEndless && !hasState(birth) && !isZero(birth) ? slopeOf(death) : undefined;
  const reneges = slope && truthOf(condition(0, '<', slope), domains);
  const areLists = [birth, death].every(
    (rate) => rate.kind === 'indexed' && keyOf(rate.index) === keyOf(symbol(STATE)),
  );
  return {
    from,
    to,
    sign,
    end,
    forward,
    backward,
    meanStep: reneges ? (state) => renegingMean(birth, forward(state), slope) : undefined,
    slope: reneges ? slope : undefined,
    potential: areLists ? (sign > 0 ? potentialOf(backward, forward) : potentialOf(forward, backward)) : undefined,
  };
}

/** The sums give the moments, finite or not, of a passage that is sure to end. */
function returnConditions({ chain, domains }: BirthDeathPassage, symbolic: SymbolicPassage): Condition[] | undefined {
  if (symbolic.end !== INFINITY || symbolic.meanStep || isZero(symbolic.backward(symbol(STATE)))) return [];
  if (returnTraits(chain, domains).whyDefective()) return undefined;
  const ergodic = ergodicConditions(chain, domains);
  if (ergodic) return ergodic;
  // The series of recurrence divides by the birth rates above the target.
  const above = add(symbolic.to, 1);
  const zero = lastZero(chain, 'birth', 0, Infinity) ?? 0;
  const clear = condition(zero === Infinity ? INFINITY : zero, '<', above);
  const rising = hasUnknownZeros(chain, 'birth') ? whenPositive(chain, 'birth', [above, INFINITY], domains) : [];
  if (!rising || truthOf(clear, domains) === false) return undefined;
  return [clear, ...rising, condition(scaleAt(symbolic, symbolic.to), '=', INFINITY)];
}

/** What a formula has in place of the sums' method, and beside their named parts. */
interface OwnStep {
  readonly method?: string;
  readonly parts?: (symbolic: SymbolicPassage) => NamedPart[];
}

/** `order` is that of the moment, or 0 for a chance. */
function sumsOf(
  passage: BirthDeathPassage,
  order: number,
  build: (symbolic: SymbolicPassage) => Expression | undefined,
  { method, parts }: OwnStep = {},
): Quantity {
  return bySide(passage, (sign) => {
    const symbolic = symbolicPassageOf(passage, sign);
    const moving = symbolic && movingConditions(passage, sign);
    const returning = symbolic && returnConditions(passage, symbolic);
    const written = moving && returning && build(symbolic);
    if (!written) return undefined;
    // In full, a product between two states is shorter than a quotient of two potential coefficients.
    const value = shortest(build({ ...symbolic, potential: undefined }) ?? written, written);
    const step = {
      method: method ?? (symbolic.meanStep ? METHODS.incompleteGamma : METHODS.potentialSums),
      parts: () => [
        ...passageParts(symbolic, passage.avoid !== undefined, order),
        ...(parts?.(symbolic) ?? []),
        ...(symbolic.potential ? [{ value, written }] : []),
      ],
    };
    // The way up needs no recurrence, so where the start may lie on either side it is a case and no condition.
    const recurrence = returning.find(({ right }) => right === INFINITY);
    if (recurrence && order > 0 && signsOf(passage).length > 1) {
      const others = returning.filter((each) => each !== recurrence);
      return { value: finiteOnlyIf(recurrence, value), step, hypotheses: [movesOn([...moving, ...others])] };
    }
    return { value, step, hypotheses: [movesOn(moving), hypothesis('the chain returns from its tail', ...returning)] };
  });
}

/** The mean cycle in the potential coefficients, from its way down. */
export const cycleMean = (down: BirthDeathPassage): RandomVariable => ({
  moments: (order) => Array.from({ length: order }, (_, index) => (index === 0 ? sumsOf(down, 1, cycleMeanSum) : {})),
});

/** The same passage avoiding the far end of the chain, if that is absorbing. Its chance of arriving is the same. */
function shortOfAbsorption(passage: BirthDeathPassage): BirthDeathPassage | undefined {
  const { chain, avoid } = passage;
  const [sign, other] = signsOf(passage);
  if (avoid || other || (sign > 0 && chain.capacity === Infinity)) return undefined;
  const [end, rate] = sign > 0 ? [toExpression(chain.capacity), chain.death] : [ZERO, chain.birth];
  const isAbsorbing = rate.kind === 'expression' && isZero(tidy(substituteOne(rate.expression, STATE, end)));
  return isAbsorbing ? { ...passage, avoid: end } : undefined;
}

/** The chance of arriving depends on the ratio of the rates alone. If that does not vary, it is the plain walk's. */
function ruinByRatio(passage: BirthDeathPassage): Quantity {
  return bySide(passage, (sign) => {
    const tail =
      signsOf(passage).length === 1 && (passage.avoid || sign > 0) && ratesOnSide(passage, sign, constantRatio);
    const moving = tail && symbolicPassageOf(passage, sign) && movingConditions(passage, sign);
    if (!tail || !moving) return undefined;
    const [birth, death] = inRatio(tail.birth, tail.death).map((expression): Rate => ({
      kind: 'expression',
      expression,
    }));
    const chain: BirthDeathChain = { kind: 'birth-death', birth, death, capacity: passage.chain.capacity };
    const found = walkTime({ ...passage, chain })
      .probability?.()
      .formula?.();
    return found && assuming([movesOn(moving)], found);
  });
}

function chanceOfArriving(passage: BirthDeathPassage): Quantity {
  const byScale = (symbolic: SymbolicPassage): Expression =>
    passage.avoid ? divide(scaleAt(symbolic, passage.from), scaleAt(symbolic, passage.to)) : ONE;
  const absorbed = deferred(() => {
    const avoiding = shortOfAbsorption(passage);
    if (avoiding?.avoid && truthOf(condition(passage.from, '=', avoiding.avoid), passage.domains))
      return closedForm(0, 'the start is absorbing', [startsElsewhere(passage)]);
    return avoiding && chanceOfArriving(avoiding);
  });
  return firstOf(ruinByRatio(passage), sumsOf(passage, 0, byScale), absorbed);
}

/** A formula that is given on the event of arriving, when a state is avoided. */
const ifArrived = (passage: BirthDeathPassage, symbolic: SymbolicPassage, joint: Expression): Expression =>
  passage.avoid ? divide(multiply(joint, scaleAt(symbolic, passage.to)), scaleAt(symbolic, passage.from)) : joint;

const startsElsewhere = ({ from, to }: BirthDeathPassage): Hypothesis =>
  hypothesis('the start is not the target', condition(from, '!=', to));

/** The coefficient or the power of the density near 0. */
export const generalNearZero = (passage: BirthDeathPassage, part: 'coefficient' | 'power'): Quantity =>
  provided(
    [startsElsewhere(passage)],
    bySide(passage, (sign) => {
      const symbolic = symbolicPassageOf(passage, sign);
      const moving = symbolic && movingConditions(passage, sign);
      if (!moving) return undefined;
      const value = densityNearZero(symbolic)[part];
      return {
        value: part === 'power' ? value : ifArrived(passage, symbolic, value),
        step: { method: 'the shortest path' },
        hypotheses: [movesOn(moving)],
      };
    }),
  );

/** The density or the sf in the eigenvalues. They are distinct if the chain can also step back wherever it has room. */
function spectral(passage: BirthDeathPassage, name: 'pdf' | 'sf', time: Expression): Quantity {
  const { chain, to, avoid, domains } = passage;
  return bySide(passage, (sign) => {
    const symbolic = symbolicPassageOf(passage, sign);
    if (!symbolic || symbolic.end === INFINITY || isOneWay(symbolic)) return undefined;
    const back = sign > 0 ? 'birth' : 'death';
    const states = sign > 0 ? [add(to, 1), add(symbolic.end, -1)] : [add(symbolic.end, 1), add(to, -1)];
    const top = typeof chain.capacity === 'number' ? chain.capacity - 1 : Infinity;
    const [low, high] = [asInteger(states[0]) ?? 1, asInteger(states[1]) ?? top];
    const stepsBack = firstZero(chain, back, low, high) === undefined && whenPositive(chain, back, states, domains);
    const moving = stepsBack && movingConditions(passage, sign);
    if (!moving) return undefined;
    return {
      value: ifArrived(passage, symbolic, spectralLaw(symbolic, name, time, avoid !== undefined)),
      step: { method: 'partial fractions over the eigenvalues' },
      hypotheses: [movesOn([...moving, ...stepsBack]), startsElsewhere(passage)],
    };
  });
}

/** The general forms of the law, the moments, the transform and the chance of arriving. */
export function generalFormulas(passage: BirthDeathPassage): RandomVariable {
  const timed = (symbolic: SymbolicPassage): SymbolicPassage => (passage.avoid ? conditioned(symbolic) : symbolic);
  const given = (order: number, build: (symbolic: SymbolicPassage) => Expression, step?: OwnStep): Quantity =>
    sumsOf(passage, order, (symbolic) => build(timed(symbolic)), step);
  const mean = given(1, passageMeanSum);
  const second = given(2, (symbolic) => add(passageVarianceSum(symbolic), power(passageMeanSum(symbolic), 2)));
  const moment = (order: Expression): Quantity =>
    given(isWrittenInFull(order) ? 3 : 1, (symbolic) => passageMoment(symbolic, order), {
      method: 'the recursion of the moments in their order',
      parts: (symbolic) => lowerMomentParts(timed(symbolic), order),
    });
  const transform = (s: Expression): Quantity =>
    sumsOf(
      passage,
      0,
      (symbolic) => {
        const joint = passageLaplace(symbolic, s, passage.avoid !== undefined);
        return joint && ifArrived(passage, symbolic, joint);
      },
      { method: 'the recursion of the transform in the state' },
    );
  return {
    ...timeLaw((name, time) =>
      name === 'cdf' ? complement(spectral(passage, 'sf', time)) : spectral(passage, name, time),
    ),
    variance: () => given(2, passageVarianceSum),
    moments: (order) =>
      Array.from({ length: order }, (_, index) => [mean, second][index] ?? moment(toExpression(index + 1))),
    symbolicMoment: (order) => provided([positiveOrder(order)], moment(order)),
    laplace: (s) => (isZero(s) ? {} : transform(s)),
    probability: () => chanceOfArriving(passage),
  };
}
