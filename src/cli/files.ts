import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { invalidInput, SojournError } from '../../exact/errors';
import type { Host } from './host';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** The bytes of a file; `-` is standard input. */
export async function readBytes(path: string, host: Host): Promise<Uint8Array> {
  try {
    return await (path === '-' ? buffer(host.input()) : readFile(path));
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw invalidInput(`cannot read ${path}: ${CAUSES[code] ?? message}`);
  }
}

/** Names the file in a refusal of its content. */
export function inFile<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SojournError) || error.field) throw error;
    throw new SojournError(error.code, `${path === '-' ? 'standard input' : path}: ${error.message}`);
  }
}
