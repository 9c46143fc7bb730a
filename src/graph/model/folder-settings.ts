import { graphPath } from '../../paths/drives.ts';
import { isInside } from '../../paths/local-path.ts';
import { mergeMappings, withDrivesOfShares } from '../../paths/mappings.ts';
import type { Mapping, ResolverSettings } from '../../paths/types.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import type { FolderRow } from './folders.ts';

/** What a folder is indexed with. The store remembers it. */
export interface FolderSettings {
  mappings: readonly Mapping[];
  searchPaths: readonly string[];
  ignore: readonly string[];
  codePage: string | null;
  maxFolders: readonly string[];
}

/** Settings belong to the folder that they were given for, and hold for all under it. */
export interface SettingsScope extends FolderSettings {
  path: string;
}

export const NO_SETTINGS: FolderSettings = {
  mappings: [],
  searchPaths: [],
  ignore: [],
  codePage: null,
  maxFolders: [],
};

const parsed = new WeakMap<FolderRow, [SettingsScope, ...SettingsScope[]]>();

/** The folder's own settings, then those of folders inside it, outer before inner. */
export function scopesOf(folder: FolderRow): [SettingsScope, ...SettingsScope[]] {
  let scopes = parsed.get(folder);
  if (!scopes) {
    const { path, mapFrom, mapTo, searchPaths, ignore, codePage, maxFolders } = folder;
    const mappings = mapFrom.map((from, index) => ({ from, to: mapTo[index] ?? '' }));
    const own = { path, mappings, searchPaths, ignore, codePage, maxFolders: maxFolders ?? [] };
    const inner = (folder.subfolderSettings ?? []).map((json) => JSON.parse(json) as SettingsScope);
    parsed.set(folder, (scopes = [own, ...inner]));
  }
  return scopes;
}

export function settingsFields(own: FolderSettings, inner: readonly SettingsScope[] = []) {
  const { mappings, searchPaths, ignore, codePage, maxFolders } = own;
  const sorted = inner.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return {
    mapFrom: mappings.map(({ from }) => from),
    mapTo: mappings.map(({ to }) => to),
    searchPaths,
    ignore,
    codePage,
    maxFolders: maxFolders.length > 0 ? maxFolders : null,
    subfolderSettings: inner.length > 0 ? sorted.map((scope) => JSON.stringify(scope)) : null,
  };
}

export function mergeSettings(old: FolderSettings, added: Partial<FolderSettings>): FolderSettings {
  return {
    mappings: mergeMappings(old.mappings, added.mappings ?? []),
    searchPaths: [...new Set([...old.searchPaths, ...(added.searchPaths ?? [])])],
    ignore: [...new Set([...old.ignore, ...(added.ignore ?? [])])],
    codePage: added.codePage ?? old.codePage,
    maxFolders: [...new Set([...old.maxFolders, ...(added.maxFolders ?? [])])],
  };
}

/** Those that hold at a path. A file that a link brings into the folder has the folder's own. */
export function scopesAt(folder: FolderRow, path: string): SettingsScope[] {
  return scopesOf(folder).filter((scope, index) => index === 0 || isInside(scope.path, path));
}

/** Every mapping that the store remembers, for understanding a path that someone typed. */
export function allMappings(folders: readonly FolderRow[]): Mapping[] {
  const remembered = folders.flatMap(scopesOf).flatMap(({ mappings }) => mappings);
  return withDrivesOfShares(remembered, machineDrives());
}

/** The indexed folder that holds a path, or else the one whose links lead to it. */
export function folderHolding(
  folders: readonly FolderRow[],
  path: string,
  folderId?: string | null,
): FolderRow | undefined {
  return (
    folders.find((folder) => isInside(folder.path, path)) ??
    folders.find(({ id }) => id === folderId)
  );
}

/** How the file at `path` in `folder` finds its files, among all the store's folders. */
export function resolverSettings(
  folder: FolderRow | undefined,
  all: readonly FolderRow[],
  path: string,
): ResolverSettings {
  const scopes = folder ? scopesAt(folder, path) : [];
  const { mappings, codePage, maxFolders } = scopes.reduce(mergeSettings, NO_SETTINGS);
  const [folders, drives] = [all.map((each) => each.path), machineDrives()];
  const inGraph = (place: string) => graphPath(place, folders, drives);
  return {
    mappings: withDrivesOfShares(mappings, drives).map(({ from, to }) => ({
      from,
      to: inGraph(to),
    })),
    // The nearest folder's come first, as its mappings win.
    searchPaths: [...new Set(scopes.toReversed().flatMap((each) => each.searchPaths.map(inGraph)))],
    maxFolders: maxFolders.map(inGraph),
    codePage: codePage ?? undefined,
    folders,
    drives,
  };
}
