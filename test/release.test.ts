// What programs, files and links of release 0.1.0 rely on. The expected texts are what that release prints.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { markovChain, type Query, queue, solve, verify } from '../src/index';
import { readQueryFile } from '../src/model/files/query-file';
import { toFields, toQuery } from '../src/web/fields';
import { fromHash } from '../src/web/link';
import { sojourn } from './cli/harness';
import { lines, meanOf, Q, transitions } from './model/files/harness';

describe('the command', () => {
  const distribution = 'stationary M/M/1/1 lambda=1 mu=2 --distribution';

  test.each([
    [distribution, 'state  pmf\n0      2/3\n1      1/3\n'],
    ['arrival M/M/1/2 lambda=1 mu=2', 'served: 4/7\nwaits: 2/7\nlost: 1/7\n'],
    ['arrival M/M/1/2 lambda=1 mu=2 --format sympy', 'served: 4/7\nwaits: 2/7\nlost: 1/7\n'],
    [
      'stationary M/M/1/1 mu=1 --pmf 0,1 --format sympy',
      'state  pmf\n0      1/(lamda + 1)\n1      lamda/(lamda + 1)\n',
    ],
    ['stationary M/M/1/1 lambda=1,2 --mean --format sympy', 'lambda,value,conditions\n1,1/(mu + 1),\n2,2/(mu + 2),\n'],
    ['generator M/M/1/1 lambda=1 mu=2 --format python', 'np.array([[-1, 1], [2, -2]])\n'],
    ['stationary --birth 01,02 --death 03,04 --mean', '4/9\n'],
    ["stationary --birth '[2 e]' --death '[3]' --mean", '2*e/(2*e + 3)\n'],
    ["stationary --birth '[1 +2]' --death '[3]' --mean", '1/2\n'],
    ['stationary M/M/ErlangA ErlangA=2 lambda=1 mu=2 --pmf 0', '3/5\n'],
    ['stationary --birth a --death 2 --capacity 1 a=true --mean', 'true/(true + 2)\n'],
    ['passage M/M/1 lambda=1 mu=2 true=2 --from 0 --to true --mean', '4\n'],
    ['passage M/M/1 lambda=1 mu=2 not=2 --from 0 --to not --mean', '4\n'],
  ])('prints the same for %s', async (words, stdout) => {
    expect(await sojourn(words)).toMatchObject({ stdout, status: 0 });
  });

  test('has decimals beside fractions on a terminal', async () => {
    expect((await sojourn(distribution, '', true)).stdout).toContain('2/3 ≈ 0.6666666667');
  });

  test('needs no flag for a table that runs in a programming language', async () => {
    const [plain, flagged] = await Promise.all(
      ['', ' --code'].map((flag) => sojourn(`${distribution} --format python${flag}`)),
    );
    expect(plain.stdout).toContain('def ');
    expect(plain.stdout).toBe(flagged.stdout);
  });

  test.each(['--code', '--code --format latex', '--code --format r --csv'])('refuses %s', async (flags) => {
    expect(await sojourn(`${distribution} ${flags}`)).toMatchObject({ stdout: '', status: 2 });
  });
});

describe('the library', () => {
  test('prints tables and matrices as they were', () => {
    expect(`${queue('M/M/1/1').set({ lambda: 1, mu: 2 }).stationary().pmf([0])}`).toBe('state  pmf\n0      2/3');
    expect(
      markovChain([[0]])
        .property('generator')
        .format('python'),
    ).toBe('np.array([[0]])');
  });

  test('takes a symbol of the rates as a time, and says that it is constant', () => {
    const query: Query = { model: 'M/M/1', variable: 'wait', statistic: 'sf' };
    const answer = solve({ ...query, set: { lambda: '1/T', mu: 1, T: 4 }, at: 'T' });
    expect(Number('value' in answer && answer.value)).toBeCloseTo(Math.exp(-3) / 4, 11);
    expect(answer.notes).toEqual([expect.stringContaining('T is taken as a constant')]);
  });

  test('takes the point n of a count as whole, though the rates use n for the state', () => {
    const claim = 'sum(1/factorial(k), k, n + 1, inf)*exp(-1)';
    expect(
      solve({ model: { birth: 1, death: 'n' }, variable: 'stationary', statistic: 'sf', at: 'n', claim }),
    ).toMatchObject({ verdict: expect.stringMatching(/proved|agrees/) });
  });

  test.each([{ to: {} }, { to: 0, avoid: {} }, { to: 0, set: { lambda: true } }])('refuses %j', (keys) => {
    const query = { model: 'M/M/1/3', variable: 'passage', from: 1, statistic: 'mean', ...keys };
    expect(solve(query as Query)).toMatchObject({ code: 'invalid-input' });
  });
});

describe('a stored file', () => {
  const rates = [
    [0, 1.5, 0],
    [1, 1.25, 1],
    [2, 0.75, 2],
    [3, 0, 2.5],
  ];
  const table = (header: string, rows: unknown[][], ...more: unknown[]): string =>
    `${header}\n${lines(
      rows.map((row) => [...row, ...more]),
      ',',
    )}`;
  const plain = table('n,birth,death', rates);
  const labelled = Q.map((row, state) => ['aabc'[state], ...row]);

  test.each([
    ...['total rate', 'net_rate', 'skill', 'arrivals', 'service'].map((name) =>
      table(`n,birth,death,${name}`, rates, 7),
    ),
    table('n,birth rate,death rate,births,deaths', rates, 150, 100),
    'n,birth,lambda,death\n0,1.50,1.5,0\n1,1.25,1.25,1\n2,.75,0.75,2\n3,0,,2.5',
    ...['source', 'target', 'exit rate', 'rate_se', 'from_state'].map((name) =>
      table(`from,to,rate,${name}`, transitions, 7),
    ),
    table(
      'from_state,to_state,from,to,rate',
      transitions.map((row) => ['up', 'down', ...row]),
    ),
    table('n,birth (per hour),death (per server)', rates),
    ...['inf', '...', 'FALSE'].map((word) => plain.replace('1.5,0', `1.5,${word}`).replace('3,0', `3,${word}`)),
    ...['module 3 data', 'formula used: x', '@type: rates'].map((title) => `${title}\n${plain}`),
    table('on,on,on,off', Q),
    table(',a,a,b,c', labelled),
    'n;birth;death;share\n0;1,500;0;0,1\n1;1,250;1;0,2\n2;3/4;2;0,3\n3;0;5/2;0,4',
  ])('keeps its chain: %j', (text) => expect(meanOf(text, 'model.csv')).toBe('62/9'));

  test('may pad its rates with zeros, and have the extension of another format', () => {
    expect(meanOf('n,birth,death\n0,001,0\n1,002,003\n2,0,004', 'model.csv')).toBe(
      meanOf('n,birth,death\n0,1,0\n1,2,3\n2,0,4', 'model.csv'),
    );
    expect(meanOf(plain, 'model.sm')).toBe('62/9');
  });

  test('may have any comment above the transitions of a .tra', () => {
    expect(meanOf(`# type: sparse\n4 6\n${lines(transitions)}`, 'model.tra')).toBe('62/9');
  });

  test.each([
    ['birth,death\n2 decay,0\n0,1/separation', ['2 decay'], ['1/separation']],
    ['death,birth\n-,d\nh,b\ns,-', ['d', 'b'], ['h', 's']],
    ['death,birth,note\n,a,empty\nh,,full', ['a'], ['h']],
  ])('keeps its symbols: %j', (text, birth, death) => {
    expect(readQueryFile('model.csv', text).query.model).toEqual({ birth, death });
  });

  test.each(['per call', 'min of 5 runs'])('of values may have the remark %s', (remark) => {
    const query: Query = { model: 'M/M/1', variable: 'stationary', statistic: 'pmf', at: 0 };
    expect(verify(query, `lambda (1/h),mu (1/h),value (${remark})\n1,4,0.75`).passed).toBe(true);
  });
});

test.each(
  readFileSync(new URL('web/links-0.1.0.txt', import.meta.url), 'utf8')
    .trim()
    .split('\n'),
)('the link of example %# fills the form with its whole query', (hash) => {
  const stored = JSON.parse(new URLSearchParams(hash.slice(1)).get('q')!);
  expect(toQuery(toFields(fromHash(hash)!.query))).toEqual({ set: {}, ...stored });
});
