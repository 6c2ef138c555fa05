// The properties `classification` and `ergodic-degree`.
import { closedPartition, flood, reverseOf } from '../../exact/chains/digraph';
import { unsupported } from '../../exact/errors';
import { cases, INFINITY, isInfinity, ZERO } from '../../symbolic/algebra/build';
import type { Domains, Expression } from '../../symbolic/algebra/expression';
import { isInfeasible } from '../../symbolic/algebra/linear-inequalities';
import { printCondition } from '../../symbolic/syntax/print';
import { closedClassOf, whyReducible } from '../chains/closed-class';
import { withOnePhase } from '../chains/erlang';
import { hasLevels } from '../chains/rules/levels';
import { type RuleModel, valuationLabel } from '../chains/rules/model';
import type { StateSpace } from '../chains/state-space';
import { transitionRows } from '../chains/transitions';
import { type Question, spaceOf } from '../model/question';
import { conditionsIn, hypothesis, type Hypothesis, withinRoom } from '../quantity/hypothesis';
import { Infinite, type Quantity, type Shape } from '../quantity/quantity';
import { reducedConditions } from '../quantity/reduce-conditions';
import { closedForm } from '../quantity/routes';
import type { BirthDeathChain } from '../rates/birth-death-chain';
import { checkZerosKnown, reaching } from '../rates/hypotheses';
import { topOf } from '../rates/profile';
import { classifyTail } from '../rates/recurrence';
import { intersect, isEmpty } from '../rates/runs';
import { growsAtMostLinearly, type Regime, regimesOf } from '../rates/symbolic-class';
import { firstZero, zeroRanges } from '../rates/values';
import type { Property } from '../variables/statistics/random-variable';
import { closedClassesOf, type RegimeKind, regimesOfLevels } from '../variables/unbounded/stability';
import { classOfListed, degreeCriterion, listedChain } from './listed-class';

const METHOD = 'the zeros and the asymptotics of the rates';

interface ClassFinding {
  readonly kind: string;
  readonly reason: string;
  readonly hypotheses?: readonly Hypothesis[];
}

/** M/E_K/1 has the class and the degree of M/M/1 with the same rates. */
const comparable = ({ birthDeath, erlang }: StateSpace): BirthDeathChain | undefined =>
  birthDeath ?? (erlang && withOnePhase(erlang));

function classifyGenerator({ size, finite, label }: StateSpace): ClassFinding {
  const { count, partOf } = closedPartition(transitionRows(finite()));
  const sizes = new Int32Array(count);
  for (const part of partOf) if (part >= 0) sizes[part]++;
  const lowest = (part: number): string => label(partOf.indexOf(part));
  if (size > 1 && sizes.includes(1))
    return { kind: 'absorbing', reason: `the chain never leaves the state ${lowest(sizes.indexOf(1))}` };
  if (count > 1)
    return { kind: 'reducible', reason: `the states ${lowest(0)} and ${lowest(1)} lie in different closed classes` };
  const reason =
    sizes[0] === size
      ? 'the chain is finite and irreducible'
      : `the chain is finite, and ends up in the class of the state ${lowest(0)}`;
  return { kind: 'ergodic', reason };
}

const isFinite = (chain: BirthDeathChain): boolean => chain.capacity !== Infinity;

const plain = (kind: Regime['kind'], reason: string): Regime[] => [
  { kind, reason, conditions: [], degree: kind === 'ergodic' ? INFINITY : ZERO },
];

/** The classes of the tail, with catastrophes taken into account. */
function tailRegimes(chain: BirthDeathChain, domains: Domains): Regime[] {
  if (isFinite(chain)) return plain('ergodic', 'the chain is finite');
  if (chain.catastrophe) {
    const tail = growsAtMostLinearly(chain, domains) ? undefined : classifyTail(chain);
    if (tail?.explosive) return plain('transient', tail.reason);
    if (!tail || tail.explosive === false)
      return plain('ergodic', 'catastrophes empty the chain, which does not explode');
  }
  const regimes = chain.catastrophe ? undefined : regimesOf(chain, domains);
  if (!regimes?.length)
    throw unsupported('no proof was found of the class of these rates; give their symbols values, if they have any');
  return regimes;
}

/** The class, or each class with its conditions. Those that the question's own conditions rule out are left out. */
function describe(given: readonly RegimeKind[], { conditions: known, symbols }: Question): ClassFinding {
  const regimes = given
    .filter(({ conditions }) => given.length === 1 || !isInfeasible([...known, ...conditions], symbols))
    .map((regime) => ({ ...regime, conditions: reducedConditions(regime.conditions, symbols, known) }));
  const clause = ({ kind, conditions }: RegimeKind): string =>
    conditions.length === 0 ? kind : `${kind} if ${conditions.map((each) => printCondition(each)).join(' and ')}`;
  const reason =
    regimes.length === 1 ? regimes[0].reason : 'the class depends on how the birth and death rates compare in the tail';
  return { kind: regimes.map(clause).join('; '), reason };
}

function absorbingState(chain: BirthDeathChain): bigint | undefined {
  const top = topOf(chain);
  if (top === 0) return undefined;
  const deaths = zeroRanges(chain, 'death', 0, chain.catastrophe ? 0 : top);
  const both = zeroRanges(chain, 'birth', 0, top).flatMap((births) => deaths.map((range) => intersect(births, range)));
  return both.find((range) => !isEmpty(range))?.first;
}

function classifyBirthDeath(chain: BirthDeathChain, label: StateSpace['label'], question: Question): ClassFinding {
  const domains = question.symbols;
  const trap = absorbingState(chain);
  if (trap !== undefined) {
    const aboutTail = isFinite(chain)
      ? ''
      : `; its tail is that of a chain that is ${describe(tailRegimes(chain, domains), question).kind}`;
    return {
      kind: 'absorbing',
      reason: `the chain never leaves the state ${trap < 2 ** 53 ? label(Number(trap)) : trap}${aboutTail}`,
      hypotheses: [withinRoom(trap > 0n ? trap : 1, chain.capacity)],
    };
  }
  const closed = closedClassOf(chain, domains);
  const { low, top, other } = closed;
  // A birth rate of 0 in a state without deaths would make it absorbing, and one below it would close another class.
  if (other !== undefined || low === Infinity) checkZerosKnown(chain, 'birth');
  if (other !== undefined) return { kind: 'reducible', reason: whyReducible(closed, label) };
  const hypotheses = reaching(chain, Math.min(low + 1, topOf(chain)), domains);
  if (top < topOf(chain))
    return { kind: 'ergodic', reason: `the states ${label(low)}..${label(top)} are the only closed class`, hypotheses };
  const regimes = tailRegimes(chain, domains);
  if (regimes.some(({ kind }) => kind !== 'ergodic')) checkZerosKnown(chain, 'birth');
  return { ...describe(regimes, question), hypotheses };
}

function classifyLevels(model: RuleModel, question: Question): ClassFinding {
  const found = closedClassesOf(model, question.symbols);
  const { whole, members } = found;
  const { boundary, rules } = whole.chain;
  const hypotheses = [whole.inRange];
  const label = ([state]: readonly number[]): string => valuationLabel(rules.names, boundary[state].values);
  const trap = members.find(([state]) => boundary[state].moves.every(({ to, isEntry }) => !isEntry && to === state));
  if (trap) return { kind: 'absorbing', reason: `the chain never leaves the state ${label(trap)}`, hypotheses };
  if (members.length === 1 || whole.whyTransient())
    return { ...describe(regimesOfLevels(found), question), hypotheses };
  const reason = `the states ${label(members[0])} and ${label(members[1])} lie in different closed classes`;
  return { kind: 'reducible', reason, hypotheses };
}

export const classification: Property = {
  summary: 'transient, null recurrent, ergodic, absorbing or reducible',
  create(question) {
    const space = spaceOf(question);
    const chain = comparable(space);
    const listed = listedChain(space);
    if (listed) return classOfListed(listed);
    const { unboundedRules: rules } = space;
    const { kind, reason, hypotheses } = chain
      ? classifyBirthDeath(chain, space.birthDeath ? space.label : String, question)
      : rules && hasLevels(rules)
        ? classifyLevels(rules, question)
        : classifyGenerator(space);
    return { kind: 'fact', value: kind, reason, step: { method: METHOD }, hypotheses };
  },
};

function regimesOfPassage(space: StateSpace, domains: Domains): Regime[] {
  const chain = comparable(space);
  const blocked = plain('transient', 'some downward passage may never end');
  if (!chain) {
    const returns = flood(reverseOf(transitionRows(space.finite())), [0]).length === space.size;
    return returns ? plain('ergodic', 'the chain is finite') : blocked;
  }
  if (!chain.catastrophe) checkZerosKnown(chain, 'death');
  const trap = chain.catastrophe ? undefined : firstZero(chain, 'death', 1, topOf(chain));
  if (trap !== undefined) return [{ ...blocked[0], conditions: conditionsIn([withinRoom(trap, chain.capacity)]) }];
  const regimes = tailRegimes(chain, domains);
  if (regimes.some(({ degree }) => !degree || !isInfinity(degree))) checkZerosKnown(chain, 'birth');
  return regimes;
}

/** The degree of the first regime whose conditions hold, and 0 in all others. */
function degreeFormula([regime, ...others]: readonly Regime[]): Expression {
  if (!regime || regime.kind !== 'ergodic') return ZERO;
  if (!regime.degree) throw unsupported('the chain is ergodic, but no proof was found of how many moments are finite');
  const otherwise = degreeFormula(others);
  return regime.conditions.reduceRight((value, when) => cases([{ condition: when, value }], otherwise), regime.degree);
}

export const ergodicDegree: Property = {
  summary: 'how many moments of a downward passage are finite',
  takes: ['at'],
  create(question): Shape<Quantity> {
    if (question.points.length > 0 || listedChain(spaceOf(question))) return degreeCriterion(question);
    const regimes = regimesOfPassage(spaceOf(question), question.symbols);
    // A lone regime rests on a leading coefficient, and says nothing of the values at which that is 0.
    const assumed =
      regimes.length === 1 ? [hypothesis(`the chain is ${regimes[0].kind}`, ...regimes[0].conditions)] : [];
    const degree = degreeFormula(regimes.length === 1 ? [{ ...regimes[0], conditions: [] }] : regimes);
    if (isInfinity(degree)) {
      throw new Infinite(`every moment is finite: ${regimes[0].reason}`, METHOD, assumed);
    }
    return { kind: 'scalar', value: closedForm(degree, METHOD, assumed) };
  },
};
