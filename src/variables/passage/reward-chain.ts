// The finite chain that a passage or a time interval sees, with what is earned in its states and at its transitions.
import { spend } from '../../../exact/budget';
import { flood, gathered, marksOf, statesThat } from '../../../exact/chains/digraph';
import { add, isZero, multiply, negate, ONE, subtract, toExpression, ZERO } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { simplified } from '../../chains/compile-state';
import type { RewardStructure } from '../../chains/reward';
import type { StateSet } from '../../chains/state-set';
import type { StateSpace } from '../../chains/state-space';
import { marksOfSet, RowBuilder, type TransitionRows } from '../../chains/transition-rows';
import { type Transition, transitionRows } from '../../chains/transitions';
import { placesIn, selectedRows } from '../../numeric/sparse/rate-matrix';
import { memoize } from '../../quantity/memoize';

/** A part of a transition's rate at which an amount is earned. It may lead back to its own state. */
export interface MarkedTransition extends Transition {
  readonly amount: Expression;
}

/** The nodes 0..size − 1 are states, in their order. The node `size` is arrival, and `size` + 1 all other ends. */
export interface RewardChain {
  readonly size: number;
  /** All the transitions, marked or not. A node may have several to one end. */
  readonly rows: TransitionRows;
  readonly marks: readonly MarkedTransition[];
  readonly states: Int32Array;
  /** Equal numbers are one object. */
  rewardAt(node: number): Expression;
  /** Where a jump into the state leads. */
  nodeOf(state: number): number;
  /** Where a start in the state is. */
  nodeAtStart(state: number): number;
}

/** The reward whose total is the time itself. */
export const ELAPSED_TIME: RewardStructure = { state: ONE, transitions: [] };

export interface Stopping {
  readonly target?: StateSet;
  readonly avoided?: StateSet;
  /** Neither set stops the chain before its first jump. */
  readonly isReturn?: boolean;
}

function valuesOf(space: StateSpace, of: Expression): (state: number) => Expression {
  if (of.kind === 'number') return () => of;
  const { at, whole } = space.reward(of);
  const exactly = memoize((value: number) => toExpression(value));
  return whole ? (state) => exactly(whole(state)) : at;
}

/** The rows of these nodes under new names, and then the two ends. */
function rowsWithEnds(
  rows: TransitionRows,
  nodes: Int32Array,
  rename: (to: number, from: number) => number,
): TransitionRows {
  const kept = selectedRows(rows, nodes, rename);
  const offsets = new Int32Array(nodes.length + 3).fill(kept.targets.length);
  offsets.set(kept.offsets);
  return { ...kept, size: nodes.length + 2, offsets };
}

function marksOn(space: StateSpace, { transitions }: RewardStructure, states: Int32Array): MarkedTransition[] {
  return [...new Set(transitions.map(({ event }) => event))].flatMap((name) => {
    const amounts = transitions.flatMap(({ event, value }) => (event === name ? value : []));
    const [event, amountAt] = [space.event(name), valuesOf(space, add(...amounts))];
    return [...states].flatMap((state) => {
      spend(2_000);
      const moves = event.from(state);
      const amount = moves.length > 0 ? amountAt(state) : ZERO;
      return isZero(amount) ? [] : moves.map((move) => ({ ...move, amount }));
    });
  });
}

/** What the chain can visit from these states, among those with a count `upTo` this. */
export function rewardChain(
  space: StateSpace,
  reward: RewardStructure,
  starts: readonly number[],
  { target = [], avoided = [], isReturn }: Stopping,
  upTo?: number,
): RewardChain {
  const listed = transitionRows(space.finite({ upTo }));
  const [isTarget, stops] = [target, [...target, ...avoided]].map((set) => marksOfSet(listed.size, set));
  // The end of a phase of Erlang service is no jump.
  const isUnseen = (to: number, from: number): boolean =>
    stops[from] === 1 && space.erlang !== undefined && space.countOf(to) === space.countOf(from);
  const leaving = new Set(isReturn ? starts.filter((state) => stops[state]) : []);
  const sources = [...starts];
  for (const from of leaving) {
    for (const to of listed.targets.subarray(listed.offsets[from], listed.offsets[from + 1])) {
      if (stops[to] && isUnseen(to, from)) leaving.add(to);
      else sources.push(to);
    }
  }
  const isVisited = marksOf(listed.size, flood(listed, sources, stops));
  const states = statesThat(listed.size, (state) => (stops[state] ? leaving.has(state) : isVisited[state] === 1));
  const [size, places] = [states.length, placesIn(listed.size, states)];
  const nodeOf = (state: number): number =>
    isTarget[state] ? size : stops[state] || places[state] < 0 ? size + 1 : places[state];
  const rename = (to: number, from: number): number => (isUnseen(to, from) ? places[to] : nodeOf(to));
  const rewardIn = valuesOf(space, reward.state);
  return {
    size,
    rows: rowsWithEnds(listed, states, rename),
    marks: marksOn(space, reward, states)
      .filter(({ to }) => to >= 0 && to < listed.size)
      .map((mark) => ({ ...mark, from: places[mark.from], to: rename(mark.to, mark.from) })),
    states,
    rewardAt: (node) => rewardIn(states[node]),
    nodeOf,
    nodeAtStart: (state) => (leaving.has(state) ? places[state] : nodeOf(state)),
  };
}

/** The chain on some of its nodes. Each other node joins one of the two ends. */
export function keeping(chain: RewardChain, nodes: Int32Array, arrives: (node: number) => boolean): RewardChain {
  if (nodes.length === chain.size) return chain;
  const [size, places] = [nodes.length, placesIn(chain.size + 2, nodes)];
  const rename = (node: number): number =>
    places[node] >= 0 ? places[node] : node === chain.size || (node < chain.size && arrives(node)) ? size : size + 1;
  return {
    size,
    rows: rowsWithEnds(chain.rows, nodes, rename),
    marks: chain.marks
      .filter(({ from }) => places[from] >= 0)
      .map((mark) => ({ ...mark, from: places[mark.from], to: rename(mark.to) })),
    states: gathered(chain.states, nodes),
    rewardAt: (node) => chain.rewardAt(nodes[node]),
    nodeOf: (state) => rename(chain.nodeOf(state)),
    nodeAtStart: (state) => rename(chain.nodeAtStart(state)),
  };
}

/** The rows in which each marked transition keeps only a share of its rate. The rest leads to the second end. */
export function thinnedRows(
  { size, rows, marks }: RewardChain,
  share: (amount: Expression) => Expression,
): TransitionRows {
  const lost = memoize((amount: Expression) => subtract(1, share(amount)));
  const thinned = marks.filter(({ to, amount }) => to <= size && !isZero(lost(amount)));
  if (thinned.length === 0) return rows;
  const changed = new RowBuilder(rows.size, rows.targets.length + 2 * thinned.length);
  forEachArc(rows, (from, to, rate) => changed.add(from, to, rate));
  for (const { from, to, rate, amount } of thinned) {
    const part = multiply(rate, lost(amount));
    changed.add(from, size + 1, part);
    if (to !== from) changed.add(from, to, negate(part));
  }
  const [summed, plain] = [changed.rows(), memoize(simplified)];
  const kept = new RowBuilder(rows.size, summed.targets.length);
  forEachArc(summed, (from, to, rate) => isZero(plain(rate)) || kept.add(from, to, plain(rate)));
  return kept.rows();
}

export function forEachArc(
  { size, offsets, targets, kinds, rates }: TransitionRows,
  visit: (from: number, to: number, rate: Expression) => void,
): void {
  spend(size + 10 * targets.length);
  for (let from = 0; from < size; from++) {
    for (let arc = offsets[from]; arc < offsets[from + 1]; arc++) visit(from, targets[arc], rates[kinds[arc]]);
  }
}

/** The distinct reward rates and amounts of the nodes that pass the test, without 0. */
export function earnedIn(chain: RewardChain, test: (node: number) => boolean = () => true): Expression[] {
  const values = new Set(chain.marks.flatMap(({ from, amount }) => (test(from) ? amount : [])));
  for (let node = 0; node < chain.size; node++) if (test(node)) values.add(chain.rewardAt(node));
  return [...values].filter((value) => !isZero(value));
}
