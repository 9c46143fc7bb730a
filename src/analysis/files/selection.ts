import { ScenetraceError } from '../../errors.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Directory } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { childPrefix, isInside, parentOf } from '../../paths/local-path.ts';
import { parseStoredPath } from '../../paths/stored-path.ts';
import { fold } from '../../text/fold.ts';
import { pathWildcard } from '../../text/wildcard.ts';
import type { PathLookup } from './path-lookup.ts';

const MAX_PATTERN_LENGTH = 1000;

/** What one path argument stands for. Files may be missing ones that something names. */
export interface Selected {
  given: string;
  files: FileRow[];
  /** None lies in another. */
  folders: string[];
  isPattern: boolean;
}

/** Reads each argument as a file, else as a folder, else as a pattern. It asks only the store. */
export async function select(
  store: GraphStore,
  lookup: PathLookup,
  inputs: readonly string[],
): Promise<Selected[]> {
  const directories = lazy(async () => (await store.find(Directory)).map(({ path }) => path));

  const foldersOf = async (given: string): Promise<string[]> => {
    const spellings = await lookup.spellings(given);
    if (!('paths' in spellings)) {
      const end = fold(`/${'name' in spellings ? spellings.name : spellings.suffix}`);
      return (await directories()).filter((path) => fold(path).endsWith(end));
    }
    for (const wanted of spellings.paths) {
      if ((await store.count(Directory, { path: wanted })) > 0) return [wanted];
      const inside = (await directories()).filter((path) => isInside(fold(wanted), fold(path)));
      if (inside.length > 0) return inside;
    }
    return [];
  };

  const matching = async (given: string) => {
    const spellings = await lookup.spellings(given);
    const globs =
      'paths' in spellings
        ? spellings.paths
        : [`**/${'name' in spellings ? spellings.name : spellings.suffix}`];
    for (const glob of globs.map(fold)) {
      const fits = pathWildcard(glob);
      const prefix = glob.slice(0, Math.max(0, glob.search(/[*?]/)));
      const name = glob.slice(glob.lastIndexOf('/') + 1);
      const where = { pathKey: prefix ? { prefix } : undefined, nameKey: { glob: name } };
      const files = (await store.find(File, { where, order: ['path'] })).filter(
        (file) => !isFolderRow(file) && fits(file.pathKey),
      );
      const folders = outermost((await directories()).filter((path) => fits(fold(path))));
      if (files.length + folders.length > 0) return { files, folders };
    }
    return null;
  };

  const selected: Selected[] = [];
  for (const [index, named] of (await lookup.files(inputs)).entries()) {
    const given = inputs[index] as string;
    const plain = { given, files: named, folders: [], isPattern: false };
    if (named.some((file) => file.exists && !isFolderRow(file))) {
      selected.push(plain);
      continue;
    }
    const folders = outermost(await foldersOf(given));
    const found = folders.length === 0 && hasWildcard(given) ? await matching(given) : null;
    if (found) selected.push({ given, ...found, isPattern: true });
    else selected.push(folders.length > 0 ? { ...plain, files: [], folders } : plain);
  }
  return selected;
}

/** The rows of what lies in a folder or is missed there, and of the folder if something names it. */
export async function rowsUnder(store: GraphStore, folder: string): Promise<FileRow[]> {
  const or = [{ pathKey: fold(folder) }, { pathKey: { prefix: fold(childPrefix(folder)) } }];
  const rows = await store.find(File, { where: { or }, order: ['path'] });
  // A folder beside it may differ only in letter case.
  return rows.filter(({ exists, path }) => !exists || isInside(folder, path));
}

/** A folder has a row among the files where a stored path leads to it. */
export function isFolderRow({ exists, folderId, size }: FileRow): boolean {
  return exists && folderId === null && size === null;
}

/** Not the `?` of `\\?\C:\`. */
export function hasWildcard(given: string): boolean {
  const found = parseStoredPath(given).segments.some((name) => /[*?]/.test(name));
  if (!found || given.length <= MAX_PATTERN_LENGTH) return found;
  const message = `A pattern may have ${MAX_PATTERN_LENGTH} characters, but this has ${given.length}.`;
  throw new ScenetraceError('BAD_USER_INPUT', message);
}

export function outermost(folders: readonly string[]): string[] {
  const all = new Set(folders);
  return [...all].filter((path) => !liesIn(all, path)).sort();
}

/** Whether one of the folders is above the path. */
export function liesIn(folders: ReadonlySet<string>, path: string): boolean {
  for (let at = path; at !== parentOf(at); at = parentOf(at))
    if (folders.has(parentOf(at))) return true;
  return false;
}
