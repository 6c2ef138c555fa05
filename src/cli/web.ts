// `sojourn web`: serves the workbench's files on the loopback interface.
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalidInput, unsupported } from '../../exact/errors';

const LOOPBACK = '127.0.0.1';

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', 'font/woff2'],
  ['.md', 'text/plain; charset=utf-8'],
]);

type Files = ReadonlyMap<string, { readonly type: string; readonly content: Buffer }>;

export interface Workbench {
  readonly url: string;
  close(): Promise<void>;
}

/** Every file is read before the first request, so no request's path ever reaches the file system. */
async function readFiles(folder: string): Promise<Files> {
  const names = await readdir(folder, { recursive: true }).catch((): string[] => []);
  if (!names.includes('index.html'))
    throw unsupported(`the workbench is not built: there is no index.html in ${folder}`);
  const entries = names.flatMap((name) => {
    const type = TYPES.get(extname(name));
    return type
      ? readFile(join(folder, name)).then((content) => [`/${name.replaceAll(sep, '/')}`, { type, content }] as const)
      : [];
  });
  return new Map(await Promise.all(entries));
}

function respond(files: Files, { method, url = '' }: IncomingMessage, response: ServerResponse): void {
  const [path] = url.split('?');
  const file = files.get(path === '/' ? '/index.html' : path);
  if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  else if (!file) response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
  else
    response
      .writeHead(200, { 'Content-Type': file.type, 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-cache' })
      .end(file.content);
}

/** The port 0 takes any that is free. The build puts the folder beside this script. */
export async function serveWorkbench({
  port = 0,
  folder = fileURLToPath(new URL('web', import.meta.url)),
} = {}): Promise<Workbench> {
  const files = await readFiles(folder);
  const server = createServer((request, response) => respond(files, request, response));
  await new Promise<void>((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) =>
      reject(
        invalidInput(
          `cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use; choose another with --port' : message}`,
        ),
      ),
    );
    server.listen(port, LOOPBACK, resolve);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
