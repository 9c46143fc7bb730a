import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { writeSampleProject } from '../../examples/sample/write-project.ts';
import { UNBUNDLED } from '../../scripts/bundle/bundle.ts';
import * as reader from '../../src/index.ts';
import { tempFolder } from '../support/temp.ts';

const ROOT = join(import.meta.dirname, '../..');
const read = (name: string) => readFileSync(join(ROOT, name), 'utf8');

it('reads one file through its main export', async () => {
  expect(Object.keys(reader).sort()).toEqual(['FormatError', 'readScene', 'readThumbnail']);
  const { folder } = writeSampleProject(tempFolder());
  const storedPath = 'P:\\Harbor\\textures\\wood_planks.png';
  expect(await reader.readScene(`${folder}/props/crate.max`)).toMatchObject({
    facts: { assets: expect.arrayContaining([expect.objectContaining({ storedPath })]) },
  });
  expect(() => reader.readThumbnail(`${folder}/README.txt`)).toThrow(reader.FormatError);
});

it('has a reader that needs neither a store nor the server', () => {
  const { files, packages } = reachedFrom('src/index.ts');
  expect(files).toContain('src/maxfile/chunks.ts');
  expect(files.filter((file) => !/^src\/(index|text|maxfile|formats)\b/.test(file))).toEqual([]);
  expect(packages.filter((name) => /sqlite|neo4j|graphql|pothos/.test(name))).toEqual([]);
});

it('depends on what its exports import and its bundle leaves out, and on nothing else', () => {
  const { packages } = reachedFrom('src/index.ts', 'src/client/index.ts');
  const declared = Object.keys(JSON.parse(read('package.json')).dependencies);
  // The peers of GraphiQL, and the pins that docs/development.md explains.
  const isIndirect = (name: string) => /^graphql(-yoga)?$|^@graphql-tools\//.test(name);
  expect([...packages, ...UNBUNDLED].sort()).toEqual(
    declared.filter((name) => !isIndirect(name)).sort(),
  );
});

it('starts `uses` and `deps` without GraphQL, the indexer or the retargeting code', () => {
  const commands = ['uses', 'deps'].map((name) => `cli/commands/dependencies/${name}`);
  const loaded = loadedBy('cli/main', 'graph/store/sqlite/open', ...commands);
  expect(loaded).toContain('src/analysis/usage/verdict.ts');
  const isSlow = /^(graphql|zod|neo4j|@pothos|src\/(ingest|retarget|cli\/generated))/;
  expect(loaded.filter((path) => isSlow.test(path))).toEqual([]);
});

it('answers other questions without the server, federation, zod or the planning of changes', () => {
  const loaded = loadedBy('resolvers/execute', 'resolvers/lazy-schema', 'ingest/pipeline/indexer');
  expect(loaded).toContain('@pothos/core');
  const isSlow = /^(graphql-yoga|zod|neo4j|cfb|@pothos\/plugin|src\/(server|retarget\/plan))/;
  expect(loaded.filter((path) => isSlow.test(path))).toEqual([]);
});

it('names no registry in its lock file', () => {
  expect(read('package-lock.json')).not.toMatch(/"resolved"/);
});

/** The source files and the packages that these import, directly or not. */
function reachedFrom(...entries: string[]) {
  const [files, packages] = [new Set(entries), new Set<string>()];
  for (const file of files) {
    for (const { fileName } of ts.preProcessFile(read(file)).importedFiles) {
      const path = relative(ROOT, join(ROOT, dirname(file), fileName)).replaceAll('\\', '/');
      if (fileName.startsWith('.')) files.add(path);
      else if (!isBuiltin(fileName)) packages.add(/^(@[^/]+\/)?[^/]+/.exec(fileName)![0]);
    }
  }
  return { files: [...files], packages: [...packages] };
}

/** The files and packages that load with these modules, before any `import()`. */
function loadedBy(...modules: string[]): string[] {
  const entryPoints = modules.map((name) => `src/${name}.ts`);
  const { metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints,
    outdir: 'none',
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    metafile: true,
    write: false,
  });
  const loaded = new Set(entryPoints);
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) {
      if (kind === 'import-statement') loaded.add(path);
    }
  }
  return [...loaded];
}
