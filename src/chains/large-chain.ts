// When a method on the generator leaves elimination in a layer to the sparse solvers, or gives up an exact value.
import { type Digraph, envelopeWork } from '../../exact/chains/digraph';
import { NotExact } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { METHODS } from '../../symbolic/forms/method-names';
import type { Solved } from '../numeric/sparse/green';
import type { Context } from '../quantity/computation';
import type { Layer } from '../quantity/layer';
import type { EnclosureLayer } from '../quantity/layers';
import { memoize } from '../quantity/memoize';
import type { Step } from '../quantity/step';

/** The multiplications up to which a chain is eliminated over balls. */
const MOST_BALL_WORK = 50_000;
/** Past both, an exact value that is not insisted on is given up before any transition is listed. */
const [MOST_EXACT_ARCS, MOST_EXACT_WORK] = [50_000, 20_000_000];

export const ELIMINATION: Step = { method: METHODS.elimination };

export interface GeneratorMethods<T, R> {
  /** By elimination in the layer. */
  small(): R;
  /** By the sparse solvers, to so many bits. Undefined when they give up. */
  large(layer: EnclosureLayer<T>, precision: number): Solved<R> | undefined;
}

/** Runs the method that suits this chain in a layer, and records which. */
export function bySize(
  graph: Digraph,
): <T, R>(layer: Layer<T>, context: Context<T>, methods: GeneratorMethods<T, R>) => R {
  const [arcs, work] = [graph.targets.length, memoize(() => envelopeWork(graph))];
  return <T, R>(layer: Layer<T>, { size, use }: Context<T>, { small, large }: GeneratorMethods<T, R>): R => {
    const isOptional = layer.name === 'exact' && size <= limits.exactDigits;
    if (isOptional && arcs > MOST_EXACT_ARCS && work() > MOST_EXACT_WORK) throw new NotExact();
    const isLarge = layer.name === 'enclosure' && (arcs > MOST_BALL_WORK || work() > MOST_BALL_WORK);
    const solved = isLarge ? large(layer as EnclosureLayer<T>, size) : undefined;
    if (solved?.method) use({ method: `${solved.method}, certified by its residual` });
    else use(solved ? { method: 'the graph of the transitions' } : ELIMINATION);
    return solved ? solved.value : small();
  };
}
