import type { Format } from '../../formats/format.ts';
import { PACKAGE_FILE_NAME } from '../../formats/package/index.ts';
import { isPackingList } from '../../formats/packing-list/file-names.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { baseName, parentOf } from '../../paths/local-path.ts';
import { asWindowsReads, storedName } from '../../paths/stored-path.ts';
import type { DiskEntry } from '../../paths/types.ts';
import { digest } from '../../text/digest.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import type { Where } from '../query/where.ts';
import type { FileRow } from './files.ts';
import { fileId } from './ids.ts';

/** Project files, container locks, our own manifests and settings, and what file managers leave behind. */
const COMPANION =
  /\.mxp$|\.maxc\.lock$|\.scenetrace\.json$|^(scenetrace\.(config|baseline)\.json|thumbs\.db|desktop\.ini|\.ds_store)$/;

/** Neo4j refuses an index key over 8 KB. No path that a disk has comes near it. */
const MAX_KEY_CHARACTERS = 2000;

/** A file of which nothing is known but its path and, if it exists, its directory entry. */
export function fileRow(
  path: string,
  entry: Pick<DiskEntry, 'size' | 'modifiedMs' | 'twin'> | null,
): FileRow {
  const name = baseName(path);
  const nameKey = fold(name);
  // All fields are written out: spreading a blank row takes many times as long.
  return {
    id: fileId(path, entry?.twin),
    kind: isSceneName(name) ? 'SCENE' : 'ASSET',
    path,
    pathKey: fold(path),
    name,
    nameKey,
    extension: extensionOf(name),
    directory: parentOf(path),
    exists: entry !== null,
    size: entry?.size ?? null,
    modifiedMs: entry ? Math.floor(entry.modifiedMs) : null,
    companion: COMPANION.test(nameKey) || nameKey === PACKAGE_FILE_NAME || isPackingList(nameKey),
    folderId: null,
    stamp: null,
    pending: null,
    readState: null,
    release: null,
    maxVersion: null,
    compression: null,
    hasAssetTable: null,
    projectFolder: null,
    authorFolder: null,
    imageFormat: null,
    width: null,
    height: null,
    bitDepth: null,
    alpha: null,
    highDynamicRange: null,
    coverage: null,
    userPaths: null,
  };
}

/** The folded file name in a stored path, by which references and files are matched. */
export function storedNameKey(storedPath: string): string {
  return withinKeyLimit(fold(asWindowsReads(storedName(storedPath))));
}

/** Shortens absurdly long text, and keeps different texts different. */
export function withinKeyLimit(text: string): string {
  if (text.length <= MAX_KEY_CHARACTERS) return text;
  return `${text.slice(0, MAX_KEY_CHARACTERS - 25).replace(/[\ud800-\udbff]$/, '')}…${digest(text)}`;
}

/** The files that one of these formats would read. */
export function takenBy(formats: readonly Format<string, unknown>[]): Where<FileRow> {
  return {
    or: [
      { extension: { in: formats.flatMap(({ extensions }) => extensions) } },
      { nameKey: { in: formats.flatMap(({ fileNames }) => fileNames ?? []) } },
    ],
  };
}
