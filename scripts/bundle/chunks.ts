// Node 20 caches the compiled code of scripts, but not of modules. So esbuild splits the program at
// each `import()`, which it does only for modules, and each piece is then made into a script.
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build, transform, type Plugin } from 'esbuild';

export const ROOT = join(import.meta.dirname, '../..');

/** By the name that others require it by, each chunk as the source of one function. */
export async function buildChunks(entries: Record<string, string>, external: string[]) {
  const tables = new Map<string, string>();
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
    plugins: [withoutTopLevelAwait(Object.values(entries)), tablesApart(tables), printedSubgraph],
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const chunks = await Promise.all(
    outputFiles.map(
      async ({ path, text }) => [`./${basename(path)}`, await asFunction(text)] as const,
    ),
  );
  return {
    chunks: new Map([...chunks, ...[...tables].sort()]),
    sources: Object.keys(metafile.inputs),
  };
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

/** iconv-lite requires 500 kB of tables only for East Asian text, but esbuild cannot split there. */
function tablesApart(chunks: Map<string, string>): Plugin {
  return {
    name: 'tables-apart',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\.\/tables\/.*\.json$/ }, async ({ path, resolveDir }) => {
        if (!resolveDir.includes('iconv-lite')) return;
        const json = await readFile(join(resolveDir, path), 'utf8');
        const name = `iconv-lite/${basename(path)}`;
        chunks.set(name, `(function (module) { module.exports = ${json} });\n`);
        return { path: name, external: true };
      }),
  };
}

/**
 * Pothos asks Apollo's package only to print the subgraph, which takes code under the Elastic licence.
 * The bundle has the printed file in its place, and a test keeps that file current.
 */
const printedSubgraph: Plugin = {
  name: 'printed-subgraph',
  setup({ onResolve, onLoad }) {
    const namespace = 'printed-subgraph';
    onResolve({ filter: /^@apollo\/subgraph$/ }, ({ path }) => ({ path, namespace }));
    onLoad({ filter: /./, namespace }, async () => {
      const sdl = (await readFile(join(ROOT, 'schema/subgraph.graphql'), 'utf8')).trimEnd();
      return { contents: `export const printSubgraphSchema = () => ${JSON.stringify(sdl)};` };
    });
  },
};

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
