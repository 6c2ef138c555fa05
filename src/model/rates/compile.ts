// Turns a rate expression into a quick function of the state, in the arithmetic of a layer.
import { powerOf, productOf, sumOf } from '../../../exact/arithmetic/field';
import { absolute } from '../../../exact/arithmetic/integer';
import type { IntegerPolynomial } from '../../../exact/arithmetic/integer-polynomial';
import { evaluatePolynomial } from '../../../exact/arithmetic/polynomial';
import { spend } from '../../../exact/budget';
import { asRational, divide, exp, power, type Operand } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { substituteOne } from '../../../symbolic/algebra/traverse';
import { Ball } from '../../numeric/ball';
import { fastBalls } from '../../numeric/fast-ball';
import { STATE } from '../chain';
import type { Layer } from '../layer';
import type { EnclosureLayer } from '../layers';
import { ratioOf, type Ratio } from './ratio';
import { hasState } from './signs';

export type AtState<T> = (state: number) => T;

/** The work of evaluating an expression tree once. */
export const TREE_WORK = 2_000;

const LARGEST_MULTIPLIED_POWER = 64;

export const constantly =
  <T>(value: T): AtState<T> =>
  () =>
    value;

/** Horner's rule in doubles. It is exact while Σ|c|·n^k < 2^53, and gives NaN past that. */
export function inDoubles(polynomial: IntegerPolynomial): AtState<number> {
  const coefficients = polynomial.map(Number);
  const sizes = polynomial.map((value) => Number(absolute(value)));
  return (state) => {
    let value = 0;
    let size = 0;
    for (let k = coefficients.length - 1; k >= 0; k--) {
      value = value * state + coefficients[k];
      size = size * state + sizes[k];
    }
    return size <= Number.MAX_SAFE_INTEGER ? value : NaN;
  };
}

function compileRatio<T>(layer: Layer<T>, ratio: Ratio): AtState<T> {
  const [top, bottom] = [ratio.numerator, ratio.denominator].map((polynomial): AtState<T> => {
    const coefficients = polynomial.map((value) => layer.fromInteger(value));
    if (coefficients.length === 1) return constantly(coefficients[0]);
    const quick = inDoubles(polynomial);
    return (state) => {
      const value = quick(state);
      if (!Number.isNaN(value)) return layer.fromInteger(value);
      return evaluatePolynomial(layer, coefficients, layer.fromInteger(state));
    };
  });
  return ratio.denominator.join() === '1' ? top : (state) => layer.divide(top(state), bottom(state));
}

const isEnclosure = <T>(layer: Layer<T>): layer is EnclosureLayer<T> => layer.name === 'enclosure';

function raised<T>(layer: Layer<T>, base: AtState<T>, exponent: number): AtState<T> {
  return exponent >= 0
    ? (state) => powerOf(layer, base(state), exponent)
    : (state) => layer.divide(layer.one, powerOf(layer, base(state), -exponent));
}

/** For any y > 0 and d = x/y − y, √x lies in y + d/2 − [0, 1] d²/(2y). A double y leaves about 100 bits. */
function quickRoot<T>(layer: EnclosureLayer<T>, ratio: Ratio, slow: AtState<T>): AtState<T> {
  const [top, bottom, square] = [inDoubles(ratio.numerator), inDoubles(ratio.denominator), compileRatio(layer, ratio)];
  const [half, unit] = [layer.fromDouble(0.5), layer.fromBall(Ball.between(0, 0.5))];
  return (state) => {
    const guess = Math.sqrt(top(state) / bottom(state));
    if (!(guess > 0 && guess < Infinity)) return slow(state);
    const root = layer.fromDouble(guess);
    const gap = layer.subtract(layer.divide(square(state), root), root);
    const share = layer.subtract(half, layer.multiply(unit, layer.divide(gap, root)));
    return layer.add(root, layer.multiply(gap, share));
  };
}

/** raise(c + a·n) = raise(c) × raise(a)^n, by squaring. As a fraction, a value such as 0.9^n would grow ever longer. */
function geometric<T>(
  layer: Layer<T>,
  exponent: Expression,
  raise: (part: Operand) => Expression,
): AtState<T> | undefined {
  const ratio = ratioOf(exponent);
  if (ratio?.numerator.length !== 2 || ratio.denominator.length !== 1) return undefined;
  const [first, factor] = ratio.numerator.map((part) => layer.lift(raise(divide(part, ratio.denominator[0]))));
  return (state) => layer.multiply(first, powerOf(layer, factor, state));
}

function compilePower<T>(layer: Layer<T>, base: Expression, exponent: Expression): AtState<T> | undefined {
  const order = asRational(exponent);
  if (order && absolute(order.numerator) > LARGEST_MULTIPLIED_POWER) return undefined;
  if (order?.isInteger) return raised(layer, compile(layer, base), order.toNumber());
  if (!isEnclosure(layer)) return undefined;
  if (asRational(base)?.sign === 1) return geometric(layer, exponent, (part) => power(base, part));
  const ratio = order?.denominator === 2n && layer.precision <= fastBalls.precision ? ratioOf(base) : undefined;
  if (!order || !ratio) return undefined;
  return raised(layer, quickRoot(layer, ratio, interpreted(layer, power(base, 0.5))), Number(order.numerator));
}

const interpreted =
  <T>(layer: Layer<T>, expression: Expression): AtState<T> =>
  (state) => {
    spend(TREE_WORK);
    return layer.lift(substituteOne(expression, STATE, state));
  };

export function compile<T>(layer: Layer<T>, expression: Expression): AtState<T> {
  if (!hasState(expression)) return constantly(layer.lift(expression));
  const ratio = ratioOf(expression);
  if (ratio) return compileRatio(layer, ratio);
  if (expression.kind === 'add' || expression.kind === 'multiply') {
    const [parts, total] = expression.kind === 'add' ? [expression.terms, sumOf] : [expression.factors, productOf];
    const compiled = parts.map((part) => compile(layer, part));
    const partsAt = (state: number): T[] => compiled.map((part) => part(state));
    return (state) => total(layer, partsAt(state));
  }
  const isExponential = expression.kind === 'call' && expression.name === 'exp' && isEnclosure(layer);
  if (isExponential) return geometric(layer, expression.operands[0], exp) ?? interpreted(layer, expression);
  const quick = expression.kind === 'power' ? compilePower(layer, expression.base, expression.exponent) : undefined;
  return quick ?? interpreted(layer, expression);
}
