// Rearranges products so that huge and tiny factors meet before either leaves the range of doubles.
import { add, call, divide, multiply, subtract } from '../../algebra/build';
import type { Expression, Iterated } from '../../algebra/expression';
import { contains, freeSymbols, keyOf, partsOf } from '../../algebra/traverse';
import { factorsOf, withoutMinus } from '../printer';

export const isExponential = (factor: Expression): factor is Extract<Expression, { kind: 'call' }> =>
  factor.kind === 'call' && factor.name === 'exp';

const FAST_GROWING = ['besseli', 'binomial'];

/** Whether there is a sum or a function of fast growth inside that the factors can be moved next to. */
export function canTake(part: Expression, factors: readonly Expression[]): boolean {
  if (part.kind === 'sum') return !freeSymbols(...factors).has(part.variable);
  if (part.kind !== 'add' && part.kind !== 'cases') return false;
  return contains(
    part,
    (inner) => inner.kind === 'sum' || (inner.kind === 'call' && FAST_GROWING.includes(inner.name)),
  );
}

export function distribute(part: Expression, factors: readonly Expression[]): Expression {
  const scaled = (value: Expression): Expression => multiply(value, ...factors);
  if (part.kind === 'sum') return { ...part, body: scaled(part.body) };
  if (part.kind !== 'cases') return add(...partsOf(part).map(scaled));
  const branches = part.branches.map((branch) => ({ ...branch, value: scaled(branch.value) }));
  return { ...part, branches, otherwise: scaled(part.otherwise) };
}

/** Terms that carry exp(−x), as Poisson's do, may all underflow until about the x-th. */
export function lateStart({ body, variable }: Iterated): Expression {
  const constants = factorsOf(body).filter((factor) => !freeSymbols(factor).has(variable));
  return add(...constants.filter(isExponential).map(({ operands: [x] }) => withoutMinus(x) ?? call('abs', x)));
}

/** binomial(n, k)/n! as 1/(k! (n − k)!), which holds for whole n and k of either sign. */
export function cancelFactorial(
  factors: readonly Expression[],
  isInteger: (part: Expression) => boolean,
): readonly Expression[] {
  const inverse = (value: Expression): Expression => divide(1, call('factorial', value));
  for (const factor of factors) {
    if (factor.kind !== 'call' || factor.name !== 'binomial' || !factor.operands.every(isInteger)) continue;
    const [total, chosen] = factor.operands;
    if (total.kind === 'number' || chosen.kind === 'number') continue;
    const below = factors.findIndex((other) => keyOf(other) === keyOf(inverse(total)));
    if (below < 0) continue;
    return factors.with(below, inverse(chosen)).with(factors.indexOf(factor), inverse(subtract(total, chosen)));
  }
  return factors;
}
