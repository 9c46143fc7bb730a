import { isImageName } from '../../formats/image/index.ts';
import { File } from '../../graph/model/files.ts';
import { SearchedDirectory, type SearchedDirectoryRow } from '../../graph/model/folders.ts';
import { put, update, type Change } from '../../graph/query/change.ts';
import { scan } from '../../graph/store/scan.ts';
import { ANY_SUBFOLDER } from '../../paths/disk.ts';
import { callDisk } from '../../paths/io/call-disk.ts';
import { baseName, childPrefix, isInside, parentOf } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import type { Run } from '../run.ts';
import { isNeverWalked } from './ignore.ts';

/** Notices changes where searches looked but the walk does not go: mapped drives, user paths. */
export async function checkOutside(run: Run, unreachable: readonly string[]): Promise<void> {
  const directories: string[] = [];
  for await (const rows of scan(
    run.store,
    SearchedDirectory,
    { where: { folderId: run.folder.id } },
    50,
  )) {
    // An indexed folder that is away keeps its graph, and so do the references into it.
    const present = rows.filter(({ path }) => !unreachable.some((away) => isInside(away, path)));
    directories.push(...present.map(({ path }) => path));
    const fresh = await Promise.all(present.map(({ path }) => listingRow(run, path)));
    const changed = fresh.filter((row, index) => noteDifferences(run, present[index], row));
    if (changed.length > 0) await run.write([put(SearchedDirectory, changed)]);
  }
  await checkFiles(run, directories);
}

/** The rows that keep watch on those of these directories that the walk does not cover. */
export function searchedDirectoryRows(
  run: Run,
  directories: readonly string[],
): Promise<SearchedDirectoryRow[]> {
  const root = fold(run.folder.path);
  const outside = directories.filter((path) => {
    if (!isInside(root, fold(path))) return true;
    return run.isIgnored(path) && !path.split('/').some(isNeverWalked);
  });
  return Promise.all(outside.map((path) => listingRow(run, path)));
}

async function listingRow(run: Run, path: string): Promise<SearchedDirectoryRow> {
  const entries = await (baseName(path) === ANY_SUBFOLDER
    ? subfoldersIn(run, parentOf(path))
    : entriesIn(run, path));
  return { id: `l${digest(run.folder.id + path)}`, folderId: run.folder.id, path, entries };
}

async function subfoldersIn(run: Run, path: string): Promise<string[]> {
  return (await run.disk.list(path)).filter(({ kind }) => kind !== 'file').map(({ name }) => name);
}

async function entriesIn(run: Run, path: string): Promise<string[]> {
  return Promise.all(
    (await run.disk.list(path)).map(async ({ name }) => {
      if (!steersSearches(name.toLowerCase())) return name;
      const entry = await run.disk.locate(childPrefix(path) + name);
      return `${name}/${entry?.size}:${entry?.modifiedMs}`;
    }),
  );
}

function noteDifferences(
  run: Run,
  old: SearchedDirectoryRow | undefined,
  fresh: SearchedDirectoryRow,
): boolean {
  const [before, now] = [new Set(old?.entries), new Set(fresh.entries)];
  const different = [...before, ...now].filter((entry) => before.has(entry) !== now.has(entry));
  if (different.length > 0 && baseName(fresh.path) === ANY_SUBFOLDER) run.affected.everything();
  for (const entry of different) run.affected.moved(entry.split('/', 1)[0] ?? entry);
  return different.length > 0;
}

/** Keeps the size and time of used files current that no walk finds. */
async function checkFiles(run: Run, directories: readonly string[]): Promise<void> {
  const where = {
    folderId: null,
    exists: true,
    or: [{ directory: { in: directories } }, { path: { prefix: childPrefix(run.folder.path) } }],
  };
  for await (const files of scan(run.store, File, { where })) {
    const stats = await Promise.all(
      files.map(({ path }) => callDisk('stat', [path]).catch(() => null)),
    );
    const changes = files.flatMap((file, index): Change[] => {
      const found = stats[index];
      if (!found) run.affected.moved(file.name);
      if (found?.kind !== 'file') return [];
      const [size, modifiedMs] = [found.size, Math.floor(found.modifiedMs)];
      if (size === file.size && modifiedMs === file.modifiedMs) return [];
      const pending = isImageName(file.name) || file.coverage ? 'READ' : null;
      return [update(File, { id: file.id, folderId: null }, { size, modifiedMs, pending })];
    });
    if (changes.length > 0) await run.write(changes);
  }
}

/** Whether the content of a file with this folded name decides where paths lead. */
export function steersSearches(nameKey: string): boolean {
  return nameKey.endsWith('.mxp') || nameKey.endsWith('.ifl');
}
