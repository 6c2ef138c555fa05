// Enclosures of the cdf, sf and pdf of a passage, from the transient law of the chain stopped at the target.
import { unsupported } from '../../../exact/errors';
import { add, divide, multiply, subtract, toExpression, ZERO } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { birthAt, deathAt } from '../../model/rates/values';
import { highestState } from '../../model/read-question';
import type { Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { compose, firstOf, memoize } from '../routes';
import { stationaryOf } from '../stationary';
import { absorption } from '../transient/absorption';
import { truncated } from '../truncation';
import type { Passage, Weights } from './transform';

export type TimeLaw = Required<Pick<RandomVariable, 'cdf' | 'sf' | 'pdf'>>;
export type LawName = keyof TimeLaw;

export const timeLaw = (route: (name: LawName, time: Expression) => Quantity): TimeLaw => ({
  cdf: (time) => route('cdf', time),
  sf: (time) => route('sf', time),
  pdf: (time) => route('pdf', time),
});

/** A start beyond the cut adds at most its chance to a probability, and that times the rates into the target to the density. */
function fromStationary(passage: Passage, lawFrom: (start: Weights) => TimeLaw): TimeLaw {
  const { chain, target, domains } = passage;
  if (chain.kind === 'erlang')
    throw unsupported('the distribution from a stationary start has no method for Erlang service');
  const { pmf, sf } = stationaryOf(chain, domains);
  const upTo = memoize((last: number) =>
    lawFrom(new Map(Array.from({ length: last + 1 }, (_, state) => [state, pmf?.(toExpression(state)) ?? {}]))),
  );
  const highest = highestState(chain);
  if (chain.kind === 'generator' || highest !== Infinity) return upTo(Number(highest));
  const entering = add(
    deathAt(chain, target + 1),
    target > 0 ? birthAt(chain, target - 1) : (chain.catastrophe ?? ZERO),
  );
  return timeLaw((name, time) =>
    truncated(
      (size) => upTo(target + size)[name](time),
      (size) =>
        sf && compose([sf(toExpression(target + size))], (mass) => multiply(mass, name === 'pdf' ? entering : 1)),
    ),
  );
}

/** `chance` is that of arriving before the state to avoid. */
export function passageLaw(passage: Passage, chance: Quantity): TimeLaw {
  const { chain, start, target, avoid } = passage;
  const lawFrom = (weights: Weights): TimeLaw => {
    const law = absorption(chain, weights, target, avoid);
    if (avoid === undefined) return law;
    return { ...law, sf: (time) => law.late(time) };
  };
  const law = memoize(() => (start === 'stationary' ? fromStationary(passage, lawFrom) : lawFrom(start)));
  if (avoid === undefined) return timeLaw((name, time) => law()[name](time));
  const given = (name: LawName, time: Expression): Quantity => compose([law()[name](time), chance], divide);
  return timeLaw((name, time) =>
    name === 'sf'
      ? firstOf(
          given('sf', time),
          compose([given('cdf', time)], (cdf) => subtract(1, cdf)),
        )
      : given(name, time),
  );
}
