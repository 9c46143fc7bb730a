// Starts one entry of the bundle that lies beside it. It is itself built as CommonJS.
import { openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CodeCache } from './code-cache.ts';

export interface Contents {
  entry: string;
  /** Of the whole bundle. */
  digest: string;
  /** Where each chunk is in the bundle. */
  places: Record<string, [offset: number, length: number, line: number]>;
}

declare const CONTENTS: string;

const { entry, digest, places } = JSON.parse(CONTENTS) as Contents;
const filename = join(__dirname, 'bundle.js');
const url = pathToFileURL(__filename).href;
// It stays open, so that an upgrade does not change it under a running server.
const file = openSync(filename, 'r');
const modules = new Map<string, { exports: unknown }>();

// A cache holds the functions that have run, and each command runs others.
const command = entry === 'main' && /^[a-z][a-z-]{0,30}$/.exec(process.argv[2] ?? '')?.[0];
const cache = new CodeCache(digest, command || entry);

load(`./${entry}.js`);

function load(name: string): unknown {
  const place = places[name];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Node's own, and the unbundled
  if (!place) return require(name);
  let module = modules.get(name);
  if (!module) {
    const [offset, length, lineOffset] = place;
    const source = Buffer.allocUnsafe(length);
    readSync(file, source, 0, length, offset);
    module = { exports: {} };
    modules.set(name, module);
    const script = cache.compile(name, source.toString(), { filename, lineOffset });
    script.runInThisContext()(module, load, url);
  }
  return module.exports;
}
