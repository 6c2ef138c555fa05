// Formulas with a slip of the kind that copying makes, each beside its correction.
import type { Query } from '../../src/model/query';

interface Slip {
  readonly name: string;
  readonly query: Query;
  /** `§` stands for the part that differs. */
  readonly formula: string;
  readonly wrong: string;
  readonly right: string;
  readonly verdict?: 'proved';
}

const state = (model: Query['model'], at: string | number, from = 0): Query => ({
  model,
  variable: 'state',
  from,
  time: 't',
  statistic: 'pmf',
  at,
});

const twoStates = (sojourn: string, arrivals = ['0', 'lambda']): Query['model'] => ({
  environment: {
    routing: [
      [0, 1],
      [1, 0],
    ],
    states: [
      { arrival: arrivals[0], service: 'mu', sojourn },
      { arrival: arrivals[1], service: 'nu', sojourn: 'exponential(beta)' },
    ],
  },
});

const bessel = (order: string) => `besseli(${order}, 2t*sqrt(lambda*mu))`;
const poisson = (n: string) => `exp(-(lambda + mu)*t)*t^(${n})/factorial(${n})`;
const ballot = (j: number) =>
  `sum(${poisson('m')}*sum((m + 1 - 2k)/(m + 1)*binomial(m + 1, k)*lambda^k*mu^(m - k), k, 0, floor((m - ${j})/2)), m, ${j}, inf)`;
const [slow, fast] = ['(lambda + mu - sqrt(lambda*mu))', '(lambda + mu + sqrt(lambda*mu))'];
const below = (n: string) => `sum(rho^i, i, 0, ${n} - 1)`;
const above = (n: string) => `sum(rho^i, i, ${n}, 2)`;

export const slips: Slip[] = [
  {
    name: 'the variance of a cycle, wrongly factored',
    query: { model: 'M/M/1/2', variable: 'cycle', statistic: 'variance' },
    formula: '§',
    wrong: `2/lambda*sum((${below('k')}^2 + ${above('k')}^2)/(lambda*rho^(k - 1)), k, 1, 2) + (1 + ${above('1')}^2)/lambda^2`,
    right: `1/lambda^2 + 2/lambda*sum(${above('k')}^2/(lambda*rho^(k - 1)), k, 2, 2) + ${above('1')}^2/lambda^2`,
  },
  {
    name: 'the arguments of the incomplete gamma function, swapped',
    query: { model: 'M/M/1+M', variable: 'busy-period', statistic: 'mean' },
    formula: '(lambda/sigma)^(1 - mu/sigma)*exp(lambda/sigma)*lowergamma(§)/lambda',
    wrong: 'lambda/sigma, mu/sigma',
    right: 'mu/sigma, lambda/sigma',
  },
  {
    name: 'a figure that belongs to another arrival rate',
    query: { model: 'M/M/1+M', set: { lambda: 0.2, mu: 0.3, sigma: 0.2 }, variable: 'busy-period', statistic: 'mean' },
    formula: 'sum(§^k/product(0.3 + 0.2j, j, 0, k), k, 0, inf)',
    wrong: '0.3',
    right: '0.2',
  },
  {
    name: 'a finite mean where the ratio of the rates is below 1 but tends to it',
    query: { model: { birth: 1, death: '1 + 1/(2n)' }, variable: 'busy-period', statistic: 'mean' },
    formula: '§',
    wrong: '2',
    right: 'inf',
    verdict: 'proved',
  },
  {
    name: 'a power of the load in the Bessel series',
    query: state('M/M/1', 'j'),
    formula: `exp(-(lambda + mu)*t)*(rho^(j/2)*${bessel('j')} + rho^(§/2)*${bessel('j + 1')} + (1 - rho)*rho^j*sum(rho^(-k/2)*${bessel('k')}, k, j + 2, inf))`,
    wrong: '(j + 1)',
    right: '(j - 1)',
  },
  {
    name: 'M/M/1/1 from the wrong start',
    query: state('M/M/1/1', 0),
    formula: '(mu + §*exp(-(lambda + mu)*t))/(lambda + mu)',
    wrong: '(-mu)',
    right: 'lambda',
    verdict: 'proved',
  },
  {
    name: 'a missing factor in M/M/1/2',
    query: state('M/M/1/2', 0),
    formula: `(mu^2 + §*(${fast}*exp(-${slow}*t) + ${slow}*exp(-${fast}*t))/2)/(lambda^2 + lambda*mu + mu^2)`,
    wrong: '1',
    right: 'lambda',
    verdict: 'proved',
  },
  {
    name: 'a misplaced bracket in M/M/1/2',
    query: state('M/M/1/2', 1),
    formula: `rho*(mu^2 + (lambda*sqrt(lambda*mu) - §)/2*exp(-${slow}*t) - (lambda*sqrt(lambda*mu) + §)/2*exp(-${fast}*t))/(lambda^2 + lambda*mu + mu^2)`,
    wrong: 'lambda*mu^2',
    right: 'mu^2',
    verdict: 'proved',
  },
  {
    name: 'the exponent at the critical load',
    query: state({ birth: 'lambda', death: 'lambda', capacity: 'H' }, 'j'),
    formula:
      '(1 - sum(exp(-2lambda*§)/(1 - cos(h*pi/(H + 1)))*sin(h*pi/(H + 1))*(sin(j*h*pi/(H + 1)) - sin((j + 1)*h*pi/(H + 1))), h, 1, H))/(H + 1)',
    wrong: '(1 - t)*cos(h*pi/(H + 1))',
    right: 't*(1 - cos(h*pi/(H + 1)))',
  },
  {
    name: 'the denominator of the trigonometric integral',
    query: state('M/M/1', 1),
    formula:
      'max(1 - rho, 0)*rho - 2rho/pi*integral(exp((2sqrt(lambda*mu)*cos(y) - lambda - mu)*t)*sin(y)*(sin(y) - sqrt(rho)*sin(2y))/(1 - 2sqrt(§)*cos(y) + rho), y, 0, pi)',
    wrong: 'lambda*mu/100',
    right: 'rho',
  },
  {
    name: 'an exponent in the uniformized series from state 1',
    query: state('M/M/1', 2, 1),
    formula: `sum(${poisson('2l + 1')}*binomial(2l + 1, l)*§*mu^l, l, 0, 1) + sum(${poisson('2l + 1')}*(binomial(2l + 1, l) - binomial(2l + 1, l - 2))*lambda^(l + 1)*mu^l, l, 2, inf) + rho^2*${ballot(4)}`,
    wrong: 'lambda^l*(lambda + mu)',
    right: 'lambda^(l + 1)',
  },
  {
    name: 'a coefficient of a moment of the Poisson law',
    query: { model: { birth: 'lambda', death: 0 }, variable: 'state', from: 0, time: 't', statistic: 'moment', at: 2 },
    formula: '2*((lambda*t)^2/2 + §*lambda*t) - lambda*t',
    wrong: '3/2',
    right: '1',
  },
  {
    name: 'the normalising constant of a wait',
    query: { model: 'M/M/1/3', variable: 'wait', statistic: 'cdf', at: 0 },
    formula: '1/(§ - rho^3)',
    wrong: 'sum(rho^r, r, 0, 3)/lambda',
    right: 'sum(rho^r, r, 0, 3)',
  },
  {
    name: 'a death rate in place of a probability, in a deviation',
    query: { model: 'M/M/1/1', property: 'deviation', from: 1, to: 1 },
    formula: '(mu/(lambda + mu))^2/(lambda*§)*lambda/(lambda + mu)*1',
    wrong: 'mu',
    right: '(mu/(lambda + mu))',
    verdict: 'proved',
  },
  {
    name: 'the states of an environment weighted by visits, not by time',
    query: { model: twoStates('exponential(alpha)'), set: { nu: 'mu' }, variable: 'stationary', statistic: 'mean' },
    formula: 'lambda/mu*§',
    wrong: '1/2',
    right: 'alpha/(alpha + beta)',
    verdict: 'proved',
  },
  {
    name: 'the rising factorials of two exponential states',
    query: {
      model: twoStates('exponential(alpha)'),
      variable: 'stationary',
      given: 0,
      statistic: 'factorial-moment',
      at: 'k',
    },
    formula: '(lambda/nu)^k*product((alpha/mu + j)/(alpha/mu + beta/nu + § + j), j, 0, k - 1)',
    wrong: '0',
    right: '1',
  },
  {
    name: 'a missing factorial for a gamma sojourn',
    query: {
      model: twoStates('gamma(2, alpha)'),
      variable: 'stationary',
      given: 1,
      statistic: 'factorial-moment',
      at: 'k',
    },
    formula:
      '§*(lambda/nu)^k*(1 + k*mu/alpha)^2*product((alpha/mu + j - 1)^2/((alpha/mu + j)^2*(beta/nu + j) - beta/nu*(alpha/mu)^2), j, 1, k)',
    wrong: '1',
    right: 'factorial(k)',
  },
];
