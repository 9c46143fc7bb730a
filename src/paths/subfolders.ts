import { compareNames, fold } from '../text/fold.ts';
import type { Disk, FolderContents } from './disk.ts';
import { childPrefix, isInside } from './local-path.ts';
import { matchingKeys } from './matching-keys.ts';
import { asWindowsReads } from './stored-path.ts';
import { hasTokens, literalStart, patternOf } from './tokens.ts';

const MAX_SUBFOLDER_NAMES = 1_000_000;
const LISTED_AT_ONCE = 64;

// They hold thousands of folders, and no file under its own name.
const VERSION_CONTROL = new Set(['.git', '.hg', '.svn']);

/** Which file names lie under a folder, at any depth. */
export interface SubfolderIndex {
  /** Nearest first, then by name. */
  folders: string[];
  /** From a folded name to its places in `folders`, ascending. */
  places: Map<string, number[]>;
  obstacles: string[];
  size: number;
}

export function indexSubfolders(disk: Disk, folder: string): Promise<SubfolderIndex> {
  return disk.remember(
    `subfolders\0${folder}`,
    () => walk(disk, folder),
    ({ size }) => size,
  );
}

/** The subfolders that hold a file of this name, which may have tokens; nearest first. */
export function foldersHolding(index: SubfolderIndex, name: string): string[] {
  const pattern = hasTokens(name) ? patternOf(name) : null;
  const keys = pattern
    ? matchingKeys(index.places, pattern, literalStart(name))
    : [fold(name), fold(asWindowsReads(name))];
  const places = new Set(keys.flatMap((key) => index.places.get(key) ?? []));
  return [...places].sort((a, b) => a - b).flatMap((place) => index.folders[place] ?? []);
}

async function walk(disk: Disk, top: string): Promise<SubfolderIndex> {
  const index: SubfolderIndex = { folders: [], places: new Map(), obstacles: [], size: 0 };
  const seen = new Set<string>();
  const queue = [top];
  for await (const { path, items, obstacles } of contentsOf(disk, queue)) {
    index.obstacles.push(...obstacles);
    if (path === null || seen.has(path)) continue;
    seen.add(path);
    index.size += items.length;
    if (index.size > MAX_SUBFOLDER_NAMES) {
      index.obstacles.push(
        `Only the nearest ${MAX_SUBFOLDER_NAMES} names in ${top} were searched.`,
      );
      break;
    }
    const place = index.folders.push(path) - 1;
    const children: string[] = [];
    for (const item of items) {
      const child = childPrefix(path) + item.name;
      const linked = item.kind === 'link' ? await disk.locate(child) : null;
      const kind = linked?.kind ?? item.kind;
      if (kind === 'file' && place > 0) addPlace(index, fold(item.name), place);
      // A link back up would make the scene's neighbours its subfolders.
      const leadsUp = linked !== null && isInside(linked.path, index.folders[0] ?? top);
      if (kind === 'folder' && !leadsUp && !VERSION_CONTROL.has(item.name)) children.push(child);
    }
    for (const child of children.sort(compareNames)) queue.push(child);
  }
  return index;
}

/** The queue may grow meanwhile. Several listings are under way, as each costs a trip on a share. */
async function* contentsOf(disk: Disk, queue: string[]): AsyncGenerator<FolderContents> {
  for (let done = 0; done < queue.length;) {
    const batch = queue.slice(done, done + LISTED_AT_ONCE);
    done += batch.length;
    yield* await Promise.all(batch.map((folder) => disk.contents(folder)));
  }
}

function addPlace({ places }: SubfolderIndex, key: string, place: number): void {
  const known = places.get(key);
  if (known) known.push(place);
  else places.set(key, [place]);
}
