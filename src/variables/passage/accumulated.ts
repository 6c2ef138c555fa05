// The transform of what is earned up to a passage between sets, on a finite chain or on one with a tail.
import { unsupported } from '../../../exact/errors';
import { add, isZero, ONE, ZERO } from '../../../symbolic/algebra/build';
import { METHODS } from '../../../symbolic/forms/method-names';
import { difference } from '../../../symbolic/forms/notation';
import type { InitialDistribution } from '../../chains/initial-distribution';
import type { RewardStructure } from '../../chains/reward';
import type { StateSpace } from '../../chains/state-space';
import { type Context, everywhere, joinTasks, type Lazy, type Tasks } from '../../quantity/computation';
import type { Layer } from '../../quantity/layer';
import { memoize } from '../../quantity/memoize';
import type { Quantity } from '../../quantity/quantity';
import { regularUnderCatastrophes } from '../../rates/hypotheses';
import type { Direction } from '../../rates/profile';
import { statedTail } from '../../rates/tail';
import {
  byMoments,
  finiteTransform,
  isUndiscounted,
  type RewardTransform,
  stoppedSeries,
  type TailStep,
  type Weighting,
} from './any-chain';
import { boundedTasks, chanceBounds, momentBounds } from './bounded-excursions';
import { excursionsOf } from './excursions';
import { ELAPSED_TIME } from './reward-chain';
import { ceilingOf, lowestCut, type SetPassage, startingStates, stoppedChain } from './stopped-chain';
import { returnTraits } from './tail';
import { inTheEnd, type TailReward, tailRewardOf } from './tail-reward';

const METHOD = METHODS.eliminationWithTail;

/** Whether the count rises by 1 at a time, and falls by one state at a time or to 0. */
export const isSkipFree = ({ birthDeath, erlang }: StateSpace): boolean => (birthDeath ?? erlang) !== undefined;

/** Whether every way up through the tail, or every way down, has an event at each count. */
function countsEveryLevel({ birthDeath, erlang }: StateSpace, { level, events }: TailReward): boolean {
  if (!birthDeath) return erlang !== undefined && !isZero(add(events.birth, events.death));
  const isAll = (direction: Direction): boolean => {
    const rate = birthDeath[direction];
    if (rate.kind === 'table' || isZero(events[direction])) return false;
    const { from, value } = inTheEnd(rate.expression);
    return from <= level + 1 && isZero(difference(value, events[direction]));
  };
  return isAll('birth') || (!birthDeath.catastrophe && isAll('death'));
}

function withTail(
  passage: SetPassage,
  start: InitialDistribution<number, Quantity>,
  reward: RewardStructure,
): RewardTransform {
  const { space, avoided, domains } = passage;
  const chain = space.birthDeath;
  const lowest = Math.max(lowestCut(passage, start), (chain && statedTail(chain)?.from) ?? 0);
  const tail = tailRewardOf(space, reward, lowest);
  const excursions = tail && excursionsOf(space, tail, domains);
  const level = excursions?.level ?? tail?.level ?? lowest;
  const earns = tail?.sign !== 0;
  const isFree = !earns && !avoided;
  const stoppedAt = memoize((top: number) =>
    stoppedChain(passage, start, reward, {
      level: top,
      earns,
      escapes: isFree && excursions?.whyDefective() !== undefined,
    }),
  );
  const stopped = stoppedAt(level);
  const finite = finiteTransform(space, stopped);
  const hypotheses = [...stopped.hypotheses, ...(excursions?.hypotheses ?? regularUnderCatastrophes(chain, domains))];
  // Whether a path that keeps coming to the tail, or stays there, earns without end.
  const isEndless = tail?.sign === 1 && (excursions ?? chain?.catastrophe) !== undefined;
  if (stopped.isLostInTail && !avoided && !(earns ? isEndless : domains.size === 0))
    throw unsupported('the chain may never arrive, and no proof was found of whether what it earns then is finite');
  if (stopped.firstOfTail === stopped.size) return stopped.isLostInTail ? { ...finite, hypotheses } : finite;

  const through =
    (weighting: Weighting) =>
    <T>(layer: Layer<T>, context: Context<T>, top: number, steps: TailStep<T>[]): Lazy<T> =>
      stoppedSeries(layer, context, stoppedAt(top), weighting, (state) => {
        const step = steps[(state - 1) % steps.length];
        return isFree ? { ...step, rest: [step.defect] } : step;
      });

  const weighted = (weighting: Weighting, order: number): Tasks => {
    const isPmf = isEndless && isZero(weighting.factor(ONE, 0));
    if (isPmf && countsEveryLevel(space, { ...tail, level }))
      return everywhere((layer, context) => stoppedSeries(layer, context, stoppedAt(level + order + 1), weighting));
    const known = excursions?.steps(weighting, order);
    if (known)
      return joinTasks(known.parts, (layer, lists, context) =>
        through(weighting)(layer, context, level, known.steps(layer, lists, context)),
      );
    if (isUndiscounted(weighting) && order > 0) {
      const stepBounds = domains.size === 0 ? momentBounds(space, reward, order, level, tail) : undefined;
      return stepBounds ? boundedTasks(level, stepBounds, through(weighting)) : {};
    }
    // The chance of arriving does not depend on the reward.
    if (isUndiscounted(weighting) && avoided && reward !== ELAPSED_TIME)
      return rewardTransform(passage, ELAPSED_TIME).series(0, ZERO);
    return boundedTasks(level, chanceBounds(order), through(weighting), isPmf);
  };
  const signed = (reason: string | undefined): string | undefined => {
    if (!reason || !earns) return undefined;
    if (tail?.sign === 1) return reason;
    throw unsupported(`${reason}; what is earned in the tail is not proved to be above 0`);
  };
  return {
    ...finite,
    step: { method: METHOD },
    hypotheses,
    whyDefective() {
      const reason = stopped.whyDefective() ?? signed(excursions?.whyDefective());
      if (reason || excursions || !chain || chain.catastrophe || domains.size > 0) return reason;
      if (returnTraits(chain, domains).whyDefective() === undefined) return undefined;
      throw unsupported('the chain is transient, and no proof was found of whether what it earns on its way is finite');
    },
    divergence: (order) => signed(excursions?.divergence?.(order)),
    series: (order, discount) => weighted(byMoments(discount), order),
    weighted,
  };
}

/** The chain is finite, birth-death, or M/E_K/1. */
export function rewardTransform(passage: SetPassage, reward: RewardStructure): RewardTransform {
  const { space } = passage;
  const start = startingStates(passage);
  const ceiling = ceilingOf(passage, start);
  if (ceiling < Infinity) return finiteTransform(space, stoppedChain(passage, start, reward, ceiling));
  if (!isSkipFree(space)) throw unsupported('this needs a finite chain: give every variable a bound');
  if (space.capacity !== Infinity) throw unsupported('this needs a capacity that is a number, not a symbol');
  return withTail(passage, start, reward);
}
