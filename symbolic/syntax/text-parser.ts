// What plain text adds to the grammar of operators: functions, indices, sums and cases, all written as calls.
import { add, cases } from '../algebra/build';
import { type Branch, type Expression, functionArities, type FunctionName } from '../algebra/expression';
import type { Cursor } from './cursor';
import { isLetter } from './names';
import { HALF, isFunctionName, Parser } from './parser';
import type { Scope } from './scope';
import { didYouMean } from './suggest';
import { quote, type Token } from './tokens';

export const rateFunctions = ['min', 'max', 'sqrt', 'exp', 'log'];
export const allFunctions = [...Object.keys(functionArities), 'sqrt', 'sum', 'product', 'integral', 'rootsum', 'cases'];

const SYNONYMS = new Map([
  ['ln', 'log'],
  ['Min', 'min'],
  ['Max', 'max'],
  ['Abs', 'abs'],
  ['prod', 'product'],
]);

export class TextParser extends Parser {
  private openCases = 0;

  constructor(
    cursor: Cursor,
    scope: Scope,
    private readonly functions: readonly string[],
  ) {
    super(cursor, scope);
  }

  protected named(token: Token): Expression {
    const name = SYNONYMS.get(token.text) ?? token.text;
    const isCalled = this.cursor.sees('(');
    if (allFunctions.includes(name) && (isCalled || (this.functions.includes(name) && !this.scope.declares(name)))) {
      return this.applied(token, name);
    }
    if (isCalled && /^gamma$/i.test(name) && this.functions.includes('factorial') && !this.scope.declares(name)) {
      return this.gamma(token);
    }
    if (this.cursor.sees('[') && !this.cursor.peek().spaced && this.isIndex()) {
      return this.indexed(
        token,
        this.bracketed(() => this.sum()),
      );
    }
    if (isCalled && !this.cursor.peek().spaced) this.refuseCall(token);
    return this.symbol(token);
  }

  /** In a claim, λ[1 − exp(−t)] is a product: an index is made of names, whole numbers, sums and products. */
  private isIndex(): boolean {
    for (let ahead = 1; !this.cursor.sees(']', ahead); ahead++) {
      const { kind, text } = this.cursor.peek(ahead);
      if (kind === 'end' || ['[', '^', '/', 'exp'].includes(text)) return !this.functions.includes('sum');
    }
    return true;
  }

  /** `mu(n + 1)` is a product, but `mu(n)` and `foo(n + 1)` were meant as calls. */
  private refuseCall(token: Token): void {
    const name = token.text;
    if (!isLetter(name) && !this.scope.declares(name) && !this.scope.split(name)?.every(isLetter)) {
      const advice = didYouMean(name, this.functions) || `; the functions are ${this.functions.join(', ')}`;
      throw this.cursor.error(token, `unknown function ${quote(name)}`, advice);
    }
    const inner = this.cursor.peek(1);
    if (inner.kind === 'name' && this.cursor.sees(')', 2)) {
      const advice = `; write ${name}*${inner.text} for a product, or ${name}[${inner.text}] for an index`;
      throw this.cursor.error(token, `${quote(name)} is not a function`, advice);
    }
  }

  private applied(token: Token, name: string): Expression {
    this.allow(token, name);
    if (!this.cursor.sees('(')) throw this.cursor.error(token, `${name} needs its argument in brackets`);
    if (isFunctionName(name)) return this.call(token, name, this.operands());
    if (name === 'sqrt') {
      return this.raise(
        token,
        this.bracketed(() => this.sum()),
        HALF,
      );
    }
    return this.bracketed(() => (name === 'cases' ? this.cases() : this.binder(token, name)));
  }

  private allow(token: Token, name: string): void {
    if (this.functions.includes(name)) return;
    throw this.cursor.error(token, `${name} is not allowed`, `; the functions here are ${this.functions.join(', ')}`);
  }

  protected override call(token: Token, name: FunctionName, operands: readonly Expression[]): Expression {
    this.allow(token, name);
    return super.call(token, name, operands);
  }

  /** Γ(x), or γ(shape, limit). */
  private gamma(token: Token): Expression {
    const operands = this.operands();
    if (operands.length === 1) return this.call(token, 'factorial', [add(operands[0], -1)]);
    if (token.text === 'gamma') return this.call(token, 'lowergamma', operands);
    throw this.cursor.error(token, 'the upper incomplete gamma function', '; write Gamma(a) - lowergamma(a, x)');
  }

  /** The arguments of `sum(term, k, from, to)` and its like, or of `rootsum(term, x, polynomial)`. */
  private binder(token: Token, name: string): Expression {
    const comma = this.cursor.find(({ text }) => text === ',');
    if (comma === undefined) throw this.cursor.error(token, `${name} needs a variable after its term`);
    const body = this.scope.binding(this.cursor.peek(comma + 1).text, () => this.sum());
    this.cursor.expect(',');
    const variable = this.variable();
    this.cursor.expect(',');
    if (name !== 'sum' && name !== 'product' && name !== 'integral') {
      const polynomial = this.scope.binding(variable, () => this.sum());
      return this.rootSum(token, variable, polynomial, body);
    }
    const from = this.limit();
    this.cursor.expect(',');
    return { kind: name, variable, from, to: this.limit(), body };
  }

  /** The arguments of `cases(a if x < y, b otherwise)`. */
  private cases(): Expression {
    const branches: Branch[] = [];
    this.openCases++;
    for (;;) {
      const value = this.sum();
      if (this.cursor.accept('otherwise')) {
        this.openCases--;
        return cases(branches, value);
      }
      if (!this.cursor.accept('if')) throw this.cursor.unexpected("'if' or 'otherwise'");
      branches.push({ value, condition: this.condition() });
      this.cursor.expect(',');
    }
  }

  protected override startsFactor(): boolean {
    const endsValue = this.openCases > 0 && (this.cursor.sees('if') || this.cursor.sees('otherwise'));
    return !endsValue && super.startsFactor();
  }
}
