// From expressions to text, in any of the formats.
import { invalidInput } from '../../exact/errors';
import type { Condition, Expression } from '../algebra/expression';
import { LatexPrinter } from './latex-printer';
import { sympy } from './notations/sympy';
import { text } from './notations/text';
import { Printer } from './printer';
import { didYouMean } from './suggest';
import { quote } from './tokens';

const printers = new Map<string, (...all: Expression[]) => Printer>([
  ['text', () => new Printer(text)],
  ['latex', (...all) => new LatexPrinter(...all)],
  ['sympy', () => new Printer(sympy)],
]);

export const formatNames: readonly string[] = [...printers.keys()];

function printerFor(format: string, ...all: Expression[]): Printer {
  const create = printers.get(format);
  if (create) return create(...all);
  const advice = didYouMean(format, formatNames) || `; the formats are ${formatNames.join(', ')}`;
  throw invalidInput(`unknown format ${quote(format)}${advice}`, 'format');
}

export const print = (expression: Expression, format = 'text'): string =>
  printerFor(format, expression).text(expression);

export const printCondition = (condition: Condition, format = 'text'): string =>
  printerFor(format, condition.left, condition.right).condition(condition);
