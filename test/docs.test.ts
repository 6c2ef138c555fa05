// Runs the examples of the README and of docs/.
//
// A `console` block holds commands after `$ `, each followed by what it prints, with `…` for any text left out.
// A `js` block is a module, and `console.log(x); // → text` must print that text. An `sh` block is not run.
// The examples run in a copy of docs/examples.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { format } from 'node:util';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { shellWords, sojourn } from './cli/harness';

const root = resolve(import.meta.dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'sojourn-docs-'));
const pages = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)
  .concat(readdirSync(root).filter((name) => name === 'README.md'));

beforeAll(() => {
  for (const copy of ['.', 'docs/examples'])
    cpSync(join(root, 'docs/examples'), join(folder, copy), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  process.chdir(folder);
});

afterAll(() => {
  process.chdir(root);
  rmSync(folder, { recursive: true });
});

function expectText(actual: string, shown: string, label: string) {
  const [got, wanted] = [actual, shown].map((text) => text.replace(/ +$/gm, '').trim());
  expect(wanted, `${label}\nshows none of its output`).not.toMatch(/^…[\s…]*$/);
  const pieces = wanted.split('…').map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  if (!new RegExp(`^${pieces.join('[^]*')}$`).test(got)) expect(got, label).toBe(wanted);
}

/** A small shell: `sojourn`, `cat` and `echo`, joined by `|` and ended by `> file`. */
async function runLine(line: string, lastStatus: number) {
  const words = shellWords(line);
  const target = words.at(-2) === '>' ? words.splice(-2)[1] : undefined;
  let result = { status: 0, stdout: '', stderr: '', output: '' };
  while (words.length > 0) {
    const [program, ...rest] = words.splice(0, words.includes('|') ? words.indexOf('|') : words.length);
    words.shift();
    if (program === 'sojourn') {
      result = await sojourn(rest, result.stdout);
      continue;
    }
    expect(['cat', 'echo'], 'use an sh block for other programs').toContain(program);
    const stdout =
      program === 'cat' ? readFileSync(rest[0], 'utf8') : `${rest.join(' ').replace('$?', `${lastStatus}`)}\n`;
    result = { status: 0, stdout, stderr: '', output: stdout };
  }
  if (target) writeFileSync(target, result.stdout);
  return { status: result.status, output: target ? result.stderr : result.output };
}

async function runConsole(block: string) {
  expect(block).toMatch(/^\$ /);
  let status = 0;
  for (const example of block.split(/^\$ /m).slice(1)) {
    const [, line, shown] = /^((?:.*\\\n)*.*)([^]*)$/.exec(example)!;
    const result = await runLine(line.replaceAll('\\\n', ''), status);
    status = result.status;
    if (!shown.includes('error')) expect(status, `${line}\n${result.output}`).not.toBe(2);
    expectText(result.output, shown, line);
  }
}

let modules = 0;

async function runModule(block: string) {
  const shown: string[] = [];
  const source = block
    .replace(/(?<=from |import\()'sojourn(?:\/(\w+))?'/g, (_, entry = 'index') =>
      JSON.stringify(join(root, `src/${entry}.ts`)),
    )
    .replace(
      /console\.log\(((?:(?!console\.log\()[^])*?)\);\s*\/\/ → (.*)/g,
      (_, values, text) => `globalThis.shownLog(${shown.push(text) - 1}, ${values});`,
    );
  expect(source, 'an arrow comment follows no console.log').not.toContain('// →');
  const printed = new Map<number, string>();
  vi.stubGlobal('shownLog', (index: number, ...values: unknown[]) => printed.set(index, format(...values)));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const file = join(folder, `example-${++modules}.mjs`);
  writeFileSync(file, source);
  await import(file).finally(() => log.mockRestore());
  shown.forEach((text, index) => expectText(printed.get(index) ?? '(not printed)', text, block));
}

for (const page of pages) {
  const text = readFileSync(join(root, page), 'utf8');
  const blocks = [...text.matchAll(/^```(console|js)\n([^]*?)^```$/gm)];
  if (blocks.length === 0) continue;
  describe(page, () => {
    for (const { index, 1: language, 2: block } of blocks) {
      const line = text.slice(0, index).split('\n').length;
      test(`line ${line}`, () => (language === 'js' ? runModule(block) : runConsole(block)));
    }
  });
}
