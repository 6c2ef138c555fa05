// The command as a whole, by the clock: its start-up, and long sweeps and verifications.
import { join } from 'node:path';
import { here, milliseconds, outputOf, printTable } from './measure';

const COMMAND = join(here, '../../dist/cli.cjs');

function timed(words: string[], input?: string): { seconds: number; output: string } {
  const start = performance.now();
  const output = outputOf(process.execPath, words, input);
  if (output === undefined) throw new Error(`failed: ${words.join(' ')}`);
  return { seconds: (performance.now() - start) / 1000, output };
}

const median = (words: string[]): number =>
  Array.from({ length: 21 }, () => timed(words).seconds).sort((a, b) => a - b)[10];

export function command(): void {
  const bare = median(['-e', '']);
  const beyondNode = (line: string): string =>
    `${milliseconds(median([COMMAND, ...line.split(' ')]) - bare)} more than bare Node`;
  const query = 'state M/M/1 mu=1 --from 0 --time t --pmf 2'.split(' ');
  const sweep = (...more: string[]) =>
    timed([COMMAND, ...query, 'lambda=0.01:1:0.01', 't=0.1:10:0.1', '--csv', ...more]);
  const { seconds, output } = sweep();
  const rates = timed([COMMAND, ...query, 'lambda=0.0001:1:0.0001', 't=5', '--csv']);
  const table = output.replace(/^((?:[^,\n]*,){2}[^,\n]*).*$/gm, '$1');
  printTable('The command', [
    { Job: '`busy-period M/M/1 --moment 3`', Time: beyondNode('busy-period M/M/1 --moment 3') },
    {
      Job: 'The same with reneging, to 30 digits',
      Time: beyondNode('busy-period M/M/1+M lambda=0.2 mu=0.3 sigma=0.2 --moment 3 --digits 30'),
    },
    { Job: '10,000 M/M/1 transient probabilities: 100 rates at 100 times', Time: milliseconds(seconds) },
    { Job: 'The same in one thread', Time: milliseconds(sweep('--threads', '1').seconds) },
    { Job: 'Verifying those rows', Time: milliseconds(timed([COMMAND, ...query, '--verify', '-'], table).seconds) },
    { Job: '10,000 rates at one time', Time: milliseconds(rates.seconds) },
  ]);
}
