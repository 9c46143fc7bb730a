import { wildcard } from '../../text/wildcard.ts';
import type { PackageComponentRow } from '../../graph/model/packages.ts';
import { parentOf } from '../../paths/local-path.ts';
import { parseStoredPath } from '../../paths/stored-path.ts';
import type { DiskEntry } from '../../paths/types.ts';
import type { Followed, PathContext } from './followed.ts';
import { targetRow } from './references.ts';

/** Finds what a `ModuleName` names: a file, the files that fit a wildcard, or a folder's files. */
export async function followComponent(
  row: PackageComponentRow,
  { disk, reach, folder }: PathContext,
): Promise<Followed<PackageComponentRow>> {
  const { path, barrier } = reach.locate(parseStoredPath(row.moduleName), folder);
  const wild = /[*?]/.test(row.nameKey);
  const followed = (entries: readonly DiskEntry[], notes: readonly string[], many = wild) => {
    const found = entries.length > 0;
    const targets = found
      ? entries.map((entry) => ({ path: entry.path, entry }))
      : [{ path, entry: null }];
    const files = [...new Map(targets.map(targetRow).map((file) => [file.id, file])).values()];
    const targetIds = files.map(({ id }) => id);
    return { row: { ...row, found, many, note: notes.join(' ') || null, targetIds }, files };
  };
  const filesIn = async (directory: string, pattern: RegExp) =>
    (await disk.match(directory, pattern)).entries.filter(({ kind }) => kind === 'file');

  if (barrier !== null) return followed([], [barrier]);
  if (wild) return followed(await filesIn(parentOf(path), wildcard(row.nameKey)), []);
  const { entries, obstacles } = await disk.find(path);
  const [entry] = entries;
  if (entry?.kind !== 'folder') return followed(entries.slice(0, 1), obstacles);
  const inside = await filesIn(entry.path, /./);
  return followed(inside.length > 0 ? inside : [entry], ['The path names a folder.'], true);
}
