// The stationary law of a chain whose rates settle: π_k = π_0 R^k above the boundary. See docs/bounds/levels.md.
import { sumOf } from '../../../exact/arithmetic/field';
import { dotProduct, multiplyMatrices } from '../../../exact/arithmetic/linear-system';
import { type Arc, stationaryWeights } from '../../../exact/chains/finite';
import { MatrixGeometric, type SolvedLevels } from '../../../exact/chains/level-sums';
import { rowTimes } from '../../../exact/chains/quasi-birth-death';
import { asInteger, call, condition, isZero, ONE } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { STATE } from '../../../symbolic/algebra/state';
import { keyOf, substituteOne } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import type { LevelChain } from '../../chains/rules/levels';
import { type Context, layered, NoMethod, orNothing } from '../../quantity/computation';
import { convergence, type Hypothesis } from '../../quantity/hypothesis';
import type { Layer } from '../../quantity/layer';
import type { Quantity } from '../../quantity/quantity';
import { provided } from '../../quantity/routes';
import { piecesOf } from '../../rates/pieces';
import { rangeOf } from '../../rates/runs';
import { blocksOf, type LevelSolver, levelTasks } from './blocks';
import { type LevelTerm, levelTerms } from './level-terms';
import type { Stability } from './stability';

const METHOD = METHODS.matrixGeometric;

/** The matrices of a chain that is sure to come down. */
export const recurrentLevels = <T>(layer: Layer<T>, solver: LevelSolver<T>, chain: LevelChain): SolvedLevels<T> =>
  solver.solve(
    blocksOf(layer, chain),

    () => true,
  );

/** The chain that is watched only in the boundary. */
export function boundaryArcs<T>(
  layer: Layer<T>,
  { boundary, pattern, landings }: LevelChain,
  { descent }: SolvedLevels<T>,
): Arc<T>[] {
  return boundary.flatMap(({ moves }, from) =>
    moves
      .flatMap(({ to, isEntry, rate }) =>
        isEntry
          ? [...pattern[to]].map((column) => ({
              from,
              to: landings[column],
              rate: layer.multiply(layer.lift(rate), descent[to][column]),
            }))
          : { from, to, rate: layer.lift(rate) },
      )
      .filter(({ to }) => to !== from),
  );
}

/** Values in the proportions of the stationary probabilities of an irreducible chain. */
export interface LevelWeights<T> {
  readonly boundary: readonly T[];
  readonly levels: MatrixGeometric<T>;
}

export function levelWeights<T>(layer: Layer<T>, chain: LevelChain, solved: SolvedLevels<T>): LevelWeights<T> {
  const size = chain.boundary.length;
  const boundary = size === 1 ? [layer.one] : stationaryWeights(layer, size, boundaryArcs(layer, chain, solved));
  const entries = chain.phases.map(() => layer.zero);
  chain.boundary.forEach(({ moves }, state) => {
    for (const { to, isEntry, rate } of moves) {
      if (isEntry) entries[to] = layer.add(entries[to], layer.multiply(boundary[state], layer.lift(rate)));
    }
  });
  const ratio = multiplyMatrices(layer, solved.blocks.up, solved.times);
  return { boundary, levels: new MatrixGeometric(layer, rowTimes(layer, entries, solved.times), ratio) };
}

/** An expression on the levels from `first` to `last` of one phase. Without terms it is summed level by level. */
interface LevelRun {
  readonly phase: number;
  readonly first: number;
  readonly last: number;
  readonly value: Expression;
  readonly terms?: readonly LevelTerm[];
}

/** The most levels that are summed one by one, where there is a closed sum and where there is none. */
const [FEW_LEVELS, MANY_LEVELS] = [2, 2_000];

function levelRunsOf(chain: LevelChain, of: Expression): LevelRun[] {
  return chain.phases.flatMap((_, phase) =>
    piecesOf(chain.inPhase(of, phase), rangeOf(0, Infinity)).flatMap(({ value, ...range }) => {
      const [first, last] = [Number(range.first), Number(range.last ?? Infinity)];
      if (isZero(value)) return [];
      const terms = last - first < FEW_LEVELS ? undefined : orNothing(() => levelTerms(value));
      const isPlain = last === Infinity || terms?.every(({ base }) => asInteger(base) === 1);
      if (!Number.isSafeInteger(last === Infinity ? first : last + 1) || (!terms && last - first >= MANY_LEVELS))
        throw new NoMethod();
      return { phase, first, last, value, terms: isPlain || last - first >= MANY_LEVELS ? terms : undefined };
    }),
  );
}

const convergenceOf = (runs: readonly LevelRun[]): Hypothesis[] =>
  runs.flatMap(({ terms = [] }) =>
    terms.flatMap(({ base }) => (asInteger(base) === 1 ? [] : convergence(condition(call('abs', base), '<=', 1)))),
  );

/** The mean of any expression of the state without `rate(NAME)`, for an irreducible chain that is ergodic. */
export function matrixGeometricMeans(
  { chain, domains }: Stability,
  ergodic: readonly Hypothesis[],
): (of: Expression) => Quantity {
  const asked: (readonly [of: Expression, runs: readonly LevelRun[]])[] = [];
  const tasks = levelTasks(<T>(layer: Layer<T>, context: Context<T>, solver: LevelSolver<T>) => {
    context.assume(...ergodic);
    const { boundary, levels } = levelWeights(layer, chain, recurrentLevels(layer, solver, chain));
    const scaled = new Map([[keyOf(ONE), levels]]);
    const sumOver = ({ phase, first, last, value, terms }: LevelRun): T => {
      if (!terms) {
        const all = Array.from({ length: last - first + 1 }, (_, k) => first + k);
        return dotProduct(
          layer,
          all.map((k) => levels.at(k)[phase]),
          all.map((k) => layer.lift(substituteOne(value, STATE, k))),
        );
      }
      const sums = terms.map(({ base, polynomial }) => {
        const rows = scaled.get(keyOf(base)) ?? levels.scaled(layer.lift(base));
        scaled.set(keyOf(base), rows);
        const from = (level: number): T =>
          rows.sumFrom(
            level,
            phase,
            polynomial.map((each) => layer.lift(each)),
          );
        return last === Infinity ? from(first) : layer.subtract(from(first), from(last + 1));
      });
      return sumOf(layer, sums);
    };
    const weightOf = (of: Expression, runs: readonly LevelRun[]): T =>
      sumOf(layer, [
        dotProduct(
          layer,
          boundary,
          boundary.map((_, state) => layer.lift(chain.inBoundary(of, state))),
        ),
        ...runs.map(sumOver),
      ]);
    const total = weightOf(ONE, levelRunsOf(chain, ONE));
    return (index) => layer.divide(weightOf(...asked[index]), total);
  });
  const quantityAt = layered(METHOD, tasks, domains);
  return (of) => {
    const runs = orNothing(() => levelRunsOf(chain, of));
    return runs ? provided(convergenceOf(runs), quantityAt(asked.push([of, runs]) - 1)) : {};
  };
}
