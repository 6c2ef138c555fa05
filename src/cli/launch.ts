#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved, since compiling it takes longer than most queries.
// Any other Node compiles the source instead. This file is built as CommonJS, which Node starts sooner.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.cjs');
// V8 accepts bytecode from other releases of Node that share its version number, and may crash on it.
const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
const script = new Script(`(function (require, __filename) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
if (process.env.SOJOURN_SAVE_BYTECODE) process.on('exit', () => writeFileSync(bytecode, script.createCachedData()));

function start(plot?: unknown): void {
  const load = createRequire(filename);
  script.runInThisContext()((name: string): unknown => (name === '@observablehq/plot' ? plot : load(name)), filename);
}

// A script cannot import, and the plotting library cannot be required.
if (process.argv.some((word) => word.startsWith('--plot'))) void import('@observablehq/plot').then(start);
else start();
