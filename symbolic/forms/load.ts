// The load ρ = λ/μ of a single server, in the shapes that its closed forms need.
import { add, divide, multiply, power, sqrt, type Operand } from '../algebra/build';
import type { Domains, Expression } from '../algebra/expression';
import { tidy } from '../algebra/tidy';
import type { QueueRates } from './family';
import { byEquality, quotient } from './notation';

export interface Load extends QueueRates {
  readonly rho: Expression;
  /** λ + μ. */
  readonly total: Expression;
  /** √(λμ). */
  readonly mean: Expression;
  /** ρ^(halves/2). */
  root(halves: Operand): Expression;
  /** The value at λ = μ, and the one elsewhere. */
  byBalance(values: { equal(): Expression; unequal(): Expression }): Expression;
}

export function loadOf({ arrival, service }: QueueRates, domains: Domains): Load {
  const rho = quotient(arrival, service);
  return {
    arrival,
    service,
    rho,
    total: tidy(add(arrival, service)),
    mean: tidy(sqrt(multiply(arrival, service)), domains),
    root: (halves) => power(rho, divide(tidy(add(halves)), 2)),
    byBalance: (values) => byEquality(arrival, service, domains, values),
  };
}
