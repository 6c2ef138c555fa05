// V8 compiles a function to machine code only once it has run often, so the first queries of a process take several
// times as long as later ones. A co-process mostly waits for its caller, and spends some of that time on practice.
import type { Query } from '../model/query';
import { solve } from '../solve';

const QUIET_MILLISECONDS = 20;
const ROUNDS = 40;

const queue = { model: 'M/M/4/60+M', set: { lambda: '9/2', mu: 1, sigma: 0.2 } };

/** One small query for each main path. */
const PRACTICE: readonly Query[] = [
  { ...queue, variable: 'state', from: 2, time: 6, statistic: 'variance' },
  { ...queue, variable: 'stationary', statistic: 'mean', digits: 12 },
  { model: { birth: '3 + n/2', death: 'max(2*n, 4)' }, variable: 'state', from: 0, time: 2, statistic: 'sf', at: 5 },
  { model: { birth: 'a', death: 'n*b', capacity: 3 }, variable: 'busy-period', statistic: 'variance' },
  { model: 'M/M/1/3', variable: 'state', from: 1, time: 't', statistic: 'pmf', at: 0 },
];

export interface WarmUp {
  /** Call it when the caller has its answer. Practice starts after a quiet spell, and never keeps the process alive. */
  resume(): void;
  pause(): void;
}

/** The answers are thrown away. Input is read between any two practice queries. */
export function warmUp(): WarmUp {
  let done = 0;
  let timer: NodeJS.Timeout | undefined;
  const schedule = (delay: number): void => {
    timer = done < ROUNDS * PRACTICE.length ? setTimeout(practise, delay).unref() : undefined;
  };
  const practise = (): void => {
    solve(PRACTICE[done++ % PRACTICE.length]);
    schedule(0);
  };
  return { resume: () => schedule(QUIET_MILLISECONDS), pause: () => clearTimeout(timer) };
}
