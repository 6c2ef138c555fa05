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

/** The median of 31 differences. The two take turns, since the machine's speed drifts. */
function beyondNode(line: string): string {
  const gaps = Array.from(
    { length: 31 },
    () => timed([COMMAND, ...line.split(' ')]).seconds - timed(['-e', '']).seconds,
  );
  return `${milliseconds(gaps.sort((left, right) => left - right)[15])} more than bare Node`;
}

export function command(): void {
  const query = 'state M/M/1 mu=1 --from 0 --time t --pmf 2'.split(' ');
  const { seconds, output } = timed([COMMAND, ...query, 'lambda=0.01:1:0.01', 't=0.1:10:0.1', '--csv']);
  const rates = (step: number, ...more: string[]) =>
    timed([COMMAND, ...query, `lambda=${step}:1:${step}`, 't=5', '--csv', ...more]);
  const table = output.replace(/^((?:[^,\n]*,){2}[^,\n]*).*$/gm, '$1');
  printTable('The command', [
    { Job: '`busy-period M/M/1 --moment 3`', Time: beyondNode('busy-period M/M/1 --moment 3') },
    {
      Job: 'The same with reneging, to 30 digits',
      Time: beyondNode('busy-period M/M/1+M lambda=0.2 mu=0.3 sigma=0.2 --moment 3 --digits 30'),
    },
    { Job: '10,000 M/M/1 transient probabilities: 100 rates at 100 times', Time: milliseconds(seconds) },
    { Job: 'Verifying those rows', Time: milliseconds(timed([COMMAND, ...query, '--verify', '-'], table).seconds) },
    { Job: '10,000 rates at one time', Time: milliseconds(rates(1e-4).seconds) },
    { Job: '50,000 rates at one time', Time: milliseconds(rates(2e-5).seconds) },
    { Job: 'The same in one thread', Time: milliseconds(rates(2e-5, '--threads', '1').seconds) },
  ]);
}
