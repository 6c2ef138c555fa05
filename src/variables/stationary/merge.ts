import type { Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { firstOf } from '../routes';

/** For each statistic and layer, the first of the laws that has a method. */
export function merged(...given: (RandomVariable | undefined)[]): RandomVariable {
  const laws = given.filter((law) => law !== undefined);
  const first = <A extends unknown[]>(
    pick: (law: RandomVariable) => ((...values: A) => Quantity) | undefined,
  ): ((...values: A) => Quantity) | undefined => {
    const methods = laws.flatMap((law) => pick(law) ?? []);
    return methods.length <= 1 ? methods[0] : (...values) => firstOf(...methods.map((method) => method(...values)));
  };
  return {
    pmf: first((law) => law.pmf),
    cdf: first((law) => law.cdf),
    sf: first((law) => law.sf),

    variance: first((law) => law.variance),
    symbolicMoment: first((law) => law.symbolicMoment),
    symbolicFactorialMoment: first((law) => law.symbolicFactorialMoment),
    generatingFunction: first((law) => law.generatingFunction),
    factorialMoments(order) {
      const lists = laws.map((law) => law.factorialMoments?.(order));
      return Array.from({ length: order }, (_, index) => firstOf(...lists.map((list) => list?.[index])));
    },
    highest: laws.find((law) => law.highest)?.highest,
  };
}
