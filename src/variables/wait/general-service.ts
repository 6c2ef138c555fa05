// M/G/1 in steady state, from the moments and the transform of its service time.
import { factorial } from '../../../exact/arithmetic/integer';
import { divideSeries, scalePolynomial } from '../../../exact/arithmetic/polynomial';
import { generalBusyPeriodSeries, lifoWaitSeries, workSeries } from '../../../exact/chains/general-service';
import { pastLimit, undefinedValue } from '../../../exact/errors';
import { limits } from '../../../exact/limits';
import {
  asInteger,
  call,
  cases,
  condition,
  divide,
  exp,
  isZero,
  multiply,
  negate,
  ONE,
  type Operand,
  power,
  subtract,
  symbol,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { expandAround } from '../../../symbolic/algebra/series';
import { tidy } from '../../../symbolic/algebra/tidy';
import { freshName, sumOver } from '../../../symbolic/algebra/traverse';
import { METHODS } from '../../../symbolic/forms/method-names';
import { print } from '../../../symbolic/syntax/print';
import type { SojournLaw } from '../../model/environment';
import type { GeneralQueue } from '../../model/general-service';
import { convergence, hypothesis, type Hypothesis, stability } from '../../quantity/hypothesis';
import type { Layer } from '../../quantity/layer';
import { linearCombination } from '../../quantity/linear';
import { Infinite, type Quantity } from '../../quantity/quantity';
import { algebraic, algebraicList, closedForm, complement, deferred, provided } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import { byDefinition, momentOf } from '../statistics/moments';
import type { RandomVariable } from '../statistics/random-variable';

const METHOD = METHODS.pollaczekKhinchine;
const FIXED_METHOD = "Erlang's formula for M/D/1";

const loadOf = ({ arrival, service }: GeneralQueue): Expression => multiply(arrival, service.moment(1));

/** The load is below 1, in terms of the service rate where that is simpler. */
function belowOne(queue: GeneralQueue): Hypothesis {
  const rate = tidy(divide(1, queue.service.moment(1)));
  return rate.kind === 'symbol' ? stability(queue.arrival, rate) : stability(tidy(loadOf(queue)), ONE);
}

function stable(queue: GeneralQueue, domains: Domains): Hypothesis[] {
  const load = loadOf(queue);
  if (truthOf(condition(load, '<', 1), domains) !== false) return [belowOne(queue)];
  throw undefinedValue(`there is no steady state: the load ${print(tidy(load))} is not below 1`);
}

type SeriesOf = <T>(layer: Layer<T>, arrival: T, service: T[], order: number) => T[];

/** The moments from a series that takes `extra` more moments of the service time than it gives. */
const momentsFrom =
  (
    { arrival, service }: GeneralQueue,
    method: string,
    hypotheses: readonly Hypothesis[],
    extra: number,
    seriesOf: SeriesOf,
  ) =>
  (order: number): Quantity[] =>
    algebraicList(order, method, (layer, { assume }) => {
      assume(...hypotheses);
      const given = Array.from({ length: order + extra + 1 }, (_, k) =>
        k === 0 ? layer.one : layer.lift(divide(service.moment(k), factorial(k))),
      );
      const series = seriesOf(layer, layer.lift(arrival), given, order);
      return Array.from({ length: order }, (_, k) =>
        layer.multiply(layer.fromInteger(factorial(k + 1)), series[k + 1] ?? layer.zero),
      );
    });

/** Erlang's formula for P(W ≤ t) when every service takes the same time. */
function fixedServiceCdf(queue: GeneralQueue, time: Expression): Expression {
  const [{ arrival }, length] = [queue, queue.service.moment(1)];
  const term = (j: Expression): Expression => {
    const rest = multiply(arrival, subtract(time, multiply(j, length)));
    return divide(multiply(exp(rest), power(negate(rest), j)), call('factorial', j));
  };
  const last = call('floor', divide(time, length));
  return multiply(subtract(1, loadOf(queue)), sumOver(freshName('j', time, arrival, length), 0, last, term));
}

export function generalWait(queue: GeneralQueue, isLifo: boolean, domains: Domains): RandomVariable {
  const { arrival, service } = queue;
  const hypotheses = stable(queue, domains);
  const idle = subtract(1, loadOf(queue));
  const formula = (value: Operand): Quantity =>
    provided(
      hypotheses,
      algebraic(METHOD, (layer) => layer.lift(toExpression(value))),
    );
  const cdf = (time: Expression): Quantity => {
    if (isZero(time)) return formula(idle);
    return service.isFixed && !isLifo ? closedForm(fixedServiceCdf(queue, time), FIXED_METHOD, hypotheses) : {};
  };
  const laplace = (at: Expression): Quantity => {
    if (isZero(at)) return formula(1);
    if (isLifo) return {};
    return formula(divide(multiply(idle, at), subtract(at, multiply(arrival, subtract(1, service.transform(at))))));
  };
  const fcfsSeries: SeriesOf = (layer, rate, given, order) =>
    scalePolynomial(layer, workSeries(layer, rate, given, order + 1), layer.lift(idle));
  return {
    existence: () => hypotheses,
    moments: momentsFrom(queue, METHOD, hypotheses, 1, isLifo ? lifoWaitSeries : fcfsSeries),
    laplace,
    cdf,
    sf: (time) => (isZero(time) ? formula(loadOf(queue)) : complement(cdf(time))),
  };
}

/** The distribution function of the FCFS response time when every service takes the same time, which only shifts the wait. */
export function fixedServiceResponse(queue: GeneralQueue, isLifo: boolean, domains: Domains): RandomVariable {
  if (!queue.service.isFixed || isLifo) return {};
  const cdf = (time: Expression): Quantity => {
    const wait = subtract(time, queue.service.moment(1));
    const isEarly = truthOf(condition(wait, '<', 0), domains);
    const value = isEarly ? ZERO : fixedServiceCdf(queue, wait);
    const early = isEarly === undefined ? [{ condition: condition(wait, '<', 0), value: ZERO }] : [];
    return closedForm(cases(early, value), FIXED_METHOD, stable(queue, domains));
  };
  return { cdf, sf: (time) => complement(cdf(time)) };
}

export function generalBusyPeriod(queue: GeneralQueue, domains: Domains): RandomVariable {
  const method = METHODS.takacsEquation;
  const load = loadOf(queue);
  const isAtMostOne = hypothesis('the load is at most 1', condition(load, '<=', 1));
  const finite = momentsFrom(queue, method, [belowOne(queue)], 0, generalBusyPeriodSeries);
  return {
    probability: () => closedForm(1, method, [isAtMostOne]),
    moments(order) {
      if (truthOf(condition(load, '<', 1), domains) === false)
        throw new Infinite(`the load ${print(tidy(load))} is not below 1`, method);
      return finite(order);
    },
  };
}

/** A time with an independent service time added, by its moments and its transform. */
export function plusService(wait: RandomVariable, service: SojournLaw): RandomVariable {
  return {
    existence: wait.existence,
    mean: () =>
      linearCombination([
        [1, momentOf(wait, ONE, 'raw')],
        [service.moment(1), byDefinition(wait, 1)],
      ]),
    moments(order) {
      const moments = [byDefinition(wait, 1), ...(wait.moments?.(order) ?? [])];
      const weight = (k: number, j: number): Operand =>
        j === k ? 1 : multiply(call('binomial', k, j), service.moment(k - j));
      return Array.from({ length: order }, (_, index) =>
        deferred(() =>
          linearCombination(Array.from({ length: index + 2 }, (_, j) => [weight(index + 1, j), moments[j]])),
        ),
      );
    },
    laplace: (at) =>
      isZero(at) ? byDefinition(wait, 1) : linearCombination([[service.transform(at), wait.laplace?.(at)]]),
  };
}

/**
 * P(N = n), which is also the chance that a departure leaves n behind. With A(z) for the arrivals in one service, the
 * generating function is (1 − ρ)(1 − z) A(z)/(A(z) − z).
 */
function leftBehind(queue: GeneralQueue, state: number): Quantity {
  const { arrival, service } = queue;
  const idle = subtract(1, loadOf(queue));
  if (state === 0 || isZero(arrival)) return algebraic(METHOD, (layer) => layer.lift(state === 0 ? idle : ZERO));
  if (state > limits.order)
    throw pastLimit(`with general service, the state ${state} is past the limit of ${limits.order}`, 'at');
  const name = '#z#';
  const terms = expandAround(service.transform(multiply(arrival, subtract(1, symbol(name)))), name, ZERO, state);
  if (!terms) return {};
  return algebraic(METHOD, (layer) => {
    const arrivals = Array.from({ length: state + 1 }, (_, k) =>
      layer.lift(terms.find(({ exponent }) => exponent.toNumber() === k)?.coefficient ?? ZERO),
    );
    const divisor = arrivals.with(1, layer.subtract(arrivals[1], layer.one));
    const sums = divideSeries(layer, arrivals, divisor, state + 1);
    return layer.multiply(layer.lift(idle), layer.subtract(sums[state], sums[state - 1]));
  });
}

/** The number in the system, which is the number of arrivals during one FCFS response time. */
export function generalCount(queue: GeneralQueue, domains: Domains): RandomVariable {
  const { arrival } = queue;
  const hypotheses = stable(queue, domains);
  const response = plusService(generalWait(queue, false, domains), queue.service);
  const pmf = (at: Expression): Quantity => {
    const state = asInteger(at);
    return state === undefined
      ? {}
      : provided(
          hypotheses,
          deferred(() => leftBehind(queue, state)),
        );
  };
  return {
    existence: () => hypotheses,
    factorialMoments: (order) =>
      (response.moments?.(order) ?? []).map((moment, index) =>
        linearCombination([[power(arrival, index + 1), moment]]),
      ),
    pmf,
    generatingFunction: (at) =>
      isZero(at)
        ? pmf(ZERO)
        : provided(
            [convergence(condition(-1, '<=', at), condition(at, at.kind === 'number' ? '<=' : '<', 1))],
            response.laplace?.(multiply(arrival, subtract(1, at))) ?? {},
          ),
  };
}
