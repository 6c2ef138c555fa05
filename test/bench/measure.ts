import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const here = import.meta.dirname;

/** What a program prints; undefined when it is not installed or fails. */
export function outputOf(program: string, words: string[], input = ''): string | undefined {
  const { status, stdout } = spawnSync(program, words, { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
  return status === 0 ? stdout : undefined;
}

/** Solves the queries in turn in one new process. A refusal stops the benchmark. */
export function solveAll(queries: object[]): { runs: { seconds: number; value?: string }[]; megabytes: number } {
  const options = { input: JSON.stringify(queries), encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const result = JSON.parse(execFileSync(process.execPath, [join(here, 'solver.mjs')], options));
  result.runs.forEach(({ kind, message }, index) => {
    if (kind === 'error') throw new Error(`${JSON.stringify(queries[index]).slice(0, 300)}: ${message}`);
  });
  return result;
}

export const milliseconds = (seconds: number): string =>
  `${Number((1000 * seconds).toPrecision(3)).toLocaleString('en')} ms`;

export function printTable(title: string, rows: object[]): void {
  const lines = [Object.keys(rows[0]), Object.keys(rows[0]).map(() => '---'), ...rows.map(Object.values)];
  console.log(`\n## ${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
