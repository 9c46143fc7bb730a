import type { AliasRow, FolderRow } from '../../graph/model/folders.ts';
import { isInside } from '../../paths/local-path.ts';
import type { ResolverSettings } from '../../paths/types.ts';

/** What links bring into a folder is indexed with it; a link to a folder above it brings nothing. */
export function rootsOf(
  settings: ResolverSettings,
  folders: readonly FolderRow[],
  aliases: readonly AliasRow[],
): string[] {
  const linked = aliases.flatMap(({ directory, path, realPath }) => {
    if (directory === '') return [path];
    return folders.some((folder) => isInside(realPath, folder.path)) ? [] : [realPath];
  });
  const mapped = settings.mappings.map(({ to }) => to);
  return [...new Set([...settings.folders, ...mapped, ...settings.searchPaths, ...linked])];
}
