import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';

/** Each becomes `NAME.js` in one folder, so `new URL('NAME.js', import.meta.url)` finds it. */
const ENTRIES = {
  main: 'src/cli/main.ts',
  worker: 'src/ingest/read/workers/worker.ts',
  'disk-helper': 'src/paths/io/disk-helper.ts',
};

/** Native modules, and 9 MB of text. They are loaded from `node_modules` when needed. */
export const UNBUNDLED = ['@napi-rs/xattr', 'ffi-rs', '@graphql-yoga/render-graphiql'];

const ROOT = join(import.meta.dirname, '../..');

const common = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  write: false,
  logLevel: 'error',
} satisfies BuildOptions;

/** Writes the command and its workers into `folder`, and gives the source files that went in. */
export async function bundle(folder: string): Promise<string[]> {
  mkdirSync(folder, { recursive: true });
  // Node starts CommonJS sooner than a module.
  writeFileSync(join(folder, 'package.json'), '{ "type": "commonjs" }\n');
  const inputs = await Promise.all(
    Object.entries(ENTRIES).map(([name, source]) => bundleEntry(folder, name, source)),
  );
  return [...new Set(inputs.flat())];
}

/** The code is one function, in a form that V8 can cache. `launcher.ts` calls it. */
async function bundleEntry(folder: string, name: string, source: string): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: [source],
    // The one format in which `await` may stand at the top. No import is left in the result.
    format: 'esm',
    supported: { 'dynamic-import': false, hashbang: false },
    define: { 'import.meta.url': 'importMetaUrl' },
    plugins: [requireUnbundled],
    mainFields: ['module', 'main'],
    metafile: true,
  });
  const text = outputFiles[0]?.text.replace(/^#!.*/, '') ?? '';
  const code = `(async function (require, importMetaUrl) {'use strict';${text}})`;
  writeFileSync(join(folder, `${name}.bundle.js`), code);

  const digest = createHash('sha256').update(code).digest('hex').slice(0, 16);
  const launcher = await build({
    ...common,
    entryPoints: ['scripts/bundle/launcher.ts'],
    format: 'cjs',
    define: { BUNDLE: JSON.stringify({ name, digest }) },
    banner: { js: '#!/usr/bin/env node' },
  });
  writeFileSync(join(folder, `${name}.js`), launcher.outputFiles[0]?.text ?? '', { mode: 0o755 });
  return Object.keys(metafile.inputs);
}

/** Turns each `import` of Node's modules, and of the unbundled ones, into a `require`. */
const requireUnbundled: Plugin = {
  name: 'require-unbundled',
  setup({ onResolve, onLoad }) {
    const names = [...builtinModules, ...UNBUNDLED].join('|');
    onResolve({ filter: new RegExp(`^(node:.*|${names})$`) }, ({ path, kind }) =>
      kind === 'require-call' ? { path, external: true } : { path, namespace: 'required' },
    );
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};
