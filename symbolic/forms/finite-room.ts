// M/M/1/H (Takács, Morse), with the rates r and amplitudes v of modes.ts at the angles y = hπ/(H + 1):
//   P_ij(t) = π_j + 2μ ρ^((j−i)/2)/(H + 1) Σ_(h=1..H) v(i) v(j) e^(−rt)/r.
// Only π_j is 0/0 at λ = μ. The sum over j of ρ^(j/2) v(j) telescopes, which gives the tails and the mean.
import {
  add,
  asInteger,
  asRational,
  call,
  divide,
  isZero,
  multiply,
  ONE,
  PI,
  power,
  subtract,
  toExpression,
  ZERO,
  type Operand,
} from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { sumOver } from '../algebra/traverse';
import { incrementAt, isMean, isMoment, valueAt, type TransientFamily, type LinearStatistic } from './family';
import type { Load } from './load';
import { amplitude, frontOf, modeRate, sineProduct, sineWave, type Wave } from './modes';
import { inRadicals } from './modes-in-radicals';
import { collected } from '../algebra/merge-powers';
import { METHODS } from './method-names';
import { decay, difference, quotient } from './notation';

export interface Room extends Load {
  readonly capacity: Expression;
  readonly catastrophe: Expression;
}

/** A statistic: its value in steady state, and its part in the mode h, which is wave × factor. */
interface Target {
  readonly stationary: Expression;
  readonly wave: Wave;
  factor?(h: Expression, rate: Expression): Expression;
}

/** Up to this capacity a steady-state value is written as one fraction, which needs no case for λ = μ. */
const LARGEST_CANCELLED = 10;

/** 2μ/(H + 1) Σ_h (the start's amplitude) × (the target's part) × kernel(r). */
function overModes(
  room: Room,
  start: Expression,
  target: Target,
  kernel: (rate: Expression) => Expression,
): Expression {
  const from = amplitude(start, -1);
  const parts = add(room.capacity, 1);
  const term = (h: Expression, sines: Expression, cosine: Expression): Expression => {
    const rate = modeRate(room, cosine);
    return collected(sines, target.factor?.(h, rate) ?? ONE, kernel(rate));
  };
  const written = inRadicals(room, asInteger(parts), from, target.wave);
  if (written) {
    const terms = written.modes.map(({ sines, cosine }, place) => term(toExpression(place + 1), sines, cosine));
    return collected(divide(2, parts), room.service, written.front, add(...terms));
  }
  const sum = sumOver('h', 1, room.capacity, (h) => {
    const angle = divide(multiply(h, PI), parts);
    return term(h, sineProduct(room, from, target.wave, angle), call('cos', angle));
  });
  return collected(divide(2, parts), room.service, frontOf(room, from, target.wave), sum);
}

/** Σ f(k) ρ^k / Σ ρ^k. In a large room it is the closed `geometric` sum, and `balanced` at λ = μ. */
function steady(room: Room, statistic: LinearStatistic, balanced: Expression, geometric: () => Expression): Expression {
  const last = asInteger(room.capacity) ?? Infinity;
  if (last > LARGEST_CANCELLED || asInteger(statistic.at) === undefined) {
    return room.byBalance({ equal: () => balanced, unequal: geometric });
  }
  // λ^k μ^(H−k) in falling powers of λ, factor by factor, so that (2λ)² is 4λ².
  const [lambda, mu] = asRational(room.rho) ? [room.rho, ONE] : [room.arrival, room.service];
  const raised = (rate: Expression, exponent: number): Expression[] =>
    (rate.kind === 'multiply' ? rate.factors : [rate]).map((factor) => power(factor, exponent));
  const weights = Array.from({ length: last + 1 }, (_, k) => collected(...raised(lambda, last - k), ...raised(mu, k)));
  const weighted = weights.map((weight, k) => multiply(valueAt(statistic, toExpression(last - k)), weight));
  return divide(add(...weighted), add(...weights));
}

function targetOf(room: Room, statistic: LinearStatistic): Target {
  const { rho, capacity, service } = room;
  const [j, level, parts] = [statistic.at, add(statistic.at, 1), add(capacity, 1)];
  const top = power(rho, parts);
  const share = (balanced: Operand, geometric: Expression): Expression =>
    steady(room, statistic, divide(balanced, parts), () => divide(geometric, subtract(1, top)));
  switch (statistic.kind) {
    case 'pmf':
      return { stationary: share(1, multiply(subtract(1, rho), power(rho, j))), wave: amplitude(j, 1) };
    case 'cdf':
      return {
        stationary: share(level, subtract(1, power(rho, level))),
        wave: { ...sineWave(level, level), sign: -1 },
      };
    case 'sf':
      return {
        stationary: share(difference(capacity, j), subtract(power(rho, level), top)),
        wave: sineWave(level, level),
      };
    default:
      return {
        stationary: steady(room, statistic, divide(capacity, 2), () =>
          subtract(quotient(rho, subtract(1, rho)), divide(multiply(parts, top), subtract(1, top))),
        ),
        wave: sineWave(ONE, ONE),
        factor: (h, rate) => divide(multiply(service, subtract(1, multiply(power(-1, h), room.root(parts)))), rate),
      };
  }
}

function atTime(room: Room, target: Target, start: Expression, time: Expression): Expression {
  const { catastrophe } = room;
  const faster = (rate: Expression): Expression => add(rate, catastrophe);
  const memory = (rate: Expression): Expression => decay(faster(rate), time);
  const spared = (): Expression => overModes(room, start, target, (rate) => divide(memory(rate), rate));
  if (isZero(catastrophe)) return add(target.stationary, spared());
  // γ ∫_0^t e^(−(r+γ)u) du, which from the empty queue joins the term without catastrophes.
  const renewed = overModes(room, ZERO, target, (rate) =>
    divide(
      isZero(start) ? add(catastrophe, multiply(rate, memory(rate))) : multiply(catastrophe, subtract(1, memory(rate))),
      multiply(rate, faster(rate)),
    ),
  );
  return add(target.stationary, isZero(start) ? ZERO : spared(), renewed);
}

export function finiteRoom(room: Room, time: Expression): TransientFamily {
  const direct = (statistic: LinearStatistic, start: Expression): Expression =>
    atTime(room, targetOf(room, statistic), start, time);
  return {
    method: METHODS.eigenfunctions,
    expect(statistic, start) {
      if (!isMoment(statistic) || isMean(statistic)) return direct(statistic, start);
      return sumOver('l', 1, room.capacity, (level) =>
        multiply(incrementAt(statistic, level), direct({ kind: 'sf', at: add(level, -1) }, start)),
      );
    },
  };
}

/** ∫ e^(−st) P_ij(t) dt without catastrophes. */
export function finiteRoomTransform(room: Room, [i, j]: readonly [Expression, Expression], s: Expression): Expression {
  const target = targetOf(room, { kind: 'pmf', at: j });
  const modes = overModes(room, i, target, (rate) => power(multiply(rate, add(rate, s)), -1));
  return add(divide(target.stationary, s), modes);
}
