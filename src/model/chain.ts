// The models after reading. The values of `set` are already substituted in every expression.
import type { Rational } from '../../exact/arithmetic/rational';
import type { Condition, Expression } from '../../symbolic/algebra/expression';
import type { Environment } from './environment';

/** The name of the state in a rate expression. */
export const STATE = 'n';

export type Rate =
  | { readonly kind: 'expression'; readonly expression: Expression }
  /** A list or a caller's function. */
  | { readonly kind: 'table'; readonly at: (state: number) => Expression };

export interface Queue {
  /** The Kendall name as written. */
  readonly name: string;
  /** INFINITY for M/M/∞. */
  readonly servers: Expression;
  /** λ, for each source when there are finitely many. */
  readonly arrival: Expression;
  /** The total arrival rate in state n, before any customer balks or finds the room full. */
  readonly offered: Expression;
  readonly service: Expression;
  /** 0 without reneging. */
  readonly reneging: Expression;
}

/** The caller's word that birth(n) ≤ ratio × death(n) and death(n) ≥ death, for all n ≥ from. */
export interface StatedTail {
  readonly from: number;
  readonly ratio: Rational;
  readonly death: Rational;
}

/** Whatever the rates say, there is no death at 0 and no birth at the capacity. */
export interface BirthDeathChain {
  readonly kind: 'birth-death';
  readonly birth: Rate;
  readonly death: Rate;
  /** The highest state: Infinity when there is none, an expression when it has a symbol. */
  readonly capacity: number | Expression;
  /** The rate of jumps to 0; absent when it is 0. */
  readonly catastrophe?: Expression;
  readonly queue?: Queue;
  readonly tail?: StatedTail;
}

export interface Transition {
  readonly from: number;
  readonly to: number;
  readonly rate: Expression;
}

/** Any finite chain on 0..size − 1. It lists each pair of distinct states at most once, and no rate that is 0. */
export interface GeneratorChain {
  readonly kind: 'generator';
  readonly size: number;
  readonly transitions: readonly Transition[];
}

/** M/E_K/1, with K phases of rate K × service. Its states count customers. */
export interface ErlangChain {
  readonly kind: 'erlang';
  readonly phases: number;
  readonly arrival: Expression;
  readonly service: Expression;
  /** The most customers; Infinity when there is no bound. */
  readonly capacity: number;
}

export type Chain = BirthDeathChain | GeneratorChain | ErlangChain | Environment;

/** A chain, with what reading it had to assume or mend. */
export interface Settled<C extends Chain = Chain> {
  readonly chain: C;
  /** What the symbols must meet for the rates to be rates. */
  readonly conditions?: readonly Condition[];
  readonly notes?: readonly string[];
}
