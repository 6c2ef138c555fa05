import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sumOf } from '../../../exact/arithmetic/field';
import { Rational, rationals } from '../../../exact/arithmetic/rational';
import { greenMatrix } from '../../../exact/chains/finite';
import { closedClasses, reachable } from '../../../exact/chains/graph';

const SIZE = 6;
const states = Array.from({ length: SIZE }, (_, state) => state);
const arcLists = fc
  .array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1), fc.integer({ min: 1, max: 9 })), { maxLength: 12 })
  .map((arcs) => arcs.flatMap(([from, to, rate]) => (from === to ? [] : { from, to, rate: Rational.of(rate) })));

it('finds the states that every state they lead to leads back to', () => {
  fc.assert(
    fc.property(arcLists, (arcs) => {
      const ahead = states.map((state) => [...reachable(SIZE, arcs, [state])].sort());
      const closed = states.filter(
        (state) => ahead[state][0] === state && ahead[state].every((other) => ahead[other].includes(state)),
      );
      expect(closedClasses(SIZE, arcs)).toEqual(closed.map((state) => ahead[state]));
    }),
    { seed: 11, numRuns: 300 },
  );
});

it('inverts s − Q from both sides', () => {
  fc.assert(
    fc.property(arcLists, (arcs) => {
      const green = greenMatrix(
        rationals,
        arcs,
        states.map(() => Rational.ONE),
      );
      const unit = (place) => states.map((state) => Rational.of(state === place ? 1 : 0));
      const columns = states.map((j) => green.apply(unit(j)));
      for (const i of states) {
        expect(green.applyLeft(unit(i))).toEqual(columns.map((column) => column[i]));
        const drift = (column) =>
          arcs.filter(({ from }) => from === i).map(({ to, rate }) => rate.multiply(column[i].subtract(column[to])));
        expect(columns.map((column) => sumOf(rationals, [column[i], ...drift(column)]))).toEqual(unit(i));
      }
    }),
    { seed: 12, numRuns: 50 },
  );
});
