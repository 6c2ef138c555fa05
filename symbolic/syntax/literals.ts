import { Rational } from '../../exact/arithmetic/rational';
import { pastLimit, undefinedValue } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { asInteger, asRational, call, exp, power, toExpression } from '../algebra/build';
import type { Expression, FunctionName } from '../algebra/expression';

const digitsOf = (value: Rational): number => {
  const longer = Math.max(Math.abs(Number(value.numerator)), Number(value.denominator));
  return Number.isFinite(longer) ? Math.log10(longer) : value.bits * Math.log10(2);
};

/** About how many digits it takes to work out a function of numbers. */
function digitsOfCall(name: FunctionName, [first, second]: Rational[]): number {
  const count = Math.max((name === 'factorial' ? first : (second ?? first)).toNumber(), 1);
  if (name === 'factorial') return count * Math.log10(Math.max(count / Math.E, 1));
  if (name === 'rising') return count * (digitsOf(first) + Math.log10(count));
  return name === 'binomial' ? Math.min(count, Math.max(first.toNumber(), 0)) * digitsOf(first) : 0;
}

/** Folds the numbers of one expression. Their digits are counted together, so that many large ones cannot stall it. */
export class Literals {
  private digits = 0;

  decimal(text: string): Expression {
    const value = Rational.fromDecimal(text);
    if (!value) throw undefinedValue('a malformed number');
    this.count(digitsOf(value));
    return toExpression(value);
  }

  power(base: Expression, exponent: Expression): Expression {
    if (base.kind === 'call' && base.name === 'exp' && asInteger(base.operands[0]) === 1) return exp(exponent);
    const [value, degree] = [asRational(base), asRational(exponent)];
    if (degree?.isInteger && base.kind === 'power' && base.base.kind === 'number' && base.exponent.kind === 'number') {
      return this.power(base.base, toExpression(base.exponent.value.multiply(degree)));
    }
    if (!value || !degree) return power(base, exponent);
    if (value.sign < 0 && !degree.isInteger) throw undefinedValue('a root of a negative number');
    const digits = digitsOf(value);
    if (digits === 0 || asInteger(exponent) === -1) return power(base, exponent);
    this.count(digits * Math.abs(degree.toNumber()));
    return degree.isInteger ? toExpression(value.power(degree.numerator)) : power(base, exponent);
  }

  call(name: FunctionName, operands: readonly Expression[]): Expression {
    const values = operands.flatMap((operand) => asRational(operand) ?? []);
    if (values.length === operands.length) {
      const [first] = values;
      if (name === 'log' && first.sign <= 0) throw undefinedValue('the logarithm of a number that is not positive');
      if (name === 'factorial' && first.isInteger && first.sign < 0) {
        throw undefinedValue('the factorial of a negative whole number');
      }
      this.count(digitsOfCall(name, values));
    }
    return call(name, ...operands);
  }

  private count(digits: number): void {
    this.digits += digits;
    if (this.digits > limits.literalDigits) throw pastLimit(`numbers of more than ${limits.literalDigits} digits`);
  }
}
