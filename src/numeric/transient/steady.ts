// Laws that have come to rest. See "Steady state" in docs/bounds/transient.md.
import { stationaryLaw, type Arc } from '../../../exact/chains/finite';
import { closedClasses } from '../../../exact/chains/graph';
import { spend } from '../../../exact/budget';
import { Ball, balls, type BallField } from '../ball';
import { expBall } from '../elementary';
import { fastBalls } from '../fast-ball';
import { allowedError, bitsOf, bounds, dyadicsOf, lawOf, totalOf, twoTo, type Law, type Masses } from './law';
import { decaysFaster, imbalance, lineOf, reversible, type Line } from './line';
import { bigProductCost, cheapest, type Plan, type Stretch } from './plan';
import type { Network } from './process';
import { horizonPlan } from './resolvent';

/** Runs a recursion over so many states in balls that hold its rates too, and keep `precision` bits. */
function inBalls(precision: number, size: number, task: <T>(field: BallField<T>) => T[]): Ball[] {
  const bits = precision + 2 * bitsOf(size) + 16;
  return bits <= fastBalls.precision ? task(fastBalls).map(fastBalls.toBall) : task(balls(bits));
}

/** The factor by which `fractions` at the precision of the field may be off. */
const blurOf = <T>(field: BallField<T>): T =>
  field.fromBall(balls(field.precision + 8).add(Ball.ONE, twoTo(1 - field.precision).plusOrMinus()));

function arcsOf<T>(field: BallField<T>, network: Network): Arc<T>[] {
  const blur = blurOf(field);
  return network.fractions(field.precision).flatMap((rate, arc) => {
    if (rate.sign === 0) return [];
    return [{ from: network.from[arc], to: network.to[arc], rate: field.multiply(field.fromRational(rate), blur) }];
  });
}

/**
 * The stationary law of a line with catastrophes at the rate κ, which may be 0, scaled to `total`. Its ratios are
 * λ_(n−1)/(μ_n + h_n), where h_n = κ + λ_n/(1 + μ_(n+1)/h_(n+1)). No value occurs twice, so the balls stay narrow.
 */
function balanceLaw(line: Line, reset: Ball, total: Ball, precision: number): Ball[] {
  return inBalls(precision, line.size, (field) => {
    const { add, multiply, divide, one } = field;
    const blur = blurOf(field);
    const { birth, death } = line.fractions(field.precision);
    const [lambda, mu] = [birth, death].map((rates) => rates.map((rate) => multiply(field.fromRational(rate), blur)));
    const leaks = new Array<typeof one>(line.size).fill(field.fromBall(reset));
    for (let n = line.size - 2; n > 0 && !reset.isZero; n--) {
      leaks[n] = add(leaks[n], divide(lambda[n], add(one, divide(mu[n + 1], leaks[n + 1]))));
    }
    const weights = [one];
    for (let n = 1; n < line.size; n++) {
      weights.push(multiply(weights[n - 1], divide(lambda[n - 1], add(mu[n], leaks[n]))));
      spend(20 * field.precision);
    }
    const scale = divide(field.fromBall(total), weights.reduce(add));
    return weights.map((weight) => multiply(weight, scale));
  });
}

/** The stationary law of a line, when its spectral gap is proved large enough for the duration. */
export function mixedPlan({ network, start, duration, goal }: Stretch): Plan | undefined {
  const line = reversible(lineOf(network), duration, goal.bits);
  const { size, birth, death } = line;
  const gap = (0.7 * (goal.bits + imbalance(line, start).loss + 3)) / duration.toNumber();
  // The eigenvalues other than 0 are those of the dual chain. 0.7 > ln 2 makes up for the raised rates.
  if (!decaysFaster(death.subarray(1), birth.subarray(0, size - 1), network.error, gap)) return undefined;
  const run = (): Law => {
    const law = balanceLaw(line, Ball.ZERO, totalOf(start, goal.precision), goal.precision);
    return lawOf(line.first, law, goal.precision, twoTo(1 - goal.bits));
  };
  return {
    method: 'steady state, within a bound from the spectral gap',
    cost: 40 * size * bigProductCost(goal.precision),
    run,
  };
}

const ballsOver = (masses: Masses): ((state: number) => Ball) => {
  const values = dyadicsOf(masses);
  return (state) => (values[state - masses.first] ? Ball.point(values[state - masses.first]) : Ball.ZERO);
};

/** With catastrophes at the rate κ, x moves to σ + e^(−κt) (x − σ) P(t), where σ is stationary and P has none. */
export function resetPlan(stretch: Stretch): Plan | undefined {
  const { network, start, duration, goal } = stretch;
  const { size } = network;
  if (size < 2) return undefined;
  const bits = goal.bits - Math.floor(1.44 * network.rates[2 * size + 1] * duration.toNumber());
  const planFrom = (masses: Masses): Plan | undefined => {
    const inner = { ...stretch, start: masses, goal: { precision: Math.max(bits, 16), bits: Math.max(bits, 16) } };
    return cheapest(mixedPlan(inner), horizonPlan(inner));
  };
  const [fromStart, fromEmpty] = bits > 0 ? [start, { first: 0, values: Float64Array.of(1) }].map(planFrom) : [];
  if (bits > 0 && !(fromStart && fromEmpty)) return undefined;
  const precision = bits > 0 ? goal.bits : goal.precision;

  const run = (): Law => {
    const field = balls(precision + 80);
    const rate = field.multiply(field.fromRational(network.fractions(field.precision)[2 * size + 1]), blurOf(field));
    const stationary = balanceLaw(lineOf(network), rate, totalOf(start, precision + 32), precision);
    const rest = lawOf(0, stationary, precision);
    const [moved, movedRest] = bits > 0 ? [fromStart?.run(), planFrom(rest)?.run()] : [];
    if (!moved || !movedRest)
      return { ...rest, slack: bounds.add(rest.slack, twoTo(2 + Math.max(bits, 0) - goal.bits)) };
    const decay = expBall(field.multiply(rate, field.fromRational(duration)).negate(), field.precision);
    const [one, other] = [moved, movedRest].map(ballsOver);
    const law = stationary.map((mass, n) =>
      field.add(mass, field.multiply(decay, field.subtract(one(n), other(n))).midpoint()),
    );
    const errors = [moved, movedRest, rest].map(({ relative, slack }) => bounds.add(relative.scale(2), slack));
    return lawOf(0, law, goal.precision + 8, bounds.multiply(decay, errors.reduce(bounds.add, twoTo(-precision))));
  };
  const cost = (fromStart?.cost ?? 0) + (fromEmpty?.cost ?? 0) + 100 * size * bigProductCost(precision);
  return { method: 'renewal at the last catastrophe', cost, run };
}

/** Elimination on a banded network takes about this many operations at most. */
const MOST_ELIMINATION = 2e6;

/** Masses that the network leaves as they are, and which may be near `start`. */
function restingMasses({ network, profile, start, goal }: Stretch): Ball[] | undefined {
  const { size, first } = network;
  const links = Array.from(network.from, (from, arc) => ({ from, to: network.to[arc] }));
  const classes = closedClasses(
    size,
    links.filter((_, arc) => network.rates[arc] > 0),
  );
  if (classes.every(({ length }) => length === 1)) {
    const [absorbing, mass] = [new Set(classes.flat()), ballsOver(start)];
    return Array.from({ length: size }, (_, n) => (absorbing.has(n) ? mass(first + n) : Ball.ZERO));
  }
  if (classes.length > 1 || size * profile.up * Math.min(profile.down, profile.degree) > MOST_ELIMINATION)
    return undefined;
  return inBalls(goal.precision, size, (field) => stationaryLaw(field, size, arcsOf(field, network)));
}

/** If the start is within the goal of masses that rest, then so is the law at any later time. */
export function settled(stretch: Stretch): Law | undefined {
  const { network, start, goal } = stretch;
  const resting = restingMasses(stretch);
  if (!resting) return undefined;
  const field = balls(goal.precision + 32);
  const relative = allowedError(goal.precision, 1 / 64);
  const mass = ballsOver(start);
  const slack = resting.reduce((sum, rest, n) => {
    const distance = field.subtract(mass(network.first + n), rest).magnitude();
    return bounds.add(sum, bounds.max(field.subtract(distance, field.multiply(relative, rest)), Ball.ZERO).upperEnd());
  }, Ball.ZERO);
  if (!slack.isAtMost(twoTo(12 - goal.bits))) return undefined;
  const blur = field.add(Ball.ONE, relative.plusOrMinus());
  return lawOf(
    network.first,
    resting.map((rest) => field.multiply(rest, blur)),
    goal.precision,
    slack,
  );
}
