// Each kind of plot compiles under pdflatex, and is well-formed XML as SVG.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { shellWords, sojourn } from '../cli/harness';

const folder = mkdtempSync(join(tmpdir(), 'sojourn-plots-'));
const table = resolve(import.meta.dirname, '../../docs/examples/mean-number.csv');
afterAll(() => rmSync(folder, { recursive: true }));

const plots = [
  ['state M/M/1/5 lambda=2 mu=3,4 --from 0 --time 0:4:0.5 --mean --digits 1', 'mean number'],
  ['state M/M/1/5 lambda=2 mu=3 --from 0 --time 0.5,2 --distribution --log', 'time = 0.5'],
  ['busy-period M/M/1 lambda=0.2 mu=0.3 --moment 1:200:20', 'order'],
  ["stationary --birth 'x_1^2' --death 1 x_1=0.001,0.1,0.9,2 --mean --log-x", 'Births'],
  [`stationary M/M/1/H --mean --verify '${table}'`, 'correct digits'],
];

it.each(plots)('sojourn %s', async (command, words) => {
  const run = (program: string, ...options: string[]) =>
    execFileSync(program, options, { cwd: folder, encoding: 'utf8' });
  for (const file of ['plot.tex', 'plot.svg']) {
    rmSync(join(folder, file), { force: true });
    await sojourn([...shellWords(command), '--plot', join(folder, file)]);
  }
  const preamble = '\\documentclass{article}\\usepackage{pgfplots}\\pgfplotsset{compat=1.16}';
  writeFileSync(join(folder, 'page.tex'), `${preamble}\\begin{document}\\input{plot}\\end{document}`);
  run('pdflatex', '-halt-on-error', '-interaction=nonstopmode', 'page.tex');
  expect(run('pdftotext', 'page.pdf', '-')).toContain(words);
  const readSvg =
    'import xml.etree.ElementTree as tree; print(ascii(" ".join(tree.parse("plot.svg").getroot().itertext())))';
  expect(run('python3', '-c', readSvg)).toContain(words);
});
