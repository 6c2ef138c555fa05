// The field that formulas are computed in. Its variables are the symbols and the atoms: the parts that are not
// rational, such as exp(t), which are taken as unrelated to each other. Only a root is known to obey an equation.
import { productOf } from '../../exact/arithmetic/field';
import { splitPower } from '../../exact/arithmetic/integer';
import type { Repeated } from '../../exact/arithmetic/integer-polynomial';
import { Rational } from '../../exact/arithmetic/rational';
import { asRational, power, subtract, symbol } from './build';
import { evidentSigns, NULL, POSITIVE } from './evident-sign';
import type { Condition, Domains, Expression } from './expression';
import { merged, type Factor } from './factor-table';
import { FactoredField, type RationalFunction } from './factored';
import { isExtremum } from './integrality';
import { isName, Presenter, shortest } from './present';
import { freeSymbols, keyOf } from './traverse';

export type { RationalFunction } from './factored';

/** A power with a longer numerator or denominator in its exponent is an atom. */
const MOST_EXPONENT = 2 ** 30;
const MOST_ROOT_DEGREE = 64;

export class RationalFunctionField extends FactoredField {
  /** What each variable stands for. */
  readonly atoms: Expression[] = [];
  private readonly variables = new Map<string, number>();
  private readonly symbolicPowers: Record<'base' | 'exponent' | 'atom', RationalFunction>[] = [];

  constructor(readonly domains: Domains) {
    super();
  }

  /** A product keeps its factors, and a sum the sign that it was written with. */
  readonly lift = (expression: Expression): RationalFunction => {
    switch (expression.kind) {
      case 'number':
        return this.fromRational(expression.value);
      case 'add':
        return this.markWritten(this.sum(expression.terms.map((term) => this.lift(term))));
      case 'multiply':
        return productOf(
          this,
          expression.factors.map((factor) => this.lift(factor)),
        );
      case 'power':
        return this.liftPower(expression.base, expression.exponent) ?? this.atom(expression);
      default:
        return isExtremum(expression) && evidentSigns(expression, this.domains) === NULL
          ? this.zero
          : this.atom(expression);
    }
  };

  /**
   * The value as an author writes it. A factor that one of the conditions makes positive is written that way round, and
   * sums fall by the powers of the symbol `main`, if one is named.
   */
  readonly present = (value: RationalFunction, conditions: readonly Condition[] = [], main?: string): Expression => {
    const number = this.asRational(value);
    if (number) return { kind: 'number', value: number };
    const imposed = new Map<Factor, number>();
    for (const { left, relation, right } of conditions) {
      const found = relation.startsWith('<') ? orientationIn(this.lift(subtract(right, left))) : undefined;
      if (found) imposed.set(found.factor, found.sign);
    }
    const variable = main === undefined ? undefined : this.variableOf(symbol(main));
    return new Presenter(this, this.atoms, imposed, variable).present(value);
  };

  readonly asRational = (value: RationalFunction): Rational | undefined =>
    value.powers.size === 0 ? value.coefficient : undefined;

  /**
   * The numerator and the denominator as coprime polynomials in one symbol, lowest degree first. Their coefficients are
   * free of it, unless it also stands inside an atom.
   */
  readonly coefficientsIn = (
    value: RationalFunction,
    name: string,
  ): { numerator: RationalFunction[]; denominator: RationalFunction[] } => {
    const variable = this.variableOf(symbol(name));
    const [free, bound] = [new Map<Factor, number>(), new Map<Factor, number>()];
    for (const [factor, exponent] of merged(value.powers))
      (factor.polynomial.degreeIn(variable) > 0 ? bound : free).set(factor, exponent);
    const { numerator, denominator } = this.toFraction({ coefficient: Rational.ONE, powers: bound });
    const [above, below] = [numerator, denominator].map((part) =>
      part.coefficientsIn(variable).map(this.fromPolynomial),
    );
    const scale = { coefficient: value.coefficient, powers: free };
    return { numerator: this.isZero(value) ? [] : above.map((each) => this.multiply(each, scale)), denominator: below };
  };

  /** The value as a number times powers of distinct polynomials, irreducible unless they are very large. */
  readonly factor = (value: RationalFunction): { constant: Rational; factors: Repeated<RationalFunction>[] } => ({
    constant: value.coefficient,
    factors: [...this.finestPowers(value)].map(([factor, multiplicity]) => ({ factor: valueOf(factor), multiplicity })),
  });

  /** Whether the symbol stands in the value, by itself or inside an atom. */
  readonly dependsOn = (value: RationalFunction, name: string): boolean =>
    [...value.powers.keys()].some(({ polynomial }) =>
      polynomial.variables.some((variable) => freeSymbols(this.atoms[variable]).has(name)),
    );

  /** The principal root. Perfect powers come out of it where they are known to be positive. */
  readonly root = (value: RationalFunction, degree: number, written?: Expression): RationalFunction => {
    if (this.isZero(value)) return value;
    const { numerator, denominator } = value.coefficient.absolute();
    const [top, bottom] = [splitPower(numerator, degree), splitPower(denominator, degree)];
    const powers = new Map<Factor, number>();
    for (const [factor, exponent] of this.finestPowers(value)) {
      const turns = Math.trunc(exponent / degree);
      if (turns !== 0 && evidentSigns(this.present(valueOf(factor)), this.domains) === POSITIVE)
        powers.set(factor, turns);
    }
    const outside = { coefficient: Rational.of(top.root, bottom.root * bottom.rest), powers };
    const radicand = this.divide(value, this.power(outside, degree));
    if (this.asRational(radicand)?.equals(Rational.ONE)) return outside;
    const isUnchanged = this.asRational(outside)?.equals(Rational.ONE);
    return this.multiply(outside, this.rootAtom(radicand, degree, isUnchanged ? written : undefined));
  };

  /** The expression as a variable of its own, whatever it is. */
  readonly atom = (expression: Expression): RationalFunction =>
    valueOf(this.table.variable(this.variableOf(expression)));

  /** Whether every variable is a name, so that the value is rational in the symbols. */
  get hasOnlyNames(): boolean {
    return this.atoms.every(isName);
  }

  finestPowers(value: RationalFunction): Map<Factor, number> {
    for (const factor of merged(value.powers).keys()) this.table.factorFully(factor);
    return merged(value.powers);
  }

  private liftPower(base: Expression, written: Expression): RationalFunction | undefined {
    const exponent = asRational(written);
    if (!exponent) return evidentSigns(base, this.domains) === POSITIVE ? this.symbolicPower(base, written) : undefined;
    const [count, degree] = [Number(exponent.numerator), Number(exponent.denominator)];
    if (Math.abs(count) > MOST_EXPONENT || degree > MOST_ROOT_DEGREE) return undefined;
    return this.power(degree === 1 ? this.lift(base) : this.root(this.lift(base), degree, base), count);
  }

  /** A power of a positive base. Once b^x is an atom, b^(kx + c) and (1/b)^(kx + c) are written with it, for whole k and c. */
  private symbolicPower(writtenBase: Expression, writtenExponent: Expression): RationalFunction | undefined {
    const [base, exponent] = [this.lift(writtenBase), this.lift(writtenExponent)];
    if (this.asRational(exponent)) return this.liftPower(writtenBase, this.present(exponent));
    const isOne = (value: RationalFunction): boolean => this.asRational(value)?.equals(Rational.ONE) === true;
    const asSmall = (value: RationalFunction): number | undefined => {
      const number = this.asRational(value);
      return number?.isInteger && number.bits < 8 ? number.toNumber() : undefined;
    };
    for (const known of this.symbolicPowers) {
      const side = isOne(this.divide(base, known.base)) ? 1 : isOne(this.multiply(base, known.base)) ? -1 : 0;
      const [ours, theirs] = side === 0 ? [] : [exponent, known.exponent].map((each) => this.leadingCoefficient(each));
      const multiple = ours && theirs && asSmall(this.divide(ours, theirs));
      const offset =
        multiple && asSmall(this.subtract(exponent, this.multiply(known.exponent, this.fromInteger(multiple))));
      if (multiple && offset !== undefined)
        return this.multiply(this.power(known.atom, side * multiple), this.power(base, offset));
    }
    // b^(2x) is the square of an atom, in case b^x comes later.
    const content = Math.abs(asSmall(this.fromRational(exponent.coefficient)) ?? 1);
    const least = this.divide(exponent, this.fromInteger(content));
    const atom = this.atom(power(writtenBase, content === 1 ? writtenExponent : this.present(least)));
    this.symbolicPowers.push({ base, exponent: least, atom });
    return this.power(atom, content);
  }

  private leadingCoefficient(value: RationalFunction): RationalFunction {
    const { numerator, denominator } = this.toFraction(value);
    return this.fromRational(Rational.of(numerator.coefficients[0], denominator.coefficients[0]));
  }

  private rootAtom(radicand: RationalFunction, degree: number, written?: Expression): RationalFunction {
    for (const [variable, root] of this.roots) {
      if (root.degree === degree && this.isZero(this.subtract(root.radicand, radicand)))
        return valueOf(this.table.variable(variable));
    }
    const base = shortest(written ?? this.present(radicand), this.present(radicand));
    const variable = this.atoms.push(power(base, Rational.of(1, degree))) - 1;
    this.roots.set(variable, { degree, radicand });
    return valueOf(this.table.variable(variable));
  }

  private variableOf(atom: Expression): number {
    const key = keyOf(atom);
    const variable = this.variables.get(key) ?? this.atoms.push(atom) - 1;
    this.variables.set(key, variable);
    return variable;
  }

  private markWritten(value: RationalFunction): RationalFunction {
    const found = orientationIn(value);
    if (found && !found.factor.orientation?.isWritten) {
      found.factor.orientation = { sign: found.sign, isWritten: true };
      this.table.remember(found.factor);
    }
    return value;
  }
}

const valueOf = (factor: Factor): RationalFunction => ({ coefficient: Rational.ONE, powers: new Map([[factor, 1]]) });

/** The one sum in a value's numerator, with the sign that lets the value be written without a minus. */
function orientationIn(value: RationalFunction): { factor: Factor; sign: number } | undefined {
  const odd = [...merged(value.powers)].filter(
    ([factor, exponent]) => factor.variable === undefined && exponent % 2 !== 0,
  );
  const above = odd.filter(([, exponent]) => exponent > 0);
  if (above.length !== 1) return undefined;
  const isFlipped = ({ orientation, polynomial }: Factor): boolean =>
    orientation?.sign === -1 && polynomial.coefficients.some((each) => each < 0n);
  const flips = odd.filter(([factor, exponent]) => exponent < 0 && isFlipped(factor)).length;
  return { factor: above[0][0], sign: value.coefficient.sign * (flips % 2 === 0 ? 1 : -1) };
}

/** A new field. Its values must not meet those of another. The domains let perfect squares come out of roots. */
export const rationalFunctions = (domains: Domains = new Map()): RationalFunctionField =>
  new RationalFunctionField(domains);
