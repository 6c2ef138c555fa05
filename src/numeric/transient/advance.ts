// Moves a law on in time by the cheapest method.
import { needTime } from '../../../exact/budget';
import { METHODS } from '../../../symbolic/forms/method-names';
import { implicitPlan, type ImplicitPlan } from './implicit';
import { compose, type Law, withSlack } from './law';
import { cheapest, type Plan, truncationSlack } from './plan';
import type { Process, StateRange } from './process';
import { decayPlan, resolventPlan } from './resolvent';
import { squaringPlan } from './squaring';
import { catastrophePlan, spectralGapPlan } from './steady';
import { detectSteadyState, seemsStill } from './steady-state-detection';
import {
  costOfSteps,
  meanOf,
  truncatedProblem,
  type TruncatedProblem,
  uniformizationCost,
  uniformize,
} from './uniformization';

const UNIFORMIZATION = METHODS.uniformization;
const IMPLICIT = 'implicit steps, certified by their defect';

// In nanoseconds: too little to look for another method, too little to try uniformization first, and the most to spend
// on trying it.
export const NEGLIGIBLE_COST = 1.5e6;
export const LOW_COST = 1e8;
const [MOST_TRIED, MOST_TRIED_WIDE] = [4e8, 1e10];
/** For each state, in a test of whether the law is stationary. */
const DETECTION_COST = 2e4;
/** Implicit steps are given up at this many times their estimated cost. */
const IMPLICIT_PATIENCE = 10;
const FIRST_STEPS_PER_BIT = 50;

/** The bits from which probabilities are small enough to look for a rate of decay. */
const DECAY_BITS = 200;
const DECAY_WORTH = 4;

export interface TransientSolution {
  readonly law: Law;
  readonly method: string;
  /** The law holds only for these states. */
  readonly only?: StateRange;
  /** It holds only for a weight that is the same on all states of the tail. */
  readonly isCapped?: boolean;
  /** Its values are near the truth even where they are below the slack. */
  readonly isAccurateBelowSlack?: boolean;
}

/** A plan whose law has all errors in it: those of the start, and of the truncation. */
export interface BoundedPlan extends Plan {
  readonly problem: TruncatedProblem;
  readonly only?: StateRange;
}

function directPlan(problem: TruncatedProblem): Plan | undefined {
  const { shape, error } = problem.generator;
  if (shape === 'any' || shape === 'batch' || error === Infinity) return squaringPlan(problem);
  return cheapest(
    squaringPlan(problem),
    ...(shape === 'birth-death' ? [spectralGapPlan(problem), resolventPlan(problem)] : [catastrophePlan(problem)]),
  );
}

const finish = (problem: TruncatedProblem, moved: Law): Law =>
  compose(
    problem.start,
    withSlack({ ...moved, top: problem.truncation.states[1] }, truncationSlack(problem.truncation, problem.goal.bits)),
  );

/** The cheapest way to the law of the `wanted` states. */
export function choosePlan(process: Process, problem: TruncatedProblem, wanted: StateRange): BoundedPlan {
  const cost = uniformizationCost(problem);
  const stepwise = { problem, method: UNIFORMIZATION, cost, run: () => uniformize(process, problem, Infinity).law };
  if (cost <= NEGLIGIBLE_COST) return stepwise;
  const { generator, goal } = problem;
  const mayDecay = generator.shape === 'birth-death' && generator.error < Infinity && goal.bits >= DECAY_BITS;
  const decay = mayDecay ? decayPlan(problem, wanted) : undefined;
  const direct = directPlan(problem);
  // Taking out the decay also tells how small the value is, which is worth some cost.
  const isWorthwhile = decay && decay.cost <= DECAY_WORTH * Math.min(cost, direct?.cost ?? Infinity) + LOW_COST;
  const best = isWorthwhile ? decay : direct;
  if (!best || (!isWorthwhile && best.cost >= cost)) return stepwise;
  return { ...best, problem, run: () => finish(problem, best.run()) };
}

const needsOf = ({ problem }: BoundedPlan): string =>
  `the transient law needs ${meanOf(problem).toPrecision(2)} steps on ${problem.generator.size} states, to within ` +
  `10^-${Math.ceil(problem.goal.bits * Math.log10(2))}`;

/** The law by implicit steps, which may end early at a steady state. Undefined when they fall short. */
function stepImplicitly(rival: BoundedPlan, implicit: ImplicitPlan): TransientSolution | undefined {
  const { problem } = rival;
  // The estimate is for a chain that takes all the time to come to rest, and most take far less.
  needTime(implicit.cost / 4e9, () => needsOf(rival));
  const { law, remaining } = implicit.run(Math.min(rival.cost, IMPLICIT_PATIENCE * implicit.cost));
  if (remaining.sign === 0) return { law: finish(problem, law), method: IMPLICIT };
  const rest = detectSteadyState({ ...problem, start: law, duration: remaining }, true);
  return rest && { law: finish(problem, compose(law, rest)), method: `${IMPLICIT}, with steady-state detection` };
}

/**
 * The law at the end of the time, or a plan for the rest of it. A costly plan may soon get cheaper: the rate may fall
 * with the window, the mass may get to where it balances, or the law may become stationary. So uniformization is tried
 * for a part of that cost, or of that of implicit steps.
 */
function tryUniformization(
  process: Process,
  first: BoundedPlan,
  wanted: StateRange,
  implicit?: ImplicitPlan,
): TransientSolution | BoundedPlan {
  let plan = first;
  const rivalCost = implicit?.cost ?? Infinity;
  // A birth-death chain has methods of its own for long times. Any other is tested early and often for a steady state.
  const isBirthDeath = first.problem.generator.shape === 'birth-death';
  const isCostly = ({ cost, hasFixedCost, only }: BoundedPlan): boolean =>
    cost > (isBirthDeath ? LOW_COST : LOW_COST / 8) && !hasFixedCost && !only;
  const share = (): number => Math.min(plan.cost, rivalCost) / 4;
  // Implicit steps on a wide chain cost more than most such chains take to come to rest.
  const most = Math.max(MOST_TRIED, rivalCost < Infinity ? Math.min(rivalCost / 8, MOST_TRIED_WIDE) : 0);
  let steps = isBirthDeath ? Infinity : FIRST_STEPS_PER_BIT * first.problem.goal.bits;
  for (let spent = 0; isCostly(plan) && spent < Math.min(share(), most); steps *= 2) {
    if (costOfSteps(plan.problem, steps) > Math.min(share(), 4 * most)) break;
    const { law, remaining, cost } = uniformize(
      process,
      plan.problem,
      Math.max(spent, isBirthDeath ? LOW_COST / 10 : 1),
      steps,
    );
    if (remaining.sign === 0) return { law, method: UNIFORMIZATION };
    const problem = truncatedProblem(process, law, remaining, plan.problem.goal);
    if (!problem) break;
    const isStill = !isBirthDeath && seemsStill(plan.problem.start, law, problem.goal);
    const detectionCost = DETECTION_COST * problem.generator.size;
    const isTested = isStill || (!isBirthDeath && detectionCost <= Math.min(share(), LOW_COST));
    const rest = isTested ? detectSteadyState(problem, isStill) : undefined;
    if (rest) return { law: finish(problem, rest), method: `${UNIFORMIZATION} with steady-state detection` };
    const later = implicit?.fromKeptShape(problem, plan.problem.start);
    if (later) return { law: finish(problem, later), method: `${UNIFORMIZATION}, then ${IMPLICIT}` };
    plan = choosePlan(process, problem, wanted);
    spent += cost + (isTested ? detectionCost : 0);
  }
  return plan;
}

/** The law at the end of the time, by this plan or a cheaper one. Implicit steps may fall short, and then the plan runs. */
export function advance(process: Process, first: BoundedPlan, wanted: StateRange): TransientSolution {
  const mayBeStiff = first.problem.generator.shape !== 'birth-death' && first.cost > LOW_COST;
  const implicit = mayBeStiff ? implicitPlan(first.problem, first.cost) : undefined;
  let plan = tryUniformization(process, first, wanted, implicit);
  if ('law' in plan) return plan;
  if (implicit && implicit.cost < plan.cost) {
    plan = stepImplicitly(first, implicit) ?? tryUniformization(process, plan, wanted);
    if ('law' in plan) return plan;
  }
  const last = plan;
  needTime(last.cost / 1e9, () => needsOf(last));
  const method =
    last === first || last.method === UNIFORMIZATION ? last.method : `${UNIFORMIZATION}, then ${last.method}`;
  return { law: last.run(), method, only: last.only, isAccurateBelowSlack: last.only !== undefined };
}
