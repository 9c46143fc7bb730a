// A path to a folder, as that of a simulation cache, does not say which of its files are read.
import { isImageName } from '../../formats/image/index.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Mention } from '../../graph/model/mentions.ts';
import { Reference } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { COMPILED_SHADER, isCacheOrConverted } from '../../paths/companions.ts';
import { baseName, childPrefix, isInside, joinPath, parentOf } from '../../paths/local-path.ts';
import { isRelative, parseStoredPath, withForwardSlashes } from '../../paths/stored-path.ts';
import { fold } from '../../text/fold.ts';
import { evidenceBy, type Evidence, type EvidenceSource } from './evidence.ts';
import { PLACES } from './mentions.ts';
import { wholePaths } from './whole-paths.ts';

const MAX_USERS = 20;

/** A path that ends in the name of a folder, and is not known to lead to one. */
interface FolderPath {
  evidence: Evidence;
  /** Folded, with forward slashes. */
  key: string;
  /** Folded: the name of the folder above, and where the path leads if it is relative. */
  above: string | undefined;
  leadsTo: string | undefined;
}

export function namedFolders(store: GraphStore): EvidenceSource {
  const byFolderName = new Map<string, FolderPath[]>();
  const byKey = new Map<string, FolderPath[]>();
  const loadWholePaths = lazy(() => wholePaths(store));
  return async (files) => {
    const wholePathsOf = await loadWholePaths();
    const holding = [...new Set(files.flatMap(foldersHolding))].flatMap(wholePathsOf);
    const names = [...holding.map(baseName), ...files.flatMap(prefixesOf)];
    const unknown = [...new Set(names)].filter((name) => !byFolderName.has(name));
    const [folders, paths] = await Promise.all([
      foldersWithUsers(store, files),
      pathsEndingIn(store, unknown),
    ]);
    unknown.forEach((name, index) => byFolderName.set(name, paths[index] ?? []));
    for (const path of paths.flat())
      if (!byKey.get(path.key)?.push(path)) byKey.set(path.key, [path]);
    return files.map((file) => [
      ...folders
        .filter(({ folder }) => file.pathKey.startsWith(childPrefix(folder.pathKey)))
        .flatMap(({ folder, users }) =>
          users
            .filter((by) => mayRead(by, folder, file))
            .map((by) =>
              evidenceBy('NAMED_FOLDER', by, folder.path, `names the folder ${folder.path}`),
            ),
        ),
      ...foldersHolding(file)
        .flatMap((folder) => [
          ...mayHold(byFolderName.get(baseName(folder)) ?? [], folder, file),
          ...wholePathsOf(folder).flatMap((key) => byKey.get(key)?.slice(0, MAX_USERS) ?? []),
        ])
        .filter(({ evidence }) => evidence.by?.id !== file.id)
        .slice(0, MAX_USERS)
        .map(({ evidence }) => evidence),
      ...prefixesOf(file)
        .flatMap((prefix) => byFolderName.get(prefix) ?? [])
        .flatMap((path) => asPrefix(path, file))
        .slice(0, MAX_USERS),
    ]);
  };
}

/** A plug-in may store `flow_` or `flow`, and add the frame and the extension itself. */
function prefixesOf(file: FileRow): string[] {
  const prefix = /^(.*\D)\d+(?:\.[a-z]\w*){1,2}$/.exec(file.nameKey)?.[1];
  if (prefix === undefined) return [];
  const bare = prefix.replace(/[._-]+$/, '');
  // Beside `wood_01.png`, `wood` is more likely a folder.
  return isData(file) ? [...new Set([prefix, bare])] : prefix === bare ? [] : [prefix];
}

function asPrefix(
  { evidence: { by, text, referenceId }, above, leadsTo }: FolderPath,
  file: FileRow,
): Evidence[] {
  const directory = fold(file.directory);
  const fits =
    leadsTo === undefined
      ? above === undefined || above === baseName(directory)
      : parentOf(leadsTo) === directory || above === baseName(directory);
  if (!fits || !by || by.id === file.id) return [];
  const how = `has ${text?.replace(/[\\/]$/, '')}, which may be the start of its name`;
  return [evidenceBy('UNRESOLVED_PATH', by, text, how, referenceId)];
}

/** Folded. A simulation may keep its frames in subfolders of the one that is named. */
function foldersHolding(file: FileRow): string[] {
  const own = fold(file.directory);
  return isCache(file) ? [...new Set([own, parentOf(own), parentOf(parentOf(own))])] : [own];
}

/** A path such as `.\` or `P:\` leads to a whole project, which is no cache. */
function mayRead(by: FileRow, folder: FileRow, file: FileRow): boolean {
  if (!isInside(folder.pathKey, by.pathKey)) return true;
  return isCache(file) || fold(file.directory) === folder.pathKey;
}

function isData({ name }: FileRow): boolean {
  return !isImageName(name) && !isSceneName(name);
}

function isCache(file: FileRow): boolean {
  return isData(file) && file.extension !== COMPILED_SHADER && isCacheOrConverted(file.nameKey);
}

/**
 * Every project has a `maps`, so for an image the folder above must agree too, or the path must
 * lead there from the file that has it.
 */
function mayHold(paths: readonly FolderPath[], directory: string, file: FileRow): FolderPath[] {
  if (paths.length === 0) return [];
  const parent = baseName(parentOf(directory));
  const isOwn = directory === fold(file.directory);
  const fitsByName = (above?: string) =>
    isOwn && (isCache(file) || (isData(file) && above === undefined));
  return paths.filter(
    ({ above, leadsTo }) => leadsTo === directory || above === parent || fitsByName(above),
  );
}

async function pathsEndingIn(store: GraphStore, names: readonly string[]): Promise<FolderPath[][]> {
  const [references, mentions] = await Promise.all([
    store.findEach(Reference, 'nameKey', names, {
      where: { status: { in: ['MISSING', 'UNDETERMINED'] } },
    }),
    store.findEach(
      Mention,
      'nameKey',
      names.map((name) => `${name}/`),
    ),
  ]);
  const holders = await filesById(
    store,
    mentions.flat().map(({ fileId }) => fileId),
  );
  return names.map((_, index) => [
    ...(references[index] ?? []).map(({ id, sceneId, scenePath, storedPath }) => {
      const how = `names the folder ${storedPath}, which is not found here`;
      return folderPath({ id: sceneId, path: scenePath }, storedPath, how, id);
    }),
    ...(mentions[index] ?? []).flatMap(({ fileId, text, source }) => {
      const by = holders.get(fileId);
      return by ? folderPath(by, text, `has the folder "${text}" ${PLACES[source]}`) : [];
    }),
  ]);
}

function folderPath(
  by: Pick<FileRow, 'id' | 'path'>,
  text: string,
  how: string,
  referenceId?: string,
): FolderPath {
  const stored = parseStoredPath(text);
  const above = stored.segments.at(-2);
  return {
    evidence: evidenceBy('NAMED_FOLDER', by, text, how, referenceId),
    key: fold(withForwardSlashes(stored)),
    above: above === undefined ? undefined : fold(above),
    leadsTo: isRelative(stored) ? fold(joinPath(parentOf(by.path), ...stored.segments)) : undefined,
  };
}

/** The folders above these files that a path leads to. A folder has a row only then, and no size. */
async function foldersWithUsers(store: GraphStore, files: readonly FileRow[]) {
  const above = new Set<string>();
  for (const { pathKey } of files) {
    for (let key = parentOf(pathKey); !above.has(key); key = parentOf(key)) above.add(key);
  }
  const where = { folderId: null, exists: true, size: null };
  const folders = (await store.findEach(File, 'pathKey', [...above], { where })).flat();
  const users = await store.findEach(
    File,
    through(DependsOn, 'toId', 'fromId'),
    folders.map(({ id }) => id),
    { order: ['path'], limit: MAX_USERS },
  );
  return folders.map((folder, index) => ({ folder, users: users[index] ?? [] }));
}
