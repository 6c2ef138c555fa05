// Chains with linear rates, whose moments obey a recursion of their own.
import { add, condition, isZero, multiply, ONE, subtract, ZERO } from '../../../symbolic/algebra/build';
import type { Domains, Expression } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import { METHODS } from '../../../symbolic/forms/method-names';
import {
  type AffineExpression,
  affineOf,
  panjerGeneratingFunction,
  panjerMoment,
} from '../../../symbolic/forms/panjer';
import { print } from '../../../symbolic/syntax/print';
import { convergence, hypothesis, type Hypothesis } from '../../quantity/hypothesis';
import { Infinite, type Quantity } from '../../quantity/quantity';
import { algebraic, closedForm, deferred } from '../../quantity/routes';
import { truthOf } from '../../quantity/truth';
import type { BirthDeathChain } from '../../rates/birth-death-chain';
import { positivity } from '../../rates/positive-states';
import { type Direction, segmentsOf } from '../../rates/profile';
import type { RandomVariable } from '../statistics/random-variable';

const METHOD = METHODS.steadyLinearMoments;

/** With the births c + a·n, the deaths b·n and catastrophes γ: (γ + k(b − a)) m_k = k (c + (k − 1)a) m_(k−1). */
function linearMoments(
  birth: AffineExpression,
  death: Expression,
  catastrophe: Expression,
  hypotheses: (order: number) => readonly Hypothesis[],
): (order: number) => Quantity[] {
  const moment = (order: number): Quantity =>
    deferred(() => {
      const needed = hypotheses(order);
      return algebraic(METHOD, (layer, { assume }) => {
        assume(...needed);
        let value = layer.one;
        for (let k = 1; k <= order; k++) {
          const gain = layer.lift(multiply(k, add(birth.constant, multiply(k - 1, birth.slope))));
          value = layer.divide(
            layer.multiply(value, gain),
            layer.lift(add(catastrophe, multiply(k, subtract(death, birth.slope)))),
          );
        }
        return value;
      });
    });
  return (order) => Array.from({ length: order }, (_, index) => moment(index + 1));
}

function panjerFunction(
  { constant, slope }: AffineExpression,
  at: Expression,
  hypotheses: readonly Hypothesis[],
  isBinomial: boolean,
): Quantity {
  if (isZero(slope)) return closedForm(panjerGeneratingFunction({ constant, slope }, at), METHOD, hypotheses);
  const converges = isBinomial ? [] : [condition(multiply(slope, at), '<', 1), condition(-1, '<', multiply(slope, at))];
  if (converges.some((each) => truthOf(each) === false)) return {};
  return closedForm(panjerGeneratingFunction({ constant, slope }, at), METHOD, [
    ...hypotheses,
    convergence(...converges),
  ]);
}

/** The Poisson, negative binomial and binomial laws, from their ratio (c + a·n)/(n + 1). */
export function panjerLaw(
  line: AffineExpression,
  hypotheses: readonly Hypothesis[],
  isBinomial: boolean,
): RandomVariable {
  return {
    factorialMoments: linearMoments(line, ONE, ZERO, () => hypotheses),
    symbolicFactorialMoment: (order) => closedForm(panjerMoment(line, order, isBinomial), METHOD, hypotheses),
    generatingFunction: (at) => panjerFunction(line, at, hypotheses, isBinomial),
  };
}

/** The rate, when it is one line in all states. */
function affineRate(chain: BirthDeathChain, direction: Direction): AffineExpression | undefined {
  const [first, ...others] = segmentsOf(chain, direction).map(({ expression }) => expression);
  return first && others.every((other) => isZero(tidy(subtract(other, first)))) ? affineOf(first) : undefined;
}

/** The moments under catastrophes, for an infinite chain with such rates. */
export function linearCatastropheLaw(
  chain: BirthDeathChain,
  catastrophe: Expression,
  domains: Domains,
): RandomVariable | undefined {
  const death = affineRate(chain, 'death');
  const birth = death && isZero(death.constant) ? affineRate(chain, 'birth') : undefined;
  if (!birth || !death) return undefined;
  const hypotheses = (order: number): Hypothesis[] => {
    const growth = multiply(order, subtract(birth.slope, death.slope));
    const finite = positivity(subtract(catastrophe, growth), '<', domains);
    if (truthOf(finite, domains) !== false) return [hypothesis('the moment is finite', finite)];
    const rates = `grows at the rate ${print(growth)}, and catastrophes come at the rate ${print(catastrophe)} only`;
    throw new Infinite(`between catastrophes the moment of order ${order} ${rates}`, METHOD);
  };
  return { factorialMoments: linearMoments(birth, death.slope, catastrophe, hypotheses) };
}
