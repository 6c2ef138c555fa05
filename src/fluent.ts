// The fluent API. It only builds queries.
import type { Budget } from '../exact/budget';
import type {
  BirthDeathInput,
  EnvironmentInput,
  ModelInput,
  Query,
  QueueInput,
  Scalar,
  StatisticName,
} from './model/query';
import { Result } from './result';

type Settings = Readonly<Record<string, Scalar>>;
type Keys<K extends keyof Query> = Pick<Query, K>;
type Needed<K extends keyof Query> = Required<Pick<Query, K>>;

/** A list or a range gives a table. */
type Points = Scalar | readonly Scalar[];

/** The layer and the form of a result. */
type Options = Keys<'digits' | 'as' | 'form'>;

export type PropertyName =
  | 'classification'
  | 'ergodic-degree'
  | 'arrival'
  | 'passage-polynomials'
  | 'passage-asymptotics'
  | 'transition-transform'
  | 'terms'
  | 'generator'
  | 'uniformized'
  | 'dual'
  | 'characteristic-polynomial'
  | 'eigenvalues'
  | 'spectral-gap'
  | 'mixing-time'
  | 'deviation'
  | 'c-matrix'
  | 'c-inverse'
  | 'transition-matrix'
  | 'knockout'
  | 'customer-sojourn'
  | 'concavity'
  | 'first-renewal'
  | 'renewal-function'
  | 'renewal-density';

type PropertyKeys = Keys<'from' | 'to' | 'avoid' | 'at' | 'time' | 'steps' | 'rate' | 'epsilon' | 'restart'>;

class Variable {
  constructor(
    private readonly query: Query,
    private readonly budget: Budget,
  ) {}

  mean(options?: Options): Result {
    return this.ask('mean', undefined, options);
  }

  variance(options?: Options): Result {
    return this.ask('variance', undefined, options);
  }

  skewness(options?: Options): Result {
    return this.ask('skewness', undefined, options);
  }

  /** Not the excess. */
  kurtosis(options?: Options): Result {
    return this.ask('kurtosis', undefined, options);
  }

  /** E[X^order] */
  moment(order: Points, options?: Options): Result {
    return this.ask('moment', order, options);
  }

  /** P(X ≤ at) */
  cdf(at: Points, options?: Options): Result {
    return this.ask('cdf', at, options);
  }

  /** P(X > at) */
  sf(at: Points, options?: Options): Result {
    return this.ask('sf', at, options);
  }

  quantile(level: Points, options?: Options): Result {
    return this.ask('quantile', level, options);
  }

  protected ask(statistic: StatisticName, at: Points | undefined, options?: Options): Result {
    return Result.of({ ...this.query, ...options, statistic, at }, this.budget);
  }
}

export class Time extends Variable {
  pdf(at: Points, options?: Options): Result {
    return this.ask('pdf', at, options);
  }

  /** E[exp(−sX)] */
  laplace(s: Points, options?: Options): Result {
    return this.ask('laplace', s, options);
  }

  /** The chance that it ends at all, or before `avoid`. */
  probability(options?: Options): Result {
    return this.ask('probability', undefined, options);
  }

  /** The rates and weights of the density Σ weight × exp(−rate × t). */
  exponentials(options?: Options): Result {
    return this.ask('exponentials', undefined, options);
  }
}

export class Count extends Variable {
  pmf(state: Points, options?: Options): Result {
    return this.ask('pmf', state, options);
  }

  factorialMoment(order: Points, options?: Options): Result {
    return this.ask('factorial-moment', order, options);
  }

  /** The whole pmf, to 10^−digits absolute. */
  distribution(options?: Options): Result {
    return this.ask('distribution', undefined, options);
  }

  /** E[z^X] */
  generatingFunction(z: Points, options?: Options): Result {
    return this.ask('generating-function', z, options);
  }
}

/** A model never changes: `set` and `withBudget` give a new one. */
export class Model {
  constructor(
    private readonly query: Query,
    private readonly budget: Budget = {},
  ) {}

  /** Binds symbols. */
  set(values: Settings): Model {
    return new Model({ ...this.query, set: { ...this.query.set, ...values } }, this.budget);
  }

  withBudget(budget: Budget): Model {
    return new Model(this.query, budget);
  }

  passage(keys: Needed<'from' | 'to'> & Keys<'avoid'>): Time {
    return new Time({ ...this.query, ...keys, variable: 'passage' }, this.budget);
  }

  busyPeriod(): Time {
    return new Time({ ...this.query, variable: 'busy-period' }, this.budget);
  }

  cycle(keys?: Keys<'level'>): Time {
    return new Time({ ...this.query, ...keys, variable: 'cycle' }, this.budget);
  }

  wait(keys?: Keys<'discipline' | 'ahead' | 'overtaking'>): Time {
    return new Time({ ...this.query, ...keys, variable: 'wait' }, this.budget);
  }

  state(keys: Needed<'time'> & Keys<'from' | 'phase'>): Count {
    return new Count({ ...this.query, ...keys, variable: 'state' }, this.budget);
  }

  stationary(keys?: Keys<'given' | 'phase'>): Count {
    return new Count({ ...this.query, ...keys, variable: 'stationary' }, this.budget);
  }

  maximum(keys: Needed<'time'> & Keys<'from'>): Count {
    return new Count({ ...this.query, ...keys, variable: 'maximum' }, this.budget);
  }

  /** A fact about the chain itself, such as `spectral-gap` or `deviation`. */
  property(name: PropertyName, keys?: PropertyKeys & Options): Result {
    return Result.of({ ...this.query, ...keys, property: name }, this.budget);
  }
}

/** Any model of a query. */
export const model = (input: ModelInput): Model => new Model({ model: input });

/** A queue by its Kendall name, such as M/M/2/10+M. */
export const queue = (name: string, extras?: Omit<QueueInput, 'queue'>): Model =>
  model(extras ? { queue: name, ...extras } : name);

export const birthDeath = (rates: BirthDeathInput): Model => model(rates);

/** Any finite chain. Rows are sources. */
export const markovChain = (generator: readonly (readonly Scalar[])[]): Model => model({ generator });

/** M/M/∞ in a semi-Markov environment. */
export const randomEnvironment = (environment: EnvironmentInput): Model => model({ environment });
