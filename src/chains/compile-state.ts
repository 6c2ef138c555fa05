// Turns an expression of the state into closures. Whole numbers are worked in doubles where a bound shows that to be
// exact. All else is worked out exactly, once for each value of its whole parts.
import { spend } from '../../exact/budget';
import { unsupported } from '../../exact/errors';
import { asInteger, toExpression } from '../../symbolic/algebra/build';
import { nonNegativeSymbols } from '../../symbolic/algebra/evident-sign';
import type { Branch, Condition, Domains, Expression } from '../../symbolic/algebra/expression';
import { conjunctsOf } from '../../symbolic/algebra/logic';
import { rationalValue } from '../../symbolic/algebra/rational-value';
import { tidy } from '../../symbolic/algebra/tidy';
import { freeSymbols, mapCondition, partsOf, substitute } from '../../symbolic/algebra/traverse';
import { printCondition } from '../../symbolic/syntax/print';
import { truthOf } from '../quantity/truth';
import { withWholeParts } from './whole-parts';

/** The values of the variables, in their order. */
export type Valuation = Int32Array;

export type AtValuation<T> = (values: Valuation) => T;

/** No variable passes this in size. */
export const LARGEST_VALUE = 2 ** 31 - 1;

const EXACT_WORK = 4_000;

/** A whole number of a size up to `bound`, which is below 2^53. */
interface WholeForm {
  readonly at: AtValuation<number>;
  readonly bound: number;
}

/** A variable from `low` to `high`. */
type Interval = readonly [place: number, low: number, high: number];

const OPERATIONS = {
  add: (left, right) => ({ at: (values) => left.at(values) + right.at(values), bound: left.bound + right.bound }),
  multiply: (left, right) => ({ at: (values) => left.at(values) * right.at(values), bound: left.bound * right.bound }),
  min: (left, right) => ({
    at: (values) => Math.min(left.at(values), right.at(values)),
    bound: Math.max(left.bound, right.bound),
  }),
  max: (left, right) => ({
    at: (values) => Math.max(left.at(values), right.at(values)),
    bound: Math.max(left.bound, right.bound),
  }),
} satisfies Record<string, (left: WholeForm, right: WholeForm) => WholeForm>;

/** Joins in a balanced tree, so that a long sum makes no deep calls. */
function fold(forms: readonly WholeForm[], operation: typeof OPERATIONS.add): WholeForm | undefined {
  if (forms.length <= 1) return forms[0];
  const [left, right] = [forms.slice(0, forms.length >> 1), forms.slice(forms.length >> 1)].map((half) =>
    fold(half, operation),
  );
  const form = left && right && operation(left, right);
  return form && form.bound <= Number.MAX_SAFE_INTEGER ? form : undefined;
}

/** By multiplying, since `**` promises nothing. */
function wholePower(base: number, order: number): number {
  let product = base;
  for (let count = 1; count < order; count++) product *= base;
  return product;
}

const isDefined = <T>(value: T | undefined): value is T => value !== undefined;

/** The value with its symbols gathered, and as a fraction when it is one. */
export function simplified(value: Expression): Expression {
  if (value.kind === 'number' || value.kind === 'symbol') return value;
  // That no symbol is negative shows max(−m, 0) to be 0.
  const symbols = nonNegativeSymbols(value);
  if (symbols.size > 0) return tidy(value, symbols);
  const exact = rationalValue(value);
  return exact ? toExpression(exact) : tidy(withWholeParts(value));
}

export class StateCompiler {
  private readonly forms = new Map<Expression, WholeForm | undefined>();

  /** `sizes` bounds the size of each variable. */
  constructor(
    private readonly names: readonly string[],
    private readonly sizes: readonly number[],
    private readonly domains?: Domains,
  ) {}

  /** A quick function, if the expression is plainly a whole number that a double holds. */
  whole(expression: Expression): AtValuation<number> | undefined {
    return this.formOf(expression)?.at;
  }

  /** What `convert` makes of the exact value. It is called about once for each distinct value. */
  value<T>(expression: Expression, convert: (value: Expression) => T): AtValuation<T> {
    if (expression.kind !== 'cases') {
      return this.remembered([expression], (values) => convert(simplified(substitute(expression, values))));
    }
    const parts = [...expression.branches.map(({ value }) => value), expression.otherwise];
    return this.select(
      expression.branches,
      parts.map((part) => this.value(part, convert)),
    );
  }

  /** Whether the expression is not 0. Throws `unsupported` where that depends on a symbol. */
  holds(expression: Expression): AtValuation<boolean> {
    const conjuncts = conjunctsOf(expression);
    // Only the comparisons with numbers may be moved to the front, since they are defined everywhere.
    const intervals = conjuncts.map((each) => this.intervalOf(each));
    const box = Float64Array.from(intervals.filter(isDefined).flat());
    const others = conjuncts.filter((_, place) => !intervals[place]).map((each) => this.comparison(each));
    return (values) => {
      for (let k = 0; k < box.length; k += 3) {
        const value = values[box[k] | 0];
        if (value < box[k + 1] || value > box[k + 2]) return false;
      }
      for (const other of others) if (!other(values)) return false;
      return true;
    };
  }

  private placeOf(expression: Expression): number {
    return expression.kind === 'symbol' ? this.names.indexOf(expression.name) : -1;
  }

  private intervalOf({ left, relation, right }: Condition): Interval | undefined {
    const isBelow = this.placeOf(left) >= 0;
    const [place, limit] = isBelow ? [this.placeOf(left), asInteger(right)] : [this.placeOf(right), asInteger(left)];
    if (place < 0 || limit === undefined || relation === '!=') return undefined;
    if (relation === '=') return [place, limit, limit];
    const gap = Number(relation === '<');
    return isBelow ? [place, -Infinity, limit - gap] : [place, limit + gap, Infinity];
  }

  private comparison(compared: Condition): AtValuation<boolean> {
    const [left, right] = [this.whole(compared.left), this.whole(compared.right)];
    if (!left || !right) {
      return this.remembered([compared.left, compared.right], (values) => {
        const known = mapCondition(compared, (side) => substitute(side, values));
        const truth = truthOf(known, this.domains);
        if (truth !== undefined) return truth;
        const names = [...freeSymbols(known.left, known.right)].join(' and ');
        throw unsupported(`whether ${printCondition(compared)} depends on ${names}, which needs a value`);
      });
    }
    switch (compared.relation) {
      case '<':
        return (values) => left(values) < right(values);
      case '<=':
        return (values) => left(values) <= right(values);
      case '=':
        return (values) => left(values) === right(values);
      case '!=':
        return (values) => left(values) !== right(values);
    }
  }

  /** The part of the first branch that holds, or the last part. */
  private select<T>(branches: readonly Branch[], parts: readonly AtValuation<T>[]): AtValuation<T> {
    const tests = branches.map(({ condition }) => this.comparison(condition));
    return (values) => {
      let place = 0;
      while (place < tests.length && !tests[place](values)) place++;
      return parts[place](values);
    };
  }

  private formOf(expression: Expression): WholeForm | undefined {
    if (!this.forms.has(expression)) this.forms.set(expression, this.newForm(expression));
    return this.forms.get(expression);
  }

  private newForm(expression: Expression): WholeForm | undefined {
    const all = (parts: readonly Expression[]): WholeForm[] | undefined => {
      const forms = parts.map((part) => this.formOf(part));
      return forms.every(isDefined) ? forms : undefined;
    };
    const [number, place] = [asInteger(expression), this.placeOf(expression)];
    if (number !== undefined) return { at: () => number, bound: Math.abs(number) };
    if (place >= 0) return { at: (values) => values[place], bound: this.sizes[place] };
    if (expression.kind === 'cases') {
      const forms = all([...expression.branches.map(({ value }) => value), expression.otherwise]);
      const parts = forms?.map(({ at }) => at);
      const bound = forms?.reduce((most, form) => Math.max(most, form.bound), 0) ?? 0;
      return parts && { at: this.select(expression.branches, parts), bound };
    }
    if (expression.kind === 'power') {
      const [base, order = 0] = [this.formOf(expression.base), asInteger(expression.exponent)];
      const bound = base && order > 0 && order < 53 ? wholePower(base.bound, order) : Infinity;
      return base && bound <= Number.MAX_SAFE_INTEGER
        ? { at: (values) => wholePower(base.at(values), order), bound }
        : undefined;
    }
    const name = expression.kind === 'call' ? expression.name : expression.kind;
    if (name !== 'add' && name !== 'multiply' && name !== 'min' && name !== 'max') return undefined;
    const forms = all(partsOf(expression));
    return forms && fold(forms, OPERATIONS[name]);
  }

  /** Whole numbers that fix the value of the expression, and that are defined wherever it is. */
  private keysOf(expression: Expression): AtValuation<number>[] {
    const used = [...freeSymbols(expression)].map((name) => this.names.indexOf(name)).filter((place) => place >= 0);
    const plain = used.map((place) => (values: Valuation) => values[place]);
    const form = used.length > 0 && this.formOf(expression);
    if (form) return [form.at];
    if (used.length <= 1 || expression.kind === 'cases') return plain;
    const parts = partsOf(expression);
    const isWhole = (part: Expression): boolean => part.kind !== 'number' && this.formOf(part) !== undefined;
    const joined =
      (expression.kind === 'add' || expression.kind === 'multiply') &&
      fold(
        parts.flatMap((part) => (isWhole(part) && this.formOf(part)) || []),
        OPERATIONS[expression.kind],
      );
    const keys = (joined ? parts.filter((part) => !isWhole(part)) : parts).flatMap((part) => this.keysOf(part));
    if (joined) keys.push(joined.at);
    return keys.length < plain.length ? keys : plain;
  }

  /** `work` gets the variables by name, and may depend only on the values of the expressions. */
  private remembered<T>(
    expressions: readonly Expression[],
    work: (values: ReadonlyMap<string, Expression>) => T,
  ): AtValuation<T> {
    const keys = expressions.flatMap((expression) => this.keysOf(expression));
    const exactly: AtValuation<T> = (values) => {
      spend(EXACT_WORK);
      return work(new Map(this.names.map((name, place) => [name, toExpression(values[place])])));
    };
    if (keys.length === 0) {
      let constant: T | undefined;
      return (values) => (constant ??= exactly(values));
    }
    const known = new Map<number | string, T>();
    const keyAt: AtValuation<number | string> =
      keys.length === 1 ? keys[0] : (values) => keys.map((key) => key(values)).join();
    return (values) => {
      const key = keyAt(values);
      let value = known.get(key);
      if (value === undefined) known.set(key, (value = exactly(values)));
      return value;
    };
  }
}
