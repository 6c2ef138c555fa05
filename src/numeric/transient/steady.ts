// Laws that have come to rest. See "Steady state" in docs/bounds/transient.md.
import { greenMatrix, stationaryLaw, type Arc } from '../../../exact/chains/finite';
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

function arcsOf<T>(field: BallField<T>, network: Network, count = network.rates.length): Arc<T>[] {
  const blur = blurOf(field);
  return network.fractions(field.precision).flatMap((rate, arc) => {
    if (rate.sign === 0 || arc >= count) return [];
    return [{ from: network.from[arc], to: network.to[arc], rate: field.multiply(field.fromRational(rate), blur) }];
  });
}

function balanceLaw<T>(field: BallField<T>, line: Line, total: Ball): T[] {
  const { birth, death } = line.fractions(field.precision + 2);
  const blur = blurOf(field);
  const weights = [field.one];
  for (let n = 1; n < line.size; n++) {
    const ratio = field.divide(field.fromRational(birth[n - 1]), field.fromRational(death[n]));
    weights.push(field.multiply(field.multiply(weights[n - 1], ratio), blur));
    spend(20 * field.precision);
  }
  const scale = field.divide(field.fromBall(total), weights.reduce(field.add));
  return weights.map((weight) => field.multiply(weight, scale));
}

/** The stationary law of a line, when its spectral gap is proved large enough for the duration. */
export function mixedPlan({ network, start, duration, goal }: Stretch): Plan | undefined {
  const line = reversible(lineOf(network), duration, goal.bits);
  const { size, birth, death } = line;
  const gap = (0.7 * (goal.bits + imbalance(line, start).loss + 3)) / duration.toNumber();
  // The eigenvalues other than 0 are those of the dual chain. 0.7 > ln 2 makes up for the raised rates.
  if (!decaysFaster(death.subarray(1), birth.subarray(0, size - 1), network.error, gap)) return undefined;
  const run = (): Law => {
    const total = totalOf(start, goal.precision);
    const law = inBalls(goal.precision, size, (field) => balanceLaw(field, line, total));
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
    const field = balls(precision + 32);
    const rate = field.multiply(field.fromRational(network.fractions(field.precision)[2 * size + 1]), blurOf(field));
    const total = totalOf(start, precision);
    const stationary = inBalls(precision, size, (inner) => {
      const leaks = Array.from({ length: size }, () => inner.fromBall(rate));
      const source = leaks.map((leak, n) => (n === 0 ? inner.multiply(leak, inner.fromBall(total)) : inner.zero));
      return greenMatrix(inner, arcsOf(inner, network, 2 * size), leaks).applyLeft(source);
    });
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
