import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { serveWorkbench, type Workbench } from '../../src/cli/web';

const root = mkdtempSync(join(tmpdir(), 'sojourn-web-'));
const folder = join(root, 'web');
let server: Workbench;

beforeAll(async () => {
  mkdirSync(join(folder, 'assets'), { recursive: true });
  for (const name of ['web/index.html', 'web/assets/page.js', 'outside.js']) writeFileSync(join(root, name), name);
  server = await serveWorkbench({ folder });
});

afterAll(async () => {
  await server.close();
  rmSync(root, { recursive: true });
});

/** `fetch` would tidy the path before it is sent. */
const statusOf = (path: string, method = 'GET') =>
  new Promise((resolve, reject) => {
    request(server.url, { path, method }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

it('serves its files on loopback', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(`${server.url}?from=mail`)).text()).toBe('web/index.html');
  expect((await fetch(`${server.url}assets/page.js`)).headers.get('content-type')).toContain('text/javascript');
});

it.each(['/../outside.js', '/%2e%2e/outside.js', '/assets', '/missing.js', '/%'])('has nothing at %s', async (path) => {
  expect(await statusOf(path)).toBe(404);
});

it('takes no uploads', async () => {
  expect(await statusOf('/', 'POST')).toBe(405);
});

it('says when the port is taken or the page is not built', async () => {
  await expect(serveWorkbench({ folder, port: Number(new URL(server.url).port) })).rejects.toThrow('in use');
  await expect(serveWorkbench({ folder: join(root, 'none') })).rejects.toThrow('not built');
});
