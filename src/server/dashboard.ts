import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Refusal } from './refusal.ts';
import type { Handler } from './route.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const RUNS_FROM_SOURCE = import.meta.url.endsWith('.ts');

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  // A scene's thumbnail is a data URL.
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
};

type Files = Map<string, { type: string; plain: Buffer; zipped: Buffer }>;

/**
 * The dashboard's files, which hold no data and so need no token. They are read once, so no address
 * ever reaches the disk. A checkout builds them at the first visit, and so never serves stale ones.
 */
export function dashboard(folder = RUNS_FROM_SOURCE ? null : join(ROOT, 'dist/web')): Handler {
  let files: Promise<Files> | undefined;
  const load = () =>
    (folder === null ? buildFiles() : readFiles(folder)).catch((error: unknown) => {
      files = undefined;
      throw error;
    });

  return async ({ method, url = '/', headers }, response) => {
    if (method !== 'GET' && method !== 'HEAD') {
      throw new Refusal(405, 'METHOD_NOT_ALLOWED', 'The API is at /graphql.', {
        allow: 'GET, HEAD',
      });
    }
    const path = url.split('?')[0] ?? '';
    const file = (await (files ??= load())).get(path === '/' ? '/index.html' : path);
    if (!file)
      throw new Refusal(404, 'NOT_FOUND', 'The dashboard is at /, and the API at /graphql.');
    const zip = /\bgzip\b/.test(String(headers['accept-encoding']));
    response.writeHead(200, {
      'content-type': file.type,
      'content-security-policy': CONTENT_POLICY,
      'referrer-policy': 'same-origin',
      vary: 'Accept-Encoding',
      // These have a hash of their content in their names.
      ...(path.startsWith('/assets/') && { 'cache-control': 'max-age=31536000, immutable' }),
      ...(zip && { 'content-encoding': 'gzip' }),
    });
    response.end(zip ? file.zipped : file.plain);
  };
}

async function readFiles(folder: string): Promise<Files> {
  if (!existsSync(join(folder, 'index.html'))) {
    const message = 'The dashboard was not built: run "npm run build:web". The API is at /graphql.';
    throw new Refusal(503, 'DASHBOARD_NOT_BUILT', message);
  }
  const files: Files = new Map();
  for (const name of await readdir(folder, { recursive: true })) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const plain = await readFile(join(folder, name));
    files.set(`/${name.replaceAll('\\', '/')}`, {
      type,
      plain,
      zipped: await promisify(gzip)(plain),
    });
  }
  return files;
}

/** In a process of its own, since Vite changes the environment of the one that it runs in. */
async function buildFiles(): Promise<Files> {
  const vite = dirname(createRequire(import.meta.url).resolve('vite/package.json'));
  const folder = await mkdtemp(join(tmpdir(), 'scenetrace-web-'));
  try {
    await promisify(execFile)(
      process.execPath,
      [join(vite, 'bin/vite.js'), 'build', 'web', '--outDir', folder],
      { cwd: ROOT, env: { ...process.env, NODE_ENV: 'production' } },
    );
    return await readFiles(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
