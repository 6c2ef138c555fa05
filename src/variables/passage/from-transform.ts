// The moments, the transform and the chance of ending, from the series of a time.
import { factorial } from '../../../exact/arithmetic/integer';
import { centralMoment } from '../../../exact/chains/moments';
import { isZero, ZERO } from '../../../symbolic/algebra/build';
import type { Domains } from '../../../symbolic/algebra/expression';
import { METHODS } from '../../../symbolic/forms/method-names';
import { joinTasks, layered, type Lazy, type Tasks } from '../../quantity/computation';
import type { Hypothesis } from '../../quantity/hypothesis';
import { memoize } from '../../quantity/memoize';
import { Infinite, type Quantity, Undefined } from '../../quantity/quantity';
import { closedForm, deferred, firstOf, provided } from '../../quantity/routes';
import type { RandomVariable } from '../statistics/random-variable';
import type { PassageTransform } from './transform';

export type TimeMoments = Required<
  Pick<RandomVariable, 'moments' | 'variance' | 'laplace' | 'probability' | 'limit' | 'existence' | 'checkCondition'>
> & {
  /** Throws when moment `order` is infinite, or the condition has no chance. */
  check(order: number): void;
};

/**
 * `condition` words the event that the time is conditioned on, which is that it ends. `whenInfinite` is what else it
 * takes for a moment to be infinite.
 */
export function fromTransform(
  transform: PassageTransform,
  domains: Domains,
  condition?: string,
  whenInfinite: readonly Hypothesis[] = [],
): TimeMoments {
  const { step, hypotheses = [] } = transform;
  const quantities = (tasks: Tasks): Lazy<Quantity> => {
    const quantityAt = layered(step, tasks, domains);
    return (index) => provided(hypotheses, quantityAt(index));
  };
  const checkCondition = (): void => {
    if (condition && !transform.isPossible)
      throw new Undefined(`the condition has probability 0: ${condition}`, hypotheses);
  };
  const obstacle = (order: number): string | undefined =>
    (condition ? undefined : transform.whyDefective()) ?? transform.divergence?.(order);
  const check = (order: number): void => {
    checkCondition();
    const reason = order > 0 ? obstacle(order) : undefined;
    if (reason) throw new Infinite(reason, 'the structure of the rates', [...hypotheses, ...whenInfinite]);
  };
  const ending = (): Tasks => transform.series(0, ZERO);
  const probability = memoize(() =>
    deferred(() => {
      // With symbols, the law may be defective for some of their values although no reason is known for all.
      const isSure = !condition && domains.size === 0 && transform.whyDefective() === undefined;
      const computed = quantities(ending())(0);
      return isSure ? { ...firstOf(closedForm(1, METHODS.sureArrival)), formula: computed.formula } : computed;
    }),
  );
  const momentTasks = (order: number): Tasks =>
    joinTasks([transform.series(order, ZERO)], (layer, [series]) => (k) => {
      const moment = layer.multiply(layer.fromInteger(factorial(k)), series(k));
      return condition ? layer.divide(moment, series(0)) : moment;
    });
  const momentsUpTo = memoize((order: number) => quantities(momentTasks(order)));
  return {
    check,
    checkCondition,
    existence: () => hypotheses,
    probability,
    limit: () => (condition ? closedForm(1, 'definition') : probability()),
    variance() {
      check(2);
      const tasks = joinTasks(
        [momentTasks(2)],
        (layer, [moment]) =>
          () =>
            centralMoment(layer, [moment(1), moment(2)]),
      );
      return quantities(tasks)(0);
    },
    moments(order) {
      const finiteOrder = memoize(
        () => Array.from({ length: order }, (_, k) => k + 1).findLast((k) => !obstacle(k)) ?? 0,
      );
      return Array.from({ length: order }, (_, index) =>
        deferred(() => {
          check(index + 1);
          return momentsUpTo(finiteOrder())(index + 1);
        }),
      );
    },
    laplace(at): Quantity {
      checkCondition();
      if (isZero(at)) return condition ? closedForm(1, 'definition') : probability();
      const parts = [transform.series(0, at), ...(condition ? [ending()] : [])];
      const tasks = joinTasks(
        parts,
        (layer, [value, chance]) =>
          () =>
            condition ? layer.divide(value(0), chance(0)) : value(0),
      );
      return quantities(tasks)(0);
    },
  };
}
