import Big from 'big.js';
import Fraction from 'fraction.js';
import { type Budget, withBudget } from '../exact/budget';
import { invalidInput, pastLimit, SojournError, undefinedValue } from '../exact/errors';
import { limits } from '../exact/limits';
import { condition } from '../symbolic/algebra/build';
import type { Expression } from '../symbolic/algebra/expression';
import { mapCondition } from '../symbolic/algebra/traverse';
import { substituteWithEntries } from '../symbolic/algebra/written-out';
import { normalizeName } from '../symbolic/syntax/names';
import { printCondition } from '../symbolic/syntax/print';
import { evaluate, requestOf } from './evaluation/evaluate';
import type { Scalar } from './model/input';
import type { Presentation, Query } from './model/query';
import type { Question } from './model/question';
import { readQuestion } from './model/read-question';
import { balls } from './numeric/ball';
import { bitsFor, type Decimals, toDecimals } from './numeric/decimal';
import type { Answer, VerdictAnswer } from './output/answer';
import { formatOf, render } from './output/render';
import { answerText, withRemainder } from './output/text';
import { valueOf } from './quantity/choose-layer';
import { hypothesis } from './quantity/hypothesis';
import { fromFormula } from './quantity/routes';
import { provedTruth, truthOf } from './quantity/truth';
import type { Value, Values } from './quantity/value';
import { toSojournError, withNotes } from './solve';
import { checkClaim } from './verify/claim';

/** The declarations that fraction.js gives to `require` export its class as a value only. */
type FractionValue = InstanceType<typeof Fraction>;

/** Enough digits to round to the nearest double. */
const DOUBLE_DIGITS = 20;

function guarded<T>(budget: Budget, task: () => T): T {
  try {
    return withBudget(budget, task);
  } catch (error) {
    throw toSojournError(error);
  }
}

function decimalsOf(value: Value, digits: number): Decimals {
  if (!Number.isInteger(digits) || digits < 1)
    throw invalidInput(`digits must be a whole number from 1, not ${digits}`);
  if (digits > limits.digits) throw pastLimit(`${digits} digits are past the limit of ${limits.digits}`);
  if (value.kind === 'enclosure') return toDecimals(value.ball, value.digits, value.absolute);
  if (value.kind === 'exact') return toDecimals(balls(bitsFor(digits) + 8).fromRational(value.value), digits);
  if (value.kind === 'error') throw new SojournError(value.code, value.message);
  throw invalidInput(`the result is ${value.kind === 'formula' ? 'a formula: evaluate it first' : 'infinite'}`);
}

function numberOf(value: Value): number {
  if (value.kind === 'infinite') return Infinity;
  return value.kind === 'exact' ? value.value.toNumber() : Number(decimalsOf(value, DOUBLE_DIGITS).value);
}

/** An answer that can still be printed another way, converted or evaluated. */
export class Result {
  private constructor(
    private readonly question: Question,
    private readonly shape: Values,
    private readonly budget: Budget,
    /** The fields that lead here from the question's whole answer. */
    private readonly path: readonly string[] = [],
  ) {}

  /** Answers a query, and throws a SojournError where `solve` would give an error. */
  static of(query: Query, budget: Budget = {}): Result {
    return guarded(budget, () => {
      const question = readQuestion(query);
      formatOf(query);
      return new Result(question, evaluate(question), budget);
    });
  }

  /** What `solve` gives for the same query. */
  get answer(): Answer {
    return this.rendered({});
  }

  /** The value in a format such as `text`, `latex`, `sympy` or `python`. */
  format(format: string, presentation: Presentation = {}): string {
    const answer = this.rendered({ ...presentation, format });
    if ('formatted' in answer && answer.formatted !== undefined) return answer.formatted;
    if (answer.kind === 'infinite') return 'inf';
    if (answer.kind === 'formula') return withRemainder(answer, { ...this.question.query, ...presentation });
    return 'value' in answer ? String(answer.value) : answerText(answer, { ...this.question.query, ...presentation });
  }

  toString(): string {
    return this.format('text');
  }

  toLatex(presentation?: Presentation): string {
    return this.format('latex', presentation);
  }

  toJSON(): Answer {
    return this.answer;
  }

  /** A double for arithmetic, which would read the text 1/3 as NaN, and otherwise the text. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === 'number' ? this.toNumber() : this.toString();
  }

  /** What Node's console shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): Answer {
    return this.answer;
  }

  /** An exact result as a fraction.js value. */
  toFraction(): FractionValue {
    const value = this.scalar();
    if (value.kind !== 'exact')
      throw invalidInput(`only an exact result is a fraction, and this one is of the kind ${value.kind}`);
    return new Fraction(value.value.numerator, value.value.denominator);
  }

  /** An enclosure's value, or an exact result rounded to `digits`. */
  toBig(digits = DOUBLE_DIGITS): Big {
    return new Big(decimalsOf(this.scalar(), digits).value);
  }

  /** Decimals on both sides of the true value. `digits` is for an exact result. */
  bounds(digits = DOUBLE_DIGITS): { lower: Big; upper: Big } {
    const { lower, upper } = decimalsOf(this.scalar(), digits);
    return { lower: new Big(lower), upper: new Big(upper) };
  }

  /** A double, which carries no bound, has only an enclosure's digits, and may overflow or underflow. */
  toNumber(): number {
    return numberOf(this.scalar());
  }

  /** The rows of a table or a matrix as doubles, without the labels. */
  toNumbers(): number[][] {
    const { shape } = this;
    if (shape.kind !== 'table' && shape.kind !== 'matrix')
      throw invalidInput(`the result is a ${shape.kind}, not a table`);
    return shape.rows.map((row) => row.flatMap((cell) => (typeof cell === 'string' ? [] : numberOf(cell))));
  }

  /** One part of a result that has several, such as `lost` of the property `arrival`. */
  field(name: string): Result {
    const fields = this.shape.kind === 'record' ? this.shape.fields : {};
    if (!Object.hasOwn(fields, name)) throw invalidInput(`the result has no field named ${name}`);
    return new Result(this.question, fields[name], this.budget, [...this.path, name]);
  }

  /** Binds symbols in a formula: it becomes exact, an enclosure of `digits` digits, or a smaller formula. */
  evaluate(values: Readonly<Record<string, Scalar>>, digits?: number): Result {
    const formula = this.scalar();
    if (formula.kind !== 'formula')
      throw invalidInput(`only a formula has symbols to bind, and this result is of the kind ${formula.kind}`);
    return guarded(this.budget, () => {
      const { query } = this.question;
      const bound = Object.keys(values).find((name) => this.question.values.has(normalizeName(name)));
      if (bound) throw invalidInput(`${bound} was already bound when the formula was made`, `set.${bound}`);
      const question = readQuestion({ ...query, set: { ...query.set, ...values }, digits, as: undefined });
      const bind = (part: Expression): Expression => substituteWithEntries(part, question.values);
      const conditions = formula.conditions.map((each) => mapCondition(each, bind));
      const broken = formula.conditions.find((_, index) => truthOf(conditions[index], question.symbols) === false);
      if (broken) throw undefinedValue(`the formula needs ${printCondition(broken)}, which these values do not meet`);
      // The formula takes its real symbols to be above 0, so for any other value the question is answered anew.
      const isReal = (name: string): boolean =>
        !this.question.values.has(name) && this.question.symbols.get(name) !== 'whole';
      const isPositive = (value: Expression): boolean =>
        provedTruth(condition(0, '<', value), question.symbols) === true;
      if ([...question.values].some(([name, value]) => isReal(name) && !isPositive(value))) {
        const whole = new Result(question, evaluate(question), this.budget);
        return this.path.reduce((result, name) => result.field(name), whole);
      }
      const value = valueOf(
        fromFormula({
          value: bind(formula.expression),
          step: formula.step,
          hypotheses: [hypothesis('the conditions of the formula hold', ...conditions)],
        }),
        requestOf(question),
      );
      return new Result(question, { kind: 'scalar', value }, this.budget, this.path);
    });
  }

  /** Checks a claimed formula, in text or LaTeX, against this result. */
  check(claim: string): VerdictAnswer {
    return guarded(this.budget, () => checkClaim(readQuestion({ ...this.question.query, claim })));
  }

  private rendered(presentation: Presentation): Answer {
    const question = { ...this.question, query: { ...this.question.query, ...presentation } };
    return guarded(this.budget, () => withNotes(render(this.shape, question), question));
  }

  private scalar(): Value {
    if (this.shape.kind !== 'scalar') throw invalidInput(`the result is a ${this.shape.kind}, not a single value`);
    return this.shape.value;
  }
}
