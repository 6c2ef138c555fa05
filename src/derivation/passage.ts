// The derivation of a passage time, and of a reward or a number of events up to a passage.
import { hasCode, unsupported } from '../../exact/errors';
import {
  add,
  asInteger,
  condition,
  isZero,
  multiply,
  ONE,
  subtract,
  symbol,
  toExpression,
  ZERO,
} from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { indicator } from '../../symbolic/algebra/logic';
import { STATE } from '../../symbolic/algebra/state';
import { tidy } from '../../symbolic/algebra/tidy';
import { METHODS } from '../../symbolic/forms/method-names';
import { print } from '../../symbolic/syntax/print';
import { NO_STEPS } from '../chains/events';
import { fromState, numbered, singleState, type Start } from '../chains/initial-distribution';
import type { RewardStructure } from '../chains/reward';
import { countOffset } from '../chains/rules/model';
import { includes } from '../chains/state-set';
import { hasPhases, type StateSpace, withoutCatastrophes } from '../chains/state-space';
import { type Question, spaceOf } from '../model/question';
import { memoize } from '../quantity/memoize';
import { constantTail } from '../rates/tail';
import { busyLevel, passageByConditionsOf, startCondition } from '../variables/passage';
import { hasParameters, nearestStates, type PassageByConditions } from '../variables/passage/nearest';
import { ELAPSED_TIME } from '../variables/passage/reward-chain';
import { levelPassageOf } from '../variables/unbounded';
import { asRules } from './as-rules';
import { levelPassageLaw } from './level-passage';
import { busyPeriodGain, busyPeriodMoments } from './busy-period';
import type { FirstMove, FirstStep } from './first-step';
import { generalPassageLaw, type PassageEnd } from './general-passage';
import { type ListedPassage, listedPassageLaw, MISSED, TARGET } from './listed-passage';
import type { WrittenLaw } from './statistic';
import { balancedChances } from './steady-state';
import { subscriptOf, subscriptWords } from './subscripts';
import { type DerivationWriter, say } from './writer';

/** What is added up, and until when. */
interface Total extends Pick<ListedPassage, 'noun' | 'total'> {
  readonly reward: RewardStructure;
}
type Accumulation = PassageByConditions & Total;

function totalOf({ query, of, event = '' }: Question): Total {
  if (query.variable === 'events') {
    const reward = { state: ZERO, transitions: [{ event, value: ONE }] };
    return { reward, noun: 'the number of events up to the target', total: 'count' };
  }
  return query.variable === 'reward' && of
    ? { reward: of, noun: 'the reward up to the target', total: 'reward' }
    : { reward: ELAPSED_TIME, noun: 'the time to the target', total: 'time' };
}

function passageOf(question: Question): PassageByConditions {
  const passage = passageByConditionsOf(question);
  if (question.query.variable === 'return')
    return { ...passage, target: question.target ?? startCondition(question), isReturn: true };
  if (question.query.variable !== 'busy-period') return passage;
  const level = busyLevel(passage.space);
  return { ...passage, start: fromState(level), target: indicator(condition(symbol(STATE), '=', subtract(level, 1))) };
}

/** The chance of each state of the start. */
export function startChances(
  writer: DerivationWriter,
  space: StateSpace,
  start: Start<Expression>,
): [state: number, chance: Expression][] {
  if (start === 'stationary') return [...balancedChances(writer, space).entries()].filter(([, each]) => !isZero(each));
  const counts = numbered(start);
  if (!counts) throw unsupported('it needs a start that is a number');
  return [...counts].map(([count, chance]) => [space.stateOf(count), chance]);
}

/** The moves out of a state. Those that earn something are told apart from the others. */
function movesFrom(space: StateSpace, { transitions }: RewardStructure, state: number): FirstMove<number>[] {
  const earning = [...new Set(transitions.map(({ event }) => event))].flatMap((name) => {
    const gain = space
      .reward(add(...transitions.filter(({ event }) => event === name).map(({ value }) => value)))
      .at(state);
    return space
      .event(name)
      .from(state)
      .map(({ to, rate }) => ({ to, rate, gain }));
  });
  const jumps = space
    .event('jump')
    .from(state)
    .filter(({ to }) => to !== state);
  // The end of a phase of service that is not the last is no event.
  if (space.erlang && state > 0 && space.countOf(state - 1) === space.countOf(state))
    jumps.push({ from: state, to: state - 1, rate: multiply(space.erlang.phases, space.erlang.service) });
  const rateTo = (moves: readonly FirstMove<number>[], end: number): Expression =>
    add(...moves.filter(({ to }) => to === end).map(({ rate }) => rate));
  const others = [...new Set(jumps.map(({ to }) => to))].map((to) => ({
    to,
    rate: earning.length > 0 ? tidy(subtract(rateTo(jumps, to), rateTo(earning, to))) : rateTo(jumps, to),
  }));
  return [...earning, ...others];
}

function ideaOf(writer: DerivationWriter, { avoided, total, space }: Accumulation): string {
  // Only a change of time takes a reward to the methods for passage times.
  const isTimeChange =
    total === 'reward' &&
    withoutCatastrophes(space) &&
    writer.methods.took(METHODS.passageRecursion, METHODS.potentialSums, METHODS.constantRates);
  return `By the Markov property, the passage starts afresh after each jump.${
    avoided ? ' It misses its target in the states to avoid.' : ''
  }${isTimeChange ? ' With all rates divided by the reward rate, the reward is a passage time, and is solved for as one.' : ''}`;
}

/** The law from an equation for each state on the way. A tail of constant rates is one excursion. */
function stateByState(writer: DerivationWriter, passage: Accumulation): WrittenLaw {
  const { space, reward, isReturn, domains } = passage;
  const starts = startChances(writer, space, passage.start);
  const [target, avoided] = [passage.target, passage.avoided ?? ZERO].map((holds) => space.statesWhere(holds));
  const chain = space.capacity === Infinity && passage.total === 'time' ? withoutCatastrophes(space) : undefined;
  // An excursion has moments and a transform, but no equations in time.
  const isInTime = /cdf|sf|pdf/.test(writer.question.query.statistic ?? '');
  const tail = isInTime ? undefined : chain && constantTail(chain, domains);
  const borders = [...starts.map(([state]) => state), ...[...target, ...avoided].map(([, last]) => last)];
  const tailFrom = tail && !isZero(tail.birth) && !isZero(tail.death) ? asInteger(toExpression(tail.from)) : undefined;
  const top = Math.max((tailFrom ?? Infinity) - 1, ...borders);
  const excursion = memoize(() => tail && busyPeriodGain(writer, tail.birth, tail.death));

  const isBusyPeriod =
    tailFrom !== undefined &&
    !isReturn &&
    !passage.avoided &&
    starts.length === 1 &&
    starts[0][0] === top &&
    top >= tailFrom;
  const descent = isBusyPeriod && tail && includes(target, top - 1) && !includes(target, top) && excursion();
  if (descent) {
    writer.methods.shows(METHODS.passageRecursion, METHODS.busyTransform, METHODS.constantRates);
    return {
      ...descent,
      probability: () => descent.moment(0),
      symbolicMoment: (order) => busyPeriodMoments(writer, tail.birth, tail.death)(order),
    };
  }

  const states = new Map<string, number>();
  const named = (state: number, suffix = ''): string => {
    states.set(subscriptOf(space, state) + suffix, state);
    return subscriptOf(space, state) + suffix;
  };
  const placeOf = (state: number): string =>
    includes(target, state) ? TARGET : includes(avoided, state) ? MISSED : named(state);
  // With Erlang service, the end of a phase is not yet the first jump of a return.
  const isBeforeJump = (state: number, to: number): boolean =>
    space.erlang !== undefined && space.countOf(state) === space.countOf(to);
  const rewards = space.reward(reward.state);
  return listedPassageLaw(writer, {
    idea: say`${ideaOf(writer, passage)}${subscriptWords(space)}`,
    noun: passage.noun,
    total: passage.total,
    isConditional: passage.avoided !== undefined,
    start: starts.map(([state, chance]) => [isReturn ? named(state) : placeOf(state), chance]),
    stepFrom(place) {
      const state = states.get(place) ?? 0;
      const moves = movesFrom(space, reward, state).map((move) =>
        move.to > top
          ? { to: placeOf(state), rate: move.rate, excursion: excursion() }
          : { ...move, to: isBeforeJump(state, move.to) ? named(move.to) : placeOf(move.to) },
      );
      return { reward: rewards.at(state), moves };
    },
  });
}

/** The states on either side of the start that bound its passage. */
function endsOf(
  writer: DerivationWriter,
  passage: Accumulation,
  from: Expression,
): { low: PassageEnd; high?: PassageEnd } {
  const { to: named, avoid: shunned, avoided } = writer.question;
  const passages =
    named && (shunned ?? !avoided) ? [{ to: named, avoid: shunned }] : (nearestStates(passage)?.passages ?? []);
  if (passages.length === 0) throw unsupported('the ends of the passage are not known as formulas');
  const [{ to, avoid }] = passages;
  const target: PassageEnd = { state: to, kind: 'target' };
  const other: PassageEnd | undefined = avoid && { state: avoid, kind: passages.length > 1 ? 'target' : 'avoided' };
  const isDown =
    writer.truthOf(condition(to, '<=', from)) ?? (avoid && writer.truthOf(condition(from, '<=', avoid))) ?? false;
  const { capacity } = passage.space;
  const top: PassageEnd | undefined =
    capacity === Infinity ? undefined : { state: toExpression(capacity), kind: 'reflecting' };
  const ends = isDown
    ? { low: target, high: other ?? top }
    : { low: other ?? { state: ZERO, kind: 'reflecting' as const }, high: target };
  const { low, high } = ends;
  writer.assume(
    condition(low.state, '<=', from),
    ...(high ? [condition(from, '<=', high.state), condition(low.state, '<', high.state)] : []),
  );
  return ends;
}

/** The law from the equations for a general state; undefined unless the rates are formulas in it. */
function inGeneral(writer: DerivationWriter, passage: Accumulation): WrittenLaw | undefined {
  const { space, reward } = passage;
  const { chain, query } = writer.question;
  const [from, jumps] = [singleState(passage.start), withoutCatastrophes(space) && space.event('jump').steps];
  const [earned, ...others] = reward.transitions;
  const counted = earned ? space.event(earned.event).steps : NO_STEPS;
  const [rate, gain] = [reward.state, earned?.value ?? ZERO].map((each) => space.reward(each).ofCount);
  const isShifted = chain.kind === 'rules' && countOffset(chain) !== 0;
  if (!from || !jumps || !counted || !rate || !gain || others.length > 0 || passage.isReturn || isShifted)
    return undefined;
  const { low: bottom, high } = endsOf(writer, passage, from);
  const stepFrom = (place: Expression, without?: number): FirstStep<Expression> => {
    const at = (value: Expression): Expression => writer.inState(value, place);
    const moves = (
      [
        ['birth', 1],
        ['death', -1],
        ['stay', 0],
      ] as const
    ).flatMap(([name, step]) => {
      const [to, part] = [add(place, step), counted[name]];
      const rest = step === 0 ? ZERO : isZero(part) ? jumps[name] : tidy(subtract(jumps[name], part));
      return step === without
        ? []
        : [
            { to, rate: at(part), gain: at(gain) },
            { to, rate: at(rest) },
          ];
    });
    return { place, reward: at(rate), moves: moves.filter((move) => !isZero(move.rate)) };
  };
  // A chain that cannot leave 0 misses its target there.
  const isTrap = bottom.kind === 'reflecting' && stepFrom(bottom.state, -1).moves.length === 0;
  const low: PassageEnd = isTrap ? { ...bottom, kind: 'avoided' } : bottom;
  const asPassage = query.variable === 'busy-period' ? { variable: 'passage' as const, to: print(low.state) } : {};
  const isMoment = query.statistic !== 'probability';
  return generalPassageLaw(writer, {
    isTime: passage.total === 'time',
    idea: say`${ideaOf(writer, passage)}`,
    noun: passage.noun,
    low,
    high,
    isConditional: isTrap ? false : undefined,
    isDefective: !isMoment || [low, high].some((end) => end?.kind === 'avoided'),
    stepFrom,
    ask(statistic, range) {
      const ofPassage = statistic.statistic === 'probability' && {
        variable: 'passage' as const,
        of: undefined,
        event: undefined,
      };
      return writer.ask({ ...asPassage, ...statistic, ...ofPassage, from: writer.stateInQuery }, range);
    },
    atStart: (x) => x(from),
  });
}

/** The law from the matrix G, for an infinite chain whose tail no other equations reach. */
function byLevels(writer: DerivationWriter, passage: Accumulation): WrittenLaw | undefined {
  const { space, reward, domains, isReturn } = passage;
  const counts = passage.start === 'stationary' ? undefined : numbered(passage.start);
  const [state, target, avoided] = [reward.state, passage.target, passage.avoided].map(
    (each) => each && space.reward(each).ofCount,
  );
  if (space.capacity !== Infinity || space.valuationOf || !counts || !state || !target || (passage.avoided && !avoided))
    return undefined;
  if (isReturn && hasPhases(space) && [...counts.keys()].some((count) => count > 0)) return undefined;
  const model = asRules(space, hasPhases(space) ? writer.letter('r') : '', reward.transitions.at(0)?.event);
  const starts = [...counts.keys()].map((count) => Int32Array.from(hasPhases(space) ? [count, 1] : [count]));
  const total = { ...passage, reward: { ...reward, state } };
  return model && levelPassageLaw(writer, { model, domains, starts, target, avoided, isReturn }, total);
}

/** `noun` names the total, in place of "the time to the target". */
export function writtenPassage(writer: DerivationWriter, noun?: string): WrittenLaw {
  const { question } = writer;
  const [rules, total] = [spaceOf(question).unboundedRules, { ...totalOf(question), ...(noun && { noun }) }];
  if (rules) {
    const onLevels = levelPassageOf(question, rules);
    if (!onLevels) throw unsupported('it needs one unbounded variable');
    return levelPassageLaw(writer, onLevels, total);
  }
  const passage = { ...passageOf(question), ...total };
  const { space, start, target, avoided = ZERO } = passage;
  const hasNumbers =
    typeof space.capacity === 'number' &&
    (start === 'stationary' || numbered(start) !== undefined) &&
    !hasParameters(space, add(target, avoided));
  let refusal: unknown = unsupported(
    'it needs numbers for the states, or a birth-death chain with formulas for its rates',
  );
  try {
    if (hasNumbers) return stateByState(writer, passage);
  } catch (error) {
    if (!hasCode(error, 'limit')) throw error;
    refusal = error;
  }
  // The law of a count has no formula for a general start.
  const isLaw = total.total === 'count' && /pmf|cdf|sf|distribution|generating/.test(question.query.statistic ?? '');
  const law = (isLaw ? undefined : inGeneral(writer, passage)) ?? (hasNumbers ? byLevels(writer, passage) : undefined);
  if (law) return law;
  throw refusal;
}
