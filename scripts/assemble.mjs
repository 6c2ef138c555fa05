// Assembles src/numeric/transient/step.wat into step-binary.ts beside it. A unit test holds the two together.
import { readFileSync, writeFileSync } from 'node:fs';
import { URL } from 'node:url';
import wabt from 'wabt';

const folder = new URL('../src/numeric/transient/', import.meta.url);
const module = (await wabt()).parseWat('step.wat', readFileSync(new URL('step.wat', folder), 'utf8'), { simd: true });
module.validate();
const text = globalThis.btoa(String.fromCharCode(...module.toBinary({}).buffer));
writeFileSync(
  new URL('step-binary.ts', folder),
  `// Written by \`npm run wasm\` from step.wat.\nexport const STEP_BINARY =\n  '${text}';\n`,
);
