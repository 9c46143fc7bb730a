import { hash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { buildScene, type SceneSpec } from '../../examples/sample/builder/index.ts';
import { put } from '../../src/graph/query/change.ts';
import { fileId } from '../../src/graph/model/ids.ts';
import { CheckOut } from '../../src/graph/model/check-outs.ts';
import { openSqliteStore } from '../../src/graph/store/sqlite/open.ts';
import { decodeAssetTable, findAssetTable } from '../../src/maxfile/asset-table.ts';
import { openCompoundFile } from '../../src/maxfile/compound/open.ts';
import { bufferSource } from '../../src/maxfile/compound/source.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import { libraryOn, type Library } from '../support/library.ts';
import { testStore, type StoreEngine } from '../support/stores.ts';
import { tempFolder, type Files } from '../support/temp.ts';

/** For what does not depend on the store, or needs many stores at once. */
export const sqlite: StoreEngine = {
  name: 'sqlite',
  create: () => openSqliteStore(`${tempFolder()}/store.db`, { checkLinks: true }),
};

/** `shots/a.max` among other files. In a mapping, `~` is the library's folder. */
export async function libraryWith(spec: SceneSpec, files: Files = {}, mappings = ['P:\\=~']) {
  const library = libraryOn(
    await testStore(),
    tempFolder({ 'shots/a.max': buildScene(spec), ...files }),
  );
  onTestFinished(() => library.indexer.close());
  const parsed = mappings.map((mapping) => parseMapping(mapping.replace('~', library.folder)));
  await library.index({ settings: { mappings: parsed } });
  return library;
}

const RETARGET = `
  id state kind refusal unfinished appliedBy undoneBy
  changes(first: 1000) { nodes { scene { name } from to statusBefore statusAfter outcome reason written matches { path confidence reasons } } }
  documentChanges(first: 1000) { nodes { path from to outcome reason } }
  files(first: 1000) { nodes { action path destination outcome reason } }
  warnings(first: 1000) { nodes { code message } }`;

function flat({ changes, documentChanges, files, warnings, ...rest }: any) {
  return {
    ...rest,
    changes: changes.nodes.map((change: any) => ({ ...change, scene: change.scene.name })),
    documentChanges: documentChanges.nodes,
    files: files.nodes,
    warnings: warnings.nodes,
  };
}

async function mutate(library: Library, field: string, name: string, type: string, value: unknown) {
  const source = `mutation ($value: ${type}!) { result: ${field}(${name}: $value) { ${RETARGET} } }`;
  return flat((await library.query(source, { value })).result);
}

export const plan = (library: Library, rule: object, scope: object = {}) =>
  mutate(library, 'planRetarget', 'input', 'RetargetInput', { rule, ...scope });
export const planMove = (
  library: Library,
  from: string | string[],
  to: string,
  force: boolean | string[] = false,
) =>
  mutate(library, 'planMove', 'input', 'MoveInput', {
    ...(Array.isArray(from) ? { sources: from } : { from }),
    to,
    ...(Array.isArray(force) ? { allow: force } : { force }),
  });
export const planCollect = (library: Library, scene: string, to: string) =>
  mutate(library, 'planCollect', 'input', 'CollectInput', { scene, to });
export const planMerge = (library: Library, input: object) =>
  mutate(library, 'planMerge', 'input', 'MergeInput', input);
export const planQuarantine = (library: Library, input: object) =>
  mutate(library, 'planQuarantine', 'input', 'QuarantineInput', input);
export const apply = (library: Library, { id }: { id: string }) =>
  mutate(library, 'applyRetarget', 'id', 'ID', id);
export const undo = (library: Library, { id }: { id: string }) =>
  mutate(library, 'undoRetarget', 'id', 'ID', id);

export const prefix = (from: string, to: string) => ({ replacePrefix: { from, to } });
export const outcomes = ({ changes }: any) => changes.map(({ outcome }: any) => outcome);
export const warningCodes = ({ warnings }: any) => warnings.map(({ code }: any) => code);
export const targets = ({ changes }: any) => changes.map(({ to }: any) => to);

/** The hash of each file under a folder, and each folder: so a leftover of any kind shows. */
export function snapshot(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    names.map((name) => {
      const path = `${folder}/${name}`;
      const content = statSync(path).isFile() ? hash('sha256', readFileSync(path)) : 'folder';
      return [name.replaceAll('\\', '/'), content];
    }),
  );
}

/** As `snapshot`, with each mode, the times of files and links, and no link followed. */
export function exactly(folder: string, under = ''): Record<string, string> {
  const entries = readdirSync(`${folder}/${under}`).flatMap((name) => {
    const path = `${folder}/${under}${name}`;
    const stats = lstatSync(path);
    if (stats.isDirectory()) {
      const inner = Object.entries(exactly(folder, `${under}${name}/`));
      return [[under + name, `folder ${stats.mode}`], ...inner];
    }
    const content = stats.isFile() ? hash('sha256', readFileSync(path)) : readlinkSync(path);
    return [[under + name, `${content} ${Math.floor(stats.mtimeMs)} ${stats.mode}`]];
  });
  return Object.fromEntries(entries);
}

export function recordsOf(path: string) {
  const table = findAssetTable(openCompoundFile(bufferSource(readFileSync(path))));
  return table ? decodeAssetTable(table.stream.readAll(2 ** 28), table.version) : [];
}

export const storedPaths = (path: string) => recordsOf(path).map(({ storedPath }) => storedPath);

/** `status storedPath` of each reference of a scene, as the graph has them. */
export async function inGraph(library: Library, path: string): Promise<string[]> {
  const { scene } = await library.query(
    'query ($path: String!) { scene(path: $path) { references { nodes { status storedPath } } } }',
    { path },
  );
  return scene.references.nodes.map(({ status, storedPath }: any) => `${status} ${storedPath}`);
}

export function checkOut({ store, folder }: Library, name: string, user: string): Promise<void> {
  const path = `${folder}/${name}`;
  const row = { id: `k${name}`, fileId: fileId(path), path, user, comment: null, sinceMs: 0 };
  return store.write([put(CheckOut, [row])]);
}
