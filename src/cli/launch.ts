#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved, since compiling it takes longer than most queries.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
// Importing these would also load all that they export lazily.
const { existsSync, readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

const filename = fileURLToPath(new URL('command.cjs', import.meta.url));
// V8 accepts bytecode from other releases of Node that share its version number, and may crash on it.
const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
const script = new Script(`(function (require, __filename) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
if (process.env.SOJOURN_SAVE_BYTECODE) process.on('exit', () => writeFileSync(bytecode, script.createCachedData()));

// A script cannot import, and the plotting library cannot be required.
const plot: unknown = process.argv.some((word) => word.startsWith('--plot'))
  ? await import('@observablehq/plot')
  : undefined;

script.runInThisContext()((name: string): unknown => (name === '@observablehq/plot' ? plot : require(name)), filename);
