// An infinite birth-death chain with constant far rates, at a cost free of the time and of how far the mass spreads.
// See "Constant far rates" in docs/bounds/transient.md.
import { powerOf, sumOf } from '../../../exact/arithmetic/field';
import { absolute, binomial, factorial } from '../../../exact/arithmetic/integer';
import { divideSeries, multiplySeries } from '../../../exact/arithmetic/polynomial';
import { spend } from '../../../exact/budget';
import { Ball, balls, type BallField } from '../ball';
import { sqrtBall } from '../elementary';
import { approximant, degreeFor } from './approximant';
import { bitsOf, bounds, twoTo } from './law';
import type { Range } from './process';

/** The states 0..N, with N ≥ 1. All rates are positive, but for a death in 0, which kills. Those of N go on for ever. */
export interface OpenLine {
  readonly birth: readonly Ball[];
  readonly death: readonly Ball[];
  readonly start: readonly Ball[];
  readonly time: Ball;
}

/** Coefficient k belongs to the law start × R^(k+1), where R = (I − Q/s)^−1. */
type Series = readonly Ball[];

/** Past N, the series of each state is ζ times that of the last: μζ² − (λ + μ + s − su)ζ + λ = 0. */
function farRatio(field: BallField<Ball>, lambda: Ball, mu: Ball, s: Ball, length: number): Series {
  const { add, subtract, multiply, divide } = field;
  const total = add(lambda, mu);
  const drift = powerOf(field, subtract(lambda, mu).absolute(), 2);
  const root = sqrtBall(add(drift, multiply(s, add(total.scale(1), s))), field.precision);
  const ratio = [divide(lambda.scale(1), add(add(total, s), root))];
  for (let k = 1; k < length; k++) {
    ratio.push(divide(add(multiply(s, ratio[k - 1]), multiply(mu, convolved(field, ratio, ratio, k, 1))), root));
  }
  return ratio;
}

/** Σ left[k − i] right[i] for least ≤ i < k. */
function convolved(field: BallField<Ball>, left: Series, right: Series, k: number, least: number): Ball {
  let sum = field.zero;
  for (let i = least; i < k; i++) sum = field.add(sum, field.multiply(left[k - i], right[i]));
  spend(k * field.precision);
  return sum;
}

/** The series of the states 0..N, by tridiagonal solves whose only subtraction is in the last pivot. */
function nearSeries(field: BallField<Ball>, { birth, death, start }: OpenLine, s: Ball, ratio: Series): Series[] {
  const { add, subtract, multiply, divide, one } = field;
  const last = birth.length - 1;
  let surplus = field.zero;
  const pivots = birth.map((lambda, n) => {
    surplus = add(s, n === 0 ? death[0] : divide(death[n], add(one, divide(birth[n - 1], surplus))));
    return add(surplus, n < last ? lambda : subtract(lambda, multiply(death[last], ratio[0])));
  });
  const series = birth.map((): Ball[] => []);
  const law = [...start];
  for (let k = 0; k < ratio.length; k++) {
    for (let n = 0; n <= last; n++) {
      law[n] = divide(add(multiply(s, law[n]), n > 0 ? multiply(birth[n - 1], law[n - 1]) : field.zero), pivots[n]);
    }
    for (let n = last; n >= 0; n--) {
      const above = n < last ? law[n + 1] : convolved(field, ratio, series[last], k, 0);
      law[n] = add(law[n], divide(multiply(death[Math.min(n + 1, last)], above), pivots[n]));
      series[n].push(law[n]);
    }
    spend(8 * last * field.precision);
  }
  return series;
}

/** The law at one time, from a polynomial in R that is within 2^−bits of the exponential. */
export class OpenLineLaw {
  private readonly field: BallField<Ball>;
  private readonly coefficients: Series;
  private readonly line: OpenLine;
  private readonly last: number;
  private readonly ratio: Series;
  private readonly near: readonly Series[];
  /** The series of N times ζ^i/(1 − ζ)^(i+1), as far as moments have needed them. */
  private readonly farSums: Series[] = [];
  /** The balance weights of 0..N. */
  private readonly weights = [Ball.ONE];
  /** At least the sum of the absolute coefficients, plus 1. */
  private readonly size: Ball;
  private readonly rate: Ball;

  /** `steps` is about the number of moves by that time. Twice its bits may cancel. */
  constructor(
    lineTo: (precision: number) => OpenLine,
    steps: Ball,
    private readonly bits: number,
  ) {
    const degree = degreeFor(bits);
    const { stretch, coefficients, precision: unit } = approximant(degree);
    this.coefficients = coefficients.map((each) => Ball.exactly(each).scale(-unit));
    this.size = Ball.exactly(coefficients.reduce((sum, each) => sum + absolute(each), 1n << BigInt(unit))).scale(-unit);
    this.field = balls(bits + bitsOf(this.size) + 2 * bitsOf(steps) + 48);
    this.line = lineTo(this.field.precision);
    const { birth, death, time } = this.line;
    this.last = birth.length - 1;
    this.rate = this.field.divide(Ball.exactly(stretch), time);
    this.ratio = farRatio(this.field, birth[this.last], death[this.last], this.rate, degree);
    this.near = nearSeries(this.field, this.line, this.rate, this.ratio);
    for (let n = 0; n < this.last; n++) {
      this.weights.push(bounds.multiply(this.weights[n], bounds.divide(birth[n], death[n + 1])));
    }
  }

  /** The probability of a finite range of states. */
  within([low, high]: Range): Ball {
    const { field, last } = this;
    const first = Math.max(low, last);
    let far: Series = [];
    if (first === high) far = this.power(first - last);
    else if (first < high) far = this.summed(this.minus(this.power(first - last), this.power(high + 1 - last)));
    const near = this.nearMean((state) => (low <= state && state <= high ? field.one : field.zero));
    const mean = field.add(near, this.applied(this.times(far, this.near[last])));
    const load = field.max(field.divide(this.line.birth[last], this.line.death[last]), Ball.ONE);
    const distance = Math.max(high - last, 0);
    const farWeight = bounds.multiply(Ball.exactly(distance), powerOf(field, load, distance));
    return field.add(mean, this.error(high, farWeight).plusOrMinus());
  }

  /** E[X (X − 1) … (X − order + 1)] over the mass that is not killed. The far births are no faster than the deaths. */
  factorialMoment(order: number): Ball {
    const { field, last } = this;
    // Σ_m C(N + m, k) ζ^m = Σ_i C(N, k − i) ζ^i/(1 − ζ)^(i+1)
    const { farSums } = this;
    while (farSums.length <= order) {
      farSums.push(
        this.summed(farSums.length > 0 ? this.times(farSums[farSums.length - 1], this.ratio) : this.near[last]),
      );
    }
    const mean = farSums.slice(0, order + 1).reduce(
      (sum, series, i) =>
        field.add(sum, field.multiply(field.fromInteger(binomial(last, order - i)), this.applied(series))),
      this.nearMean((state) => field.fromInteger(binomial(state, order))),
    );

    // The weight is cut at a state that every law involved passes with next to no chance.
    const power = Math.max(order, this.bits + bitsOf(this.size));
    const arrivals = bounds.add(Ball.ONE, bounds.divide(this.line.birth[last], this.rate));
    const reach = bounds.add(Ball.exactly(last), bounds.multiply(Ball.exactly(this.ratio.length), arrivals));
    const cut = bounds.multiply(Ball.exactly(2 * power), reach).upperEnd();
    const error = bounds.multiply(powerOf(bounds, cut, order), bounds.add(this.error(last, cut), twoTo(-this.bits)));
    return field.add(field.multiply(mean, field.fromInteger(factorial(order))), error.plusOrMinus());
  }

  /** The polynomial's mean of a weight, but for what the powers of R put on the states from N on. */
  private nearMean(weight: (state: number) => Ball): Ball {
    const { field, last } = this;
    const terms = this.near.map((series, n) => {
      if (weight(n).isZero) return field.zero;
      const atStart = field.multiply(this.coefficients[0], this.line.start[n]);
      return field.multiply(weight(n), n < last ? field.add(atStart, this.applied(series)) : atStart);
    });
    return sumOf(field, terms);
  }

  /** By Cauchy-Schwarz, for a weight of at most 1 on the states up to `high` ≤ N and on far ones of this many times π_N. */
  private error(high: number, farWeight: Ball): Ball {
    const { weights, last } = this;
    const { add, multiply, divide } = bounds;
    const squares = this.line.start.map((mass, n) => divide(multiply(mass, mass), weights[n]));
    const total = add(sumOf(bounds, weights.slice(0, high + 1)), multiply(weights[last], farWeight));
    return sqrtBall(multiply(sumOf(bounds, squares), total).upperEnd(), 32).scale(-this.bits);
  }

  /** The polynomial without its constant term. */
  private applied(series: Series): Ball {
    const { field, coefficients } = this;
    return series.reduce((sum, each, k) => field.add(sum, field.multiply(each, coefficients[k + 1])), field.zero);
  }

  private times(left: Series, right: Series): Series {
    return multiplySeries(this.field, left, right, this.ratio.length);
  }

  private minus(left: Series, right: Series): Series {
    return this.ratio.map((_, k) => this.field.subtract(left[k] ?? Ball.ZERO, right[k] ?? Ball.ZERO));
  }

  /** series/(1 − ζ) */
  private summed(series: Series): Series {
    return divideSeries(this.field, series, this.minus([Ball.ONE], this.ratio), this.ratio.length);
  }

  private power(exponent: number): Series {
    const ring = { one: [Ball.ONE], multiply: (left: Series, right: Series) => this.times(left, right) };
    return powerOf<Series>(ring, this.ratio, exponent);
  }
}
