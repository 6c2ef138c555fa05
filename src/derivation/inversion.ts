// The distribution of a time from its Laplace transform, where that is a rational function.
import { dividePolynomials } from '../../exact/arithmetic/polynomial';
import { pastLimit, unsupported } from '../../exact/errors';
import { add, condition, divide, multiply, subtract, symbol } from '../../symbolic/algebra/build';
import type { Expression } from '../../symbolic/algebra/expression';
import { rationalFunctions } from '../../symbolic/algebra/rational-function';
import { freeSymbols, substituteOne } from '../../symbolic/algebra/traverse';
import { METHODS } from '../../symbolic/forms/method-names';
import { atTime, MOST_TRANSIENT_STATES, timeDerivative, timeSymbol } from './forward';
import type { WrittenLaw } from './statistic';
import { type DerivationWriter, equal, say } from './writer';

function inverse(
  writer: DerivationWriter,
  laplace: (at: Expression) => Expression,
  statistic: 'cdf' | 'sf' | 'pdf',
  time: Expression,
): Expression {
  const name = writer.positive('s');
  const [s, known] = [symbol(name), writer.ask({ statistic: 'laplace', at: name })];
  const field = rationalFunctions(writer.domains);
  const changed = (f: Expression): Expression =>
    ({ pdf: f, cdf: divide(f, s), sf: divide(subtract(1, f), s) })[statistic];
  const whole = field.lift(changed(known));
  if (field.atoms.some((atom) => atom.kind !== 'symbol' && freeSymbols(atom).has(name)))
    throw unsupported('for this statistic it needs a transform that is a rational function');
  const { numerator, denominator } = field.coefficientsIn(whole, name);
  if (denominator.length > MOST_TRANSIENT_STATES + 2)
    throw pastLimit(`it inverts a transform with at most ${MOST_TRANSIENT_STATES} poles`);
  const { quotient, remainder } = dividePolynomials(field, numerator, denominator);
  const atom = quotient.at(0) ?? field.zero;
  const t = timeSymbol(writer, time, [known]);
  writer.assume(condition(0, '<=', time));
  const formula = writer.ask({ statistic, at: t });

  const inUnknowns = subtract(changed(laplace(s)), field.present(atom));
  const definition = writer.define(writer.letter('F'), inUnknowns, field.present(field.subtract(whole, atom)));
  const y = writer.unknown(writer.letter('y'), formula);
  const noun = { pdf: 'density', cdf: 'distribution function', sf: 'tail probability' }[statistic];
  writer.write(say`Let ${y} be the ${noun} at ${symbol(t)}. Its Laplace transform is ${definition.left}.`, [
    definition,
  ]);
  writer.writeValues(say`That is a rational function of ${s}.`, [definition.left]);
  writer.writeValues(say`Split it into partial fractions. Each pole gives one exponential term.`, [y]);
  writer.methods.shows(METHODS.transformFractions);
  // y has the transform N/D just when D(d/dt) y = 0, and its derivatives at 0 make up N.
  const [factors, slopes] = [denominator.map((each) => field.present(each)), [formula]];
  while (slopes.length < factors.length) slopes.push(timeDerivative(writer, slopes[slopes.length - 1], t));
  const from = (first: number): Expression => add(...factors.slice(first).map((each, k) => multiply(each, slopes[k])));
  writer.unshown.push(
    equal(
      multiply(-1, factors[1] ?? 0, slopes[1] ?? 0),
      add(...factors.map((each, k) => (k === 1 ? 0 : multiply(each, slopes[k])))),
    ),
    ...factors
      .slice(1)
      .map((_, k) => equal(substituteOne(from(k + 1), t, 0), field.present(remainder[k] ?? field.zero))),
  );
  return atTime(writer, y, t, time);
}

/** The law with its distribution by inversion, where the answer came that way or the law has no other. */
export function withInversion(writer: DerivationWriter, law: WrittenLaw): WrittenLaw {
  const { laplace, cdf = law.sf } = law;
  if (!laplace || (cdf && !writer.methods.took(METHODS.transformFractions))) return law;
  const inverted = (statistic: 'cdf' | 'sf' | 'pdf') => (time: Expression) => inverse(writer, laplace, statistic, time);
  return { ...law, cdf: inverted('cdf'), sf: inverted('sf'), pdf: inverted('pdf') };
}
