import type { IncludeRow } from '../../graph/model/scripts.ts';
import { joinPath } from '../../paths/local-path.ts';
import type { Location } from '../../paths/reach.ts';
import { parseStoredPath, type StoredPath } from '../../paths/stored-path.ts';
import type { Target } from '../../paths/types.ts';
import type { Followed, PathContext } from './followed.ts';
import { targetRow } from './references.ts';

/** Where 3ds Max looks after the calling script's own folder, in its order. */
const SCRIPT_FOLDERS = ['userScripts', 'scripts'];

/** Finds the file of one include, as MAXScript would. */
export async function followInclude(
  row: IncludeRow,
  around: PathContext,
): Promise<Followed<IncludeRow>> {
  if (row.storedPath === null) return { row, files: [] };
  const { own, searched } = placesOf(parseStoredPath(row.storedPath), around);
  const others = searched ? await around.resolver.inSearchPaths(searched) : [];
  const notes = new Set<string>();
  const followed = (status: IncludeRow['status'], target: Target) => {
    const file = targetRow(target);
    return {
      row: { ...row, status, targetId: file.id, note: [...notes].join(' ') || null },
      files: [file],
    };
  };

  for (const place of [...own, ...others]) {
    if (place.barrier !== null) {
      notes.add(place.barrier);
      continue;
    }
    const { entries, obstacles } = await around.disk.find(place.path);
    const entry = entries.find(({ kind }) => kind === 'file');
    if (entry)
      return followed(own.includes(place) ? 'OK' : 'FOUND_ELSEWHERE', { path: entry.path, entry });
    for (const obstacle of obstacles) notes.add(obstacle);
  }
  return followed('MISSING', { path: own[0].path, entry: null });
}

/** Where the path leads by MAXScript's rules, and what to seek under the search paths. */
function placesOf(
  stored: StoredPath,
  { reach, folder }: PathContext,
): { own: [Location, ...Location[]]; searched: StoredPath | null } {
  if (reach.standsAlone(stored)) return { own: [reach.locate(stored, folder)], searched: null };
  // A mapping gives `$scripts` its meaning under the name `${scripts}`.
  const within = (symbol: string, path: StoredPath): Location[] => {
    const mappable: StoredPath = {
      ...path,
      kind: 'relative',
      segments: [`\${${symbol}}`, ...path.segments],
    };
    return reach.standsAlone(mappable) ? [reach.locate(mappable, folder)] : [];
  };

  const [first = '', ...segments] = stored.segments;
  const symbol = segments.length > 0 ? /^\$(\w+)$/.exec(first)?.[1] : undefined;
  if (symbol === undefined) {
    const shared = SCRIPT_FOLDERS.flatMap((name) => within(name, stored));
    return { own: [reach.locate(stored, folder), ...shared], searched: stored };
  }
  const rest = { ...stored, segments };
  const unmapped = {
    path: joinPath('/', ...stored.segments),
    barrier: `${first} is a folder of the machine that runs the script. Map it: '\${${symbol}}=FOLDER'.`,
  };
  return { own: [within(symbol, rest)[0] ?? unmapped], searched: rest };
}
