// The linear birth-death process with immigration: births ν + nλ, deaths nμ. With E = e^((λ−μ)t), the line of one
// ancestor has died out with probability α = μ(E − 1)/(λE − μ), and is otherwise geometric with ratio β = λα/μ.
// At λ = μ both are λt/(1 + λt). Given that k lines survive, the rest of the population is negative binomial:
//   P_ij(t) = Σ_k C(i, k) α^(i−k) (1 − α)^k (k + ν/λ)_(j−k)/(j − k)! (1 − β)^(k+ν/λ) β^(j−k).
import { add, asInteger, call, divide, exp, isZero, multiply, ONE, power, subtract, ZERO } from '../algebra/build';
import type { Domains, Expression } from '../algebra/expression';
import { collected } from '../algebra/merge-powers';
import { tidy } from '../algebra/tidy';
import type { TransientFamily } from './family';
import type { LinearRates } from './linear-moments';
import { METHODS } from './method-names';
import { byEquality, choose, decay, difference, inRatio, onlyIfAtMost, quotient, shortSum, smaller } from './notation';

/** α, β, 1 − β and (1 − α)(1 − β). */
type GeometricParameters = Readonly<Record<'extinct' | 'ratio' | 'last' | 'alone', Expression>>;

function criticalLine(rate: Expression, time: Expression): GeometricParameters {
  const scale = add(1, multiply(rate, time));
  const ratio = divide(multiply(rate, time), scale);
  return { extinct: ratio, ratio, last: power(scale, -1), alone: power(scale, -2) };
}

function driftingLine({ birth, death }: LinearRates, time: Expression): GeometricParameters {
  const growth = exp(multiply(difference(birth, death), time));
  const [lambda, mu] = inRatio(birth, death);
  const scale = subtract(multiply(lambda, growth), mu);
  const last = divide(difference(lambda, mu), scale);
  return {
    extinct: divide(multiply(mu, subtract(growth, 1)), scale),
    ratio: divide(multiply(lambda, subtract(growth, 1)), scale),
    last,
    alone: multiply(power(difference(lambda, mu), 2), growth, power(scale, -2)),
  };
}

/** The ways to give `extra` members to `lines` lines. */
function ways(lines: Expression, extra: Expression): Expression {
  const whole = asInteger(lines);
  return whole !== undefined && whole > 0
    ? choose(tidy(add(extra, whole - 1)), whole - 1)
    : divide(call('rising', lines, extra), call('factorial', extra));
}

function mixed(
  line: GeometricParameters,
  shape: Expression,
  [i, j]: readonly [Expression, Expression],
  domains: Domains,
): Expression {
  const overLines = (first: number, count: (k: Expression) => Expression): Expression =>
    shortSum('k', first, first === 1 && asInteger(i) === 1 ? 1 : smaller(i, j, domains), (k) =>
      collected(
        choose(i, k),
        count(k),
        power(line.alone, k),
        power(line.extinct, subtract(i, k)),
        power(line.ratio, subtract(j, k)),
      ),
    );
  if (!isZero(shape)) {
    const lines = overLines(0, (k) => ways(add(shape, k), subtract(j, k)));
    return multiply(power(line.last, shape), lines);
  }
  return byEquality(j, 0, domains, {
    equal: () => power(line.extinct, i),
    unequal: () => overLines(1, (k) => choose(add(j, -1), add(k, -1))),
  });
}

/** The transient forms of the linear process. Either λ > 0, or there are no births at all. */
export function linearBirthDeath(rates: LinearRates, time: Expression, domains: Domains): TransientFamily {
  const { immigration, birth, death } = rates;
  const pureDeath = (i: Expression, j: Expression): Expression =>
    multiply(choose(i, j), decay(multiply(j, death), time), power(subtract(1, decay(death, time)), difference(i, j)));
  const pureBirth = (i: Expression, j: Expression): Expression =>
    multiply(
      ways(tidy(add(i, divide(immigration, birth))), difference(j, i)),
      decay(tidy(add(immigration, multiply(i, birth))), time),
      power(subtract(1, decay(birth, time)), difference(j, i)),
    );
  const family: TransientFamily = {
    method: METHODS.independentLines,
    expect({ kind, at: j }, i) {
      if (kind !== 'pmf') return undefined;
      if (isZero(birth)) return onlyIfAtMost(j, i, domains, () => pureDeath(i, j));
      if (isZero(death)) return onlyIfAtMost(i, j, domains, () => pureBirth(i, j));
      const shape = quotient(immigration, birth);
      return byEquality(birth, death, domains, {
        equal: () => mixed(criticalLine(birth, time), shape, [i, j], domains),
        unequal: () => mixed(driftingLine(rates, time), shape, [i, j], domains),
      });
    },
    // In α and β, which take the case λ = μ on themselves.
    parts({ at: j }, i) {
      const value = isZero(birth) || isZero(death) ? undefined : family.expect({ kind: 'pmf', at: j }, i);
      if (!value) return [];
      const [extinct, ratio] = (['extinct', 'ratio'] as const).map((name) =>
        byEquality(birth, death, domains, {
          equal: () => criticalLine(birth, time)[name],
          unequal: () => driftingLine(rates, time)[name],
        }),
      );
      const last = subtract(1, ratio);
      const line = { extinct, ratio, last, alone: multiply(subtract(1, extinct), last) };
      const written = mixed(line, quotient(immigration, birth), [i, j], domains);
      return [
        { name: 'alpha', value: extinct },
        { name: 'beta', value: ratio },
        { value, written },
      ];
    },
  };
  return family;
}

/** With no immigration and μ > 0, the time until `lines` lines have died out. `survival` is the sf of one line. */
export function extinctionTime(
  rates: LinearRates,
  lines: Expression,
  time: Expression,
  domains: Domains,
): Record<'cdf' | 'sf' | 'pdf' | 'survival', Expression> {
  const alive = decay(rates.death, time);
  const of = (build: (line: GeometricParameters) => Expression): Expression =>
    isZero(rates.birth)
      ? build({ extinct: subtract(1, alive), ratio: ZERO, last: ONE, alone: alive })
      : byEquality(rates.birth, rates.death, domains, {
          equal: () => build(criticalLine(rates.birth, time)),
          unequal: () => build(driftingLine(rates, time)),
        });
  const survival = of(({ alone, last }) => collected(alone, power(last, -1)));
  return {
    survival,
    cdf: of(({ extinct }) => power(extinct, lines)),
    sf: asInteger(lines) === 1 ? survival : of(({ extinct }) => subtract(1, power(extinct, lines))),
    pdf: of(({ extinct, alone }) => collected(lines, rates.death, alone, power(extinct, subtract(lines, 1)))),
  };
}
