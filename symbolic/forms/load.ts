// The load ρ = λ/μ of a single server, in the shapes that its closed forms need.
import { add, divide, multiply, power, sqrt, type Operand } from '../algebra/build';
import type { Domains, Expression } from '../algebra/expression';
import { tidy } from '../algebra/tidy';
import { freeSymbols } from '../algebra/traverse';
import type { QueueRates } from './family';
import { byEquality } from './notation';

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
  // Rates with symbols of their own have nothing to cancel or to gather.
  const [first, second] = [freeSymbols(arrival), freeSymbols(service)];
  const areUnrelated = first.size * second.size > 0 && [...first].every((name) => !second.has(name));
  const written = (value: Expression): Expression => (areUnrelated ? value : tidy(value, domains));
  const rho = written(divide(arrival, service));
  return {
    arrival,
    service,
    rho,
    total: written(add(arrival, service)),
    mean: written(sqrt(multiply(arrival, service))),
    root: (halves) => power(rho, divide(tidy(add(halves)), 2)),
    byBalance: (values) => byEquality(arrival, service, domains, values),
  };
}
