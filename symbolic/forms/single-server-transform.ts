// The Laplace transform of P_ij for M/M/1. With D = (λ + μ + s)² − 4λμ, a step down has the transform
// r = (λ + μ + s − √D)/(2λ) and a free step up ρr, so that
//   ∫ e^(−st) P_0j(t) dt = (1 − ρr)(ρr)^j/s,
//   ∫ e^(−st) P_ij(t) dt = (ρ^max(j−i, 0) r^|j−i| + ρ^j r^(i+j+1) (1 − ρr)/(1 − r))/√D.
import { add, divide, isZero, multiply, power, sqrt, subtract, ZERO } from '../algebra/build';
import type { Domains, Expression } from '../algebra/expression';
import { tidy } from '../algebra/tidy';
import type { Load } from './load';
import { difference, larger } from './notation';

export function singleServerTransform(
  load: Load,
  [i, j]: readonly [Expression, Expression],
  s: Expression,
  domains: Domains,
): Expression {
  const { arrival, service, total, rho } = load;
  const root = sqrt(subtract(power(add(total, s), 2), tidy(multiply(4, arrival, service))));
  const [down, up] = [arrival, service].map((rate) => divide(subtract(add(total, s), root), multiply(2, rate)));
  if (isZero(i)) return divide(multiply(subtract(1, up), power(up, j)), s);
  const [rise, fall] = [difference(j, i), difference(i, j)].map((steps) => larger(steps, ZERO, domains));
  const reflected = divide(
    multiply(power(rho, j), power(down, tidy(add(i, j, 1))), subtract(1, up)),
    subtract(1, down),
  );
  return divide(add(multiply(power(up, rise), power(down, fall)), reflected), root);
}
