// A formula near a point: the sides that its conditions leave, and the cases that the other symbols give.
import { undefinedValue, unsupported } from '../../exact/errors';
import { condition, isInfinity, subtract, symbol } from '../../symbolic/algebra/build';
import type { Condition, Domains, Expression } from '../../symbolic/algebra/expression';
import { provedEqual } from '../../symbolic/algebra/identity';
import { leadingBranch, signsUnder, truthUnder } from '../../symbolic/algebra/inequality';
import { NoSeries, type SeriesAssumptions } from '../../symbolic/algebra/laurent-series';
import { negation } from '../../symbolic/algebra/logic';
import { essentialConditions, plainCondition } from '../../symbolic/algebra/plain-conditions';
import { type Approach, truthNear } from '../../symbolic/algebra/series';
import { freeSymbols } from '../../symbolic/algebra/traverse';
import { printCondition } from '../../symbolic/syntax/print';
import { shown } from '../../symbolic/syntax/shown';
import type { LimitPoint } from '../model/operation-keys';
import { byCases } from '../quantity/cases';
import { conditionsIn, hypothesis, type Hypothesis } from '../quantity/hypothesis';
import { assuming, type Found, Infinite, type Quantity, thrownUnder, Undefined, under } from '../quantity/quantity';
import { conditionKey, forConditions, truthOf, wholeness } from '../quantity/truth';
import { conditionsUnder, decided, mentions } from './inner-query';

/** Gives the limit or the series on one side. It throws Infinite, or a refusal. */
export type OnOneSide = (expression: Expression, approach: Approach, assumptions: SeriesAssumptions) => Expression;

const MOST_CASES = 6;

/** Thrown when the result depends on a condition, so that it is found once for each answer. */
class OpenCondition extends Error {
  constructor(readonly condition: Condition) {
    super();
  }
}

const truthGivenAll = (asked: Condition, domains: Domains, known: readonly Condition[]): boolean | undefined =>
  freeSymbols(asked.left, asked.right).size === 0 ? truthOf(asked) : truthUnder(asked, domains, known);

/** Assumptions that take nothing for granted: an open condition leaves no series. */
export function provedOnly(domains: Domains, conditions: readonly Condition[]): SeriesAssumptions {
  const decide = (asked: Condition): boolean => {
    const truth = truthGivenAll(asked, domains, conditions);
    if (truth === undefined) throw new NoSeries();
    return truth;
  };
  const assume = (asked: Condition): void => {
    if (!decide(asked)) throw new NoSeries();
  };
  return { domains, conditions, decide, assume };
}

/** The cases without the first, if the others give the same value where it holds. */
function withoutIdleCase(value: Expression, domains: Domains, known: readonly Condition[]): Expression {
  const branch = value.kind === 'cases' ? leadingBranch(value) : undefined;
  const gap = branch && subtract(branch.otherwise, branch.value);
  const isIdle = gap && signsUnder(gap, domains, [branch.condition, ...known]).join() === '0';
  return isIdle ? branch.otherwise : value;
}

/** The result of a task in each case that it asks about. */
function inEachCase(
  domains: Domains,
  known: readonly Condition[],
  task: (assumptions: SeriesAssumptions) => Expression,
  depth = 0,
): Found<Expression> {
  const conditions = [...known];
  const assumed = (): Hypothesis[] => [hypothesis('the first terms are not 0', ...conditions.slice(known.length))];
  try {
    const value = task({
      domains,
      conditions,
      decide(asked) {
        const truth = truthGivenAll(asked, domains, conditions);
        if (truth === undefined) throw new OpenCondition(plainCondition(asked, domains));
        return truth;
      },
      assume(asked) {
        const truth = truthGivenAll(asked, domains, conditions);
        if (truth === false) throw new NoSeries();
        if (truth === undefined) conditions.push(plainCondition(asked, domains));
      },
    });
    return { value, step: {}, hypotheses: assumed() };
  } catch (error) {
    if (!(error instanceof OpenCondition)) throw thrownUnder(assumed(), error);
    if (depth === MOST_CASES) throw unsupported('the limit has too many cases; set some of the symbols');
    const within = (holding: Condition) => (): Found<Expression> =>
      inEachCase(domains, [...conditions, holding], task, depth + 1);
    const found = under(assumed(), () =>
      byCases(error.condition, within(error.condition), within(negation(error.condition))),
    );
    return assuming(assumed(), { ...found, value: withoutIdleCase(found.value, domains, conditions) });
  }
}

/** The sides from which the point can be reached while the conditions hold. */
function sidesOf(
  { name, point }: LimitPoint,
  conditions: readonly Condition[],
  assumptions: SeriesAssumptions,
): Approach[] {
  const approaches = (isInfinity(point) ? ([1] as const) : ([1, -1] as const)).map((side) => ({
    variable: name,
    point,
    side,
  }));
  const open = approaches.filter((approach) =>
    [condition(0, '<', symbol(name)), ...conditions].every((each) => {
      const truth = truthNear(each, approach, assumptions);
      if (truth === undefined)
        throw unsupported(`it is not decided whether ${printCondition(each)} holds near ${name} = ${shown(point)}`);
      return truth;
    }),
  );
  if (open.length > 0) return open;
  throw undefinedValue(
    `${name} cannot tend to ${shown(point)}, since the answer holds${forConditions([condition(0, '<', symbol(name)), ...conditions]).slice(1)}`,
  );
}

/** The result that all the sides share. */
function onAllSides(
  expression: Expression,
  approaches: readonly Approach[],
  assumptions: SeriesAssumptions,
  onOneSide: OnOneSide,
): Expression {
  const [first, second = first] = approaches.map((approach) => {
    try {
      return onOneSide(expression, approach, assumptions);
    } catch (error) {
      if (error instanceof Infinite) return error;
      throw error;
    }
  });
  if (first instanceof Infinite && second instanceof Infinite) throw thrownUnder(second.hypotheses, first);
  const oneSided = ({ hypotheses }: Infinite): Undefined =>
    new Undefined('the limit is infinite on one side only', hypotheses);
  if (first instanceof Infinite) throw oneSided(first);
  if (second instanceof Infinite) throw oneSided(second);
  if (first === second || provedEqual(first, second, assumptions.domains, assumptions.conditions)) return first;
  throw unsupported(
    `the two sides are not proved to agree: from above ${shown(first)}, and from below ${shown(second)}`,
  );
}

/** The limit or the series of a quantity's formula; undefined when it has no formula. */
export function expansionOf(
  quantity: Quantity,
  target: LimitPoint,
  domains: Domains,
  onOneSide: OnOneSide,
): Found<Expression> | undefined {
  const near = (
    hypotheses: readonly Hypothesis[] | undefined,
    task: (approaches: Approach[], assumptions: SeriesAssumptions) => Expression,
  ): Found<Expression> => {
    const conditions = conditionsUnder(hypotheses, domains);
    const fixed = conditions.filter((each) => !mentions(each, target.name));
    // A whole symbol goes to infinity through whole values.
    const moving = conditions.filter(
      (each) => mentions(each, target.name) && conditionKey(each) !== conditionKey(wholeness(symbol(target.name))),
    );
    const shortened = (others: readonly Hypothesis[] = []): Hypothesis[] => [
      hypothesis(
        'the conditions of the formula hold',
        ...essentialConditions([...fixed, ...conditionsIn(others)], domains),
      ),
    ];
    try {
      const found = inEachCase(domains, fixed, (assumptions) =>
        task(sidesOf(target, moving, assumptions), assumptions),
      );
      return { ...found, hypotheses: shortened(found.hypotheses) };
    } catch (error) {
      if (error instanceof Infinite) throw new Infinite(error.reason, error.method, shortened(error.hypotheses));
      throw error instanceof Undefined ? new Undefined(error.message, shortened(error.hypotheses)) : error;
    }
  };
  let found: Found<Expression> | undefined;
  try {
    found = quantity.formula?.();
  } catch (error) {
    if (!(error instanceof Infinite || error instanceof Undefined)) throw error;
    return near(error.hypotheses, () => {
      throw error instanceof Infinite ? new Infinite(error.reason, error.method) : undefinedValue(error.message);
    });
  }
  if (!found) return undefined;
  const { value, step, hypotheses } = found;
  return {
    ...near(hypotheses, (approaches, assumptions) =>
      onAllSides(decided(value, domains, assumptions.conditions), approaches, assumptions, onOneSide),
    ),
    step,
  };
}
