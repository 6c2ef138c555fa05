// A time, a reward or a number of events up to a passage in a quasi-birth-death process. A visit above the boundary is
// one move, with the moments or the transform of G.
import { factorial } from '../../exact/arithmetic/integer';
import { descentPolynomials } from '../../exact/chains/level-sums';
import { steinSolver } from '../../exact/chains/quasi-birth-death';
import { unsupported } from '../../exact/errors';
import { add, divide, INFINITY, isZero, multiply, ONE, power, symbol, ZERO } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { hasState } from '../../symbolic/algebra/state';
import { METHODS } from '../../symbolic/forms/method-names';
import type { RewardStructure } from '../chains/reward';
import { ARRIVED, levelChain, type LevelChain, type LevelMove, LOST } from '../chains/rules/levels';
import type { Equality, Sentence } from '../output/derivation';
import { layered, type Lazy, orNothing } from '../quantity/computation';
import { memoize } from '../quantity/memoize';
import type { Quantity } from '../quantity/quantity';
import { byCounting, byMoments, type Weighting } from '../variables/passage/any-chain';
import { levelTasks } from '../variables/unbounded/blocks';
import { weightedBlocks } from '../variables/unbounded/descent';
import { levelPolynomial } from '../variables/unbounded/level-terms';
import type { LevelPassage } from '../variables/unbounded/passage';
import { neverRises, Stability } from '../variables/unbounded/stability';
import { ruleReward, type RuleReward, weightedChain } from '../variables/unbounded/weighted-moves';
import { type FirstMove, type RandomGain, rateOutOf } from './first-step';
import { levelWords, writtenOnes } from './levels';
import { type ListedPassage, listedPassageLaw, MISSED, TARGET } from './listed-passage';
import type { WrittenLaw } from './statistic';
import { subscriptFor } from './subscripts';
import { type DerivationWriter, equal, type Family, say } from './writer';

/** A series of matrices for the way one level down, when each move is weighted by what it earns. */
interface Descent {
  readonly weighting: Weighting;
  /** What a coefficient is multiplied by. */
  scale(order: number): bigint;
  name(order: number): string;
  meaning(order: number): Sentence;
}

/** The entry (phase × columns + column) × length + power of the level, in the coefficient of one order. */
function descentQuantities(
  writer: DerivationWriter,
  chain: LevelChain,
  reward: RuleReward,
  { weighting, scale }: Descent,
  [order, length]: [number, number],
): Lazy<Quantity> {
  const weighted = weightedChain(chain, new Set(), reward, weighting, order);
  const stability = new Stability(chain, writer.domains);
  const tasks = levelTasks((layer, { decide }, solver) => {
    const { blocks, higher } = weightedBlocks(layer, chain, weighted);
    const solved = solver.solve(blocks, (phase) =>
      stability.isRecurrent(phase, (each) => writer.truthOf(each) ?? decide(each)),
    );
    const entries = descentPolynomials(layer, solved, higher, (left, right) =>
      steinSolver(layer, left, right, (phase, column) => isWanted(chain, phase, column)),
    )[order].flat();
    return (index) =>
      layer.multiply(
        layer.fromInteger(scale(order)),
        entries[Math.floor(index / length)][index % length] ?? layer.zero,
      );
  });
  return layered(undefined, tasks, writer.domains);
}

const isWanted = ({ pattern, landings }: LevelChain, phase: number, column: number): boolean =>
  pattern[phase].has(column) && landings[column] !== LOST;

/** The coefficients by their order, the phase of the start and the column of [G H], as functions of the level. */
function writtenDescent(
  writer: DerivationWriter,
  chain: LevelChain,
  reward: RuleReward,
  descent: Descent,
): (order: number) => Family[][] {
  const { phases, landings } = chain;
  const [{ weighting, scale }, { n }] = [descent, writer];
  const earnings = phases.flatMap((_, i) =>
    [reward.state, ...reward.amounts.values()].map((each) => chain.settledIn(each, i)),
  );
  const degree = orNothing(() => Math.max(...earnings.map((each) => levelPolynomial(each).length - 1)));
  if (degree === undefined || (earnings.some(hasState) && !isZero(weighting.discount)))
    throw unsupported('at high levels it needs a reward that is a polynomial, and for a transform a constant');
  const letter = memoize(() => writer.letter('c'));
  const convolution = (order: number, term: (first: number, second: number) => Expression): Expression =>
    add(
      ...Array.from({ length: order + 1 }, (_, k) =>
        multiply(divide(scale(order), scale(k) * scale(order - k)), term(k, order - k)),
      ),
    );

  const coefficients = memoize((order: number): Family[][] => {
    const lower = Array.from({ length: order }, (_, each) => coefficients(each));
    const length = order * degree + 1;
    const quantityAt = descentQuantities(writer, chain, reward, descent, [order, length]);
    const [unknowns, polynomials] = [new Array<Expression>(), new Array<Equality>()];
    const entryAt = (i: number, column: number): Family => {
      if (!isWanted(chain, i, column)) return () => ZERO;
      const name = `${descent.name(order)}_${i + 1}_${column + 1}`;
      const terms = Array.from({ length }, (_, k) =>
        writer.found(
          length > 1 ? `${letter()}${name.slice(name.indexOf('_'))}_${k}` : name,
          quantityAt((i * landings.length + column) * length + k),
        ),
      );
      unknowns.push(...terms);
      const polynomial = (level: Parameters<Family>[0]): Expression =>
        add(...terms.map((term, k) => multiply(term, power(level, k))));
      if (length === 1) return polynomial;
      const family = writer.family(name, polynomial(n));
      polynomials.push(equal(family(n), polynomial(n)));
      return family;
    };
    const own = phases.map((_, i) => landings.map((_, column) => entryAt(i, column)));
    // An exit has left all the levels, and goes no further.
    const ended = (k: number, from: number, column: number): Expression => (k === 0 && from === column ? ONE : ZERO);
    const entry = (k: number, from: number, column: number, level = n): Expression =>
      from < phases.length ? (lower.at(k) ?? own)[from][column](level) : ended(k, from, column);
    const after = ({ block, to }: LevelMove, k: number, column: number): Expression => {
      if (block === 'local') return entry(k, to, column);
      if (block !== 'up') return ended(k, block === 'down' ? to : phases.length + to, column);
      return add(
        ...landings.map((_, via) =>
          convolution(k, (first, second) => multiply(entry(first, to, via, add(n, 1)), entry(second, via, column))),
        ),
      );
    };
    const equationAt = (i: number, column: number): Equality => {
      const earned = (value: Expression = ZERO): Expression => writer.inState(chain.settledIn(value, i));
      const weight = (gain: Expression, k: number): Expression =>
        isZero(gain) ? ended(k, 0, 0) : multiply(scale(k), weighting.factor(gain, k));
      const onward = phases[i].moves.map((move) => {
        const gain = earned(reward.amounts.get(move.rule));
        return multiply(
          move.rate,
          convolution(order, (first, second) => multiply(weight(gain, first), after(move, second, column))),
        );
      });
      const rate = earned(reward.state);
      return equal(
        multiply(add(rateOutOf(phases[i].moves), multiply(weighting.discount, rate)), entry(order, i, column)),
        add(order > 0 ? multiply(order, rate, entry(order - 1, i, column)) : 0, ...onward),
      );
    };
    const levels = length > 1 ? writer.range(0, INFINITY) : undefined;
    if (unknowns.every(isZero)) {
      writer.write(say`${descent.meaning(order)} These are all 0.`, []);
      return own;
    }
    writer.write(
      say`${descent.meaning(order)}${order === 0 ? ' These are the least solution that is never negative of:' : ''}${
        levels ? say` It depends on the level ${n} of the start.` : []
      }`,
      writtenOnes(own.flatMap((row, from) => row.map((_, column) => equationAt(from, column)))),
      levels,
    );
    if (levels) writer.write(say`Polynomials in the level solve these equations.`, polynomials, levels);
    writer.writeValues(levels ? say`Their coefficients follow.` : say`Their values follow.`, unknowns);
    return own;
  });
  return coefficients;
}

/** What the way one level down earns, by the phase of its start and the column of its end. */
function descentGains(
  writer: DerivationWriter,
  chain: LevelChain,
  reward: RuleReward,
  earned: string,
): (phase: number, column: number) => RandomGain {
  const [j, k] = [writer.stateInQuery, writer.letter('k', 'l')];
  const introduce = memoize(() =>
    writer.write(
      say`A descent starts in a phase ${symbol(j)}, and ends when the chain first comes one level down, in a phase
        ${symbol(k)}. A later ${symbol(k)} stands for a jump out of all the levels. After a jump up, it takes two descents.`,
      [],
    ),
  );
  const series = (
    preferred: string,
    weighting: Weighting,
    meaning: (order: number) => Sentence,
    { isSeries = false, isMoment = false } = {},
  ): ((order: number) => Family[][]) => {
    const letter = (introduce(), writer.letter(preferred));
    const name = (order: number): string => (isSeries ? `${letter}_${order}` : letter);
    return writtenDescent(writer, chain, reward, {
      weighting,
      name,
      scale: (order) => (isMoment ? factorial(order) : 1n),
      meaning: (order) => say`Let ${symbol(`${name(order)}_${j}_${k}`)} be ${meaning(order)}.`,
    });
  };
  const ofDescent = (what: Sentence): Sentence =>
    say`the ${what} of ${earned} in a descent, counted as 0 for any other end`;
  const moments = memoize(() =>
    series(
      'G',
      byMoments(ZERO),
      (order) => (order === 0 ? say`the chance of that end` : ofDescent(say`moment of order ${`${order}`}`)),
      { isSeries: true, isMoment: true },
    ),
  );
  const masses = memoize(() =>
    series('A', byCounting(ZERO), (count) => say`the chance of that end with exactly ${`${count}`} of the events`, {
      isSeries: true,
    }),
  );
  const laplace = memoize((at: Expression) =>
    series('F', byMoments(at), () => ofDescent(say`Laplace transform at ${at}`)),
  );
  const generating = memoize((at: Expression) =>
    series('F', byCounting(at), () => ofDescent(say`generating function at ${at}`)),
  );
  return (phase, column) => ({
    moment: (order) => moments()(order)[phase][column](0),
    mass: (count) => masses()(count)[phase][column](0),
    laplace: (at) => laplace(at)(0)[phase][column](0),
    generatingFunction: (at) => generating(at)(0)[phase][column](0),
  });
}

export function levelPassageLaw(
  writer: DerivationWriter,
  passage: Omit<LevelPassage, 'chances'>,
  { reward: given, noun, total }: Pick<ListedPassage, 'noun' | 'total'> & { readonly reward: RewardStructure },
): WrittenLaw {
  const { from, query } = writer.question;
  if (from === 'stationary') throw unsupported('none is written for a passage on levels from the steady state');
  const chances = typeof from === 'object' ? [...from.values()] : [ONE];
  const reward = ruleReward(passage.model, given);
  const settled = [reward.state, ...reward.amounts.values()];
  const chain = levelChain(passage.model, passage.domains, { ...passage, settled });
  const { boundary, landings, pattern, starts } = chain;
  if (chain.phases.length > 0) writer.write(levelWords(chain), []);
  if (total !== 'time' && !passage.avoided && chain.phases.some(({ moves }) => moves.some(({ rule }) => !rule)))
    throw unsupported('it needs a way down from every level');
  // A path that drifts away without earning has a finite total too, which these equations leave out.
  if (
    !passage.avoided &&
    chain.phases.every((_, phase) => settled.every((each) => isZero(chain.settledIn(each, phase))))
  )
    writer.assume(...new Stability(chain, writer.domains).drifts().map(neverRises));
  writer.methods.shows(METHODS.levelPassages);
  const gainOf = descentGains(writer, chain, reward, total === 'count' ? 'the number of events' : `the ${total}`);
  const subscripts = boundary.map(({ values }) => subscriptFor(values));
  const placeOf = (to: number): string => (to === ARRIVED ? TARGET : to === LOST ? MISSED : subscripts[to]);
  return listedPassageLaw(writer, {
    idea: say`By the Markov property, the passage starts afresh after each jump in the boundary.`,
    noun,
    total,
    isConditional: passage.avoided !== undefined,
    mayEscape: passage.avoided !== undefined || query.statistic === 'probability',
    start: starts.map((start, place) => [placeOf(start), chances[place]]),
    stepFrom(place) {
      const state = subscripts.indexOf(place);
      const { moves } = boundary[state];
      const branches = moves.flatMap(({ to, rate, rule, isEntry }): FirstMove<string>[] => {
        const gain = chain.inBoundary(reward.amounts.get(rule) ?? ZERO, state);
        if (!isEntry) return [{ to: placeOf(to), rate, gain }];
        return [...pattern[to]]
          .filter((column) => landings[column] !== LOST)
          .map((column) => ({ to: placeOf(landings[column]), rate, gain, excursion: gainOf(to, column) }));
      });
      return { reward: chain.inBoundary(reward.state, state), moves: branches, rateOut: rateOutOf(moves) };
    },
  });
}
