// Takács's integral for M/M/1, with the rates r and amplitudes v of modes.ts:
//   P_ij(t) = (1 − ρ)ρ^j [ρ < 1] + (2μ/π) ρ^((j−i)/2) ∫_0^π v(i) v(j) e^(−rt)/r dy.
// At λ = μ the integrand is 0/0 at y = 0, and cancels to cos((i + ½)y) cos((j + ½)y) e^(−rt)/μ. Integrating P_i0 gives
//   E N(t) = i + (λ − μ)^+ t + (2μ²/π) ρ^(−i/2) ∫_0^π v(i) v(0) (1 − e^(−rt))/r² dy.
import { add, call, divide, multiply, PI, power, subtract, ZERO } from '../algebra/build';
import type { Domains, Expression } from '../algebra/expression';
import { integralOver } from '../algebra/traverse';
import { isMean, type TransientFamily } from './family';
import { loadOf, type Load } from './load';
import { amplitude, frontOf, modeRate, sineProduct } from './modes';
import { collected } from '../algebra/merge-powers';
import { METHODS } from './method-names';
import { decay, difference, onlyIfAtMost } from './notation';
import { singleServerBessel } from './single-server-bessel';

export function singleServerTakacs(load: Load, time: Expression, domains: Domains): TransientFamily {
  const { arrival, service, rho } = load;
  const overAngles = (i: Expression, j: Expression, kernel: (rate: Expression) => Expression): Expression => {
    const [from, to] = [amplitude(i, -1), amplitude(j, 1)];
    const integral = integralOver('y', 0, PI, (y) =>
      multiply(sineProduct(load, from, to, y), kernel(modeRate(load, call('cos', y)))),
    );
    return collected(divide(2, PI), service, frontOf(load, from, to), integral);
  };
  const balanced = (i: Expression, j: Expression): Expression => {
    const integral = integralOver('y', 0, PI, (y) =>
      collected(
        ...[i, j].map((state) => call('cos', multiply(add(multiply(2, state), 1), divide(y, 2)))),
        decay(multiply(2, arrival, subtract(1, call('cos', y))), time),
      ),
    );
    return multiply(divide(2, PI), integral);
  };
  const probability = (i: Expression, j: Expression): Expression =>
    add(
      onlyIfAtMost(arrival, service, domains, () => multiply(subtract(1, rho), power(rho, j))),
      overAngles(i, j, (rate) => divide(decay(rate, time), rate)),
    );
  const mean = (i: Expression): Expression =>
    add(
      i,
      onlyIfAtMost(service, arrival, domains, () => multiply(difference(arrival, service), time)),
      collected(
        service,
        overAngles(i, ZERO, (rate) => divide(subtract(1, decay(rate, time)), power(rate, 2))),
      ),
    );
  return {
    method: METHODS.takacsIntegral,
    expect(statistic, start) {
      const j = statistic.at;
      if (statistic.kind === 'pmf') {
        return load.byBalance({ equal: () => balanced(start, j), unequal: () => probability(start, j) });
      }
      if (!isMean(statistic)) return undefined;
      // The integrand of the mean stays 0/0 at λ = μ, so that case is a Bessel series.
      const critical = loadOf({ arrival, service: arrival }, domains);
      const equal = (): Expression => singleServerBessel(critical, time).expect(statistic, start) ?? ZERO;
      return load.byBalance({ equal, unequal: () => mean(start) });
    },
  };
}
