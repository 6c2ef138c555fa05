import { calling, functions, listOfRows, relations } from '../notations/templates';
import { indent, type Language, lines, pairwise } from './language';

const over = (body: string, variable: string, from: string, to: string): string =>
  `${body} for ${variable} in np.arange(${from}, ${to} + 1.0)`;

const SERIES = `def series(term, first, late):
    """Adds terms until ten in a row no longer change the sum. The first ones may underflow."""
    total, quiet = 0.0, 0
    for count in range(1000000):
        previous, total = total, total + term(np.float64(first + count))
        quiet = quiet + 1 if total == previous else 0
        if quiet >= (10 if total else 1000 + late) or not np.isfinite(total):
            return total
    return np.nan`;

/** A value of several lines needs brackets. */
function enclose(value: string, isCall = false): string {
  if (value.includes('\n')) return `(\n${indent(value.replace(/^ +/gm, ''), 4)}\n)`;
  return isCall ? `(${value})` : value;
}

export const python: Language = {
  keywords: `False None True and as assert async await break class continue def del elif else except finally float for from
    global if import in is lambda map nonlocal not or pass raise return try while with yield`,
  indexed: (name, index) => (/^\d+$/.test(index) ? `${name}[${index}]` : `${name}[int(${index})]`),
  pi: 'np.pi',
  infinity: 'np.inf',
  power: '**',
  functions: functions(
    {
      min: pairwise('np.minimum'),
      max: pairwise('np.maximum'),
      factorial: (operand) => `special.gamma(${operand} + 1)`,
      binomial: 'special.binom',
      rising: 'special.poch',
      besseli: 'special.iv',
      lowergamma: 'lower_gamma',
      kummer: 'special.hyp1f1',
    },
    'np.',
  ),
  logGamma: (operand) => `special.gammaln(${operand})`,
  logPower: (base, exponent) => `special.xlogy(${exponent}, ${base})`,
  scaledBessel: calling('special.ive'),
  iterated: {
    sum: (...parts) => `sum(${over(...parts)})`,
    product: (...parts) => `np.prod([${over(...parts)}])`,
    integral: (body, variable, from, to) =>
      `integrate.quad(lambda ${variable}: ${body}, ${from}, ${to}, epsabs=0, epsrel=1e-11, limit=500)[0]`,
  },
  series: (body, variable, from, late) => `series(lambda ${variable}: ${body}, ${from}, ${late})`,
  hasComplexNumbers: true,
  rootSum: (body, variable, _, coefficients) =>
    `np.real(sum(${body} for ${variable} in np.roots([${coefficients.join(', ')}]) + 0j))`,
  relations: relations('==', '!='),
  cases: (branches, otherwise) =>
    `(${branches.map(({ value, condition }) => `${value} if ${condition} else `).join('')}${otherwise})`,
  matrix: (rows) => `np.array(${listOfRows(rows)})`,
  helpers: {
    series: SERIES,
    lower_gamma: 'def lower_gamma(shape, limit):\n    return special.gammainc(shape, limit)*special.gamma(shape)',
  },
  program({ name, comments, parameters, numbers, locals, result, helpers, isElementwise }) {
    const isVectorized = !isElementwise && numbers.length === parameters.length && !result.startsWith('np.array');
    const body = lines(
      comments.length > 0 && `"""${comments.join('\n')}${comments.length > 1 ? '\n' : ''}"""`,
      parameters.map((parameter) => `${parameter} = np.float64(${parameter})`),
      locals.map((local) => `${local.name} = ${enclose(local.value)}`),
      // np.vectorize takes the type of all results from the first, which may be the integer 0.
      `return ${isVectorized ? `float${enclose(result, true)}` : enclose(result)}`,
    );
    const main = lines(isVectorized && '@np.vectorize', `def ${name}(${parameters.join(', ')}):`, indent(body, 4));
    const source = [...helpers, main].join('\n\n\n');
    const modules = ['integrate', 'special'].filter((module) => new RegExp(`\\b${module}\\.[a-z]\\w+\\(`).test(source));
    return lines('import numpy as np', modules.length > 0 && `from scipy import ${modules.join(', ')}`, '', '', source);
  },
};
