import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { inject } from 'vitest';
import { UNBUNDLED } from '../../scripts/bundle/bundle.ts';

const built = new Map<string, string>();

/** A script for a child process, as one file: through tsx each start takes seconds. */
export function childScript(source: URL): string {
  const known = built.get(source.href);
  if (known) return known;
  const outfile = join(dirname(inject('cliBundle')), `${randomUUID()}.mjs`);
  buildSync({
    entryPoints: [fileURLToPath(source)],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: UNBUNDLED,
    // CommonJS packages require Node's own modules.
    banner: {
      js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
    },
    logLevel: 'error',
  });
  built.set(source.href, outfile);
  return outfile;
}
