// Chooses the routes to the stationary law of a birth-death chain.
import { hasCode, undefinedValue } from '../../../exact/errors';
import {
  add,
  asInteger,
  asRational,
  condition,
  divide,
  isInfinity,
  isZero,
  multiply,
  power,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { signOf } from '../../../symbolic/algebra/sign';
import { hasState } from '../../../symbolic/algebra/state';
import { tidy } from '../../../symbolic/algebra/tidy';
import { keyOf } from '../../../symbolic/algebra/traverse';
import { type AffineExpression, panjerBase, panjerCoefficients } from '../../../symbolic/forms/panjer';
import { type RatioRegion, weightIn } from '../../../symbolic/forms/weight-products';
import type { RegionLayout } from '../../../symbolic/forms/weight-sums';
import { type ClosedClass, closedClassOf, whyReducible } from '../../chains/closed-class';
import { memoize } from '../../quantity/memoize';
import { Infinite, type Quantity, Undefined } from '../../quantity/quantity';
import { closedForm, compose } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import type { BirthDeathChain, Rate } from '../../rates/birth-death-chain';
import { reaching } from '../../rates/hypotheses';
import { birthGrowth } from '../../rates/tail';
import { mergeVariables } from '../statistics/merge';
import type { RandomVariable } from '../statistics/random-variable';
import { balanceLaw } from './balance';
import { catastropheRoomFormulas } from './catastrophe-room';
import { catastropheLaw, geometricTail } from './catastrophes';
import { type Existence, existenceOn } from './existence';
import { regionFormulas } from './formulas';
import { linearCatastropheLaw, panjerLaw } from './linear';
import { gaussRatio, ratioFormula, regionsOf, splitAtThreshold } from './regions';

/** A formula over more states than this is left as sums, not multiplied out. */
const MOST_EXPANDED_STATES = 40;
/** A Poisson law of a larger mean has its probabilities enclosed from their formula. */
const LARGEST_SUMMED_MEAN = 100_000;

/** The regions of a formula. One that might start past a symbolic capacity is not told apart. */
function formulaRegions(
  chain: BirthDeathChain,
  { low, top, end }: ClosedClass,
  given: readonly RatioRegion[],
  domains: Domains,
): readonly RatioRegion[] {
  const regions = given.length === 1 ? splitAtThreshold(given[0], domains) : given;
  const { queue } = chain;
  // A named queue has a place for each server.
  const reachesCapacity =
    end.kind === 'symbol' && typeof chain.capacity !== 'number' && keyOf(end) === keyOf(chain.capacity);
  const hasRoom = queue && chain.birth.kind === 'expression' && (!hasState(chain.birth.expression) || reachesCapacity);
  const isInside = ({ from }: RatioRegion): boolean => truthOf(condition(from, '<=', add(end, 1)), domains) === true;
  if (isInfinity(end) || hasRoom || (top < Infinity && regions === given) || regions.every(isInside)) return regions;
  const ratio = ratioFormula(chain);
  return ratio ? [{ from: toExpression(low), ratio: tidy(ratio) }] : [];
}

/** The ratio of a Poisson or negative binomial law, or of a binomial one that ends where its ratio is 0. */
function familyOf(regions: readonly RatioRegion[], end: Expression, domains: Domains): AffineExpression | undefined {
  const line =
    regions.length === 1 && (isInfinity(end) || hasState(regions[0].ratio))
      ? panjerCoefficients(regions[0])
      : undefined;
  if (!line || !['positive', 'zero', 'negative'].includes(signOf(line.slope, domains) ?? '')) return undefined;
  return isInfinity(end) || isZero(tidy(add(line.constant, multiply(line.slope, end)))) ? line : undefined;
}

const hasClosedTail = (regions: readonly RatioRegion[]): boolean =>
  regions.slice(-1).some(({ ratio }) => !hasState(ratio) || gaussRatio(ratio));

function familyLaw(
  line: AffineExpression,
  region: RatioRegion,
  end: Expression,
  exists: Existence,
  domains: Domains,
): RandomVariable {
  const isLarge = isZero(line.slope) && (asRational(line.constant)?.toNumber() ?? 0) > LARGEST_SUMMED_MEAN;
  const pmf = (at: Expression): Quantity => {
    const { enclosure } = closedForm(multiply(weightIn(region, at, domains), panjerBase(line)), 'the Poisson law');
    return { enclosure };
  };
  return { ...panjerLaw(line, exists(ZERO), !isInfinity(end)), ...(isLarge && { pmf }) };
}

/** E[z^X] for z > 0: Σ w_n z^n is the total weight of the chain whose births are z times as fast. */
function tiltedFunction(
  chain: BirthDeathChain,
  law: RandomVariable,
  low: number,
  at: Expression,
  domains: Domains,
): Quantity | undefined {
  if (isZero(at)) return law.pmf?.(ZERO);
  const { birth, tail } = chain;
  if (hasState(at) || !truthOf(condition(0, '<', at), domains) || (tail && !truthOf(condition(at, '<=', 1), domains)))
    return undefined;
  const faster: Rate =
    birth.kind === 'table'
      ? { kind: 'table', at: (state) => multiply(at, birth.at(state)) }
      : { kind: 'expression', expression: multiply(at, birth.expression) };
  try {
    const lowest = [law, birthDeathLaw({ ...chain, birth: faster }, domains)].map(
      ({ pmf }) => pmf?.(toExpression(low)) ?? {},
    );
    return compose(lowest, (own, tilted) => divide(multiply(power(at, low), own), tilted));
  } catch (error) {
    if (!hasCode(error, 'undefined')) throw error;
    // With rates of a higher order than n², the weights of a transient chain may still have a finite sum.
    if (!birthGrowth(chain)) return undefined;
    const assumed = [...(law.existence?.() ?? []), ...(error instanceof Undefined ? error.hypotheses : [])];
    throw new Infinite(
      'the series of the generating function diverges at this point',
      'asymptotics of the rates',
      assumed,
    );
  }
}

function underCatastrophes(
  chain: BirthDeathChain,
  rate: Expression,
  { top, end }: ClosedClass,
  domains: Domains,
): RandomVariable {
  const model = { chain, rate };
  if (top < Infinity) return catastropheLaw(model, top, undefined, domains);
  const tail = geometricTail(model, domains);
  if (!isInfinity(end)) return tail?.start === 0 ? catastropheRoomFormulas(tail, end) : {};
  const layout = (): RegionLayout | undefined =>
    tail?.start === 0 ? { regions: [{ from: ZERO, ratio: tail.ratio }], end, domains, truthOf } : undefined;
  return mergeVariables(linearCatastropheLaw(chain, rate, domains), catastropheLaw(model, top, tail, domains), {
    ...regionFormulas(layout, () => []),
    variance: undefined,
  });
}

function underBalance(chain: BirthDeathChain, closed: ClosedClass, domains: Domains): RandomVariable {
  const { low, top, end } = closed;
  const onClass: Existence = isInfinity(end) ? existenceOn(chain, low, domains) : () => [];
  // A birth rate of 0 below the class would close another one.
  const unique = reaching(chain, low, domains);
  const exists: Existence = (order) => [...unique, ...onClass(order)];
  const regions = regionsOf(chain, closed);
  const support = { low, top, exists: memoize((order: number) => exists(toExpression(order))) };
  const summed = top < Infinity || isInfinity(end) ? balanceLaw(chain, support, regions) : undefined;
  const line = domains.size > 0 || top === Infinity ? familyOf(regions, end, domains) : undefined;
  const family = line && familyLaw(line, regions[0], end, exists, domains);

  const lastSummed = top < Infinity ? top : (asInteger(regions.at(-1)?.from ?? ZERO) ?? Infinity);
  const expanded = lastSummed - low <= MOST_EXPANDED_STATES ? summed : undefined;
  const base = memoize(() => (line ? panjerBase(line) : expanded?.pmf?.(toExpression(low)).formula?.()?.value));
  const layout = memoize((): RegionLayout | undefined => {
    const parts = formulaRegions(chain, closed, regions, domains);
    return parts.length > 0 ? { regions: parts, end, domains, truthOf, base } : undefined;
  });
  const { variance, skewness, kurtosis, ...sums } = regionFormulas(layout, exists);
  // Moments that are rational functions give a shorter variance and shape than the sums do.
  const isRational = line ?? (expanded && (top < Infinity || hasClosedTail(regions)));
  const shortcuts = isRational ? undefined : { variance, skewness, kurtosis };
  return mergeVariables(family, expanded, sums, shortcuts, expanded ? undefined : summed);
}

export function birthDeathLaw(chain: BirthDeathChain, domains: Domains): RandomVariable {
  const closed = closedClassOf(chain, domains);
  if (closed.other !== undefined) throw undefinedValue(`there is no unique steady state: ${whyReducible(closed)}`);
  if (chain.catastrophe) return underCatastrophes(chain, chain.catastrophe, closed, domains);
  const law = underBalance(chain, closed, domains);
  // On a few states the generating function is shorter as a polynomial.
  if (closed.top <= MOST_EXPANDED_STATES) return law;
  return mergeVariables(law, { generatingFunction: (at) => tiltedFunction(chain, law, closed.low, at, domains) ?? {} });
}
