// A path to a folder, as that of a simulation cache, does not say which of its files are read.
import { isImageName } from '../../formats/image/index.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { related } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { isCacheOrConverted } from '../../paths/companions.ts';
import { baseName, childPrefix, joinPath, parentOf } from '../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../paths/stored-path.ts';
import { fold } from '../../text/fold.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';

const MAX_USERS = 20;

export function namedFolders(store: GraphStore): EvidenceSource {
  const resolved = lazy(() => foldersWithUsers(store));
  return async (files) => {
    const names = [...new Set(files.map(({ directory }) => fold(baseName(directory))))];
    const [folders, missing] = await Promise.all([
      resolved(),
      store.findEach(Reference, 'nameKey', names, {
        where: { status: { in: ['MISSING', 'UNDETERMINED'] } },
        limit: MAX_USERS,
      }),
    ]);
    const byFolderName = new Map(names.map((name, index) => [name, missing[index] ?? []]));
    return files.map((file) => [
      ...folders
        .filter(({ folder }) => file.pathKey.startsWith(childPrefix(folder.pathKey)))
        .flatMap(({ folder, users }) =>
          users.map((by) =>
            evidenceBy('NAMED_FOLDER', by, folder.path, `names the folder ${folder.path}`),
          ),
        ),
      ...(byFolderName.get(fold(baseName(file.directory))) ?? [])
        .filter(({ storedPath, scenePath }) => mayBeFolderOf(storedPath, { path: scenePath }, file))
        .map(({ id, sceneId, scenePath, storedPath }) =>
          evidenceBy(
            'NAMED_FOLDER',
            { id: sceneId, path: scenePath },
            storedPath,
            `names the folder ${storedPath}, which is not found here`,
            id,
          ),
        ),
    ]);
  };
}

/**
 * For a path that ends in the name of the file's folder. Every project has a `maps`, so for an image
 * the folder above must agree too, or the path must lead there from the file that has it.
 */
export function mayBeFolderOf(text: string, by: Pick<FileRow, 'path'>, file: FileRow): boolean {
  const stored = parseStoredPath(text);
  const above = stored.segments.at(-2);
  if (
    isRelative(stored) &&
    fold(joinPath(parentOf(by.path), ...stored.segments)) === fold(file.directory)
  )
    return true;
  if (above !== undefined && fold(above) === fold(baseName(parentOf(file.directory)))) return true;
  return (
    !isImageName(file.name) &&
    !isSceneName(file.name) &&
    (above === undefined || isCacheOrConverted(file.nameKey))
  );
}

async function foldersWithUsers(store: GraphStore) {
  const folders = await store.find(File, {
    where: { folderId: null, exists: true, size: null, has: related(DependsOn, 'toId') },
  });
  const users = await store.findEach(
    File,
    through(DependsOn, 'toId', 'fromId'),
    folders.map(({ id }) => id),
    { order: ['path'], limit: MAX_USERS },
  );
  return folders.map((folder, index) => ({ folder, users: users[index] ?? [] }));
}
