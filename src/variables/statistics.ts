// Every statistic, derived in one place from the primitives of a random variable.
import { sumOf } from '../../exact/arithmetic/field';
import { Rational } from '../../exact/arithmetic/rational';
import { pastLimit, unsupported } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { asInteger, call, condition, ONE, toExpression } from '../../symbolic/algebra/build';
import type { Domains, Expression } from '../../symbolic/algebra/expression';
import { freeSymbols } from '../../symbolic/algebra/traverse';
import type { StatisticName } from '../model/query';
import { isInteger } from '../model/rates/branches';
import { truthOf } from '../model/truth';
import { countQuantile } from './count-quantile';
import { convertMoments, momentOf, standardizedMoment, varianceOf } from './moments';
import type { Quantity } from './quantity';
import type { RandomVariable, Variable } from './random-variable';
import { memoize } from './memoize';
import { complement, closedForm, combine, deferred, firstOf } from './routes';
import { timeQuantile } from './time-quantile';

type Support = Variable['support'];

export interface Statistic {
  /** One line for the help. */
  readonly summary: string;
  /** What `at` stands for; absent when the statistic takes none. */
  readonly argument?: string;
  readonly only?: Support;
  /** Absent for a statistic that is a table. */
  of?(variable: RandomVariable, at: Expression, support: Support): Quantity | undefined;
}

function summedPmf(pmf: (at: Expression) => Quantity, at: Expression): Quantity {
  const last = asInteger(at);
  if (last !== undefined) {
    return deferred(() =>
      combine(
        Array.from({ length: last + 1 }, (_, state) => pmf(toExpression(state))),
        sumOf,
      ),
    );
  }
  return {};
}

/** Fills in the primitives that follow from the others. */
export function complete(variable: RandomVariable, support: Support): RandomVariable {
  const { moments, factorialMoments, pmf } = variable;
  const summed = support === 'count' && pmf ? (at: Expression): Quantity => summedPmf(pmf, at) : undefined;
  const cdf =
    variable.cdf ?? (variable.sf ? (at: Expression): Quantity => complement(variable.sf?.(at) ?? {}) : summed);
  return {
    ...variable,
    moments: moments
      ? memoize(moments)
      : factorialMoments && ((order) => convertMoments(factorialMoments(order), 'raw')),
    factorialMoments: factorialMoments ?? (moments && ((order) => convertMoments(moments(order), 'factorial'))),
    cdf,
    sf: variable.sf ?? (cdf && ((at) => complement(cdf(at)))),
  };
}

/** The cdf, sf or pdf anywhere on the line: no variable is negative, and a count's cdf is a staircase. */
function onLine(name: 'cdf' | 'sf' | 'pdf'): Statistic['of'] {
  return (variable, at, support) => {
    if (truthOf(condition(at, '<', 0))) return closedForm(name === 'sf' ? 1 : 0, 'definition');
    if (support === 'time') return variable[name]?.(at);
    // The symbols of a count's point are whole numbers.
    const symbols: Domains = new Map([...freeSymbols(at)].map((each) => [each, 'whole']));
    const state = isInteger(at, symbols) ? at : call('floor', at);
    if (symbols.size === 0 && state.kind !== 'number')
      throw unsupported(`the ${name} of a count needs a rational point`);
    return variable[name]?.(state);
  };
}

export const statistics: Readonly<Record<StatisticName, Statistic>> = {
  mean: { summary: 'E[X]', of: (variable) => momentOf(variable, ONE, 'raw') },
  variance: { summary: 'Var X', of: varianceOf },
  skewness: { summary: 'the third standardized moment', of: (variable) => standardizedMoment(variable, 3) },
  kurtosis: {
    summary: 'the fourth standardized moment (not the excess)',
    of: (variable) => standardizedMoment(variable, 4),
  },
  moment: { summary: 'E[X^order]', argument: 'order', of: (variable, order) => momentOf(variable, order, 'raw') },
  cdf: { summary: 'P(X ≤ at)', argument: 'at', of: onLine('cdf') },
  sf: { summary: 'P(X > at)', argument: 'at', of: onLine('sf') },
  quantile: {
    summary: 'the least x with P(X ≤ x) ≥ level',
    argument: 'level',
    of: (variable, level, support) =>
      firstOf(variable.quantile?.(level), (support === 'count' ? countQuantile : timeQuantile)(variable, level)),
  },
  pdf: { summary: 'the density', argument: 'at', only: 'time', of: onLine('pdf') },
  laplace: { summary: 'E[exp(−sX)]', argument: 's', only: 'time', of: (variable, at) => variable.laplace?.(at) },
  probability: {
    summary: 'the chance that it ends at all, or before avoid',
    only: 'time',
    of: (variable) => variable.probability?.(),
  },
  exponentials: { summary: 'the density as rates and weights', only: 'time' },
  pmf: { summary: 'P(X = state)', argument: 'state', only: 'count', of: (variable, at) => variable.pmf?.(at) },
  'factorial-moment': {
    summary: 'E[X(X − 1)…(X − order + 1)]',
    argument: 'order',
    only: 'count',
    of: (variable, order) => momentOf(variable, order, 'factorial'),
  },
  distribution: { summary: 'the whole pmf, to 10^−digits absolute', only: 'count' },
  'generating-function': {
    summary: 'E[z^X]',
    argument: 'z',
    only: 'count',
    of: (variable, at) => variable.generatingFunction?.(at),
  },
};

/** P(X = 0), P(X = 1), …: all of them, or all but a tail of mass at most 10^−digits. */
export function wholeDistribution(variable: RandomVariable, digits: number, hasSymbols: boolean): Quantity[] {
  if (variable.distribution && !hasSymbols) return variable.distribution(digits);
  let last = variable.highest?.() ?? Infinity;
  if (last >= limits.tableRows && !hasSymbols) {
    const level = toExpression(Rational.ONE.subtract(Rational.of(10).power(-digits)));
    last = countQuantile(variable, level).exact?.(limits.exactDigits)?.value.toNumber() ?? Infinity;
  }
  const { pmf } = variable;
  if (!pmf || last === Infinity)
    throw unsupported('there is no method for the whole distribution here; ask for the pmf at a state');
  if (last >= limits.tableRows) throw pastLimit(`the distribution has more than ${limits.tableRows} rows`);
  return Array.from({ length: last + 1 }, (_, state) => deferred(() => pmf(toExpression(state))));
}
