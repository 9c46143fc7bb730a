import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    /** The command, as one script for Node. */
    cliBundle: string;
  }
}

const ROOT = join(import.meta.dirname, '../..');

/** Modules find their files beside their source. The one that starts `worker.js` is left out. */
const sourceLocations: Plugin = {
  name: 'source-locations',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      if (path.endsWith('reader-thread.ts')) return;
      const source = await readFile(path, 'utf8');
      const url = JSON.stringify(pathToFileURL(path).href);
      return { contents: source.replaceAll('import.meta.url', url), loader: 'ts' };
    }),
};

/**
 * Vitest's global setup. Tests start the command many times, and from a bundle it starts several
 * times faster than through tsx. Each run makes its own, so it is never stale.
 */
export default async function setup(project: TestProject) {
  // Inside the checkout, where Node finds the packages that are left out.
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const outdir = mkdtempSync(join(ROOT, '.cache', 'test-cli-'));
  const bundle = async () => {
    rmSync(outdir, { recursive: true, force: true });
    // esbuild prints the errors. Tests that start the command then fail, and the others still run.
    await build({
      absWorkingDir: ROOT,
      entryPoints: { main: 'src/cli/main.ts', worker: 'src/ingest/read/workers/worker.ts' },
      outdir,
      bundle: true,
      splitting: true,
      platform: 'node',
      format: 'esm',
      // Native modules, and 9 MB of text.
      external: ['better-sqlite3', '@napi-rs/xattr', 'ffi-rs', '@graphql-yoga/render-graphiql'],
      // CommonJS packages require Node's own modules.
      banner: {
        js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
      },
      plugins: [sourceLocations],
      logLevel: 'error',
    }).catch(() => undefined);
  };
  await bundle();
  project.onTestsRerun(bundle);
  project.provide('cliBundle', join(outdir, 'main.js'));
  return () => rmSync(outdir, { recursive: true, force: true });
}
