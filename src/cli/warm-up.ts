// V8 compiles a function to machine code only once it has run often, so the first queries of a process take several
// times as long as later ones. A co-process mostly waits for its caller, and spends some of that time on practice.
import type { Query } from '../model/query';

const QUIET_MILLISECONDS = 20;
const MILLISECONDS_EACH = 125;

/** Small queries that pass through the reader, the transient engine, the algebra and the printer. */
const PRACTICE: readonly Query[] = [
  {
    model: 'M/M/4/60+M',
    set: { lambda: '9/2', mu: 1, sigma: 0.2 },
    variable: 'state',
    from: 2,
    time: 6,
    statistic: 'variance',
  },
  { model: { birth: '3 + n/2', death: 'max(2*n, 4)' }, variable: 'state', from: 0, time: 2, statistic: 'sf', at: 5 },
  { model: { birth: 'a', death: 'n*b', capacity: 3 }, variable: 'busy-period', statistic: 'variance' },
  { model: { birth: 'a/2', death: 'b', capacity: 3 }, variable: 'state', from: 1, time: 't', statistic: 'pmf', at: 2 },
];

interface WarmUp {
  /** Call it when the caller has its answer. Practice starts after a quiet spell, and never keeps the process alive. */
  resume(): void;
  pause(): void;
}

/** The answers are thrown away. Input is read between any two practice queries. */
export function warmUp(answer: (line: string) => string): WarmUp {
  const spent = PRACTICE.map(() => 0);
  let timer: NodeJS.Timeout | undefined;
  const schedule = (delay: number): void => {
    if (Math.min(...spent) < MILLISECONDS_EACH) timer = setTimeout(practise, delay).unref();
  };
  const practise = (): void => {
    const [place, start] = [spent.indexOf(Math.min(...spent)), performance.now()];
    answer(JSON.stringify(PRACTICE[place]));
    spent[place] += performance.now() - start;
    schedule(0);
  };
  return { resume: () => schedule(QUIET_MILLISECONDS), pause: () => clearTimeout(timer) };
}
