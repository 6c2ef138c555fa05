// The spectral gap of an infinite birth-death chain. The far states act on the others as one rate that depends on the
// point x, so Sturm counts run over a finite head. The proofs are in docs/bounds/spectra.md.
import { closedStretches } from '../../../exact/chains/sturm';
import { unsupported } from '../../../exact/errors';
import {
  add,
  cases,
  condition,
  divide,
  isZero,
  multiply,
  ONE,
  power,
  sqrt,
  subtract,
  toExpression,
  ZERO,
} from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { tidy } from '../../../symbolic/algebra/tidy';
import type { LinearRates } from '../../../symbolic/forms/linear-moments';
import type { BirthDeathChain } from '../../model/chain';
import { withEnclosureLayer, type EnclosureLayer } from '../../model/layers';
import type { Question } from '../../model/question';
import { constantTail, tailBounds } from '../../model/rates/tail';
import { truthOf } from '../../model/truth';
import { Ball } from '../../numeric/ball';
import { decayRateBelow } from '../../numeric/decay-rates';
import { sqrtBall } from '../../numeric/elementary';
import type { Quantity } from '../quantity';
import { closedForm, compose } from '../routes';
import { recognise } from '../transient-formulas/recognise';
import { ladderIn } from './reading';

const LONGEST_HEAD = 2 ** 15;
const ROUGH_BITS = 4;

/** Constant rates past the head: the chain's own, or those of a queue whose busy period is longer in every moment. */
interface Tail {
  readonly last: number;
  readonly birth: Expression;
  readonly death: Expression;
  readonly isOwn: boolean;
}

/** Where the continuous spectrum of a single server begins. */
const edgeOf = (birth: Expression, death: Expression): Expression => power(subtract(sqrt(death), sqrt(birth)), 2);

/** Karlin and McGregor: the decay rates are k(μ − λ) for λ < μ, and (k + ν/λ)(λ − μ) for λ > μ. */
function linearGap({ immigration, birth, death }: LinearRates, { symbols }: Question): Expression {
  if (isZero(birth) && isZero(death)) return immigration;
  const [falling, isStable] = [tidy(subtract(death, birth)), condition(birth, '<=', death)];
  const truth = truthOf(isStable, symbols);
  if (truth) return falling;
  const rising = tidy(multiply(subtract(birth, death), isZero(immigration) ? ONE : divide(immigration, birth)));
  return truth === false ? rising : cases([{ condition: isStable, value: falling }], rising);
}

function familyGap(chain: BirthDeathChain, question: Question): Quantity | undefined {
  const family = recognise(chain);
  if (family?.kind === 'single-server') {
    const { arrival, service } = family.rates;
    const gap =
      question.symbols.size > 0
        ? edgeOf(arrival, service)
        : subtract(add(arrival, service), multiply(2, sqrt(multiply(arrival, service))));
    return closedForm(gap, 'the spectrum of M/M/1', family.conditions);
  }
  if (family?.kind !== 'linear') return undefined;
  return closedForm(
    linearGap(family.rates, question),
    'the spectrum of the linear birth-death process',
    family.conditions,
  );
}

/** The gap, or a ball that is too wide when the head is too short. */
function gapWithTail<T>(layer: EnclosureLayer<T>, chain: BirthDeathChain, tail: Tail, precision: number): Ball {
  const { add: plus, subtract: minus, multiply: times } = layer;
  const [birth, death, edge] = [tail.birth, tail.death, edgeOf(tail.birth, tail.death)].map(layer.lift);
  const { up, down } = ladderIn(layer, chain, tail.last);
  // 1 − E[e^(xB)] for the busy period B is (y + √(y² − 4λx))/(2λ) with y = x + λ − μ, which is 2x/(y − √(…)).
  const miss = (point: T): T => {
    const sum = minus(plus(point, birth), death);
    const root = layer.fromBall(
      sqrtBall(layer.toBall(minus(times(sum, sum), times(layer.fromInteger(4), times(birth, point)))), layer.precision),
    );
    return layer.sign(sum) === 1
      ? layer.divide(plus(sum, root), plus(birth, birth))
      : layer.divide(plus(point, point), minus(sum, root));
  };
  const leak = (point: T): T => times(up[tail.last], tail.isOwn ? miss(point) : layer.hull(miss(point), layer.zero));
  // The head is read from its far end. A recurrent tail gives back all that enters it.
  const isRecurrent = truthOf(condition(tail.birth, '<', tail.death));
  const ladder = {
    up: down.toReversed(),
    down: [isRecurrent ? layer.zero : up[tail.last], ...up.toReversed().slice(1)],
  };
  const { ball, isBelowEdge } = decayRateBelow(layer, ladder, closedStretches(layer, ladder), precision, {
    edge: layer.toBall(edge),
    leak,
  });
  return isBelowEdge || tail.isOwn ? ball : Ball.UNBOUNDED;
}

function enclosedGap(chain: BirthDeathChain, question: Question, precision: number): Ball {
  const gapWith = (tail: Tail, bits = precision): Ball =>
    withEnclosureLayer(bits, (layer) => gapWithTail(layer, chain, tail, bits));
  const own = constantTail(chain, question.symbols);
  if (own && typeof own.from === 'number' && !isZero(own.birth) && !isZero(own.death)) {
    return truthOf(condition(own.birth, '=', own.death)) ? Ball.ZERO : gapWith({ ...own, last: own.from, isOwn: true });
  }
  for (let last = 16; last <= LONGEST_HEAD; last *= 2) {
    const bounds = tailBounds(chain, last + 1);
    if (!bounds) continue;
    const death = toExpression(bounds.leastDeath);
    const tail = { last, birth: multiply(bounds.ratio, death), death, isOwn: false };
    const gap = gapWith(tail, ROUGH_BITS).accuracy >= ROUGH_BITS ? gapWith(tail) : Ball.UNBOUNDED;
    if (gap.accuracy >= precision) return gap;
  }
  throw unsupported(
    'no proof was found for the spectral gap: the far rates must be constant, or the deaths must outgrow the births',
  );
}

export function infiniteGap(given: BirthDeathChain, question: Question): Quantity {
  const chain = { ...given, catastrophe: undefined };
  const gap = familyGap(chain, question) ?? {
    enclosure: (precision) => ({
      value: enclosedGap(chain, question, precision),
      method: 'Sturm counts with a bound on the far states',
    }),
  };
  return compose([gap], (value) => add(value, given.catastrophe ?? ZERO));
}
