import type { RationalFunction, RationalFunctionField } from './rational-function';

/** Two values, not both 0, as a common factor times two coprime polynomials. */
export function splitCommonFactor(
  field: RationalFunctionField,
  first: RationalFunction,
  second: RationalFunction,
): { common: RationalFunction; parts: [RationalFunction, RationalFunction] } {
  if (field.isZero(first)) return { common: second, parts: [field.zero, field.one] };
  const { numerator, denominator } = field.toFraction(field.divide(second, first));
  const [left, right] = [field.fromPolynomial(denominator), field.fromPolynomial(numerator)];
  return { common: field.divide(first, left), parts: [left, right] };
}
