// M/M/1 in modified Bessel functions, all at 2t√(λμ) (Clarke, Ledermann and Reuter, Bailey):
//   P_ij(t) = e^(−(λ+μ)t) [ρ^((j−i)/2) I_(j−i) + ρ^((j−i−1)/2) I_(i+j+1) + (1 − ρ) ρ^j Σ_(k ≥ i+j+2) ρ^(−k/2) I_k].
import { add, asInteger, call, INFINITY, multiply, negate, power, subtract } from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { tidy } from '../algebra/tidy';
import { sumOver } from '../algebra/traverse';
import { isMean, isMoment, type TransientFamily } from './family';
import { meanByWalk, momentByWalk, tailByWalk, type RandomWalkLaw } from './free-walk';
import type { Load } from './load';
import { METHODS } from './method-names';
import { decay, difference } from './notation';

export function singleServerBessel(load: Load, time: Expression): TransientFamily {
  const { rho, root } = load;
  const bessel = (order: Expression): Expression =>
    call('besseli', (asInteger(order) ?? 0) < 0 ? negate(order) : order, multiply(2, time, load.mean));
  const walk: RandomWalkLaw = {
    common: decay(load.total, time),
    beyond: (direction, least, weight) =>
      sumOver('k', least, INFINITY, (k) => multiply(weight(k), root(multiply(direction, k)), bessel(k))),
  };
  const probability = (i: Expression, j: Expression): Expression => {
    const rise = difference(j, i);
    const far = sumOver('k', tidy(add(i, j, 2)), INFINITY, (k) => multiply(root(negate(k)), bessel(k)));
    return add(
      multiply(root(rise), bessel(rise)),
      multiply(root(add(rise, -1)), bessel(tidy(add(i, j, 1)))),
      multiply(subtract(1, rho), power(rho, j), far),
    );
  };
  return {
    method: METHODS.besselSeries,
    expect(statistic, start) {
      if (statistic.kind === 'pmf') return multiply(walk.common, probability(start, statistic.at));
      if (isMean(statistic)) return meanByWalk(load, walk, start, time);
      if (isMoment(statistic)) return momentByWalk(load, walk, statistic, start);
      return statistic.kind === 'sf' ? tailByWalk(load, walk, start, statistic.at) : undefined;
    },
  };
}
