import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildChunks, ROOT } from './chunks.ts';
import type { Contents } from './launcher.ts';

/** Each becomes `NAME.js` in one folder, so `new URL('NAME.js', import.meta.url)` finds it. */
const ENTRIES = {
  main: 'src/cli/main.ts',
  worker: 'src/ingest/read/workers/worker.ts',
  'disk-helper': 'src/paths/io/disk-helper.ts',
  'server-worker': 'src/server/workers/server-worker.ts',
};

/** Native modules, and 9 MB of text. They are loaded from `node_modules` when needed. */
export const UNBUNDLED = ['@napi-rs/xattr', 'ffi-rs', '@graphql-yoga/render-graphiql'];

/**
 * Writes all chunks into `bundle.js`, and beside it a launcher for each entry, which reads only the
 * chunks that it comes to need. Gives the source files that went in.
 */
export async function bundle(folder: string): Promise<string[]> {
  const { chunks, sources } = await buildChunks(ENTRIES, UNBUNDLED);
  const places: Contents['places'] = {};
  let [offset, line] = [0, 0];
  for (const [name, code] of chunks) {
    const length = Buffer.byteLength(code);
    places[name] = [offset, length, line];
    offset += length;
    line += code.split('\n').length - 1;
  }
  const all = [...chunks.values()].join('');
  const digest = createHash('sha256').update(all).digest('hex').slice(0, 16);

  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'bundle.js'), all);
  // Node starts CommonJS sooner than a module.
  writeFileSync(join(folder, 'package.json'), '{ "type": "commonjs" }\n');
  for (const entry of Object.keys(ENTRIES)) {
    const code = await launcher({ entry, digest, places });
    writeFileSync(join(folder, `${entry}.js`), code, { mode: 0o755 });
  }
  return sources;
}

async function launcher(contents: Contents): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['scripts/bundle/launcher.ts'],
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    define: { CONTENTS: JSON.stringify(JSON.stringify(contents)) },
    banner: { js: '#!/usr/bin/env node' },
    write: false,
    logLevel: 'error',
  });
  return outputFiles.map(({ text }) => text).join('');
}
