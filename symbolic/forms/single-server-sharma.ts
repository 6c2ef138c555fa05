// Sharma's series for M/M/1 from the empty queue, at any load:
//   P_0j(t) = (1 − ρ)ρ^j + ρ^j e^(−(λ+μ)t) Σ_l (λt)^l/l! Σ_(m ≤ j+l) (l − m) (μt)^(m−1)/m!.
import { unsupported } from '../../exact/errors';
import { add, call, divide, INFINITY, isZero, multiply, power, subtract } from '../algebra/build';
import type { Expression } from '../algebra/expression';
import { sumOver } from '../algebra/traverse';
import { print } from '../syntax/print';
import type { TransientFamily } from './family';
import type { Load } from './load';
import { METHODS } from './method-names';
import { decay, poissonTerm } from './notation';

export function singleServerSharma({ arrival, service, rho, total }: Load, time: Expression): TransientFamily {
  return {
    method: METHODS.sharmaSeries,
    expect({ kind, at: j }, start) {
      if (!isZero(start)) {
        throw unsupported(
          `Sharma's series exists only from the empty queue, not from ${print(start)}: choose another form`,
        );
      }
      if (kind !== 'pmf') return undefined;
      const series = sumOver('l', 0, INFINITY, (l) => {
        const services = sumOver('m', 0, add(l, j), (m) =>
          multiply(subtract(l, m), divide(power(multiply(service, time), add(m, -1)), call('factorial', m))),
        );
        return multiply(poissonTerm(multiply(arrival, time), l), services);
      });
      return add(multiply(subtract(1, rho), power(rho, j)), multiply(power(rho, j), decay(total, time), series));
    },
  };
}
