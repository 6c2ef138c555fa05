import type { Field } from '../../exact/arithmetic/field';
import type { Expression } from '../../symbolic/algebra/expression';
import type { LayerName } from './query';

/** The arithmetic of one layer, which can also take in the numbers of a query. */
export interface Layer<T> extends Field<T> {
  readonly name: LayerName;
  /** In the exact layer this throws NotExact for a value that is not rational. */
  lift(expression: Expression): T;
}

/** The exact layer cannot give the value: it is not known to be rational, or it is too long. */
export class NotExact extends Error {}
