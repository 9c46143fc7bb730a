import { mergeMappings } from '../../paths/mappings.ts';
import type { Mapping, ResolverSettings } from '../../paths/types.ts';
import type { FolderRow } from './folders.ts';

/** What a folder is indexed with. The store remembers it. */
export interface FolderSettings {
  mappings: readonly Mapping[];
  searchPaths: readonly string[];
  ignore: readonly string[];
  codePage: string | null;
}

export const NO_SETTINGS: FolderSettings = {
  mappings: [],
  searchPaths: [],
  ignore: [],
  codePage: null,
};

export function settingsOf(folder: FolderRow): FolderSettings {
  const { mapFrom, mapTo, searchPaths, ignore, codePage } = folder;
  const mappings = mapFrom.map((from, index) => ({ from, to: mapTo[index] ?? '' }));
  return { mappings, searchPaths, ignore, codePage };
}

export function settingsFields({ mappings, searchPaths, ignore, codePage }: FolderSettings) {
  const [mapFrom, mapTo] = [mappings.map(({ from }) => from), mappings.map(({ to }) => to)];
  return { mapFrom, mapTo, searchPaths, ignore, codePage };
}

export function mergeSettings(old: FolderSettings, added: Partial<FolderSettings>): FolderSettings {
  return {
    mappings: mergeMappings(old.mappings, added.mappings ?? []),
    searchPaths: [...new Set([...old.searchPaths, ...(added.searchPaths ?? [])])],
    ignore: [...new Set([...old.ignore, ...(added.ignore ?? [])])],
    codePage: added.codePage ?? old.codePage,
  };
}

/** How the scenes of `folder` find their files, among all the store's folders. */
export function resolverSettings(folder: FolderRow, all: readonly FolderRow[]): ResolverSettings {
  const { mappings, searchPaths, codePage } = settingsOf(folder);
  return {
    mappings,
    searchPaths,
    codePage: codePage ?? undefined,
    folders: all.map(({ path }) => path),
  };
}
