// M/M/1 by uniformization, with Λ = λ + μ. From the empty queue (Leguesdron, Pellaumail, Rubino and Sericola),
//   P_0j(t) = ρ^j e^(−Λt) Σ_(n≥j) t^n/n! Σ_(k ≤ (n−j)/2) (n + 1 − 2k)/(n + 1) C(n + 1, k) λ^k μ^(n−k).
// From i, the paths that never wait at 0 are counted by reflection, with d = j − i, and the others shift:
//   P_ij(t) = e^(−Λt) Σ_k t^(2k+d)/(2k + d)! (C(2k + d, k) − C(2k + d, k − i − 1)) λ^(k+d) μ^k + ρ^(−i−1) P_0,i+j+1(t).
// Catastrophes at rate γ multiply this by e^(−γt), and add the same series from 0 with e^(−Λt) t^n replaced by
// γ ∫_0^t e^(−(Λ+γ)u) u^n du.
import { add, call, divide, INFINITY, isZero, multiply, negate, ONE, power, subtract, ZERO } from '../algebra/build';
import type { Domains, Expression } from '../algebra/expression';
import { collected } from '../algebra/merge-powers';
import { tidy } from '../algebra/tidy';
import { sumOver } from '../algebra/traverse';
import { isMean, isMoment, type LinearStatistic, type TransientFamily } from './family';
import { meanByWalk, momentByWalk, type RandomWalkLaw, tailByWalk } from './free-walk';
import type { Load } from './load';
import { METHODS } from './method-names';
import { decay, difference, larger, poissonTerm } from './notation';

/** The weight of the paths of n steps, apart from their rates, is common × term(n). */
interface Clock {
  readonly common: Expression;
  term(steps: Expression): Expression;
}

const running = (rate: Expression, time: Expression): Clock => ({
  common: decay(rate, time),
  term: (steps) => poissonTerm(time, steps),
});

const renewed = (rate: Expression, catastrophe: Expression, time: Expression): Clock => ({
  common: catastrophe,
  term: (steps) =>
    divide(
      call('lowergamma', add(steps, 1), multiply(rate, time)),
      multiply(call('factorial', steps), power(rate, add(steps, 1))),
    ),
});

const opposite = (value: Expression): Expression =>
  value.kind === 'add' ? add(...value.terms.map(negate)) : negate(value);

/** Σ_n term(n) Σ_k summand(n, k), over the paths of n steps, k of them against the rest, with n − 2k ≥ lead. */
const overPaths = (
  clock: Clock,
  [first, lead]: readonly [Expression, Expression],
  summand: (n: Expression, k: Expression) => Expression,
): Expression =>
  sumOver('n', first, INFINITY, (n) => {
    const most = call('floor', divide(add(n, opposite(lead)), 2));
    return multiply(
      clock.term(n),
      sumOver('k', 0, most, (k) => summand(n, k)),
    );
  });

const ballot = ({ arrival, service }: Load, n: Expression, k: Expression): Expression =>
  collected(
    divide(add(n, 1, multiply(-2, k)), add(n, 1)),
    call('binomial', add(n, 1), k),
    power(arrival, k),
    power(service, subtract(n, k)),
  );

function probability(load: Load, clock: Clock, i: Expression, j: Expression, domains: Domains): Expression {
  const lead = isZero(i) ? j : tidy(add(i, j, 1));
  const waited = multiply(
    power(load.rho, j),
    overPaths(clock, [lead, lead], (n, k) => ballot(load, n, k)),
  );
  if (isZero(i)) return multiply(clock.common, waited);
  const rise = difference(j, i);
  const busy = sumOver('k', larger(ZERO, difference(i, j), domains), INFINITY, (k) => {
    const n = add(multiply(2, k), rise);
    const paths = subtract(call('binomial', n, k), call('binomial', n, add(k, negate(i), -1)));
    return collected(clock.term(n), paths, power(load.arrival, add(k, rise)), power(load.service, k));
  });
  return multiply(clock.common, add(busy, waited));
}

/**
 * E N(t) from the empty queue. The sum of l ρ^l over the levels that a path reaches is closed, which leaves two sums.
 */
function meanFromEmpty(load: Load, clock: Clock): Expression {
  const { rho, arrival } = load;
  const series = (rates: Load, levels: (top: Expression) => Expression): Expression =>
    overPaths(clock, [ONE, ONE], (n, k) => multiply(ballot(rates, n, k), levels(subtract(n, multiply(2, k)))));
  const mean = load.byBalance({
    equal: () => series({ ...load, service: arrival }, (top) => call('binomial', add(top, 1), 2)),
    unequal: () =>
      multiply(
        tidy(divide(rho, power(subtract(1, rho), 2))),
        series(load, (top) => subtract(1, multiply(power(rho, top), add(1, multiply(subtract(1, rho), top))))),
      ),
  });
  return multiply(clock.common, mean);
}

function walkOf(load: Load, clock: Clock, domains: Domains): RandomWalkLaw {
  return {
    common: clock.common,
    beyond(direction, least, weight) {
      const [along, against] = direction > 0 ? [load.arrival, load.service] : [load.service, load.arrival];
      return overPaths(clock, [larger(ZERO, least, domains), least], (n, k) =>
        collected(
          call('binomial', n, k),
          power(along, subtract(n, k)),
          power(against, k),
          weight(subtract(n, multiply(2, k))),
        ),
      );
    },
  };
}

function expect(
  load: Load,
  clock: Clock,
  statistic: LinearStatistic,
  start: Expression,
  domains: Domains,
): Expression | undefined {
  if (statistic.kind === 'pmf') return probability(load, clock, start, statistic.at, domains);
  if (isMean(statistic) && isZero(start)) return meanFromEmpty(load, clock);
  if (isMoment(statistic)) return momentByWalk(load, walkOf(load, clock, domains), statistic, start);
  return statistic.kind === 'sf' ? tailByWalk(load, walkOf(load, clock, domains), start, statistic.at) : undefined;
}

export function singleServer(load: Load, catastrophe: Expression, time: Expression, domains: Domains): TransientFamily {
  const rate = tidy(add(load.total, catastrophe));
  const clock = running(rate, time);
  return {
    method: METHODS.uniformizedQueue,
    expect(statistic, start) {
      if (isZero(catastrophe) && isMean(statistic) && !isZero(start)) {
        return meanByWalk(load, walkOf(load, clock, domains), start, time);
      }
      const spared = expect(load, clock, statistic, start, domains);
      if (!spared || isZero(catastrophe)) return spared;
      return add(spared, expect(load, renewed(rate, catastrophe, time), statistic, ZERO, domains) ?? ZERO);
    },
  };
}

/** The weight of the paths of n steps from i, k of them down, that never wait at 0. */
const neverWaiting = ({ arrival, service }: Load, i: Expression, n: Expression, k: Expression): Expression =>
  multiply(
    subtract(call('binomial', n, k), call('binomial', n, add(k, negate(i), -1))),
    power(arrival, difference(n, k)),
    power(service, k),
  );

/** The weight of the other paths of n steps from i to j. From 0 it takes in all of them. */
function waiting(load: Load, i: Expression, j: Expression, n: Expression): Expression {
  const most = call('floor', divide(difference(n, isZero(i) ? j : add(i, j, 1)), 2));
  return multiply(
    power(load.rho, j),
    sumOver('k', 0, most, (k) => ballot(load, n, k)),
  );
}

/** The chance of going from i to j in n steps of the chain uniformized at λ + μ: Rubino's (4.2), from any start. */
export function singleServerSteps(load: Load, [i, j, n]: readonly Expression[]): Expression {
  const [falls, half] = [difference(add(n, i), j), (twice: Expression) => divide(twice, 2)];
  // The sum has one term when that many steps down are a whole number, and otherwise none.
  const free = isZero(i)
    ? ZERO
    : sumOver('k', negate(call('floor', half(negate(falls)))), call('floor', half(falls)), (k) =>
        neverWaiting(load, i, n, k),
      );
  return divide(add(free, waiting(load, i, j, n)), power(load.total, n));
}

/** E[z^N(t)] from i, for any z. */
export function singleServerGeneratingFunction(load: Load, [i, time, z]: readonly Expression[]): Expression {
  const series = sumOver('n', 0, INFINITY, (n) => {
    const waited = sumOver('j', 0, n, (j) => multiply(power(z, j), waiting(load, i, j, n)));
    const free = isZero(i)
      ? ZERO
      : sumOver('k', 0, call('min', n, call('floor', divide(add(n, i), 2))), (k) =>
          multiply(neverWaiting(load, i, n, k), power(z, add(i, n, multiply(-2, k)))),
        );
    return multiply(poissonTerm(time, n), add(free, waited));
  });
  return multiply(decay(load.total, time), series);
}
