// The derivation of an answer. Its last equation has the answer itself, and all are checked before any is shown.
import { withBudget } from '../../exact/budget';
import { hasCode, unlessUnsupported, unsupported } from '../../exact/errors';
import { ONE, symbol, toExpression, ZERO } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { isName } from '../../symbolic/algebra/present';
import { METHODS } from '../../symbolic/forms/method-names';
import { rewardRate } from '../chains/reward';
import type { RuleModel } from '../chains/rules/model';
import type { StateSpace } from '../chains/state-space';
import { evaluate } from '../evaluation/evaluate';
import { checkBudget } from '../evaluation/inner-query';
import { variables } from '../evaluation/registry';
import { subjectName } from '../evaluation/subject';
import type { Query } from '../model/query';
import { type Question, spaceOf } from '../model/question';
import { readQuestion } from '../model/read-question';
import type { DerivedStep, Equality } from '../output/derivation';
import { memoize } from '../quantity/memoize';
import { Infinite } from '../quantity/quantity';
import { distinctConditions } from '../quantity/truth';
import { basesIn, type Value, type Values } from '../quantity/value';
import { statistics } from '../variables/statistics/statistics';
import { asRules } from './as-rules';
import { checkEquations } from './check';
import { generalQueueLaw, generalQueueOf } from './general-service';
import { cycleLaw, maximumLaw } from './from-passages';
import { AnswerMethods } from './methods';
import { matrixGeometricChances } from './matrix-geometric';
import { measuresFrom } from './measures';
import { withInversion } from './inversion';
import { linearMomentsLaw } from './linear-moments';
import { type Derive, operationOf } from './operations';
import { writtenPassage } from './passage';
import { lawFromChances } from './state-chances';
import { statisticsFrom, type WrittenLaw } from './statistic';
import { steadyState } from './steady-state';
import { chancesAtTime, totalAtTimeLaw } from './transient';
import { waitLaw } from './wait';
import { DerivationWriter, type FiniteValue, say, stating } from './writer';

/** The work after which a derivation is given up: some seconds. */
const PATIENCE = 1e10;
const MOST_RESULTS = 50;

const UNDERIVED_KEYS = ['phase', 'given'] as const;

function steadyLaw(writer: DerivationWriter, space: StateSpace): WrittenLaw {
  const of = writer.question.of && rewardRate(writer.question.of);
  const byLevels = (rules: RuleModel, value = symbol(rules.variables[0].name)): WrittenLaw =>
    lawFromChances(matrixGeometricChances(writer, rules), space, value);
  if (space.unboundedRules) return byLevels(space.unboundedRules, of);
  const balanced = (): WrittenLaw => lawFromChances(steadyState(writer, space), space, of);
  const rules = !of && space.capacity === Infinity && space.birthDeath?.catastrophe && asRules(space, '');
  return rules ? (unlessUnsupported(balanced) ?? byLevels(rules)) : balanced();
}

function writtenLawOf(writer: DerivationWriter): WrittenLaw | undefined {
  const { question } = writer;
  const { query, chain, of, target } = question;
  if (chain.kind === 'environment') return undefined;
  const queue = generalQueueOf(question);
  const inSteadyState = queue && generalQueueLaw(writer, queue);
  if (inSteadyState ?? chain.kind === 'general-service') return inSteadyState;
  const space = spaceOf(question);
  if (space.unboundedRules && question.times.length > 0) return undefined;
  switch (query.variable) {
    case 'passage':
    case 'return':
    case 'busy-period':
      return writtenPassage(writer);
    case 'reward':
    case 'events':
      return target ? writtenPassage(writer) : totalAtTimeLaw(writer);
    case 'cycle':
      return cycleLaw(writer);
    case 'maximum':
      return maximumLaw(writer);
    case 'stationary':
      return linearMomentsLaw(writer) ?? steadyLaw(writer, space);
    case 'state':
      return linearMomentsLaw(writer) ?? lawFromChances(chancesAtTime(writer), space, of?.state);
    case 'wait':
      // The mean over all who join comes from Little's law.
      if (
        query.customer === 'any' &&
        query.statistic === 'mean' &&
        !question.ahead &&
        writer.methods.took(METHODS.flowBalance)
      )
        return { moment: () => measuresFrom(writer)('Wq') };
      return waitLaw(writer, { customer: query.customer ?? 'patient', isResponse: false });
    case 'response':
      return waitLaw(writer, { customer: 'served', isResponse: true });
    default:
      return undefined;
  }
}

/** One number of the answer. `key` is its field, or its point. */
interface Asked {
  readonly key: string | Expression;
  readonly value: FiniteValue;
}

function numbersIn(values: Values, { query, points, times }: Question): Asked[] {
  const finite = (key: Asked['key'], value: Value | string | undefined): Asked => {
    if (typeof value === 'object' && value.kind !== 'infinite' && value.kind !== 'error') return { key, value };
    throw unsupported('it needs an answer that is a finite number');
  };
  if (values.kind === 'scalar') return [finite(query.field ?? points.at(0) ?? ONE, values.value)];
  if (values.kind === 'record')
    return Object.entries(values.fields).map(([name, field]) =>
      finite(name, field.kind === 'scalar' ? field.value : undefined),
    );
  if (values.kind !== 'table' || times.length > 1 || values.rows.length > MOST_RESULTS)
    throw unsupported(`it is written for one time, and at most ${MOST_RESULTS} values`);
  return values.rows.map((row, place) => finite(points.at(place) ?? toExpression(place), row.at(-1)));
}

/** Gives each number of the answer in terms of the unknowns. */
function subjectFrom(writer: DerivationWriter): (key: Asked['key']) => Expression {
  const { query } = writer.question;
  if (query.property === 'measures') {
    const measure = measuresFrom(writer);
    return (key) => measure(typeof key === 'string' ? key : '');
  }
  const law = writtenLawOf(writer);
  if (!law) throw unsupported(`none is written for ${subjectName(query)} in this model`);
  const isTime = query.variable && variables.get(query.variable)?.support === 'time';
  const statisticAt = statisticsFrom(writer, isTime ? withInversion(writer, law) : law);
  return (key) =>
    statisticAt(query.statistic ?? (key === 'mean' ? key : 'variance'), typeof key === 'string' ? ZERO : key);
}

function inWords({ variable, statistic, of, field }: Query): string {
  if (!variable || !statistic) return field ?? (variable ? 'the mean and the variance' : 'the measures');
  const noun =
    of !== undefined && (variable === 'stationary' || variable === 'state')
      ? 'expression'
      : variables.get(variable)?.noun;
  return `the ${statistics[statistic].noun ?? statistic.replace('-', ' ')} of the ${noun}`;
}

/** Writes the steps up to the result, and gives the left side of each number. */
function leftSides(writer: DerivationWriter, numbers: readonly Asked[], isTable: boolean): Expression[] {
  const { query } = writer.question;
  const subject = subjectFrom(writer);
  const definitions: Equality[] = [];
  const letter = memoize(() => writer.letter(query.statistic === 'variance' ? 'V' : 'x'));
  const sides = numbers.map(({ key: each }, place) => {
    const [inUnknowns, field] = [subject(each), typeof each === 'string' ? each.replace('-', '') : undefined];
    if (!field && isName(inUnknowns)) return inUnknowns;
    const name = field
      ? writer.letter(field.replace(/q$/, '_q'))
      : numbers.length > 1
        ? `${letter()}_${place + 1}`
        : letter();
    definitions.push(writer.define(name, inUnknowns));
    return symbol(name);
  });
  if (definitions.length > 0)
    writer.write(say`From these we get ${inWords(query)}${isTable ? ', row by row' : ''}.`, definitions);
  return sides;
}

/** The checked derivation, with the numbers of the answer and their left sides. */
function written(
  values: Values,
  question: Question,
): { writer: DerivationWriter; numbers: Asked[]; sides: Expression[] } {
  const { query } = question;
  const key = UNDERIVED_KEYS.find((name) => query[name] !== undefined);
  if (key) throw unsupported(`none is written for a query with ${key}`);
  if (query.property !== undefined && query.property !== 'measures')
    throw unsupported(`none is written for ${query.property}`);
  const [numbers, operation] = [numbersIn(values, question), operationOf(question)];
  const writer = new DerivationWriter(
    question,
    distinctConditions(numbers.flatMap(({ value }) => value.conditions)),
    new AnswerMethods(basesIn(values).map(({ step }) => step)),
  );
  if (operation && values.kind !== 'scalar') throw unsupported('for this query it is written for one value at a time');
  for (const { value } of numbers) if (value.kind === 'formula') writer.accept(value);
  const last = operation?.(writer, numbers[0].value, derive);
  const sides = last ? [last.left] : leftSides(writer, numbers, values.kind === 'table');
  writer.write(
    last?.words ?? [writer.methods.resultWords()],
    numbers.map(({ value }, place) => stating(sides[place], value)),
  );
  checkEquations(writer);
  return { writer, numbers, sides };
}

const derive: Derive = (query) => {
  const question = readQuestion(query, true);
  const { writer, numbers, sides } = written(evaluate(question), question);
  return { writer, value: numbers[0].value, left: sides[0] };
};

/** The checked derivation of an answer, or why there is none. Throws an internal error when a check fails. */
export function derivationOf(values: Values, question: Question): { steps?: DerivedStep[]; refusal?: string } {
  try {
    return withBudget({ work: PATIENCE }, () => ({ steps: written(values, question).writer.steps }));
  } catch (error) {
    if (!(error instanceof Infinite) && !hasCode(error, 'limit', 'unsupported', 'undefined', 'invalid-input'))
      throw error;
    checkBudget();
    return { refusal: error.message };
  }
}
