import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { integers } from '../../../exact/arithmetic/integer';
import {
  integerPolynomialGcd,
  packDigits,
  primitivePart,
  unpackDigits,
} from '../../../exact/arithmetic/integer-polynomial';
import {
  dividePolynomials,
  divideSeries,
  evaluatePolynomial,
  invertModulo,
  multiplySeries,
  polynomialsOver,
  shiftPolynomial,
  trimPolynomial,
} from '../../../exact/arithmetic/polynomial';
import { Rational, rationals } from '../../../exact/arithmetic/rational';

const whole = fc.array(fc.bigInt(-8n, 7n), { maxLength: 6 }).map((list) => trimPolynomial(integers, list));
const any = whole.map((list) => list.map((value) => Rational.of(value)));
const ring = polynomialsOver(rationals);
const seeded = { seed: 17 };

describe('polynomials', () => {
  it('divide with a shorter remainder, and invert modulo a coprime one', () => {
    fc.assert(
      fc.property(any, any, (dividend, divisor) => {
        fc.pre(divisor.length > 1);
        const { quotient, remainder } = dividePolynomials(rationals, dividend, divisor);
        expect(ring.add(ring.multiply(quotient, divisor), remainder)).toEqual(dividend);
        expect(remainder.length).toBeLessThan(divisor.length);
        const modulus = ring.add(ring.multiply(divisor, divisor), ring.one);
        const product = ring.multiply(divisor, invertModulo(rationals, divisor, modulus));
        expect(dividePolynomials(rationals, product, modulus).remainder).toEqual(ring.one);
      }),
      seeded,
    );
  });

  it('divide as series, and shift', () => {
    fc.assert(
      fc.property(any, any, (first, second) => {
        fc.pre(second[0]?.sign > 0);
        const back = multiplySeries(rationals, divideSeries(rationals, first, second, 8), second, 8);
        expect(trimPolynomial(rationals, back)).toEqual(first);
        const shifted = shiftPolynomial(rationals, first, second[0]);
        expect(evaluatePolynomial(rationals, shifted, Rational.ONE)).toEqual(
          evaluatePolynomial(rationals, first, second[0].add(Rational.ONE)),
        );
      }),
      seeded,
    );
  });

  it('with whole coefficients pack into digits, and give up a planted gcd', () => {
    const over = polynomialsOver(integers);
    fc.assert(
      fc.property(whole, whole, (common, other) => {
        expect(unpackDigits(packDigits(common, 4), 4)).toEqual(common);
        const [left, right] = [other, over.add(other, over.one)].map((each) => over.multiply(common, each));
        expect(integerPolynomialGcd(left, right)).toEqual(primitivePart(common));
      }),
      seeded,
    );
  });
});
