// The steady state of a quasi-birth-death process, from the equations for R and for the boundary.
import { sumOf } from '../../exact/arithmetic/field';
import { pastLimit, unsupported } from '../../exact/errors';
import { add, asInteger, isZero, multiply, ONE, subtract, symbol, ZERO } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { tidy } from '../../symbolic/algebra/tidy';
import { keyOf } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { hasLevels } from '../chains/rules/levels';
import { type RuleModel, withRuleRates } from '../chains/rules/model';
import { layered, orNothing } from '../quantity/computation';
import type { Layer } from '../quantity/layer';
import { memoize } from '../quantity/memoize';
import { piecesOf } from '../rates/pieces';
import { rangeOf } from '../rates/runs';
import { levelTasks } from '../variables/unbounded/blocks';
import { levelTerms } from '../variables/unbounded/level-terms';
import { levelWeights, type LevelWeights, recurrentLevels } from '../variables/unbounded/matrix-geometric';
import { closedClassesOf } from '../variables/unbounded/stability';
import { rateOutOf } from './first-step';
import { blockRate, levelWords, overPhases, writtenOnes } from './levels';
import type { StateChances } from './state-chances';
import { binomialSum } from './statistic';
import { subscriptFor } from './subscripts';
import { type DerivationWriter, equal, listed, say } from './writer';

const MOST_LISTED_LEVELS = 20;
const NO_SUM = 'it needs an expression that is a polynomial or a geometric sequence at high levels';

/** The chances in steady state, for means of expressions that are polynomials at high levels. */
export function matrixGeometricChances(writer: DerivationWriter, model: RuleModel): StateChances {
  const [only, ...others] = hasLevels(model) ? closedClassesOf(model, writer.domains).classes() : [];
  if (!only || others.length > 0) throw unsupported('it needs one unbounded variable, and one closed class');
  const { chain } = only;
  const { boundary, phases, landings } = chain;
  const idea = levelWords(chain);
  writer.methods.shows(METHODS.matrixGeometric);

  type Read = <T>(layer: Layer<T>, weights: LevelWeights<T>, total: T) => T;
  const asked: Read[] = [];
  const quantityAt = layered(
    undefined,
    levelTasks((layer, _, solver) => {
      const weights = levelWeights(layer, chain, recurrentLevels(layer, solver, chain));
      const total = sumOf(layer, [
        ...weights.boundary,
        ...phases.map((_, i) => weights.levels.sumFrom(0, i, [layer.one])),
      ]);
      return (index) => asked[index](layer, weights, total);
    }),
    writer.domains,
  );
  const unknown = (name: string, read: Read): Expression => writer.found(name, quantityAt(asked.push(read) - 1));
  const [p, R, u, s] = [['p', 'P'], ['R'], ['u'], ['s', 'S']].map((letters) => writer.letter(...letters));
  const ratio = phases.map((_, i) =>
    phases.map((_, j) => unknown(`${R}_${i + 1}_${j + 1}`, (_, { levels }) => levels.ratio[i][j])),
  );
  const inBoundary = boundary.map(({ values }, state) =>
    unknown(`${p}_${subscriptFor(values)}`, (layer, weights, total) => layer.divide(weights.boundary[state], total)),
  );
  const atLevel = (level: number): Expression[] =>
    phases.map((_, i) =>
      unknown(`${u}_${level}_${i + 1}`, (layer, { levels }, total) => layer.divide(levels.at(level)[i], total)),
    );
  const summed = (order: number, letter = s, base: Expression = ONE): Expression[] =>
    phases.map((_, i) =>
      unknown(`${letter}_${order}_${i + 1}`, (layer, { levels }, total) => {
        const monomial = Array.from({ length: order + 1 }, (_, k) => (k === order ? layer.one : layer.zero));
        return layer.divide((base === ONE ? levels : levels.scaled(layer.lift(base))).sumFrom(0, i, monomial), total);
      }),
    );
  const timesRatio = (row: readonly Expression[], j: number): Expression =>
    overPhases(chain, (i) => multiply(row[i], ratio[i][j]));
  /** The flow into a phase of a level from that level and the next. */
  const flowInto = (j: number, row: readonly Expression[]): Expression =>
    overPhases(chain, (i) =>
      add(
        multiply(row[i], blockRate(chain, 'local', i, j)),
        multiply(timesRatio(row, i), blockRate(chain, 'down', i, j)),
      ),
    );

  const stability = writer.conditions.length > 0 ? say` The chain is stable for ${listed(writer.conditions)}.` : [];
  writer.write(
    say`${idea}${stability} The chances of each level are those of the level below times a matrix ${symbol(R)}. It is the least
      solution that is never negative of these equations, which balance the flows of a phase.`,
    writtenOnes(
      ratio.flatMap((row, i) =>
        row.map((entry, j) =>
          equal(multiply(rateOutOf(phases[j].moves), entry), add(blockRate(chain, 'up', i, j), flowInto(j, row))),
        ),
      ),
    ),
  );
  writer.writeValues(say`These are its entries that are not 0.`, ratio.flat());

  const [first, totals] = [atLevel(0), summed(0)];
  const fromBoundary = (end: number, isEntering: boolean): Expression =>
    add(
      ...boundary.map(({ moves }, from) =>
        multiply(rateOutOf(moves.filter(({ to, isEntry }) => to === end && isEntry === isEntering)), inBoundary[from]),
      ),
    );
  const fromLevels = (state: number): Expression[] =>
    landings.flatMap((landing, column) => {
      if (landing !== state) return [];
      const isExit = column >= phases.length;
      return overPhases(chain, (i) =>
        isExit
          ? multiply(blockRate(chain, 'exits', i, column - phases.length), totals[i])
          : multiply(blockRate(chain, 'down', i, column), first[i]),
      );
    });
  const [n, i] = [writer.n, writer.stateInQuery];
  writer.write(
    say`Let ${symbol(`${p}_${writer.index}`)} be the chance of the state ${n} of the boundary, ${symbol(`${u}_0_${i}`)} that
      of the phase ${symbol(i)} at the level 0, and ${symbol(`${s}_0_${i}`)} that of the phase at any level. The flows
      balance in the boundary and at the level 0, the levels form a geometric series, and the chances add up to 1.`,
    writtenOnes([
      ...boundary.map(({ moves }, state) =>
        equal(multiply(rateOutOf(moves), inBoundary[state]), add(fromBoundary(state, false), ...fromLevels(state))),
      ),
      ...phases.map(({ moves }, j) =>
        equal(multiply(rateOutOf(moves), first[j]), add(fromBoundary(j, true), flowInto(j, first))),
      ),
      ...totals.map((total, j) => equal(total, add(first[j], timesRatio(totals, j)))),
      equal(add(...inBoundary, ...totals), 1),
    ]),
  );
  writer.writeValues(say`These linear equations have one solution.`, [...inBoundary, ...first, ...totals]);

  const levelAt = memoize((level: number): Expression[] => {
    if (level === 0) return first;
    const [below, row] = [levelAt(level - 1), atLevel(level)];
    writer.write(
      say`The chances at the level ${`${level}`}:`,
      writtenOnes(row.map((each, j) => equal(each, timesRatio(below, j)))),
    );
    return row;
  });
  const sumAt = memoize((order: number): Expression[] => {
    if (order === 0) return totals;
    const all = [...Array.from({ length: order }, (_, each) => sumAt(each)), summed(order)];
    const shifted = phases.map((_, j) =>
      binomialSum(
        order,
        (k) => all[k][j],
        () => ONE,
      ),
    );
    writer.write(
      say`Let ${symbol(`${s}_${order}_${i}`)} add up the chances of the phase ${symbol(i)}, each times its
        level${order > 1 ? ` to the power ${order}` : ''}.`,
      writtenOnes(all[order].map((each, j) => equal(each, timesRatio(shifted, j)))),
    );
    writer.writeValues(say`These linear equations have one solution.`, all[order]);
    return all[order];
  });

  const geometric = (base: Expression): Expression[] => {
    const letter = writer.letter('g');
    const row = summed(0, letter, base);
    writer.write(
      say`Let ${symbol(`${letter}_0_${i}`)} add up the chances of the phase ${symbol(i)}, each times ${base} to the power of its level.`,
      writtenOnes(row.map((each, j) => equal(each, add(first[j], multiply(base, timesRatio(row, j)))))),
    );
    writer.writeValues(say`These linear equations have one solution.`, row);
    return row;
  };
  const geometrics = new Map<string, Expression[]>();
  const sumOfTerm = (base: Expression, order: number): Expression[] => {
    if (asInteger(base) === 1) return sumAt(order);
    if (order > 0) throw unsupported(NO_SUM);
    const row = geometrics.get(keyOf(base)) ?? geometric(base);
    geometrics.set(keyOf(base), row);
    return row;
  };

  /** A polynomial or a geometric sequence over all the levels, mended at those before the expression settles on it. */
  const inPhase = (of: Expression, phase: number): Expression => {
    const value = chain.inPhase(of, phase);
    const tail = piecesOf(value, rangeOf(0, Infinity)).at(-1);
    const terms = tail && orNothing(() => levelTerms(tail.value));
    if (!terms) throw unsupported(NO_SUM);
    if (tail.first > MOST_LISTED_LEVELS) throw pastLimit(`it lists at most ${MOST_LISTED_LEVELS} levels`);
    const early = Array.from({ length: Number(tail.first) }, (_, level) => {
      const gap = tidy(writer.inState(subtract(value, tail.value), level));
      return isZero(gap) ? ZERO : multiply(gap, levelAt(level)[phase]);
    });
    return add(
      ...early,
      ...terms.flatMap(({ base, polynomial }) =>
        polynomial.map((each, order) => (isZero(each) ? ZERO : multiply(each, sumOfTerm(base, order)[phase]))),
      ),
    );
  };
  return {
    sum(given, change = (value) => value) {
      const of = change(withRuleRates(model, given));
      const below = inBoundary.map((chance, state) => multiply(chain.inBoundary(of, state), chance));
      return add(
        ...below,
        overPhases(chain, (phase) => inPhase(of, phase)),
      );
    },
  };
}
