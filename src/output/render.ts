// From values to answers, which are plain data.
import { print, printCondition } from '../../symbolic/syntax/print';
import type { Presentation } from '../model/query';
import type { Question } from '../model/question';
import { toDecimals } from '../numeric/decimal';
import type { Shape } from '../variables/quantity';
import type { Value } from '../variables/value';
import type { Answer, ScalarAnswer } from './answer';

export function renderValue(value: Value, { format = 'text' }: Presentation): ScalarAnswer {
  switch (value.kind) {
    case 'formula': {
      const conditions = value.conditions.map((condition) => printCondition(condition, format));
      return { kind: 'formula', value: print(value.expression, format), format, conditions, method: value.method };
    }
    case 'exact':
      return { kind: 'exact', value: value.value.toString(), method: value.method };
    case 'enclosure':
      return { kind: 'enclosure', ...toDecimals(value.ball, value.digits, value.absolute), method: value.method };
    case 'infinite':
      return { kind: 'infinite', reason: value.reason, method: value.method };
    case 'error':
      return { ...value, method: 'none' };
  }
}

const methodsOf = (answers: readonly (Answer | string)[]): string =>
  [...new Set(answers.flatMap((answer) => (typeof answer === 'string' ? [] : answer.method)))].join('; ');

export function render(result: Shape<Value>, question: Question): Answer {
  const cell = (value: Value): ScalarAnswer => renderValue(value, question.query);
  switch (result.kind) {
    case 'scalar':
      return cell(result.value);
    case 'fact':
      return result;
    case 'matrix': {
      const rows = result.rows.map((row) => row.map(cell));
      return { kind: 'matrix', rows, method: methodsOf(rows.flat()) };
    }
    case 'table': {
      const rows = result.rows.map((row) => row.map((value) => (typeof value === 'string' ? value : cell(value))));
      return { kind: 'table', columns: result.columns, rows, method: methodsOf(rows.flat()) };
    }
    case 'record': {
      const fields = Object.entries(result.fields).map(([name, field]) => [name, render(field, question)] as const);
      return {
        kind: 'record',
        fields: Object.fromEntries(fields),
        method: methodsOf(fields.map(([, field]) => field)),
      };
    }
  }
}
