// Solves the queries on standard input with the built library, in a process of its own so that the peak memory is theirs.
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { json } from 'node:stream/consumers';
import { URL } from 'node:url';

const { solve } = await import(new URL('../../dist/index.js', import.meta.url).href);

const runs = (await json(process.stdin)).map((query) => {
  const start = performance.now();
  const { kind, value, message } = solve(query);
  return { seconds: (performance.now() - start) / 1000, kind, value, message };
});
process.stdout.write(JSON.stringify({ runs, megabytes: process.resourceUsage().maxRSS / 1024 }));
