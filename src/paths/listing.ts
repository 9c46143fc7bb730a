import type { FileSystem, FolderItem } from './file-system.ts';
import { isAbsence } from './io/absence.ts';
import { fold } from '../text/fold.ts';

export interface Listing {
  /** Sorted by plain `<`. */
  items: FolderItem[];
  /** By folded name. Of several with one key, all but the first are twins. */
  byKey: Map<string, FolderItem[]>;
  /** Why the folder could not be listed, unless it is just not there. */
  obstacle: string | null;
}

export async function readListing(fileSystem: FileSystem, folder: string): Promise<Listing> {
  const listing: Listing = { items: [], byKey: new Map(), obstacle: null };
  try {
    listing.items = (await fileSystem.list(folder)).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    listing.obstacle = obstacleOf(error, `${folder} could not be listed`);
  }
  for (const item of listing.items) {
    const key = fold(item.name);
    const others = listing.byKey.get(key);
    if (others) others.push(item);
    else listing.byKey.set(key, [item]);
  }
  return listing;
}

/** The names that equal another under `fold`, but for the one of each group that sorts first. */
export function twinsAmong(names: Iterable<string>): Set<string> {
  const first = new Map<string, string>();
  const twins = new Set<string>();
  for (const name of names) {
    const key = fold(name);
    const other = first.get(key);
    if (other === undefined || name < other) first.set(key, name);
    if (other !== undefined && other !== name) twins.add(name < other ? other : name);
  }
  return twins;
}

/** A sentence about a failed call, or null when the path is merely absent. */
export function obstacleOf(error: unknown, what: string): string | null {
  return isAbsence(error) ? null : `${what} (${causeOf(error)}).`;
}

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'EACCES' || code === 'EPERM') return 'no permission';
  return code === 'ELOOP' ? 'links in a circle' : message;
}
