// The signs that a real expression can take wherever it is defined, as far as its tree shows them.
import { asRational } from './build';
import type { Domains, Expression, FunctionName } from './expression';
import { freeSymbols } from './traverse';

/** A set of signs, as bits. */
export type Signs = number;

export const NEGATIVE = 1;
export const NULL = 2;
export const POSITIVE = 4;
export const ANY = NEGATIVE | NULL | POSITIVE;

const NON_NEGATIVE = NULL | POSITIVE;

export const isWithin = (signs: Signs, allowed: Signs): boolean => (signs & ~allowed) === 0;

export const signsOfNumber = (sign: number): Signs => (sign < 0 ? NEGATIVE : sign > 0 ? POSITIVE : NULL);

const mirror = (signs: Signs): Signs =>
  (signs & NULL) | (signs & NEGATIVE ? POSITIVE : 0) | (signs & POSITIVE ? NEGATIVE : 0);

export const signsOfProduct = (left: Signs, right: Signs): Signs =>
  (left & NULL) | (left & POSITIVE ? right : 0) | (left & NEGATIVE ? mirror(right) : 0);

function signsOfSum(left: Signs, right: Signs): Signs {
  const strict = (left | right) & ~NULL;
  return strict === (NEGATIVE | POSITIVE) ? ANY : strict | (left & right & NULL);
}

/** The signs of a power with a whole exponent that is not 0. */
export function signsOfPower(base: Signs, exponent: bigint): Signs {
  const signs = exponent % 2n === 0n ? (base & NULL) | (base === NULL ? 0 : POSITIVE) : base;
  return exponent < 0n ? signs & ~NULL || ANY : signs;
}

const signsOfMaximum = (left: Signs, right: Signs): Signs =>
  (left | right) & ~(Math.max(left & -left, right & -right) - 1);

function signsOfCall(name: FunctionName, operands: readonly Signs[]): Signs {
  const areWithin = (...allowed: Signs[]): boolean => allowed.every((signs, k) => isWithin(operands[k], signs));
  switch (name) {
    case 'max':
      return operands.reduce(signsOfMaximum);
    case 'min':
      return mirror(operands.map(mirror).reduce(signsOfMaximum));
    case 'abs':
      return signsOfPower(operands[0], 2n);
    case 'floor':
      return operands[0] & POSITIVE ? operands[0] | NULL : operands[0];
    case 'exp':
      return POSITIVE;
    case 'factorial':
      return areWithin(NON_NEGATIVE) ? POSITIVE : ANY;
    case 'rising':
    case 'besseli':
    case 'lowergamma':
      return areWithin(POSITIVE, POSITIVE) ? POSITIVE : areWithin(NON_NEGATIVE, NON_NEGATIVE) ? NON_NEGATIVE : ANY;
    case 'kummer':
      return areWithin(NON_NEGATIVE, POSITIVE, NON_NEGATIVE) ? POSITIVE : ANY;
    default:
      return ANY;
  }
}

/** Whether the expression is a multiple of a factorial that may be at a pole, so that its reciprocal may be 0. */
export function mayBeInfinite(expression: Expression, domains: Domains): boolean {
  if (expression.kind === 'multiply') return expression.factors.some((factor) => mayBeInfinite(factor, domains));
  if (expression.kind === 'power') return mayBeInfinite(expression.base, domains);
  return expression.kind === 'call' && expression.name === 'factorial' && evidentSigns(expression, domains) === ANY;
}

/** Domains that say no more of the signs of the symbols than that none is negative. For use on signs alone. */
export const nonNegativeSymbols = (expression: Expression): Domains =>
  new Map([...freeSymbols(expression)].map((name) => [name, 'whole']));

/** The signs that the tree of an expression allows. A symbol that has no domain may be any real number. */
export function evidentSigns(expression: Expression, domains: Domains): Signs {
  const signsOf = (part: Expression): Signs => evidentSigns(part, domains);
  switch (expression.kind) {
    case 'number':
      return signsOfNumber(expression.value.sign);
    case 'constant':
      return POSITIVE;
    case 'symbol':
    case 'indexed': {
      const domain = domains.get(expression.name);
      return domain === 'positive' ? POSITIVE : domain === 'whole' ? NON_NEGATIVE : ANY;
    }
    case 'add':
      return expression.terms.map(signsOf).reduce(signsOfSum);
    case 'multiply':
      return expression.factors.map(signsOf).reduce(signsOfProduct);
    case 'power': {
      const [base, exponent] = [signsOf(expression.base), asRational(expression.exponent)];
      if (exponent?.sign === 0) return POSITIVE;
      if (exponent?.isInteger)
        return signsOfPower(base, exponent.numerator) | (mayBeInfinite(expression.base, domains) ? NULL : 0);
      return base === POSITIVE ? POSITIVE : isWithin(base, NON_NEGATIVE) ? NON_NEGATIVE : ANY;
    }
    case 'call':
      return signsOfCall(expression.name, expression.operands.map(signsOf));
    case 'cases':
      return expression.branches.reduce((signs, { value }) => signs | signsOf(value), signsOf(expression.otherwise));
    case 'sum':
    case 'product': {
      const body = evidentSigns(expression.body, boundDomains(expression, domains));
      if (expression.kind === 'sum')
        return isWithin(body, NON_NEGATIVE) || isWithin(body, NEGATIVE | NULL) ? body | NULL : ANY;
      if (!isWithin(body, NON_NEGATIVE)) return ANY;
      return expression.to.kind === 'number' ? body | POSITIVE : NON_NEGATIVE;
    }
    default:
      return ANY;
  }
}

/** The domains in the body of an expression that binds a variable; the same domains for any other. */
export function boundDomains(expression: Expression, domains: Domains): Domains {
  if (expression.kind === 'member')
    return new Map([...domains, ...(expression.recurrence?.variables ?? []).map((name) => [name, 'whole'] as const)]);
  if (!('variable' in expression)) return domains;
  const inner = new Map(domains);
  inner.delete(expression.variable);
  if (expression.kind === 'root-sum') return inner;
  if (expression.kind !== 'integral' && isWhole(expression.from, domains)) inner.set(expression.variable, 'whole');
  return inner;
}

/** Whether the tree shows an integer ≥ 0. */
function isWhole(expression: Expression, domains: Domains): boolean {
  if (expression.kind === 'number') return expression.value.isInteger && expression.value.sign >= 0;
  if (expression.kind === 'add') return expression.terms.every((term) => isWhole(term, domains));
  if (expression.kind === 'multiply') return expression.factors.every((factor) => isWhole(factor, domains));
  return expression.kind === 'symbol' && domains.get(expression.name) === 'whole';
}
