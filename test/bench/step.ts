// The tridiagonal step in JavaScript, in WebAssembly and in C, in nanoseconds of CPU time for each state.
// Without a C compiler that column is left out.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { plainWorkspace, vectorWorkspace, type Workspace } from '../../src/numeric/transient/step';
import { printTable } from './measure';

const UPDATES = 3e7;
const ROUNDS = 7;

const SOURCE = `
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
__attribute__((noinline)) static void step(double *restrict target, const double *source, const double *rise,
                                           const double *stay, const double *fall, int count) {
  for (int i = 0; i < count; i++) target[i] = rise[i] * source[i - 1] + fall[i] * source[i + 1] + stay[i] * source[i];
}
int main(int argc, char **argv) {
  int size = atoi(argv[1]), pairs = atoi(argv[2]), row = size + 2;
  double *heap = calloc(6 * row, sizeof(double)), *x = heap + 4 * row, *y = heap + 5 * row, best = 1e9;
  for (int i = 0; i < size; i++) heap[row + i] = heap[3 * row + i] = 0.25, heap[2 * row + i] = 0.5, x[i] = 1;
  for (int round = 0; round < ${ROUNDS}; round++) {
    clock_t start = clock();
    for (int k = 0; k < pairs; k++) {
      step(y, x, heap + row, heap + 2 * row, heap + 3 * row, size);
      step(x, y, heap + row, heap + 2 * row, heap + 3 * row, size);
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (seconds < best) best = seconds;
  }
  printf("%g %g", best, x[0]);
}`;

function secondsIn({ heap, step }: Workspace, size: number, pairs: number): number {
  const [rise, stay, fall, x, y] = [1, 2, 3, 4, 5].map((index) => index * (size + 2));
  for (const [at, value] of [
    [rise, 0.25],
    [stay, 0.5],
    [fall, 0.25],
    [x, 1],
  ])
    heap.fill(value, at, at + size);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const start = process.cpuUsage();
    for (let k = 0; k < pairs; k++) {
      step(y, x, rise, stay, fall, 1, size);
      step(x, y, rise, stay, fall, 1, size);
    }
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return Math.min(...rounds);
}

const folder = mkdtempSync(join(tmpdir(), 'sojourn-step-'));
const programs = [['-O3'], ['-O3', '-march=native']].flatMap((flags, index) => {
  const path = join(folder, `step-${index}`);
  const { status } = spawnSync('cc', [...flags, '-ffp-contract=off', '-xc', '-', '-o', path], { input: SOURCE });
  return status === 0 ? [{ name: `C ${flags.join(' ')}`, path }] : [];
});

const table = [1000, 10_000].map((size) => {
  const pairs = Math.ceil(UPDATES / size / 2);
  const perState = (seconds: number): number => Number(((1e9 * seconds) / (2 * pairs * size)).toFixed(2));
  const inC = programs.map(({ name, path }) => {
    const { stdout } = spawnSync(path, [`${size}`, `${pairs}`], { encoding: 'utf8' });
    return [name, perState(parseFloat(stdout))];
  });
  return {
    States: size,
    JavaScript: perState(secondsIn(plainWorkspace(6 * (size + 2)), size, pairs)),
    WebAssembly: perState(secondsIn(vectorWorkspace(6 * (size + 2))!, size, pairs)),
    ...Object.fromEntries(inC),
  };
});
rmSync(folder, { recursive: true });
printTable('The tridiagonal step, in nanoseconds for each state', table);
