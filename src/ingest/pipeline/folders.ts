import { isDeepStrictEqual } from 'node:util';
import { ConflictError } from '../../errors.ts';
import { File } from '../../graph/model/files.ts';
import {
  mergeSettings,
  NO_SETTINGS,
  settingsFields,
  settingsOf,
  type FolderSettings,
} from '../../graph/model/folder-settings.ts';
import {
  Alias,
  Directory,
  Folder,
  SearchedDirectory,
  type FolderRow,
} from '../../graph/model/folders.ts';
import { expectCount, put, remove, update, type Change } from '../../graph/query/change.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { isInside } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import { markForResolving } from '../resolve/affected.ts';

export interface SettingsRequest {
  /** Added to what the store remembers for the folder. */
  settings?: Partial<FolderSettings>;
  /** Forget what it remembers first. */
  resetSettings?: boolean;
}

/**
 * The stored folder that covers `path`, with the settings applied. Folders never nest: a path
 * inside one belongs to it, and a new one takes over those inside it.
 */
export async function registerFolder(
  store: GraphStore,
  path: string,
  request: SettingsRequest,
): Promise<FolderRow> {
  for (;;) {
    const all = await store.find(Folder, { order: ['path'] });
    const existing = all.find((folder) => isInside(folder.path, path));
    const inner = existing ? [] : all.filter((folder) => isInside(path, folder.path));
    const remembered = request.resetSettings ? [] : existing ? [existing] : inner;
    const settings = [...remembered.map(settingsOf), request.settings ?? {}].reduce<FolderSettings>(
      mergeSettings,
      NO_SETTINGS,
    );
    const folder = { ...(existing ?? newFolder(path)), ...settingsFields(settings) };
    if (isDeepStrictEqual(folder, existing)) return folder;

    try {
      await store.write([
        expectCount(Folder, {}, all.length),
        put(Folder, [folder]),
        ...(await takeOver(store, folder, inner)),
        // Other settings lead elsewhere, and a host that is no longer mapped must not be watched.
        remove(SearchedDirectory, { folderId: folder.id }),
        markForResolving({ folderId: folder.id }),
      ]);
      return folder;
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
    }
  }
}

/** Takes away the folder's own rows. Its files must have left before. */
export function removeFolders(ids: readonly string[]): Change[] {
  const folderId = { in: ids };
  return [
    remove(Directory, { folderId }),
    remove(Alias, { folderId }),
    remove(SearchedDirectory, { folderId }),
    remove(Folder, { id: folderId }),
  ];
}

function newFolder(path: string): FolderRow {
  const settings = settingsFields(NO_SETTINGS);
  return {
    id: `d${digest(path)}`,
    path,
    ...settings,
    indexedMs: null,
    unfinished: true,
    contradicted: false,
    error: null,
  };
}

async function takeOver(store: GraphStore, folder: FolderRow, inner: FolderRow[]) {
  if (inner.length === 0) return [];
  const ids = inner.map(({ id }) => id);
  const where = { folderId: { in: ids } };
  const directories = await store.find(Directory, { where });
  const aliases = await store.find(Alias, { where });
  return [
    put(
      Directory,
      directories.map((row) => ({ ...row, folderId: folder.id })),
    ),
    put(
      Alias,
      aliases.map((row) => ({ ...row, folderId: folder.id })),
    ),
    update(File, where, { folderId: folder.id }),
    ...removeFolders(ids),
  ];
}
