// M/M/1/H (Takács, Morse), with the rates r and amplitudes v of modes.ts at the angles y = hπ/(H + 1):
//   P_ij(t) = π_j + 2μ ρ^((j−i)/2)/(H + 1) Σ_(h=1..H) v(i) v(j) e^(−rt)/r.
// Only π_j is 0/0 at λ = μ. The sum over j of ρ^(j/2) v(j) telescopes, which gives the tails and the mean.
import { Rational } from '../../exact/arithmetic/rational';
import {
  add,
  asInteger,
  call,
  divide,
  isZero,
  multiply,
  negate,
  ONE,
  PI,
  power,
  sqrt,
  subtract,
  toExpression,
  ZERO,
} from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { tidy } from '../algebra/tidy';
import { sumOver } from '../algebra/traverse';
import { incrementAt, isMean, isMoment, type Family, type Measure } from './family';
import type { Load } from './load';
import { amplitude, frontOf, modeRate, sineProduct, sineWave, type Wave } from './modes';
import { collected, decay, difference, quotient } from './notation';

export interface Room extends Load {
  readonly capacity: Expression;
  readonly catastrophe: Expression;
}

/** A measure: its value in steady state, and its part in the mode h, which is wave × factor. */
interface Target {
  readonly stationary: Expression;
  readonly wave: Wave;
  factor?(h: Expression, rate: Expression): Expression;
}

/** Up to this capacity a steady-state value is written as one fraction, which needs no case for λ = μ. */
const LARGEST_CANCELLED = 10;

/** cos(kπ/5) for k = 0, 1, 2. Partial fractions find the radicals of the other small rooms, but not those of H = 4. */
const FIFTHS = [ONE, divide(add(sqrt(5), 1), 4), divide(add(sqrt(5), -1), 4)];

function cosineOfFifths(multiple: number): Expression {
  const turn = Math.abs(multiple) % 10;
  const k = Math.min(turn, 10 - turn);
  return k <= 2 ? FIFTHS[k] : negate(FIFTHS[5 - k]);
}

/** The product of two waves' sines in radicals, by 2 sin a sin b = cos(a − b) − cos(a + b). */
function productInRadicals(
  load: Load,
  first: Wave,
  second: Wave,
  cosine: (multiple: number) => Expression,
): Expression {
  const byHalves = [ZERO, ZERO, ZERO];
  for (const left of first.sines) {
    for (const right of second.sines) {
      const [a, b] = [left, right].map(({ multiple }) => asInteger(multiple) ?? 0);
      const term = multiply(Rational.of(left.sign * right.sign, 2), subtract(cosine(a - b), cosine(a + b)));
      byHalves[left.halves + right.halves] = add(byHalves[left.halves + right.halves], term);
    }
  }
  return add(...byHalves.map((part, halves) => multiply(tidy(part), load.root(halves))));
}

/** 2μ/(H + 1) Σ_h (the start's amplitude) × (the target's part) × kernel(r). */
function overModes(
  room: Room,
  start: Expression,
  target: Target,
  kernel: (rate: Expression) => Expression,
): Expression {
  const from = amplitude(start, -1);
  const parts = tidy(add(room.capacity, 1));
  const front = collected(divide(2, parts), room.service, frontOf(room, from, target.wave));
  const term = (h: Expression, sines: Expression, cosine: Expression): Expression => {
    const rate = modeRate(room, cosine);
    return collected(sines, target.factor?.(h, rate) ?? ONE, kernel(rate));
  };
  const sines = [...from.sines, ...target.wave.sines];
  const isShort = isZero(room.catastrophe) && !target.factor && sines.length < 4;
  if (asInteger(parts) === 5 && isShort && sines.every(({ multiple }) => asInteger(multiple) !== undefined)) {
    const terms = [1, 2, 3, 4].map((h) => {
      const cosine = (multiple: number): Expression => cosineOfFifths(multiple * h);
      return term(toExpression(h), productInRadicals(room, from, target.wave, cosine), cosine(1));
    });
    return multiply(front, add(...terms));
  }
  const sum = sumOver('h', 1, room.capacity, (h) => {
    const angle = divide(multiply(h, PI), parts);
    return term(h, sineProduct(room, from, target.wave, angle), call('cos', angle));
  });
  return multiply(front, sum);
}

function targetOf(room: Room, measure: Measure): Target {
  const { rho, capacity, service } = room;
  const parts = tidy(add(capacity, 1));
  const top = power(rho, parts);
  const steady = (equal: Expression, unequal: () => Expression): Expression => {
    const isSmall = (asInteger(capacity) ?? Infinity) <= LARGEST_CANCELLED && asInteger(measure.at) !== undefined;
    return isSmall && asInteger(rho) !== 1 ? tidy(unequal()) : room.byBalance({ equal: () => equal, unequal });
  };
  const j = measure.at;
  if (measure.kind === 'pmf') {
    const geometric = (): Expression => divide(multiply(subtract(1, rho), power(rho, j)), subtract(1, top));
    return { stationary: steady(divide(1, parts), geometric), wave: amplitude(j, 1) };
  }
  const level = tidy(add(j, 1));
  if (measure.kind === 'cdf') {
    const head = (): Expression => divide(subtract(1, power(rho, level)), subtract(1, top));
    return { stationary: steady(divide(level, parts), head), wave: { ...sineWave(level, level), sign: -1 } };
  }
  if (measure.kind === 'sf') {
    const tail = (): Expression => divide(subtract(power(rho, level), top), subtract(1, top));
    return { stationary: steady(divide(difference(capacity, j), parts), tail), wave: sineWave(level, level) };
  }
  const mean = (): Expression =>
    subtract(quotient(rho, subtract(1, rho)), divide(multiply(parts, top), subtract(1, top)));
  return {
    stationary: steady(divide(capacity, 2), mean),
    wave: sineWave(ONE, ONE),
    factor: (h, rate) => divide(multiply(service, subtract(1, multiply(power(-1, h), room.root(parts)))), rate),
  };
}

function atTime(room: Room, target: Target, start: Expression, time: Expression): Expression {
  const { catastrophe } = room;
  const faster = (rate: Expression): Expression => add(rate, catastrophe);
  const memory = (rate: Expression): Expression => decay(faster(rate), time);
  const spared = (): Expression => overModes(room, start, target, (rate) => divide(memory(rate), rate));
  if (isZero(catastrophe)) return add(target.stationary, spared());
  // γ ∫_0^t e^(−(r+γ)u) du, which from the empty queue joins the term that no catastrophe has struck.
  const renewed = overModes(room, ZERO, target, (rate) =>
    divide(
      isZero(start) ? add(catastrophe, multiply(rate, memory(rate))) : multiply(catastrophe, subtract(1, memory(rate))),
      multiply(rate, faster(rate)),
    ),
  );
  return add(target.stationary, isZero(start) ? ZERO : spared(), renewed);
}

export function finiteRoom(room: Room, time: Expression): Family {
  const direct = (measure: Measure, start: Expression): Expression =>
    atTime(room, targetOf(room, measure), start, time);
  return {
    method: 'the eigenfunctions of M/M/1/H',
    expect(measure, start) {
      if (!isMoment(measure) || isMean(measure)) return direct(measure, start);
      return sumOver('l', 1, room.capacity, (level) =>
        multiply(incrementAt(measure, level), direct({ kind: 'sf', at: add(level, -1) }, start)),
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
