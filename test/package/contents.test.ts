import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { writeSampleProject } from '../../examples/sample/write-project.ts';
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

it('imports only run-time dependencies, and has none that it does not need', () => {
  const entries = ['cli/main', 'ingest/read/workers/worker', 'index', 'client/index'];
  const { packages } = reachedFrom(...entries.map((entry) => `src/${entry}.ts`));
  const declared = Object.keys(JSON.parse(read('package.json')).dependencies);
  // A peer of Pothos, and the pins that docs/development.md explains.
  const isIndirect = (name: string) => /^@apollo\/subgraph$|^@graphql-tools\//.test(name);
  // scripts/install-sqlite.js brings this one, and only to a Node that needs it.
  const needed = [...declared.filter((name) => !isIndirect(name)), 'better-sqlite3'];
  expect(packages.sort()).toEqual(needed.sort());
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
