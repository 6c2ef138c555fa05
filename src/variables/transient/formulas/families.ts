// The formulas of a chain that belongs to a known family.
import { invalidInput, unsupported } from '../../../../exact/errors';
import { limits } from '../../../../exact/limits';
import { asInteger, call, condition, isZero, multiply, ONE, power, ZERO } from '../../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../../symbolic/algebra/expression';
import type { NamedPart } from '../../../../symbolic/algebra/named-parts';
import { freeSymbols, sumOver } from '../../../../symbolic/algebra/traverse';
import { exponentialOfC } from '../../../../symbolic/forms/c-matrix';
import { withCatastrophes } from '../../../../symbolic/forms/catastrophes';
import { ehrenfest } from '../../../../symbolic/forms/ehrenfest';
import { erlangService } from '../../../../symbolic/forms/erlang-service';
import { expectation, isMoment, type LinearStatistic, type TransientFamily } from '../../../../symbolic/forms/family';
import { finiteRoom } from '../../../../symbolic/forms/finite-room';
import { linearGeneratingFunction, urnGeneratingFunction } from '../../../../symbolic/forms/generating-functions';
import { infiniteServer } from '../../../../symbolic/forms/infinite-server';
import { linearBirthDeath } from '../../../../symbolic/forms/linear-birth-death';
import { linearMoment, linearMomentWithCatastrophes } from '../../../../symbolic/forms/linear-moments';
import { type Load, loadOf } from '../../../../symbolic/forms/load';
import { METHODS } from '../../../../symbolic/forms/method-names';
import { noServer } from '../../../../symbolic/forms/no-server';
import { singleServer, singleServerGeneratingFunction } from '../../../../symbolic/forms/single-server';
import { singleServerBessel } from '../../../../symbolic/forms/single-server-bessel';
import { singleServerSharma } from '../../../../symbolic/forms/single-server-sharma';
import { singleServerTakacs } from '../../../../symbolic/forms/single-server-takacs';
import { stoppedPoisson } from '../../../../symbolic/forms/stopped-poisson';
import { didYouMean } from '../../../../symbolic/syntax/suggest';
import type { Recognised } from '../../../chains/families';
import type { InitialDistribution } from '../../../chains/initial-distribution';
import type { StateSpace } from '../../../chains/state-space';
import { writtenChain } from '../../../chains/written-chain';
import type { Question } from '../../../model/question';
import {
  convergence,
  distinctPoles,
  hypothesis,
  type Hypothesis,
  positiveOrder,
  withinRoom,
} from '../../../quantity/hypothesis';
import { assuming, type Found } from '../../../quantity/quantity';
import { whenPositive } from '../../../rates/when-positive';
import { firstZero } from '../../../rates/values';
import { type LawFormulas, mixedOver } from './law';

type Linear = Recognised & { readonly kind: 'linear' };

/** With catastrophes and symbolic rates, each order adds a long case. Past this one a moment keeps its integral. */
const HIGHEST_WITHOUT_INTEGRAL = 4;

const DEFAULT_FORM = 'uniformization';

/** The other forms of M/M/1. */
const forms = new Map<string, (load: Load, time: Expression, domains: Domains) => TransientFamily>([
  ['bessel', singleServerBessel],
  ['takacs', singleServerTakacs],
  ['sharma', singleServerSharma],
]);

/** The name of the form that the query asks for, in lower case and without accents. */
export function formOf({ query: { form } }: Question): string | undefined {
  const name = form?.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const names = [DEFAULT_FORM, ...forms.keys()];
  if (name === undefined || names.includes(name)) return name;
  throw invalidInput(`there is no form "${form}"; the forms are ${names.join(', ')}${didYouMean(name, names)}`, 'form');
}

function linearFamily({ rates, urn, catastrophe }: Linear, time: Expression, domains: Domains): TransientFamily {
  const { immigration, birth, death } = rates;
  if (isZero(birth) && isZero(death) && !isZero(immigration)) return noServer(immigration, catastrophe, time, domains);
  const familyAt = (moment: Expression): TransientFamily => {
    if (urn) return ehrenfest(urn, moment, domains);
    if (!isZero(birth) || isZero(immigration)) return linearBirthDeath(rates, moment, domains);
    return infiniteServer({ arrival: immigration, service: death }, moment, domains);
  };
  return withCatastrophes(familyAt, catastrophe, time);
}

function familyOf(recognised: Recognised, time: Expression, question: Question): TransientFamily {
  const { symbols } = question;
  const { catastrophe } = recognised;
  if (recognised.kind === 'linear') return linearFamily(recognised, time, symbols);
  if (recognised.kind === 'erlang') return erlangService(recognised.rates, recognised.phases, time);
  if (recognised.kind === 'one-way') {
    return withCatastrophes((moment) => stoppedPoisson(recognised.walk, moment, symbols), catastrophe, time);
  }
  const load = loadOf(recognised.rates, symbols);
  if (recognised.kind === 'finite-room')
    return finiteRoom({ ...load, capacity: recognised.capacity, catastrophe }, time);
  const other = forms.get(formOf(question) ?? DEFAULT_FORM);
  if (!other) return singleServer(load, catastrophe, time, symbols);
  if (isZero(catastrophe)) return other(load, time, symbols);
  throw unsupported(`the form ${formOf(question)} does not exist with catastrophes; use ${DEFAULT_FORM}`);
}

function momentOfLinear(
  linear: Linear,
  measure: LinearStatistic,
  start: Expression,
  time: Expression,
  domains: Domains,
): Found<Expression> | undefined {
  const { rates, catastrophe } = linear;
  const method = METHODS.linearMoments;
  const order = asInteger(measure.at) ?? Infinity;
  const hasSymbols = freeSymbols(rates.birth, rates.death, catastrophe).size > 0;
  if (!isZero(catastrophe) && order <= (hasSymbols ? HIGHEST_WITHOUT_INTEGRAL : limits.order)) {
    const { expression, conditions } = linearMomentWithCatastrophes(
      { ...rates, catastrophe },
      measure.kind,
      order,
      start,
      time,
      domains,
    );
    return { value: expression, step: { method }, hypotheses: [distinctPoles(conditions)] };
  }
  const familyAt = (moment: Expression): TransientFamily => ({
    method,
    expect: (_, state) => linearMoment(rates, measure, state, moment, domains),
  });
  const family = withCatastrophes(familyAt, catastrophe, time);
  const value = family.expect(measure, start);
  return value && { value, step: { method: family.method } };
}

/** E[z^N] in closed form for linear rates, as a series for M/M/1, and otherwise over finitely many states. */
function generatingFunctionOf(
  recognised: Recognised,
  [start, time, z]: readonly Expression[],
  question: Question,
): Found<Expression> | undefined {
  const { symbols } = question;
  const renewed = (
    method: string,
    at: (state: Expression, moment: Expression) => Expression,
  ): Found<Expression> | undefined => {
    const familyAt = (moment: Expression): TransientFamily => ({ method, expect: (_, state) => at(state, moment) });
    const family = withCatastrophes(familyAt, recognised.catastrophe, time);
    const value = family.expect({ kind: 'generating-function', at: z }, start);
    return value && { value, step: { method: family.method } };
  };
  if (recognised.kind === 'linear') {
    const { rates, urn } = recognised;
    const found = renewed('the generating function of linear rates', (state, moment) =>
      urn
        ? urnGeneratingFunction(urn, [state, moment, z])
        : linearGeneratingFunction(rates, [state, moment, z], symbols),
    );
    return (
      found && assuming(urn || isZero(rates.birth) ? [] : [convergence(condition(call('abs', z), '<=', 1))], found)
    );
  }
  if (recognised.kind === 'single-server') {
    if ((formOf(question) ?? DEFAULT_FORM) !== DEFAULT_FORM)
      throw unsupported(`the generating function has only the form ${DEFAULT_FORM}`);
    const load = loadOf(recognised.rates, symbols);
    return renewed(METHODS.uniformizedQueue, (state, moment) =>
      singleServerGeneratingFunction(load, [state, moment, z]),
    );
  }
  if (recognised.kind === 'erlang') return undefined;
  const top = recognised.kind === 'finite-room' ? recognised.capacity : (recognised.walk.top ?? start);
  const family = familyOf(recognised, time, question);
  const value = sumOver('j', 0, top, (j) =>
    multiply(power(z, j), family.expect({ kind: 'pmf', at: j }, start) ?? ZERO),
  );
  return family.expect({ kind: 'pmf', at: top }, start) && { value, step: { method: family.method } };
}

const orderOf = (measure: LinearStatistic): Hypothesis[] =>
  isMoment(measure) && asInteger(measure.at) === undefined ? [positiveOrder(measure.at)] : [];

/** What the sums over levels need: a state in the room, and an order that is not 0. */
const rangeOf = (recognised: Recognised, measure: LinearStatistic): Hypothesis[] =>
  recognised.kind === 'finite-room' && !isMoment(measure)
    ? [withinRoom(measure.at, recognised.capacity)]
    : orderOf(measure);

export function familyLaw(
  recognised: Recognised,
  initial: InitialDistribution<Expression>,
  time: Expression,
  question: Question,
): LawFormulas {
  const fromCount = (measure: LinearStatistic, start: Expression): Found<Expression> | undefined => {
    if (measure.kind === 'generating-function')
      return generatingFunctionOf(recognised, [start, time, measure.at], question);
    if (recognised.kind === 'linear' && isMoment(measure)) {
      return momentOfLinear(recognised, measure, start, time, question.symbols);
    }
    const family = familyOf(recognised, time, question);
    const value = expectation(family, measure, start);
    const form = formOf(question);
    if (!value && form)
      throw unsupported(`the form ${form} does not exist for this moment; use ${DEFAULT_FORM} or bessel`);
    const load =
      recognised.kind === 'single-server' || recognised.kind === 'finite-room' ? recognised.rates : undefined;
    const parts = (): NamedPart[] => [
      ...(load ? [{ name: 'rho', value: loadOf(load, question.symbols).rho }] : []),
      ...(family.parts?.(measure, start) ?? []),
    ];
    return value && { value, step: { method: family.method, parts }, hypotheses: rangeOf(recognised, measure) };
  };
  return (measure) => {
    const mixed = mixedOver(initial, (start) => fromCount(measure, start));
    return mixed && assuming(recognised.hypotheses, mixed);
  };
}

/** The formulas of any birth-death chain whose capacity is a symbol, in the exponential of Liu and Fralix's matrix C. */
export function anyCapacityLaw(
  space: StateSpace,
  initial: InitialDistribution<Expression>,
  time: Expression,
  domains: Domains,
): LawFormulas | undefined {
  const written = typeof space.capacity === 'number' ? undefined : writtenChain(space);
  if (!written || firstZero(written.chain, 'death', 1, Infinity) !== undefined) return undefined;
  const falling = whenPositive(written.chain, 'death', [ONE, written.top], domains);
  if (!falling) return undefined;
  const family = exponentialOfC(written, time);
  return (measure) =>
    mixedOver(initial, (start) => {
      const value = family.expect(measure, start);
      const step = { method: family.method, parts: () => family.parts?.(measure, start) ?? [] };
      const hypotheses = [hypothesis('no death rate is 0', ...falling), ...orderOf(measure)];
      return value && { value, step, hypotheses };
    });
}
