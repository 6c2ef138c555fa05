// Binds the command to the process.
import type { Progress } from '../../exact/budget';
import { runCommand } from './command';
import { type Host, status } from './host';

const CLEAR_LINE = '\r\x1b[K';
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;

let nextDraw = performance.now() + QUIET_MILLISECONDS;
let drawn = false;

function drawProgress({ task, fraction }: Progress): void {
  if (performance.now() < nextDraw) return;
  nextDraw = performance.now() + REDRAW_MILLISECONDS;
  drawn = true;
  process.stderr.write(`${CLEAR_LINE}${task}: ${Math.floor(100 * fraction)}%`);
}

function eraseProgress(): void {
  if (!drawn) return;
  process.stderr.write(CLEAR_LINE);
  drawn = false;
  nextDraw = 0;
}

function warn(text: string): void {
  eraseProgress();
  process.stderr.write(text);
}

function write(text: string): Promise<void> {
  eraseProgress();
  // A write that fails never settles: the handler below ends the process.
  return new Promise((resolve) => process.stdout.write(text, (error) => error || resolve()));
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === 'EPIPE') process.exit();
  warn(`error: cannot write the output: ${error.message}\n`);
  process.exit(status.error);
});
process.stderr.on('error', () => undefined);

const host: Host = {
  input: () => process.stdin,
  write,
  warn,
  isTerminal: process.stdout.isTTY,
  onProgress: process.stderr.isTTY ? drawProgress : undefined,
  worker: new URL('worker.js', import.meta.url),
};

void runCommand(process.argv.slice(2), host).then((exitCode) => {
  eraseProgress();
  process.exitCode = exitCode;
});
