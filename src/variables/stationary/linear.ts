// Chains with linear rates, whose moments obey a recursion of their own.
import {
  add,
  call,
  divide,
  isZero,
  multiply,
  power,
  subtract,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Condition, Domains, Expression } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import { print } from '../../../symbolic/syntax/print';
import type { BirthDeathChain } from '../../model/chain';
import { positivity } from '../../model/rates/conditions';
import { segmentsOf, type Direction } from '../../model/rates/profile';
import { truthOf } from '../../model/truth';
import { Infinite, type Quantity } from '../quantity';
import type { RandomVariable } from '../random-variable';
import { algebraic, closedForm, deferred } from '../routes';
import { lineOf, panjerTotal, type Line } from './regions';

const METHOD = 'the moment recursion of linear rates';

/** With the births c + a·n, the deaths b·n and catastrophes γ: (γ + k(b − a)) m_k = k (c + (k − 1)a) m_(k−1). */
function linearMoments(
  birth: Line,
  death: Expression,
  catastrophe: Expression,
  conditions: (order: number) => readonly Condition[],
): (order: number) => Quantity[] {
  const moment = (order: number): Quantity =>
    deferred(() => {
      const needed = conditions(order);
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

/** The Poisson, negative binomial and binomial laws, from their step (c + a·n)/(n + 1). */
export function panjerLaw(line: Line, conditions: readonly Condition[], isBinomial: boolean): RandomVariable {
  const { constant, slope } = line;
  const odds = (): Expression => tidy(divide(isZero(slope) ? constant : slope, subtract(1, slope)));
  const shape = (): Expression => tidy(divide(constant, slope));
  const count = (order: Expression): Expression => {
    if (isZero(slope)) return power(odds(), order);
    if (!isBinomial) return multiply(call('rising', shape(), order), power(odds(), order));
    const choices = call('binomial', tidy(multiply(-1, shape())), order);
    return multiply(call('factorial', order), choices, power(tidy(multiply(-1, odds())), order));
  };
  return {
    factorialMoments: linearMoments(line, toExpression(1), ZERO, () => conditions),
    symbolicFactorialMoment: (order) => closedForm(count(order), METHOD, conditions),
    generatingFunction: (at) => {
      const tilted = { constant: multiply(constant, at), slope: multiply(slope, at) };
      if (isZero(slope))
        return closedForm(panjerTotal({ constant: multiply(constant, subtract(at, 1)), slope }), METHOD, conditions);
      return isBinomial && !isZero(at)
        ? closedForm(divide(panjerTotal(tilted), panjerTotal(line)), METHOD, conditions)
        : {};
    },
  };
}

/** The rate, when it is one line in all states. */
function wholeLine(chain: BirthDeathChain, direction: Direction): Line | undefined {
  const [first, ...others] = segmentsOf(chain, direction).map(({ expression }) => expression);
  return first && others.every((other) => isZero(tidy(subtract(other, first)))) ? lineOf(first) : undefined;
}

/** The moments under catastrophes, for an infinite chain with such rates. */
export function linearCatastropheLaw(
  chain: BirthDeathChain,
  catastrophe: Expression,
  domains: Domains,
): RandomVariable | undefined {
  const death = wholeLine(chain, 'death');
  const birth = death && isZero(death.constant) ? wholeLine(chain, 'birth') : undefined;
  if (!birth || !death) return undefined;
  const conditions = (order: number): Condition[] => {
    const growth = multiply(order, subtract(birth.slope, death.slope));
    const finite = positivity(subtract(catastrophe, growth), '<', domains);
    if (truthOf(finite, domains) !== false) return [finite];
    const rates = `grows at the rate ${print(growth)}, and catastrophes come at the rate ${print(catastrophe)} only`;
    throw new Infinite(`between catastrophes the moment of order ${order} ${rates}`, METHOD);
  };
  return { factorialMoments: linearMoments(birth, death.slope, catastrophe, conditions) };
}
