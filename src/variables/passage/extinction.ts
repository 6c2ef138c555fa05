// The time to extinction with births nλ and deaths nμ, which is the longest of the lifetimes of independent families.
import { isZero, multiply } from '../../../symbolic/algebra/build';
import { rationalValue } from '../../../symbolic/algebra/rational-value';
import { extinctionTime } from '../../../symbolic/forms/linear-birth-death';
import { METHODS } from '../../../symbolic/forms/method-names';
import { recognise } from '../../chains/families';
import { balls } from '../../numeric/ball';
import { enclose } from '../../numeric/evaluate';
import { memoize } from '../../quantity/memoize';
import type { Quantity } from '../../quantity/quantity';
import { closedForm } from '../../quantity/routes';
import { type BirthDeathPassage, differsFromTarget } from './birth-death-passage';
import { timeLaw, type TimeLaw } from './distribution';

const METHOD = METHODS.independentFamilies;

export function extinctionLaw({ chain, from, to, avoid, domains }: BirthDeathPassage): TimeLaw | undefined {
  if (avoid || !isZero(to) || chain.death.kind === 'table') return undefined;
  const family = memoize(() => recognise(chain));
  return timeLaw((name, time): Quantity => {
    const known = family();
    if (known?.kind !== 'linear' || !isZero(known.rates.immigration) || isZero(known.rates.death) || isZero(time))
      return {};
    const law = extinctionTime(known.rates, from, time, domains);
    const { formula, exact, enclosure } = closedForm(law[name], METHOD, [...known.hypotheses, differsFromTarget(from)]);
    return {
      formula,
      exact: (digits) => rationalValue(law[name], digits) && exact?.(digits),
      enclosure(precision) {
        // For large t, 1 − (1 − q)^i cancels, but it lies between iq(1 − iq) and iq.
        const field = balls(precision + 8);
        const most = enclose(multiply(from, law.survival), field.precision);
        if (name !== 'sf' || most.log2 > -precision) return enclosure?.(precision);
        return { value: most.hull(field.multiply(most, field.subtract(field.one, most))), step: { method: METHOD } };
      },
    };
  });
}
