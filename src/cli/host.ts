import type { Progress } from '../../exact/budget';

/** What the command has of the process around it. */
export interface Host {
  input(): NodeJS.ReadableStream;
  /** To standard output. It settles once more may be written. */
  write(text: string): void | Promise<void>;
  /** To standard error. */
  warn(text: string): void;
  /** A person reads standard output. */
  readonly isTerminal?: boolean;
  /** Only on a terminal. */
  readonly onProgress?: (progress: Progress) => void;
  /** The script of the worker threads. Without it, all work stays in this thread. */
  readonly worker?: URL;
}

export const status = { answered: 0, wrong: 1, error: 2 } as const;
