// The formulas of the number in the system at a time: a family's closed form, or else a sum of exponentials.
import { unsupported } from '../../../exact/errors';
import { add, asInteger, isZero, multiply, ONE, toExpression } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { rationalValue } from '../../../symbolic/algebra/rational-value';
import { contains } from '../../../symbolic/algebra/traverse';
import { isMoment, valueAt, type Measure } from '../../../symbolic/forms/family';
import { linearVariance } from '../../../symbolic/forms/linear-moments';
import type { Question } from '../../model/question';
import { isExtremum } from '../../model/rates/pieces';
import { hasState } from '../../model/rates/signs';
import { highestState } from '../../model/read-question';
import type { Found, Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { closedForm, deferred, memoize } from '../routes';
import { familyLaw, formOf } from './families';
import { finiteLaw } from './finite-chain';
import { chainFrom, sourcesOf, type Law, type MarkovChain, type Source } from './law';
import { recognise, type Recognised } from './recognise';
import { countVariable, varianceBy } from './variable';

/** The capacities for which partial fractions write M/M/1/H in radicals, and more shortly than its modes do. */
const ROOMS_IN_RADICALS = [0, 1, 3, 5];

/** Up to this capacity, partial fractions give what a family with catastrophes has only as an integral. */
const LARGEST_WITHOUT_INTEGRAL = 24;

/** The most terms, and the highest order, of a closed form that also serves for numbers. */
const MOST_NUMERIC_TERMS = 20_000;
const MOST_NUMERIC_ORDER = 20;

/** A larger table is cheaper by one sweep of the transient engine. */
const MOST_NUMERIC_CELLS = 200;

interface Analysis {
  readonly chain: MarkovChain;
  readonly sources: readonly Source[];
  readonly recognised: Recognised | undefined;
}

function analyse(question: Question): Analysis | undefined {
  const sources = sourcesOf(question.from);
  const chain = sources && chainFrom(question, sources);
  if (!chain) return undefined;
  return { chain, sources, recognised: chain.kind === 'generator' || question.phase ? undefined : recognise(chain) };
}

function prefersExponentials({ chain, sources, recognised }: Analysis, measure: Measure): boolean {
  const last = highestState(chain);
  if (typeof last !== 'number') return false;
  if (recognised?.kind === 'finite-room') {
    const states = [measure.at, ...sources.map(({ state }) => state)];
    if (last > 1 && states.some((state) => asInteger(state) === undefined)) return false;
    const isPlain = isZero(recognised.catastrophe);
    return (ROOMS_IN_RADICALS.includes(last) && isPlain) || (last <= 3 && (isMoment(measure) || !isPlain));
  }
  const hasIntegral = recognised && !isZero(recognised.catastrophe) && !isMoment(measure);
  return last <= 1 || (Boolean(hasIntegral) && last <= LARGEST_WITHOUT_INTEGRAL && asInteger(measure.at) !== undefined);
}

function formulaOf(
  analysis: Analysis,
  time: Expression,
  question: Question,
  measure: Measure,
): Found<Expression> | undefined {
  const { chain, sources, recognised } = analysis;
  const form = formOf(question);
  if (form && recognised?.kind !== 'single-server') {
    throw unsupported(`the form ${form} exists only for M/M/1, and this model has other rates; leave out form`);
  }
  if (isZero(time) && !question.phase) {
    const value = add(...sources.map(({ state, probability }) => multiply(probability, valueAt(measure, state))));
    return { value, method: 'the initial state' };
  }
  const last = highestState(chain);
  if (!isMoment(measure) && typeof last === 'number' && (asInteger(measure.at) ?? 0) > last && !question.phase) {
    return { value: toExpression(measure.kind === 'cdf' ? 1 : 0), method: 'a state that is out of reach' };
  }
  const closed =
    recognised && !prefersExponentials(analysis, measure)
      ? familyLaw(recognised, sources, time, question)(measure)
      : undefined;
  return closed ?? finiteLaw(chain, sources, time, question)?.(measure);
}

function varianceOf(analysis: Analysis, time: Expression, question: Question): Found<Expression> | undefined {
  const { recognised, sources } = analysis;
  if (recognised?.kind !== 'linear' || !isZero(recognised.catastrophe) || sources.length > 1) {
    return varianceBy((measure) => formulaOf(analysis, time, question, measure));
  }
  const value = linearVariance(recognised.rates, sources[0].state, time, question.symbols);
  return { value, method: 'the moment equations of linear rates', conditions: recognised.conditions };
}

/** Whether the formula is a short sum of elementary terms, which costs the same at any time. */
function isElementary(analysis: Analysis, measure: Measure): boolean {
  const { recognised, sources } = analysis;
  if (recognised?.kind !== 'linear' || prefersExponentials(analysis, measure)) return false;
  const at = asInteger(measure.at) ?? Infinity;
  if (isMoment(measure)) return at <= MOST_NUMERIC_ORDER && sources.length * at * at <= MOST_NUMERIC_TERMS;
  const terms = sources.reduce((total, { state }) => total + Math.min(asInteger(state) ?? Infinity, at) + 1, 0);
  return isZero(recognised.catastrophe) && terms * (at + 1) <= MOST_NUMERIC_TERMS;
}

export function stateLaw(question: Question, time: Expression): Law {
  const analysis = analyse(question);
  return (measure) => analysis && formulaOf(analysis, time, question, measure);
}

/** The exact value is not searched for by cancelling, which would multiply out high powers of sums. */
function inNumbers({ value, method, conditions }: Found<Expression>): Quantity {
  const { exact, enclosure } = closedForm(value, method, conditions);
  return { exact: (digits) => rationalValue(value, digits) && exact?.(digits), enclosure };
}

/** A quick test, which spares most numeric queries the analysis: linear rates have no min or max, and no constant death rate but 0. */
function mayBeLinear({ chain, query, times, points }: Question): boolean {
  if (chain.kind !== 'birth-death' || query.form || times.length * Math.max(points.length, 1) > MOST_NUMERIC_CELLS)
    return false;
  const [birth, death] = [chain.birth, chain.death].map((rate) =>
    rate.kind === 'table' ? undefined : rate.expression,
  );
  if (!birth || !death || !(isZero(death) || hasState(death))) return false;
  return ![birth, death].some((rate) => contains(rate, isExtremum));
}

/** The formula routes of `state` at each time. For linear rates they give exact values and enclosures too. */
export function transientFormulas(question: Question): (time: Expression) => RandomVariable {
  formOf(question);
  const analysis = memoize(() => analyse(question));
  const servesNumbers = mayBeLinear(question);
  const quantityOf = (like: Measure, compute: (known: Analysis) => Found<Expression> | undefined): Quantity => {
    const formula = memoize(() => {
      const known = analysis();
      return known && compute(known);
    });
    if (!servesNumbers) return { formula };
    const numeric = deferred(() => {
      const known = analysis();
      const found = known && isElementary(known, like) ? formula() : undefined;
      return found && inNumbers(found);
    });
    return { ...numeric, formula };
  };
  return (time) =>
    countVariable(
      (measure) => quantityOf(measure, (known) => formulaOf(known, time, question, measure)),
      quantityOf({ kind: 'moment', at: ONE }, (known) => varianceOf(known, time, question)),
    );
}
