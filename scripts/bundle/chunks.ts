// Node 20 caches the compiled code of scripts, but not of modules. So esbuild splits the program at
// each `import()`, which it does only for modules, and each piece is then made into a script.
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build, transform, type Plugin } from 'esbuild';

export const ROOT = join(import.meta.dirname, '../..');

/** By the name that others require it by, each chunk as the source of one function. */
export async function buildChunks(entries: Record<string, string>, external: string[]) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: entries,
    outdir: 'chunks',
    chunkNames: '[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    // Unused code can be left out only of modules.
    mainFields: ['module', 'main'],
    external,
    plugins: [withoutTopLevelAwait(Object.values(entries))],
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const chunks = await Promise.all(
    outputFiles.map(
      async ({ path, text }) => [`./${basename(path)}`, await asFunction(text)] as const,
    ),
  );
  return { chunks: new Map(chunks), sources: Object.keys(metafile.inputs) };
}

async function asFunction(module: string): Promise<string> {
  const { code } = await transform(module, {
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    logLevel: 'error',
  });
  // esbuild would put a second getter in front of each export, and one that V8 cannot inline.
  const body = code.replace(
    /^module\.exports = __toCommonJS\d*\(stdin_exports\);$/m,
    "module.exports = Object.defineProperty(stdin_exports, '__esModule', { value: true });",
  );
  return `(function (module, require, importMetaUrl) {'use strict';\n${body}});\n`;
}

/** A script cannot `await` at its top, so what follows an entry's imports goes into a function. */
function withoutTopLevelAwait(entries: string[]): Plugin {
  const paths = new Set(entries.map((entry) => join(ROOT, entry)));
  const names = entries.map((entry) => basename(entry)).join('|');
  return {
    name: 'without-top-level-await',
    setup: ({ onLoad }) =>
      onLoad({ filter: new RegExp(`(${names})$`) }, async ({ path }) => {
        if (!paths.has(path)) return;
        const source = (await readFile(path, 'utf8')).replace(/^#!.*/, '');
        const imports = /^[^]*^import [^;]*;$/m.exec(source)?.[0] ?? '';
        const rest = source.slice(imports.length);
        return { contents: `${imports}void (async () => {${rest}})();`, loader: 'ts' };
      }),
  };
}
