// Prints a formula for arithmetic in doubles, where numbers have a range and factorials soon leave it.
import { Rational } from '../../../exact/arithmetic/rational';
import { unsupported } from '../../../exact/errors';
import {
  isInfinity,
  add,
  asInteger,
  asRational,
  call,
  exp,
  multiply,
  negate,
  power,
  subtract,
  symbol,
} from '../../algebra/build';
import { boundDomains, evidentSigns, isWithin, NULL, POSITIVE } from '../../algebra/evident-sign';
import type { Domains, Expression, Iterated, RootSum } from '../../algebra/expression';
import { contains, freeSymbols, partsOf } from '../../algebra/traverse';
import { atom, factorsOf, type Printed, Printer, withoutMinus } from '../printer';
import { type Language, notationOf } from './language';
import { cancelFactorial, canTake, distribute, isExponential, lateStart } from './scaling';

/** The literal of the nearest double. */
function asDouble(value: Rational): string {
  const nearest = value.toNumber();
  if (!Number.isFinite(nearest) || nearest === 0) {
    const digits = Math.round(value.bits * Math.log10(2));
    throw unsupported(`a number of about ${digits} digits is outside the range of doubles; the sympy format keeps it`);
  }
  return nearest.toExponential();
}

const isInfinite = (end: Expression): boolean => contains(end, isInfinity);

export class CodePrinter extends Printer {
  /** Stand-ins for pieces that have no tree. */
  private readonly verbatim = new Map<Expression, string>();
  /** The variables of sums and products. They are whole, of either sign. */
  private readonly counters = new Set<string>();

  constructor(
    private readonly language: Language,
    private domains: Domains = new Map(),
  ) {
    super(notationOf(language));
  }

  private standIn(text: string): Expression {
    const expression = symbol(text);
    this.verbatim.set(expression, text);
    return expression;
  }

  protected override print(expression: Expression): Printed {
    const text = this.verbatim.get(expression);
    return text === undefined ? super.print(expression) : atom(text);
  }

  protected override term(term: Expression): Printed {
    if (withoutMinus(term)) return super.term(term);
    const factors = factorsOf(term).map((factor) =>
      factor.kind === 'number' && factor.value.bits > 53 ? this.standIn(asDouble(factor.value)) : factor,
    );
    const rewritten =
      this.throughLogarithms(cancelFactorial(factors, (part) => this.isInteger(part))) ?? multiply(...factors);
    return ['number', 'multiply', 'power'].includes(rewritten.kind) ? super.term(rewritten) : this.print(rewritten);
  }

  /** x^k/k! is ∞/∞ long before it is negligible, so such factors are multiplied as one exponential. */
  private throughLogarithms(given: readonly Expression[]): Expression | undefined {
    const factors = given.some(isExponential) ? given.flatMap((factor) => this.withoutGrowth(factor)) : given;
    const logarithms = factors.map((factor) => this.logarithm(factor));
    const gathered = factors.filter((_, place) => logarithms[place]);
    const rest = factors.filter((_, place) => !logarithms[place]);
    const hasGamma = gathered.some((factor) => {
      const base = factor.kind === 'power' ? factor.base : factor;
      return base.kind === 'call' && base.name !== 'exp';
    });
    // A sum beside them may leave the range of doubles in the other direction, so they go into its terms.
    const vast = rest.find((factor) => canTake(factor, gathered));
    if (vast && (hasGamma || gathered.some(isExponential))) {
      return multiply(...rest.map((factor) => (factor === vast ? distribute(vast, gathered) : factor)));
    }
    const isWorthIt =
      factors.length > given.length || (hasGamma && (gathered.length > 1 || gathered[0].kind !== 'call'));
    return isWorthIt
      ? multiply(...rest, exp(add(...logarithms.flatMap((logarithm) => logarithm?.() ?? []))))
      : undefined;
  }

  /** A special function as its exponential growth and a factor of moderate size. */
  private withoutGrowth(factor: Expression): Expression[] {
    if (factor.kind !== 'call' || !factor.operands.slice(1).every((each) => this.isNonNegative(each))) return [factor];
    const [order, x] = factor.operands;
    if (factor.name === 'besseli')
      return [exp(x), this.standIn(this.language.scaledBessel(this.text(order), this.text(x)))];
    if (factor.name !== 'lowergamma') return [factor];
    return [power(x, order), exp(negate(x)), call('kummer', 1, add(order, 1), x), power(order, -1)];
  }

  /** How to write the logarithm of a factor that is known not to be negative. */
  private logarithm(factor: Expression): (() => Expression) | undefined {
    const { logGamma, logPower } = this.language;
    const logFactorial = (value: Expression): Expression => this.standIn(logGamma(this.text(add(value, 1))));
    if (factor.kind === 'power') {
      const { base, exponent } = factor;
      const inner = asInteger(exponent) !== undefined && base.kind === 'call' && this.logarithm(base);
      if (inner) return () => multiply(exponent, inner());
      if (asRational(exponent) || !this.isNonNegative(base)) return undefined;
      return () => this.standIn(logPower(this.text(base), this.text(exponent)));
    }
    if (factor.kind !== 'call') return undefined;
    const [first, second] = factor.operands;
    if (factor.name === 'exp') return () => first;
    if (factor.name === 'factorial' && (this.isInteger(first) || this.isNonNegative(first))) {
      return () => logFactorial(first);
    }
    if (factor.name === 'binomial' && this.isNonNegative(first) && this.isInteger(first) && this.isInteger(second)) {
      return () => subtract(subtract(logFactorial(first), logFactorial(second)), logFactorial(subtract(first, second)));
    }
    if (factor.name === 'rising' && evidentSigns(first, this.domains) === POSITIVE && this.isNonNegative(second)) {
      return () => subtract(logFactorial(add(first, second, -1)), logFactorial(add(first, -1)));
    }
    return undefined;
  }

  private isNonNegative(expression: Expression): boolean {
    return isWithin(evidentSigns(expression, this.domains), POSITIVE | NULL);
  }

  private isInteger(expression: Expression): boolean {
    if (expression.kind === 'symbol') {
      return this.counters.has(expression.name) || this.domains.get(expression.name) === 'whole';
    }
    if (expression.kind === 'number') return expression.value.isInteger;
    return ['add', 'multiply'].includes(expression.kind) && partsOf(expression).every((part) => this.isInteger(part));
  }

  protected override iterated(expression: Iterated): Printed {
    const { kind, variable, from, to, body } = expression;
    const outer = this.domains;
    const isNew = kind !== 'integral' && !this.counters.has(variable);
    this.domains = boundDomains(expression, outer);
    if (isNew) this.counters.add(variable);
    const isSeries = kind !== 'integral' && isInfinite(to);
    const term = this.standIn(this.text(isSeries && kind === 'product' ? call('log', body) : body));
    if (isNew) this.counters.delete(variable);
    this.domains = outer;
    if (kind !== 'integral' && isInfinite(from)) throw unsupported('a sum from −∞ cannot be written as a loop');
    if (!isSeries) return super.iterated({ ...expression, body: term });
    const series = this.standIn(
      this.language.series(this.text(term), this.name(variable), this.text(from), this.text(lateStart(expression))),
    );
    return this.print(kind === 'product' ? exp(series) : series);
  }

  protected override rootSum(sum: RootSum): Printed {
    const outer = this.domains;
    this.domains = boundDomains(sum, outer);
    const body = this.language.hasComplexNumbers ? this.text(sum.body) : this.complex(sum.body, sum.variable);
    this.domains = outer;
    const coefficients = sum.coefficients.map((coefficient) => this.text(coefficient)).reverse();
    return atom(this.language.rootSum(body, this.name(sum.variable), '', coefficients));
  }

  /** An expression in a complex variable, as calls of the language's helpers. */
  private complex(expression: Expression, variable: string): string {
    if (!freeSymbols(expression).has(variable)) return `[${this.text(expression)}, 0]`;
    if (expression.kind === 'symbol') return this.name(variable);
    if (expression.kind === 'power' && !freeSymbols(expression.exponent).has(variable)) {
      return `complexPower(${this.complex(expression.base, variable)}, ${this.text(expression.exponent)})`;
    }
    if (
      expression.kind === 'call'
        ? !isExponential(expression)
        : expression.kind !== 'add' && expression.kind !== 'multiply'
    ) {
      throw unsupported('this sum over roots needs complex functions that the language lacks; python has them');
    }
    const helper =
      expression.kind === 'call' ? 'complexExp' : expression.kind === 'add' ? 'complexSum' : 'complexProduct';
    const operands = partsOf(expression).map((part) => this.complex(part, variable));
    return `${helper}(${operands.join(', ')})`;
  }
}
