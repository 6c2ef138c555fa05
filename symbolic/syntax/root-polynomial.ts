// The polynomial of a sum over roots, between its coefficients and its written form.
import { limits } from '../../exact/limits';
import { add, asInteger, multiply, power, symbol } from '../algebra/build';
import type { Expression, RootSum } from '../algebra/expression';
import { freeSymbols } from '../algebra/traverse';

/** Highest degree first. */
export const polynomialOf = ({ coefficients, variable }: RootSum): Expression =>
  add(...coefficients.map((coefficient, degree) => multiply(coefficient, power(symbol(variable), degree))).reverse());

function degreeOf(factor: Expression, variable: string): number | undefined {
  if (factor.kind === 'symbol') return factor.name === variable ? 1 : undefined;
  return factor.kind === 'power' && factor.base.kind === 'symbol' && factor.base.name === variable
    ? asInteger(factor.exponent)
    : undefined;
}

/** The coefficients, lowest degree first, of a polynomial that is written term by term and is not constant. */
export function coefficientsOf(polynomial: Expression, variable: string): Expression[] | undefined {
  const byDegree: Expression[][] = [];
  for (const term of polynomial.kind === 'add' ? polynomial.terms : [polynomial]) {
    const factors = term.kind === 'multiply' ? term.factors : [term];
    const coefficient = multiply(...factors.filter((factor) => degreeOf(factor, variable) === undefined));
    const degree = factors.reduce((total, factor) => total + (degreeOf(factor, variable) ?? 0), 0);
    if (degree < 0 || degree > limits.order || freeSymbols(coefficient).has(variable)) return undefined;
    (byDegree[degree] ??= []).push(coefficient);
  }
  return byDegree.length > 1 ? Array.from(byDegree, (terms = []) => add(...terms)) : undefined;
}
