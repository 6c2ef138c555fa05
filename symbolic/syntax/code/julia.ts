import { calling, functions, relations } from '../notations/templates';
import { blocks, indent, type Language, lines, ternary } from './language';

const helpers = {
  series: `# Adds terms until ten in a row no longer change the sum. The first ones may underflow.
function series(term, first, late)
    total, quiet = 0.0, 0
    for count in 0.0:1e6
        previous, total = total, total + term(first + count)
        quiet = total == previous ? quiet + 1 : 0
        if quiet >= (total == 0 ? 1000 + late : 10) || !isfinite(total)
            return total
        end
    end
    return NaN
end`,
  log_power: 'log_power(base, exponent) = exponent == 0 ? 0.0 : exponent*log(base)',
  rising: `rising(first, count) =
    first > 0 ? exp(loggamma(first + count) - loggamma(first)) : prod(Float64[first + k for k in 0:(count - 1)])`,
  choose: 'choose(total, chosen) = chosen < 0 ? 0.0 : prod(Float64[(total - k + 1)/k for k in 1:chosen])',
  lower_gamma: 'lower_gamma(shape, limit) = gamma_inc(float(shape), float(limit))[1]*gamma(float(shape))',
  kummer: `kummer(a, b, x) =
    x < 0 ? exp(x)*kummer(b - a, b, -x) : series(n -> prod(Float64[(a + k - 1)/(b + k - 1)*x/k for k in 1:n]), 0, 0)`,
  polynomial_roots: `# The eigenvalues of the companion matrix. The coefficients come highest degree first.
function polynomial_roots(coefficients)
    companion = diagm(-1 => ones(length(coefficients) - 2))
    companion[1, :] = -coefficients[2:end]/coefficients[1]
    return complex.(eigvals(companion))
end`,
};

const terms = (body: string, variable: string, from: string, to: string): string =>
  `Float64[${body} for ${variable} in float(${from}):float(${to})]`;

const PACKAGES = [
  ['LinearAlgebra', /\beigvals\(/],
  ['QuadGK', /\bquadgk\(/],
  ['SpecialFunctions', /\b(?:besselix?|(?:log|logabs)?gamma)\(/],
] as const;

export const julia: Language = {
  keywords: `abstract baremodule begin break catch const continue do else elseif end export false finally for function
    global if import in isa let local macro module mutable primitive quote return struct true try type using where while`,
  indexed: (name, index) => `${name}[Int(${index}) + 1]`,
  pi: 'pi',
  infinity: 'Inf',
  power: '^',
  functions: functions({
    factorial: (operand) => `gamma(${operand} + 1.0)`,
    binomial: 'choose',
    lowergamma: 'lower_gamma',
  }),
  logGamma: (operand) => `logabsgamma(${operand})[1]`,
  logPower: calling('log_power'),
  scaledBessel: calling('besselix'),
  iterated: {
    sum: (...parts) => `sum(${terms(...parts)})`,
    product: (...parts) => `prod(${terms(...parts)})`,
    integral: (body, variable, from, to) => `quadgk(${variable} -> ${body}, ${from}, ${to}, rtol=1e-11)[1]`,
  },
  series: (body, variable, from, late) => `series(${variable} -> ${body}, ${from}, ${late})`,
  hasComplexNumbers: true,
  rootSum: (body, variable, _, coefficients) =>
    `real(sum(${variable} -> ${body}, polynomial_roots(Float64[${coefficients.join(', ')}])))`,
  relations: relations('==', '!='),
  cases: ternary,
  matrix: (rows) => `Float64[${rows.map((row) => row.map((entry) => `(${entry})`).join(' ')).join('; ')}]`,
  helpers,
  program({ name, comments, parameters, locals, result, helpers: called }) {
    const body = lines(
      parameters.map((parameter) => `${parameter} = float(${parameter})`),
      locals.map((local) => `${local.name} = ${local.value}`),
      `return ${result}`,
    );
    const main = lines(`function ${name}(${parameters.join(', ')})`, indent(body, 4), 'end');
    const packages = PACKAGES.filter(([, call]) => call.test(blocks(called, main))).map(([title]) => `using ${title}`);
    return blocks(lines(packages), called, lines(...comments.map((comment) => `# ${comment}`), main));
  },
};
