// Whether a birth-death chain comes back from far states, and how fast. The proofs are in docs/bounds/tails.md.
import { Rational } from '../../../exact/arithmetic/rational';
import { unsupported } from '../../../exact/errors';
import { limits } from '../../../exact/limits';
import { add, asRational, call, divide, multiply, power, subtract, symbol } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { substituteOne } from '../../../symbolic/algebra/traverse';
import { print } from '../../../symbolic/syntax/print';
import { STATE, type BirthDeathChain } from '../chain';
import { expand, withExpansions } from './asymptotic/expand';
import { compareScales, exponentsOf, isAbovePowers, powerScale, trendOf, type FarStates } from './asymptotic/scale';
import { valuesOf } from './asymptotic/terms';
import { segmentsOf, topOf } from './profile';
import { leadingTerm, ratioOf, type Ratio } from './ratio';
import { isNumeric, NOUGHT } from './signs';

/** The class of the far states. A zero rate in a nearer state is the caller's concern, and so are catastrophes. */
export interface TailClass {
  readonly kind: 'transient' | 'null recurrent' | 'ergodic';
  /** How many moments of a downward passage are finite: 0 unless ergodic, and undefined when it is not proved. */
  readonly degree: number | undefined;
  /** A clause that says why. */
  readonly reason: string;
  /** Whether the chain reaches ∞ in a finite time; undefined when it is not proved either way. */
  readonly explosive: boolean | undefined;
  /** On a power-law tail, the a with π_n of the order n^−a. */
  readonly exponent?: Rational;
}

const N = symbol(STATE);
const TWO = Rational.of(2);

/** The expression one state further. */
export const shifted = (expression: Expression): Expression => substituteOne(expression, STATE, add(N, 1));

const ergodic = (reason: string): TailClass => ({ kind: 'ergodic', degree: Infinity, reason, explosive: false });

function transient(reason: string, explosive: boolean | undefined): TailClass {
  const ending = explosive ? ', and the chain explodes: it reaches infinity in a finite time' : '';
  return { kind: 'transient', degree: 0, reason: reason + ending, explosive };
}

/** The rates have the order n^growth, and birth/death = 1 − drift/n + a summable rest. */
function powerLaw(drift: Rational, growth: Rational): TailClass {
  const exponent = drift.add(growth);
  const order = (value: Rational): string => print(power(N, value));
  const reason = `far out the rates are of the order ${order(growth)} and the balance weights of the order ${order(exponent.negate())}`;
  if (drift.compare(Rational.of(-1)) < 0) return { ...transient(reason, growth.compare(TWO) > 0), exponent };
  const spare = exponent.subtract(Rational.ONE);
  if (spare.sign <= 0) return { kind: 'null recurrent', degree: 0, reason, explosive: false, exponent };
  // The kth moment is finite when a > 1 + (k − 1)(2 − d).
  const cost = TWO.subtract(growth);
  return { ...ergodic(reason), degree: cost.sign <= 0 ? Infinity : Number(spare.divide(cost).ceiling()), exponent };
}

/** The b in a ratio c n^d (1 + b/n + …). */
function secondTerm({ numerator, denominator }: Ratio): Rational {
  const [top, bottom] = [numerator, denominator].map((part) => Rational.of(part.at(-2) ?? 0n, part.at(-1)));
  return top.subtract(bottom);
}

function rationalClass(birth: Ratio, death: Ratio): TailClass {
  const [up, down] = [leadingTerm(birth), leadingTerm(death)];
  const excess = up.degree - down.degree || up.coefficient.compare(down.coefficient);
  if (excess === 0) return powerLaw(secondTerm(death).subtract(secondTerm(birth)), Rational.of(down.degree));
  const limit = up.degree === down.degree ? up.coefficient.divide(down.coefficient) : excess < 0 ? 0 : 'infinity';
  const reason = `the ratio of the birth rate to the death rate tends to ${limit}`;
  return excess < 0 ? ergodic(reason) : transient(reason, up.degree > 1);
}

/** Expansions hold from some state on, which depends on the sizes of the numbers in the rates. */
function atInfinity<T>(task: (far: FarStates) => T | undefined): T | undefined {
  return withExpansions(1n << 64n, task) ?? withExpansions(1n << 1000n, task);
}

/** Bertrand's test for a positive series, given the ratio of a term to the next. */
export function converges(fall: Expression): boolean | undefined {
  const threshold = add(1, divide(1, N), divide(1, multiply(N, call('log', N))));
  return atInfinity((far) => {
    const leading = expand(far, subtract(fall, threshold)).at(0);
    if (!leading || compareScales(leading.scale, powerScale(Rational.of(-1), Rational.of(-1))) < 0) return false;
    return leading.ball.sign === undefined ? undefined : leading.ball.sign > 0;
  });
}

/** The two clear cases: a drift that outgrows every b/n, or a power law. */
function regularClass(far: FarStates, birth: Expression, death: Expression): TailClass | undefined {
  const gap = expand(far, multiply(N, subtract(1, divide(birth, death))));
  const rate = expand(far, death).at(0);
  if (rate?.ball.sign !== 1) return undefined;
  if (gap[0]?.ball.sign === 1 && trendOf(gap[0].scale) > 0 && isAbovePowers(rate.scale)) {
    return ergodic('far out the ratio of the birth rate to the death rate stays below 1 − b/n for every b');
  }
  const level = gap[0]?.scale.length === 0 ? gap[0] : undefined;
  const drift = level ? level.constant && asRational(level.constant) : Rational.ZERO;
  const rest = gap.at(level ? 1 : 0);
  const growth = exponentsOf(rate.scale);
  const isSummable = !rest || compareScales(rest.scale, powerScale(Rational.ZERO, Rational.of(-1))) < 0;
  return drift && isSummable && growth?.logs.sign === 0 ? powerLaw(drift, growth.power) : undefined;
}

/** Explosion needs Σ 1/birth < ∞, and that is enough when the births outweigh the deaths by a factor. */
function explodes(birth: Expression, death: Expression): boolean | undefined {
  const isQuick = converges(divide(shifted(birth), birth));
  if (!isQuick) return isQuick;
  const lead = atInfinity((far) => {
    const leading = expand(far, subtract(1, divide(death, birth))).at(0);
    return leading?.ball.sign === 1 && leading.scale.length === 0;
  });
  return lead || undefined;
}

/**
 * The degree when the rates fall faster than any power of n. The kth moment is at least a series whose terms go by
 * the factor (birth/death) × (death(n)/death(n + 1))^k, and is finite while that factor stays away from 1, below it.
 */
function slowDegree(birth: Expression, death: Expression): number | undefined {
  const [ratio, slowing] = [divide(birth, death), divide(death, shifted(death))];
  const staysBelowOne = (value: Expression): boolean | undefined =>
    atInfinity((far) => valuesOf(far, expand(far, subtract(1, value))).sign === 1 || undefined);
  const trend = (value: Expression): number | undefined =>
    atInfinity((far) => trendOf(expand(far, value).at(0)?.scale ?? powerScale(Rational.of(-1))));
  if (!staysBelowOne(ratio) || (trend(slowing) ?? 1) > 0) return undefined;
  if (trend(ratio) === -1 || trend(subtract(slowing, 1)) === -1) return Infinity;
  for (let order = 1; order <= limits.order; order++) {
    const factor = multiply(ratio, power(slowing, order));
    if (!staysBelowOne(factor)) return converges(divide(1, factor)) === false ? order - 1 : undefined;
  }
  return undefined;
}

function generalClass(birth: Expression, death: Expression): TailClass | undefined {
  const regular = atInfinity((far) => regularClass(far, birth, death));
  if (regular) return regular;
  const escapes = converges(divide(birth, death));
  if (escapes)
    return transient('the products of death rates over birth rates have a finite sum', explodes(birth, death));
  const isSummable = converges(divide(shifted(death), birth));
  if (escapes === undefined || isSummable === undefined) return undefined;
  const reason = `the products of death rates over birth rates have an infinite sum, and the balance weights ${isSummable ? 'a finite one' : 'too'}`;
  return isSummable
    ? { ...ergodic(reason), degree: slowDegree(birth, death) }
    : { kind: 'null recurrent', degree: 0, reason, explosive: false };
}

/** The class of a tail with these positive rates, which have no symbol but n; undefined without a proof. */
export function classifyRates(birth: Expression, death: Expression): TailClass | undefined {
  const [up, down] = [ratioOf(birth), ratioOf(death)];
  return up && down ? rationalClass(up, down) : generalClass(birth, death);
}

function findClass(chain: BirthDeathChain): TailClass | undefined {
  if (topOf(chain) < Infinity) return ergodic('the chain is finite');
  const [birth, death] = [segmentsOf(chain, 'birth').at(-1), segmentsOf(chain, 'death').at(-1)];
  if (!birth || !death) return chain.tail && ergodic('the stated tail keeps the birth rate below the death rate');
  if (birth.signs === NOUGHT) return ergodic(`there are no births from state ${birth.first} on`);
  if (!isNumeric(birth.expression) || !isNumeric(death.expression)) return undefined;
  if (death.signs === NOUGHT) {
    const explosive = converges(divide(shifted(birth.expression), birth.expression));
    return transient(`there are no deaths from state ${death.first} on`, explosive);
  }
  return classifyRates(birth.expression, death.expression);
}

const classes = new WeakMap<BirthDeathChain, TailClass>();

/** For rates without symbols; `symbolicClass` is for the others. Throws `unsupported` without a proof. */
export function classifyTail(chain: BirthDeathChain): TailClass {
  const found = classes.get(chain) ?? findClass(chain);
  if (!found) throw unsupported('no proof was found of whether the chain returns from its far states');
  classes.set(chain, found);
  return found;
}
