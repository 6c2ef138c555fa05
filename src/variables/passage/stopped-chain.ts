// A passage to a set of states as a finite chain, in which every node can still arrive.
import { closedPartition, flood, marksOf, reverseOf, statesThat } from '../../../exact/chains/digraph';
import { unsupported } from '../../../exact/errors';
import { condition, isZero, multiply, toExpression } from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { type InitialDistribution, relabelled, restricted, type Start } from '../../chains/initial-distribution';
import type { RewardStructure } from '../../chains/reward';
import { includes, nextIn, type StateSet, union } from '../../chains/state-set';
import type { StateSpace } from '../../chains/state-space';
import { checkListed, positiveRows } from '../../chains/transitions';
import { hypothesis, type Hypothesis, withinRoom } from '../../quantity/hypothesis';
import type { Quantity } from '../../quantity/quantity';
import { whenSomeIsNotZero } from '../../quantity/reduce-conditions';
import { deferred } from '../../quantity/routes';
import { provedTruth } from '../../quantity/truth';
import { firstZero } from '../../rates/values';
import { stationaryOf } from '../stationary';
import { limitLawOf, steadyChances } from '../stationary/limit-law';
import { complete } from '../statistics/statistics';
import { earnedIn, keeping, rewardChain, type RewardChain, type Stopping } from './reward-chain';

/** A first passage between sets of states. With `avoided`, it is conditioned on arriving. */
export interface SetPassage extends Stopping {
  readonly space: StateSpace;
  /** By counts. */
  readonly start: Start<number, Quantity>;
  readonly target: StateSet;
  readonly domains: Domains;
}

/** The states of the count after `level` stand for all higher ones. */
export interface TailCut {
  readonly level: number;
  /** False only when nothing is earned above the level. */
  readonly earns: boolean;
  /** Whether the chain may stay above it for ever, and so finish earning. */
  readonly escapes?: boolean;
}

export interface StoppedChain extends RewardChain {
  /** By nodes. */
  readonly start: readonly (readonly [node: number, chance: Quantity])[];
  /** The nodes from this one on stand for the tail. */
  readonly firstOfTail: number;
  /** Whether the tail can be reached, and never leads to arrival. */
  readonly isLostInTail: boolean;
  readonly hypotheses: readonly Hypothesis[];
  whyDefective(): string | undefined;
}

export const absorbingIn = ({ target = [], avoided = [] }: Stopping): StateSet => union([...target, ...avoided]);

/** The stationary law by states. On an infinite chain, the first state of an absorbing tail has the mass of all. */
function stationaryStates(passage: SetPassage): InitialDistribution<number, Quantity> {
  const { space, domains, isReturn } = passage;
  if (space.size < Infinity) {
    const chance = steadyChances(space);
    return new Map(Array.from(limitLawOf(space).support, (state) => [state, chance(state)]));
  }
  const chain = space.birthDeath;
  const top =
    1 +
    Math.max(0, ...[passage.target, passage.avoided ?? []].flatMap((set) => set.at(-1) ?? []).filter(Number.isFinite));
  if (!chain || isReturn || !includes(absorbingIn(passage), top))
    throw unsupported('a stationary start needs a capacity, or a set that holds all states from some state on');
  if (
    chain.capacity !== Infinity ||
    firstZero(chain, 'birth', 0, top) !== undefined ||
    firstZero(chain, 'death', 1, Infinity)
  )
    throw unsupported('with a rate of 0 or a symbolic capacity, a stationary start needs a capacity that is a number');
  const { pmf, sf } = complete(stationaryOf(space, domains), 'count');
  const chance = (state: number): Quantity =>
    deferred(() => (state < top ? pmf?.(toExpression(state)) : sf?.(toExpression(top - 1))));
  return new Map(Array.from({ length: checkListed(top + 1) }, (_, state) => [state, chance(state)]));
}

/** The start by states. */
export const startingStates = (passage: SetPassage): InitialDistribution<number, Quantity> =>
  passage.start === 'stationary' ? stationaryStates(passage) : relabelled(passage.start, passage.space.stateOf);

export const highestStart = (start: InitialDistribution<number, Quantity>): number =>
  [...start.keys()].reduce((most, state) => Math.max(most, state), 0);

/**
 * A count that the passage cannot get above; Infinity when none is known. Where the count rises by 1 at a time, that is
 * the first after the start at which it stops, or has no birth.
 */
export function ceilingOf(passage: SetPassage, start: InitialDistribution<number, Quantity>): number {
  const { space, isReturn } = passage;
  const { birthDeath, erlang, size, highest } = space;
  if (!birthDeath && !(erlang && size === Infinity)) return highest;
  const absorbing = absorbingIn(passage);
  const moving = isReturn ? start : restricted(start, (state) => !includes(absorbing, state));
  if (moving.size === 0) return 0;
  const top = highestStart(moving);
  const next = nextIn(absorbing, space.stateOf(space.countOf(top)) + 1);
  const stop = Math.min(next < Infinity ? space.countOf(next) : next, highest);
  return (birthDeath && firstZero(birthDeath, 'birth', top, stop)) ?? stop;
}

/** The least level above which the passage does not stop, and starts at most one count. */
export const lowestCut = ({ space, ...sets }: SetPassage, start: InitialDistribution<number, Quantity>): number =>
  Math.max(space.countOf(highestStart(start)) - 1, space.countOf(absorbingIn(sets).at(-1)?.[1] ?? 0));

/** That something is earned in each closed class of the lost nodes. With symbols, a reward or an event's rate may be 0. */
function earningForEver({ rows, marks, rewardAt }: RewardChain, lost: Int32Array, domains: Domains): Hypothesis[] {
  if (lost.length === 0) return [];
  const { count, partOf } = closedPartition(rows);
  const classes = Array.from({ length: count }, (): Expression[] => []);
  const isLost = marksOf(rows.size, lost);
  for (const node of lost) if (!isZero(rewardAt(node))) classes[partOf[node]]?.push(rewardAt(node));
  for (const { from, rate, amount } of marks) if (isLost[from]) classes[partOf[from]]?.push(multiply(rate, amount));
  const conditions = classes.flatMap((rates) => (rates.length > 0 ? whenSomeIsNotZero(rates, domains) : []));
  return [hypothesis('a path that never arrives keeps earning', ...conditions)];
}

/**
 * The chain up to a count that the passage cannot pass, or up to a tail. Unless the passage is conditioned on arriving,
 * a state from which nothing more can be earned counts as arrival, so that only an infinite total is lost.
 */
export function stoppedChain(
  passage: SetPassage,
  given: InitialDistribution<number, Quantity>,
  reward: RewardStructure,
  cut: number | TailCut,
): StoppedChain {
  const { space, target, avoided, domains, isReturn } = passage;
  const [tail, upTo] = typeof cut === 'number' ? [undefined, cut] : [cut, cut.level + 1];
  const absorbing = absorbingIn(passage);
  const moves = (state: number): boolean => isReturn === true || !includes(absorbing, state);
  const whole = rewardChain(space, reward, [...given.keys()].filter(moves), passage, upTo);
  const { size, rows, states, marks } = whole;
  const isTail = (state: number): boolean => tail !== undefined && space.countOf(state) > tail.level;
  const backward = reverseOf(rows);
  const leadingTo = (nodes: Iterable<number>): Uint8Array => marksOf(size + 2, flood(backward, nodes));

  const isMarked = marksOf(
    size,
    marks.map(({ from }) => from),
  );
  const earns = (node: number): boolean =>
    isTail(states[node]) ? tail?.earns === true : isMarked[node] === 1 || !isZero(whole.rewardAt(node));
  const mayEarn = avoided ? undefined : leadingTo(statesThat(size, earns));
  const isDone = (node: number): boolean => mayEarn?.[node] === 0;
  const ends = (node: number): boolean =>
    node === size || isDone(node) || (tail?.escapes === true && isTail(states[node]));
  const mayArrive = leadingTo(statesThat(size + 1, ends));
  const lost = statesThat(size, (node) => !mayArrive[node]);
  const chain = keeping(
    whole,
    statesThat(size, (node) => mayArrive[node] === 1 && !isDone(node)),
    isDone,
  );
  const firstOfTail = chain.states.findIndex(isTail);
  const endOf = (state: number): number => chain.size + (includes(target, state) ? 0 : 1);
  return {
    ...chain,
    start: [...given].map(([state, chance]) => [moves(state) ? chain.nodeAtStart(state) : endOf(state), chance]),
    firstOfTail: firstOfTail < 0 ? chain.size : firstOfTail,
    isLostInTail: lost.some((node) => isTail(states[node])),
    hypotheses: [
      positiveRows(rows),
      ...(typeof space.capacity === 'number' ? [] : [withinRoom(upTo, space.capacity)]),
      ...(avoided || domains.size === 0 ? [] : earningForEver(whole, lost, domains)),
    ],
    whyDefective() {
      if (lost.length === 0) return undefined;
      const reason = `the chain can be in state ${space.label(states[lost[0]])}, from which it never arrives`;
      const earned = earnedIn(whole, (node) => !mayArrive[node]);
      if (earned.every((value) => provedTruth(condition(0, '<', value), domains))) return reason;
      throw unsupported(`${reason}, and what it earns from there for ever is not proved to be above 0`);
    },
  };
}
