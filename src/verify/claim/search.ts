// Looks for a counterexample, and keeps account of the points where there is none.
import { reportProgress, spend, withBudget } from '../../../exact/budget';
import { hasCode, type SojournError } from '../../../exact/errors';
import { PLANS, Sampler, simplerPoints, type Point, type Space } from './points';
import type { Outcome, Trial } from './trial';

/** The search stops after these times: with enough points, with too few, and with none. */
const USUAL_SECONDS = 0.8;
const LONGER_SECONDS = 3;
const MOST_SECONDS = 8;
const NEEDED_POINTS = 3;
/** Fewer shared digits than this say nothing. */
const LEAST_DIGITS = 3;
/** Enough work for `spend` to look at the clock. */
const CLOCK_WORK = 100_000;

/** Runs a step that may be refused or run out of its own time. The budget of the whole query still ends the work. */
export function attempt<T>(seconds: number, step: () => T): T | SojournError {
  try {
    return withBudget({ seconds }, step);
  } catch (error) {
    if (!hasCode(error, 'limit', 'unsupported', 'undefined', 'invalid-input')) throw error;
    spend(CLOCK_WORK);
    return error;
  }
}

export interface Findings {
  readonly counterexample?: Outcome;
  readonly agreements: readonly (Outcome & { readonly agreement: number })[];
  /** Why other points could not be used. */
  readonly refusals: readonly SojournError[];
  readonly outside: readonly Outcome[];
}

const keyOf = (point: Point): string => [...point.values()].join();

const secondsFor = (points: number): number =>
  points >= NEEDED_POINTS ? USUAL_SECONDS : points > 0 ? LONGER_SECONDS : MOST_SECONDS;

function createClock(): () => number {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}

/** Gives one symbol after another the simplest value that keeps the point a counterexample. */
function simplify(trial: Trial, space: Space, found: Outcome): Outcome {
  const elapsed = createClock();
  let best = found;
  for (const name of [...space.wholes.keys(), ...space.positives]) {
    for (const point of simplerPoints(space, best.point, name)) {
      if (elapsed() > USUAL_SECONDS / 2) return best;
      const outcome = attempt(USUAL_SECONDS / 2, () => trial.at(point));
      if (outcome instanceof Error || outcome.agreement !== 'differ' || isOutside(outcome)) continue;
      best = outcome;
      break;
    }
  }
  return best;
}

/**
 * A point where the claim has no value, or where the truth is infinite, lies outside what the claim is meant for.
 * It is a counterexample only if every point is like that.
 */
const isOutside = ({ claimed, actual, agreement }: Outcome): boolean =>
  agreement === 'differ' && (claimed.kind === 'undefined' || actual.kind === 'infinite');

export function search(trial: Trial, space: Space): Findings {
  const [elapsed, sampler, seen] = [createClock(), new Sampler(space), new Set<string>()];
  const agreements: Findings['agreements'][number][] = [];
  const refusals: SojournError[] = [];
  const outside: Outcome[] = [];
  let misses = 0;
  for (const [place, plan] of [...PLANS, ...PLANS].entries()) {
    const left = secondsFor(agreements.length) - elapsed();
    if (left <= 0 || (place >= PLANS.length && agreements.length >= PLANS.length / 2)) break;
    reportProgress('points', Math.min(place / PLANS.length, 1));
    const point = sampler.draw(plan, Math.floor(misses / 2));
    if (!point || seen.has(keyOf(point))) continue;
    seen.add(keyOf(point));
    const outcome = attempt(Math.ceil(10 * left) / 10, () => trial.at(point));
    misses++;
    if (outcome instanceof Error) refusals.push(outcome);
    else if (isOutside(outcome)) outside.push(outcome);
    else if (outcome.agreement === 'differ')
      return { counterexample: simplify(trial, space, outcome), agreements, refusals, outside };
    else if (outcome.agreement >= LEAST_DIGITS) {
      agreements.push({ ...outcome, agreement: outcome.agreement });
      misses = 0;
    }
  }
  const isNowhere =
    agreements.length === 0 && refusals.every(({ code }) => code === 'undefined' || code === 'invalid-input');
  const counterexample = isNowhere
    ? (outside.find(({ actual }) => actual.kind !== 'infinite') ?? outside[0])
    : undefined;
  return { counterexample, agreements, refusals, outside };
}
