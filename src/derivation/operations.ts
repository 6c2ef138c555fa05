// An operation, or a quantile, is derived as the answer that it works on, and one step more.
import { hasCode, unsupported } from '../../exact/errors';
import { asInteger, call, condition, isZero, symbol, toExpression } from '../../symbolic/algebra/build';
import { differentiate } from '../../symbolic/algebra/derivative';
import type { Condition, Expression, Formula } from '../../symbolic/algebra/expression';
import { tidy } from '../../symbolic/algebra/tidy';
import { mapCondition, substitute, substituteOne } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';

import { evaluate } from '../evaluation/evaluate';
import { setting, unbinding } from '../evaluation/inner-query';
import { variables } from '../evaluation/registry';
import { DEFAULT_ORDER, type FindGoal, type LimitPoint, symbolName } from '../model/operation-keys';
import type { Query } from '../model/query';
import type { Question } from '../model/question';
import { withOuterSettings } from '../model/read-combination';
import { readQuestion } from '../model/read-question';
import type { Sentence } from '../output/derivation';
import type { Ball } from '../numeric/ball';
import { type DerivationWriter, equal, expressionOf, type FiniteValue, listed, say, stating } from './writer';

/** The checked derivation of another query, whose answer is one number. `left` is the symbol that it ends with. */
export type Derive = (query: Query) => { writer: DerivationWriter; value: FiniteValue; left: Expression };

/** Writes all but the result, and gives its left side. It may also give the words before the result. */
type Operation = (
  writer: DerivationWriter,
  value: FiniteValue,
  derive: Derive,
) => { left: Expression; words?: Sentence };

/** The digits of an enclosure that is put into an equation. */
const FINE_DIGITS = 25;

const valueOf = (value: FiniteValue): Expression | Ball =>
  value.kind === 'enclosure' ? value.ball : expressionOf(value);

/** The value, or both ends of its enclosure. */
const endsOf = (value: FiniteValue): Expression[] =>
  value.kind === 'enclosure' ? value.ball.toRationals().map(toExpression) : [expressionOf(value)];

/** The formula that a query has, with its derivation put first. */
function formulaOf(writer: DerivationWriter, query: Query, derive: Derive): Formula & { left: Expression } {
  const { writer: inner, value, left } = derive({ ...query, digits: undefined, as: undefined });
  if (value.kind === 'enclosure') throw unsupported('the answer that it works on has no formula');
  writer.follow(inner);
  return { expression: expressionOf(value), conditions: inner.conditions, left };
}

/** Refuses values at which the formula does not hold. */
function checkWithin(writer: DerivationWriter, { conditions }: Formula, values: Map<string, Expression>): void {
  if (conditions.some((each) => writer.truthOf(mapCondition(each, (side) => substitute(side, values))) === false))
    throw unsupported('the formula that it works on does not hold there');
}

/** The answer is the value of the symbol at which the formula equals the goal. */
function root(
  writer: DerivationWriter,
  value: FiniteValue,
  name: string,
  formula: Formula,
  goal: Expression,
): Expression {
  const finer =
    value.kind === 'enclosure' && evaluate(readQuestion({ ...writer.question.query, digits: FINE_DIGITS }, true));
  const close = finer && finer.kind === 'scalar' && finer.value.kind === 'enclosure' ? finer.value : value;
  checkWithin(writer, formula, new Map([[name, endsOf(close)[0]]]));
  const left = writer.unknown(name, valueOf(close));
  writer.write(say`So ${left} solves this equation.`, [equal(goal, formula.expression)]);
  return left;
}

/** The answer is the least value of the symbol at which the query meets the goal. One before it is shown to miss. */
function least(
  writer: DerivationWriter,
  value: FiniteValue,
  derive: Derive,
  { name, goal, queryAt }: { name: string; goal: FindGoal; queryAt: (value: string) => Query },
): Expression {
  if (value.kind !== 'exact') throw unsupported('it needs an exact answer');
  const meeting = (left: Expression): Condition =>
    goal.comparison === '>' || goal.comparison === '>='
      ? condition(goal.value, goal.comparison === '>' ? '<' : '<=', left)
      : condition(left, goal.comparison, goal.value);
  const meets = (found: FiniteValue, truth: boolean): boolean =>
    endsOf(found).every((end) => writer.truthOf(meeting(end)) === truth);
  const [found, place] = [derive(queryAt(`${value.value}`)), asInteger(toExpression(value.value)) ?? 0];
  if (!meets(found.value, true)) throw unsupported('its goal could not be checked');
  const at = (each: Expression | number): Condition => condition(symbol(name), '=', each);
  writer.follow(found.writer, say`Take ${at(toExpression(value.value))}.`);
  writer.write(say`So ${meeting(found.left)}, as is required.`, []);
  try {
    const before = place > 0 ? derive(queryAt(`${place - 1}`)).value : undefined;
    if (before && meets(before, false)) {
      const left = writer.unknown(writer.letter('y'), valueOf(before));
      writer.write(say`With ${at(place - 1)}, the same steps give a value ${left} that fails this.`, [
        stating(left, before),
      ]);
    }
  } catch (error) {
    if (!hasCode(error, 'undefined', 'unsupported', 'invalid-input')) throw error;
  }
  return writer.unknown(name, valueOf(value));
}

const find: Operation = (writer, value, derive) => {
  const { find: name = '', goal, query: given } = writer.question;
  if (!goal) throw unsupported('it needs a goal');
  const query = { ...given, find: undefined, goal: undefined, within: undefined };
  writer.methods.showsOutermost();
  if (readQuestion(query, true).symbols.get(name) === 'whole')
    return { left: least(writer, value, derive, { name, goal, queryAt: (each) => setting(query, name, each) }) };
  return { left: root(writer, value, name, formulaOf(writer, query, derive), goal.value) };
};

const quantile: Operation = (writer, value, derive) => {
  const { query, points } = writer.question;
  const isCount = query.variable && variables.get(query.variable)?.support === 'count';
  const name = writer.letter(isCount ? 'k' : 't');
  const queryAt = (at: string): Query => ({ ...query, statistic: 'cdf', at });
  writer.methods.showsOutermost();
  writer.write(
    say`The quantile is the least ${symbol(name)} at which the distribution function reaches ${points[0]}.`,
    [],
  );
  if (isCount || isZero(endsOf(value)[0]))
    return { left: least(writer, value, derive, { name, goal: { comparison: '>=', value: points[0] }, queryAt }) };
  const formula = formulaOf(writer, queryAt(name), derive);
  // For some values of the symbols, the chance of 0 may reach the level by itself.
  const atom = value.kind === 'formula' && tidy(substituteOne(formula.expression, name, 0), writer.domains);
  const level = atom && !isZero(atom) ? call('max', points[0], atom) : points[0];
  return { left: root(writer, value, name, formula, level) };
};

const derivative: Operation = (writer, _, derive) => {
  const { derivative: names = [], query, values } = writer.question;
  const point = new Map([...values].filter(([name]) => names.includes(name)));
  const isUnbound = point.size === 0;
  const formula = formulaOf(writer, isUnbound ? { ...query, derivative: undefined } : unbinding(query, names), derive);
  writer.methods.shows(METHODS.derivative);
  checkWithin(writer, formula, point);
  const slope = isUnbound
    ? names.reduce((before: Formula, name) => differentiate(before, name, writer.domains), formula).expression
    : substitute(formula.expression, point);
  const left = writer.unknown(writer.letter('y'), slope);
  const meaning = isUnbound
    ? say`the derivative of ${formula.left} in ${listed(names.map(symbol))}`
    : say`${formula.left} at ${listed([...point].map(([name, value]) => condition(symbol(name), '=', value)))}`;
  writer.write(say`Let ${left} be ${meaning}.`, []);
  return { left };
};

const tendency = ({ name, point }: LimitPoint): Sentence => say`${symbol(name)} tends to ${point}`;

/** The step defines its left side, so it needs no check. */
const expansion: Operation = (writer, value, derive) => {
  const { limit = [], series, order = DEFAULT_ORDER, query } = writer.question;
  const inner = unbinding(
    { ...query, limit: undefined, series: undefined, order: undefined },
    series ? [series.name] : [],
  );
  const { conditions } = formulaOf(writer, inner, derive);
  const left = writer.unknown(writer.letter('y'), valueOf(value));
  const holds = conditions.length > 0 ? say`This holds for ${listed(conditions)}. ` : [];
  const limits = limit.flatMap((each, place) => say`${place > 0 ? ', and then ' : ''}${tendency(each)}`);
  const meaning = series
    ? say`the terms below the order ${toExpression(order)} in its series as ${tendency(series)}${
        limit.length > 0 ? say`, after ${limits}` : []
      }`
    : say`its limit as ${limits}`;
  return { left, words: say`${holds}With ${left} for ${meaning}:` };
};

const combination: Operation = (writer, value, derive) => {
  const digits = value.kind === 'enclosure' ? FINE_DIGITS : undefined;
  const { query, expression = symbol('') } = writer.question;
  for (const [written, part] of Object.entries(query.with ?? {})) {
    const [name, found] = [symbolName(written), derive({ ...withOuterSettings(part, query), digits })];
    writer.follow(found.writer, say`The steps for ${symbol(name)} have unknowns of their own.`);
    writer.write(say`That is ${symbol(name)}.`, [stating(writer.unknown(name, valueOf(found.value)), found.value)]);
  }
  const definition = writer.define(writer.letter('y'), expression);
  writer.write(say`The expression in them:`, [definition]);
  return { left: definition.left };
};

/** The operation that comes last in a question, if it has any. */
export function operationOf({ query }: Question): Operation | undefined {
  if (query.find !== undefined) return find;
  if (query.limit ?? query.series) return expansion;
  if (query.derivative !== undefined) return derivative;
  if (query.expression !== undefined) return combination;
  return query.statistic === 'quantile' ? quantile : undefined;
}
