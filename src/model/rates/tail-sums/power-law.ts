// Sums over a tail with r(n) = 1 − b/n + …, by a series that is verified as an upper and a lower solution.
import { Rational } from '../../../../exact/arithmetic/rational';
import { divide, ONE } from '../../../../symbolic/algebra/build';
import type { Expression } from '../../../../symbolic/algebra/expression';
import type { Ball } from '../../../numeric/ball';
import { NoExpansion } from '../asymptotic/scale';
import type { TailAlgebra } from './algebra';
import { SeriesArithmetic, type Series } from './series';

/** The terms that reach the precision, when the jth is about (j/N)^j; undefined when a later N costs less in all. */
function lengthFor(state: number, precision: number): number | undefined {
  for (let length = 6; length * length <= 8 * state; length++) {
    if (length * Math.log2(state / length) >= precision) return length + 1;
  }
  return undefined;
}

/** The constants of the series S with S(n) − r(n) S(n + 1) = g(n), matched power by power. */
function formalSolution(series: SeriesArithmetic, ratio: Series, source: Series, exponent: Rational): Ball[] {
  const { field } = series;
  const count = source.terms.length - 1;
  const solution: Ball[] = [];
  // S(n + 1), from the constants found so far.
  const moved = new Array<Ball>(count + 1).fill(field.zero);
  for (let m = 0; m < count; m++) {
    const power = exponent.subtract(Rational.of(m));
    const pivot = field.negate(field.add(ratio.terms[1], field.fromRational(power)));
    if (pivot.sign !== 1) throw new NoExpansion();
    let known = source.terms[m];
    for (let i = 0; i <= m + 1; i++) known = field.add(known, field.multiply(ratio.terms[i], moved[m + 1 - i]));
    solution.push(field.divide(known, pivot));
    series.binomials(solution[m], power, count + 1 - m).forEach((part, i) => {
      moved[m + i] = field.add(moved[m + i], part);
    });
  }
  return solution;
}

function sumOver(series: SeriesArithmetic, ratio: Series, source: Series): Series {
  const { field } = series;
  const exponent = source.exponent.add(Rational.ONE);
  const solution = formalSolution(series, ratio, source, exponent);
  const carried = (value: Series): readonly Ball[] => series.multiply(ratio, series.next(value)).terms;
  // The constants cancel in g(n) + r(n) S(n + 1) − S(n), which leaves residual × n^(q − 1).
  const last = solution.length;
  const residual = field.add(
    source.terms[last],
    carried({ exponent, terms: series.cut(solution, last + 2) })[last + 1],
  );
  // n^q − r(n) (n + 1)^q = κ(n) n^(q − 1) with κ > 0, so the residual's sum lies in (residual/κ) × n^q.
  const test = { exponent: exponent.subtract(Rational.of(last)), terms: [field.one, field.zero, field.zero] };
  const kappa = series.valuesOf(carried(test).slice(1)).negate();
  if (kappa.sign !== 1) throw new NoExpansion();
  return { exponent, terms: [...solution, field.divide(residual, kappa)] };
}

/** The ratio of the rates must be proved to tend to 1. Throws NoExpansion. */
export function powerLawAlgebra(
  forward: Expression,
  backward: Expression,
  state: number,
  precision: number,
): TailAlgebra<Series> | undefined {
  const length = lengthFor(state, precision);
  if (!length) return undefined;
  const series = new SeriesArithmetic(state, precision + 32);
  const ratio = series.lift(divide(backward, forward), length + 1);
  if (ratio.exponent.sign !== 0) throw new NoExpansion();
  return {
    one: series.lift(ONE, length),
    stay: series.lift(divide(1, forward), length),
    ratio,
    add: (left, right) => series.add(left, right),
    multiply: (left, right) => series.multiply(left, right),
    next: (value) => series.next(value),
    sum: (source) => sumOver(series, ratio, source),
    first: (value) => series.first(value),
  };
}
