// The entry `sojourn/nerdamer`: formulas out to nerdamer, and its expressions in. No result of ours passes through it.
import nerdamer from 'nerdamer';
import 'nerdamer/Calculus.js';
import { invalidInput, unsupported } from '../exact/errors';
import { add, asInteger, call, divide, indexed, multiply, subtract, symbol } from '../symbolic/algebra/build';
import type { Expression } from '../symbolic/algebra/expression';
import { freeSymbols, mapParts, substitute } from '../symbolic/algebra/traverse';
import { text } from '../symbolic/syntax/notations/text';
import { print } from '../symbolic/syntax/print';
import { Printer } from '../symbolic/syntax/printer';
import { readClaim, readExpression } from '../symbolic/syntax/read';
import type { Answer } from './output/answer';

const CONSTANTS = ['e', 'i', 'E', 'PI', 'Infinity'];
const INDEXED = /^(\w+)__(\d+)$/;

/** What a symbol is called in nerdamer: `e`, `i`, `gamma` and others that it reserves get an underscore at the end. */
export function nerdamerName(name: string): string {
  const isReserved =
    CONSTANTS.includes(name) ||
    name in Object.prototype ||
    name in nerdamer.getCore().PARSER.functions ||
    !nerdamer.validVarName(name);
  return isReserved || name.endsWith('_') ? `${name}_` : name;
}

const lacks = (what: string): Error => unsupported(`nerdamer has no ${what}; the sympy and maxima formats do`);

/** The same formula in the functions that nerdamer has. */
function restricted(given: Expression): Expression {
  const expression = mapParts(given, restricted);
  const factorial = (value: Expression): Expression => call('factorial', value);
  switch (expression.kind) {
    case 'indexed': {
      const index = asInteger(expression.index) ?? -1;
      if (index < 0) throw lacks(`indexed symbols such as ${print(expression)}`);
      return symbol(`${expression.name}__${index}`);
    }
    case 'cases':
      throw lacks('formulas by cases');
    case 'root-sum':
      throw lacks('sums over roots');
    case 'integral':
      throw lacks('integrals that it leaves as they are');
    case 'call': {
      const { name, operands } = expression;
      const [first, second] = operands;
      if (name === 'besseli' || name === 'lowergamma' || name === 'kummer') throw lacks(name);
      if (name === 'rising') return divide(factorial(add(first, second, -1)), factorial(add(first, -1)));
      if (name !== 'binomial') return expression;
      return divide(factorial(first), multiply(factorial(second), factorial(subtract(first, second))));
    }
    default:
      return expression;
  }
}

/** Text, an answer of `solve`, or a result of the fluent API. */
type Source = string | Answer | { readonly answer: Answer };

function textOf(source: Source): string {
  if (typeof source === 'string') return source;
  const formula = 'answer' in source ? source.answer : source;
  if (formula.kind === 'exact' || (formula.kind === 'formula' && formula.format === 'text')) return formula.value;
  const found = formula.kind === 'formula' ? `a formula in ${formula.format}` : `an answer of the kind ${formula.kind}`;
  throw invalidInput(`nerdamer takes an exact value or a formula in the text format, not ${found}`);
}

/** A formula as a nerdamer expression, for `diff`, `expand` and `sub`. Its conditions do not go with it. */
export function toNerdamer(formula: Source): nerdamer.Expression {
  const printer = new Printer({ ...text, name: nerdamerName, infinity: 'Infinity', space: '' });
  return nerdamer(printer.text(restricted(readExpression(textOf(formula)))));
}

function ourSymbol(name: string): Expression {
  const match = INDEXED.exec(name);
  return match ? indexed(match[1], BigInt(match[2])) : symbol(name.replace(/_$/, ''));
}

/** A nerdamer expression as text, for a rate, a value in `set` or a claim. */
export function fromNerdamer(expression: nerdamer.Expression): string {
  const written = expression.text('fractions');
  const names = freeSymbols(readExpression(written));
  if (names.has('i')) throw invalidInput(`i is the imaginary unit in nerdamer, so ${written.slice(0, 60)} is not real`);
  names.delete('e');
  const ours = new Map([...names].map((name) => [name, ourSymbol(name)]));
  return print(substitute(readClaim(written, names).expression, ours));
}
