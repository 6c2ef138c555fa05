// The deviation matrix: how much longer the chain stays in j, in all, for starting in i rather than in steady state.
import { sumOf } from '../../../exact/arithmetic/field';
import { birthDeathDeviation, cutsOf, longRun } from '../../../exact/chains/deviation';
import { invalidInput, unsupported } from '../../../exact/errors';
import { asInteger, condition } from '../../../symbolic/algebra/build';
import type { Expression } from '../../../symbolic/algebra/expression';
import { finiteRoomDeviation, singleServerDeviation } from '../../../symbolic/forms/finite-room-deviation';
import { loadOf } from '../../../symbolic/forms/load';
import type { BirthDeathChain } from '../../model/chain';
import type { Question, Start } from '../../model/question';
import { toGenerator } from '../../model/transitions';
import { passage } from '../passage';
import type { Quantity } from '../quantity';
import type { Property } from '../random-variable';
import { algebraic, closedForm, inEveryLayer, memoize } from '../routes';
import { stationary } from '../stationary';
import type { MarkovChain } from '../transient-formulas/law';
import { recognise } from '../transient-formulas/recognise';
import { atSteadyState, questionAbout } from './expectation';
import {
  arcsIn,
  chainOf,
  checkRows,
  isFinite,
  isFiniteBirthDeath,
  isIrreducible,
  ladderIn,
  matrix,
  scalar,
  sizeOf,
  startOf,
  stateOf,
} from './reading';

function finiteEntries(chain: MarkovChain, isWhole: boolean): (row: number, column: number) => Quantity {
  const size = sizeOf(chain);
  const isPlain = isFiniteBirthDeath(chain) && !chain.catastrophe && isIrreducible(chain);
  const entries = inEveryLayer(isPlain ? 'the closed form of the inverse of C' : "Poisson's equation", (layer) => {
    if (isPlain) {
      const entry = birthDeathDeviation(layer, cutsOf(layer, ladderIn(layer, chain, chain.capacity)), isWhole);
      return (place) => entry(Math.floor(place / size), place % size);
    }
    const { deviation } = longRun(layer, size, arcsIn(layer, toGenerator(chain)));
    const column = memoize((j: number) =>
      deviation(Array.from({ length: size }, (_, i) => (i === j ? layer.one : layer.zero))),
    );
    return (place) => column(place % size)[Math.floor(place / size)];
  });
  return (row, column) => entries(row * size + column);
}

/** D_ij = π_j (E_π[T_j] − E_i[T_j]) for the passage time T_j, which also serves infinite chains and symbolic states. */
function byPassageTimes(chain: BirthDeathChain, question: Question, to: Expression): Quantity {
  if (!isIrreducible(chain))
    throw unsupported('deviation needs positive rates when the chain is infinite or a state is a symbol');
  const meanFrom = (from: Start | undefined): Quantity =>
    passage.create(questionAbout(question, chain, { from, to }))[0].moments?.(1)[0] ?? {};
  const share = stationary.create(questionAbout(question, chain))[0].pmf?.(to) ?? {};
  return algebraic('mean passage times', (layer, { take }) =>
    layer.multiply(take(share), layer.subtract(take(meanFrom({ kind: 'stationary' })), take(meanFrom(question.from)))),
  );
}

function ofSingleServer(chain: BirthDeathChain, { from, symbols }: Question, to: Expression): Quantity | undefined {
  const family = chain.catastrophe ? undefined : recognise(chain);
  if (from?.kind !== 'state') return undefined;
  const ends = [from.state, to];
  if (family?.kind === 'finite-room') {
    const value = finiteRoomDeviation(loadOf(family.rates, symbols), family.capacity, ends, symbols);
    return closedForm(value, 'the closed form for M/M/1/H', family.conditions);
  }
  if (family?.kind !== 'single-server' || ends.every((state) => asInteger(state) !== undefined)) return undefined;
  return closedForm(singleServerDeviation(loadOf(family.rates, symbols), ends), 'the closed form for M/M/1', [
    ...family.conditions,
    condition(family.rates.arrival, '<', family.rates.service),
  ]);
}

export const deviation: Property = {
  summary: 'the deviation matrix ∫ (P(t) − P(∞)) dt, or one entry',
  takes: ['from', 'to'],
  create(question) {
    const chain = chainOf(question);
    const { from, to } = question;
    if (!from && !to) return matrix(checkRows(sizeOf(chain), question), finiteEntries(chain, true));
    if (!from || !to) throw invalidInput('an entry of deviation needs both from and to', to ? 'from' : 'to');
    if (from.kind === 'stationary') return scalar(atSteadyState(chain, question));
    const column = asInteger(to);
    const isNumeric = isFinite(chain) && (from.kind !== 'state' || asInteger(from.state) !== undefined);
    if (chain.kind === 'birth-death' && (column === undefined || !isNumeric))
      return scalar(ofSingleServer(chain, question, to) ?? byPassageTimes(chain, question, to));
    const entries = finiteEntries(chain, false);
    const terms = [...startOf(from, 'from', question)].map(([row, chance]) => ({
      chance,
      entry: entries(row, stateOf(to, 'to', question)),
    }));
    if (from.kind === 'state') return scalar(terms[0].entry);
    return scalar(
      algebraic(undefined, (layer, { take }) =>
        sumOf(
          layer,
          terms.map(({ chance, entry }) => layer.multiply(layer.lift(chance), take(entry))),
        ),
      ),
    );
  },
};
