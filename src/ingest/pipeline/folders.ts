import { isDeepStrictEqual } from 'node:util';
import { ConflictError, ScenetraceError } from '../../errors.ts';
import { isReadByCurrentReader, READER_VERSION } from '../../formats/reader-version.ts';
import { File } from '../../graph/model/files.ts';
import {
  mergeSettings,
  NO_SETTINGS,
  scopesOf,
  settingsFields,
  type FolderSettings,
  type SettingsScope,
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
import { isInsideByAnyPath, pathNearFolders } from '../../paths/drives.ts';
import { isInside } from '../../paths/local-path.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import { markForResolving } from '../resolve/affected.ts';

export interface SettingsRequest {
  /** Added to what the store remembers for the folder. */
  settings?: Partial<FolderSettings>;
  /** Forget what it remembers first. */
  resetSettings?: boolean;
}

/** A typed path, on the drive or share by which the store knows that place. */
export async function spelledAsIndexed(store: GraphStore, path: string): Promise<string> {
  const folders = (await store.find(Folder, { order: ['path'] })).map((folder) => folder.path);
  return pathNearFolders(path, folders, machineDrives()) ?? path;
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
    if (!existing) refuseSecondSpelling(path, all);
    const base = existing ?? newFolder(path, inner);
    const scopes = [base, ...inner].flatMap(scopesOf);
    const folder = { ...base, ...settingsAfter(scopes, path, request), drives: drivesField() };
    if (isDeepStrictEqual(folder, existing)) return folder;
    // Through a drive that leads elsewhere now, any folder's scenes may use this one's files.
    const hasOtherDrives = existing && !isDeepStrictEqual(existing.drives, folder.drives);

    try {
      await store.write([
        expectCount(Folder, {}, all.length),
        put(Folder, [folder]),
        ...(await takeOver(store, folder, inner)),
        // Other settings or drives lead elsewhere, and a host that is no longer mapped must not be watched.
        remove(SearchedDirectory, { folderId: folder.id }),
        markForResolving(hasOtherDrives ? {} : { folderId: folder.id }),
        ...(existing && codePagesOf(existing) !== codePagesOf(folder)
          ? [markDocumentsForReading(folder)]
          : []),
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

/**
 * `//NAS/art` and `//nas/art` share the rows of their files. Where an older store has both, the one
 * that stays must find again those that leave with the other.
 */
export function markTwinsForWalking(leaving: FolderRow, all: readonly FolderRow[]): Change[] {
  const key = fold(leaving.path);
  return all
    .filter(
      ({ id, path }) =>
        id !== leaving.id && (isInside(fold(path), key) || isInside(key, fold(path))),
    )
    .filter(({ path }) => path.startsWith('//'))
    .flatMap(({ id }) => [
      update(Directory, { folderId: id }, { digest: '' }),
      update(Folder, { id }, { unfinished: true }),
    ]);
}

/** A file's id comes from its path, so a folder cannot take over one that is spelled otherwise. */
function refuseSecondSpelling(path: string, all: readonly FolderRow[]): void {
  const other = all.find(
    (folder) =>
      !isInside(path, folder.path) && isInsideByAnyPath(path, folder.path, machineDrives()),
  );
  if (!other) return;
  throw new ScenetraceError(
    'FOLDER_OVERLAP',
    `Cannot index ${path}: a part of it is indexed as ${other.path}. Take that out with \`scenetrace forget\` first.`,
  );
}

function drivesField(): string[] | null {
  const drives = machineDrives().map(({ root, target }) => `${root}=${target}`);
  return drives.length > 0 ? drives : null;
}

/** `scopes` begin with the indexed folder's own. The request changes only that of `path`. */
function settingsAfter(scopes: readonly SettingsScope[], path: string, request: SettingsRequest) {
  const root = scopes[0]?.path ?? path;
  const kept = scopes.filter((scope) => !(request.resetSettings && isInside(path, scope.path)));
  const old = kept.find((scope) => scope.path === path);
  const own = { ...mergeSettings(old ?? NO_SETTINGS, request.settings ?? {}), path };
  const others = kept.filter((scope) => scope !== old);

  // A configuration file gives its settings again with every subfolder, and means nothing new.
  const inherited = others
    .filter((scope) => isInside(scope.path, path))
    .reduce(mergeSettings, NO_SETTINGS);
  const isOwn =
    path === root ||
    old !== undefined ||
    !isDeepStrictEqual(mergeSettings(inherited, own), inherited);
  const all = isOwn ? [...others, own] : others;
  const isSet = (scope: SettingsScope) =>
    !isDeepStrictEqual(mergeSettings(NO_SETTINGS, scope), NO_SETTINGS);
  return settingsFields(
    all.find((scope) => scope.path === root) ?? NO_SETTINGS,
    all.filter((scope) => scope.path !== root && isSet(scope)),
  );
}

function codePagesOf(folder: FolderRow): string {
  return scopesOf(folder)
    .flatMap(({ path, codePage }) => (codePage ? `${path}=${codePage}` : []))
    .join();
}

function markDocumentsForReading({ id }: FolderRow): Change {
  return update(
    File,
    { folderId: id, kind: 'ASSET', coverage: { present: true } },
    { pending: 'READ' },
  );
}

function newFolder(path: string, inner: readonly FolderRow[]): FolderRow {
  const settings = settingsFields(NO_SETTINGS);
  return {
    id: `d${digest(path)}`,
    path,
    ...settings,
    indexedMs: null,
    unfinished: true,
    contradicted: false,
    readerVersion: inner.every(isReadByCurrentReader) ? READER_VERSION : null,
    error: null,
    drives: null,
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
