import { rmSync } from 'node:fs';
import { defineConfig } from 'tsup';

// The two builds run at once in one folder, so neither may clean it.
rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  {
    entry: { index: 'src/index.ts' },
    format: ['esm', 'cjs'],
    target: 'es2022',
    dts: true,
  },
  {
    entry: { cli: 'src/cli/main.ts', worker: 'src/cli/worker.ts' },
    format: 'esm',
    target: 'node20',
    // What the command imports on demand stays out of its start-up.
    splitting: true,
  },
]);
