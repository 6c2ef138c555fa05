// Exact rewritings of an integrand, which move or remove its singularities.
import { add, asInteger, call, divide, multiply, power, subtract, symbol, ZERO } from '../../../symbolic/algebra/build';
import type { Expression, Iterated } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import { contains, freeSymbols, keyOf, mapParts, substituteOne } from '../../../symbolic/algebra/traverse';

const isNamed = (expression: Expression, name: string): boolean =>
  expression.kind === 'symbol' && expression.name === name;

/** Multiplies out the sums that are plain polynomials, so that 1 − (1 − x) becomes x. */
function collect(expression: Expression): Expression {
  const isPlain = !contains(
    expression,
    ({ kind }) => !['add', 'multiply', 'number', 'symbol', 'constant'].includes(kind),
  );
  return isPlain && expression.kind === 'add' ? tidy(expression) : mapParts(expression, collect);
}

/** The two halves of a finite range, each written as an integral from 0 in the distance to its end. */
export function halvesOf({ variable, from, to, body }: Iterated): Iterated[] | undefined {
  if (freeSymbols(from, to).has(variable)) return undefined;
  const half = divide(subtract(to, from), 2);
  return [add(from, symbol(variable)), subtract(to, symbol(variable))].map((position) => ({
    kind: 'integral',
    variable,
    from: ZERO,
    to: half,
    body: collect(substituteOne(body, variable, position)),
  }));
}

/** I_ν(cx)/x = c(I_(ν−1)(cx) − I_(ν+1)(cx))/(2ν), which shows that a busy period's density is analytic at 0. */
export function withoutRemovablePole(body: Expression, variable: string): Expression {
  if (body.kind !== 'multiply') return body;
  const pole = body.factors.find(
    (factor) => factor.kind === 'power' && isNamed(factor.base, variable) && asInteger(factor.exponent) === -1,
  );
  const bessel = body.factors.find((factor) => factor.kind === 'call' && factor.name === 'besseli');
  if (!pole || bessel?.kind !== 'call') return body;
  const [order, x] = bessel.operands;
  const parts = x.kind === 'multiply' ? x.factors : [x];
  const place = parts.findIndex((part) => isNamed(part, variable));
  if (place < 0 || (asInteger(order) ?? 0) < 1) return body;
  const difference = subtract(call('besseli', subtract(order, 1), x), call('besseli', add(order, 1), x));
  const rest = body.factors.toSpliced(body.factors.indexOf(pole), 1);
  const replacement = divide(multiply(...parts.toSpliced(place, 1), difference), multiply(2, order));
  return multiply(...rest.with(rest.indexOf(bessel), replacement));
}

/** a − a cos x = 2a sin²(x/2), which keeps its digits near x = 0. A queue at the critical load divides by it. */
export function withHalfAngles(expression: Expression): Expression {
  const terms = expression.kind === 'add' && expression.terms.length === 2 ? expression.terms : [];
  const [a, other] = terms[0]?.kind === 'number' ? terms : terms.toReversed();
  const cosine = other?.kind === 'multiply' ? other.factors.at(-1) : other;
  if (cosine?.kind !== 'call' || cosine.name !== 'cos' || keyOf(other) !== keyOf(multiply(-1, a, cosine))) {
    return mapParts(expression, withHalfAngles);
  }
  return multiply(2, a, power(call('sin', divide(cosine.operands[0], 2)), 2));
}
