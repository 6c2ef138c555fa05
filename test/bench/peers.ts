// Sojourn beside the tools that its users would otherwise run. A peer that is not installed is left out.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { here, milliseconds, outputOf, printTable, solveAll } from './measure';

const ROUNDS = [0, 1, 2, 3, 4];

const inPython = (job) => outputOf('python3', [join(here, 'peers/in-python.py')], JSON.stringify(job));

function inArb(...words) {
  const folder = mkdtempSync(join(tmpdir(), 'sojourn-arb-'));
  const program = join(folder, 'peer');
  outputOf('cc', ['-O2', join(here, 'peers/in-arb.c'), '-o', program, '-lflint-arb', '-lflint', '-lgmp']);
  const output = outputOf(program, words.map(String));
  rmSync(folder, { recursive: true });
  return output;
}

// Both run a_k(n) = (a_(k−1)(n) + λ Σ_(j=1..k) a_j(n+1) a_(k−j)(n))/μ_n down from the capacity, for a_k = E[θ^k]/k!.
const inPari = ({ birth, death, capacity }, order) =>
  outputOf(
    'gp',
    ['-q', '-s', '1G'],
    `step(n, far) = my(a = vector(${order + 1})); a[1] = 1; for(k = 1, ${order}, a[k+1] = (a[k] + (${birth})*sum(j = 1, k, far[j+1]*a[k-j+1]))/(${death})); a;
     before = getwalltime(); series = vector(${order + 1}); forstep(n = ${capacity}, 1, -1, series = step(n, series)); spent = getwalltime() - before;
     printf("%f %.15g", spent/1000, ${order}!*series[${order + 1}]);`,
  );

const inMaxima = ({ birth, death, capacity }, order) =>
  outputOf(
    'maxima',
    ['--very-quiet'],
    `nearer(n, far) := block([near: [1]], for k thru ${order} do
       near: endcons(rat((near[k] + (${birth})*sum(far[j+1]*near[k-j+1], j, 1, k))/(${death})), near), near)$
     before: elapsed_real_time()$ series: makelist(0, ${order + 1})$
     for state: ${capacity} step -1 thru 1 do series: nearer(state, series)$ print(elapsed_real_time() - before)$`,
  );

function transient({ method, birth, servers, reneging = 0, capacity, time }) {
  const model = { birth, death: `min(n, ${servers}) + ${reneging}*max(n - ${servers}, 0)`, capacity };
  const query = { model, variable: 'state', from: 0, time, statistic: 'mean', digits: 10 };
  return { query, peer: () => inPython({ method, birth, servers, reneging, capacity, time }) };
}

const downFromOne = (model, order, inPeer) => ({
  query: { model, variable: 'passage', from: 1, to: 0, statistic: 'moment', at: order },
  peer: () => inPeer(model, order),
});

/** Each round has another rate, so nothing can be remembered. */
const jobs = [
  [
    'Erlang A mean at t = 10, 1,001 states',
    'SciPy `expm_multiply`',
    (round) =>
      transient({ method: 'action', birth: 110 + round, servers: 100, reneging: 0.5, capacity: 1000, time: 10 }),
  ],
  [
    'Two servers, 10,001 states, t = 2,500',
    'SciPy `expm_multiply`',
    (round) => transient({ method: 'action', birth: (190 + round) / 100, servers: 2, capacity: 10_000, time: 2500 }),
  ],
  [
    'Two servers, 1,001 states, t = 10^6',
    'SciPy `expm`',
    (round) => transient({ method: 'expm', birth: (1995 + round) / 1000, servers: 2, capacity: 1000, time: 1e6 }),
  ],
  [
    'One probability to 50 digits, 201 states',
    'Arb `arb_mat_exp`',
    (round) => ({
      query: {
        model: 'M/M/20/200',
        set: { lambda: 18 + round, mu: 1 },
        variable: 'state',
        from: 0,
        time: 10,
        statistic: 'pmf',
        at: 25,
        digits: 50,
      },
      peer: () => inArb(18 + round, 20, 200, 10, 25, 200),
    }),
  ],
  [
    'Exact third moment, 1,001 states',
    'PARI/GP',
    (round) => downFromOne({ birth: `${7 + 2 * round}/10`, death: '1 + n/3', capacity: 1000 }, 3, inPari),
  ],
  [
    'Formula of a fourth moment, 11 states, 3 symbols',
    'Maxima',
    (round) => downFromOne({ birth: `${round + 1}*a`, death: 'b + (n - 1)*c', capacity: 10 }, 4, inMaxima),
  ],
  [
    'Formula of P(t), M/M/1/2',
    'SymPy `Matrix.exp`',
    (round) => ({
      query: {
        model: { birth: `${round + 1}*lambda`, death: 'mu', capacity: 2 },
        variable: 'state',
        from: 0,
        time: 't',
        statistic: 'pmf',
        at: 1,
      },
      peer: () => inPython({ method: 'sympy', birth: round + 1 }),
    }),
  ],
  [
    'Two servers, 11 states, t = 10',
    'SciPy `expm`',
    (round) => transient({ method: 'expm', birth: 1 + round, servers: 2, capacity: 10, time: 10 }),
  ],
] as const;

function toNumber(value: string): number {
  const [top, bottom] = value.split('/');
  return bottom ? Number((BigInt(top) * 10n ** 20n) / BigInt(bottom)) / 1e20 : Number(top);
}

export function againstPeers(): void {
  const { runs } = solveAll(jobs.flatMap(([, , job]) => ROUNDS.map((round) => job(round).query)));
  const rows = jobs.map(([name, peerName, job], index) => {
    const ours = runs.slice(index * ROUNDS.length, (index + 1) * ROUNDS.length);
    const theirs = ROUNDS.map((round) => {
      const [seconds, value] = job(round).peer()?.trim().split(/\s+/).map(Number) ?? [NaN];
      if (Math.abs(value / toNumber(value === undefined ? '1' : ours[round].value) - 1) > 1e-6) {
        throw new Error(`${name}: ${peerName} has ${value}, but we have ${ours[round].value}`);
      }
      return seconds;
    });
    const [best, peerBest] = [Math.min(...ours.map(({ seconds }) => seconds)), Math.min(...theirs)];
    const isMissing = Number.isNaN(peerBest);
    return {
      Job: name,
      Peer: peerName,
      'Its time': isMissing ? 'not installed' : milliseconds(peerBest),
      Sojourn: milliseconds(best),
      Ratio: isMissing ? '' : `${Number((peerBest / best).toPrecision(2))}`,
    };
  });
  printTable('Beside other tools', rows);
}
