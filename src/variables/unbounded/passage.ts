// The time, or any reward, up to a passage on rules with one unbounded variable.
import { reachable } from '../../../exact/chains/graph';
import { unsupported } from '../../../exact/errors';
import { condition, isZero, ZERO } from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { hasState } from '../../../symbolic/algebra/state';
import { keyOf } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import type { RewardStructure } from '../../chains/reward';
import {
  ARRIVED,
  boundaryEdges,
  levelChain,
  type LevelChain,
  type LevelOptions,
  LOST,
} from '../../chains/rules/levels';
import type { RuleModel } from '../../chains/rules/model';
import { everywhere, joinTasks, orNothing, type Tasks } from '../../quantity/computation';
import { hypothesis, type Hypothesis } from '../../quantity/hypothesis';
import { memoize } from '../../quantity/memoize';
import { truthOf } from '../../quantity/truth';
import { rangeOf } from '../../rates/runs';
import { isOnly, POSITIVE, signsOf, ZERO_SIGN } from '../../rates/signs';
import { byMoments, isUndiscounted, type RewardTransform, type Weighting } from '../passage/any-chain';
import { descentTasks, earnsIn, type StartChances } from './descent';
import { earnsSteadily, endlessEarning } from './earning';
import { falls, type MeanDrift, Stability } from './stability';
import { truncatedPassage } from './truncation';
import { ruleReward, type RuleReward, weightedChain } from './weighted-moves';

const METHOD = METHODS.levelPassages;

/** Why a passage with states to avoid may be undefined. */
export const NO_ARRIVAL = 'the chain cannot reach the target before the states to avoid';

/** A first passage, whose conditions have no `rate(NAME)`. With `avoided`, it is conditioned on arriving. */
export interface LevelPassage extends Omit<LevelOptions, 'settled'> {
  readonly model: RuleModel;
  readonly domains: Domains;
  readonly target: Expression;
  readonly chances: StartChances;
}

/** The states of the boundary from which the chain can arrive. */
function liveStates(chain: LevelChain): Set<number> {
  const size = chain.boundary.length;
  const backward = boundaryEdges(chain).flatMap(({ from, to }) =>
    to === LOST ? [] : { from: to === ARRIVED ? size : to, to: from },
  );
  return reachable(size + 1, backward, [size]).add(ARRIVED);
}

/** That nothing negative is earned. */
function neverNegative(chain: LevelChain, { state, amounts }: RuleReward): Hypothesis {
  const values = [state, ...amounts.values()].flatMap((value) =>
    value.kind === 'number'
      ? value
      : [
          ...chain.boundary.map((_, k) => chain.inBoundary(value, k)),
          ...chain.phases.map((_, k) => chain.settledIn(value, k)),
        ],
  );
  const isProved = (value: Expression): boolean =>
    signsOf(value, rangeOf(0, Infinity)).every((run) => isOnly(run.value, ZERO_SIGN | POSITIVE));
  const fixed = new Map(
    values.flatMap((value) => (hasState(value) ? [] : [[keyOf(value), condition(0, '<=', value)] as const])),
  );
  return {
    statement: 'the reward is never negative',
    conditions: values.filter(hasState).every(isProved) ? [...fixed.values()] : undefined,
  };
}

export function levelTransform(passage: LevelPassage, given: RewardStructure): RewardTransform {
  const { model, domains, chances } = passage;
  const reward = ruleReward(model, given);
  const chain = levelChain(model, domains, { ...passage, settled: [reward.state, ...reward.amounts.values()] });
  const [stability, live] = [new Stability(chain, domains), liveStates(chain)];
  const isLost =
    chain.starts.includes(LOST) ||
    boundaryEdges(chain).some(({ to }) => to === LOST) ||
    chain.boundary.some((_, state) => !live.has(state));
  const positive = memoize(() => neverNegative(chain, reward));
  const isProvedPositive = (): boolean => positive().conditions?.every((each) => truthOf(each, domains)) === true;
  const ending = passage.avoided ? [] : endlessEarning(stability, reward, isProvedPositive);

  const weighted = (weighting: Weighting, order: number): Tasks => {
    const moves = weightedChain(chain, live, reward, weighting, order);
    // A formula for a moment is that of the stable chain.
    const open =
      order > 0 && isUndiscounted(weighting)
        ? stability
            .drifts()
            .map(falls)
            .filter((each) => truthOf(each, domains) === undefined)
        : [];
    const isSure = open.length > 0 && open.length === stability.drifts().length;
    const closed = chain.isHomogeneous ? descentTasks(stability, moves, chances, isSure) : {};
    const truncated = truncatedPassage(stability, moves, chances);
    const tasks: Tasks = {
      ...closed,
      enclosure: (layer, context) => orNothing(() => closed.enclosure?.(layer, context)) ?? truncated(layer, context),
    };
    const assumed = [
      ...(open.length > 0 ? [hypothesis('the chain drifts downward', ...open)] : []),
      ...(ending.length > 0 && open.length === 0 ? [hypothesis('the chain does not drift upward', ...ending)] : []),
      ...(isZero(weighting.discount) ? [] : [positive()]),
    ];
    return joinTasks(
      [everywhere((layer, context) => (context.assume(...assumed), () => layer.zero)), tasks],
      (_, [, series]) => series,
    );
  };

  const divergence = memoize((): string | undefined => {
    const moves = weightedChain(chain, live, reward, byMoments(ZERO), 1);
    const earning = stability.critical().filter(({ phases }) => phases.some((phase) => earnsIn(moves, phase)));
    if (earning.length === 0) return undefined;
    const leadsOn = ({ phases }: MeanDrift): boolean =>
      phases.every((phase) => live.has(chain.landings[phase]) || !chain.pattern.some((columns) => columns.has(phase)));
    const steady = earning.filter(({ phases }) =>
      phases.some((phase) => earnsSteadily(stability, moves.phases[phase])),
    );
    if (!isProvedPositive() || !steady.some((drift) => !isLost || leadsOn(drift)))
      throw unsupported('at the critical load, no proof was found of whether this moment is finite');
    return `far out, ${stability.name} rises and falls at the same mean rate`;
  });

  return {
    step: { method: METHOD },
    hypotheses: [stability.inRange],
    isPossible: chain.starts.some((start) => live.has(start)),
    whyDefective: () => (isLost ? 'the chain may get to states from which it never arrives' : stability.whyTransient()),
    divergence,
    series: (order, discount) => weighted(byMoments(discount), order),
    weighted,
  };
}
