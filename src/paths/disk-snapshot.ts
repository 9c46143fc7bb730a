import { fold } from '../text/fold.ts';
import { isShortName, type FileSystem, type FolderItem } from './file-system.ts';
import { obstacleOf, readListing, type Listing } from './listing.ts';
import { baseName, childPrefix, parentOf, rootOf } from './local-path.ts';
import { Memo } from './memo.ts';
import { asWindowsReads } from './stored-path.ts';
import type { DiskEntry } from './types.ts';

/** What a path leads to: several things where names differ only in case, the best first. */
export interface Found<Entry = DiskEntry> {
  entries: Entry[];
  /** What could not be read on the way, as sentences. */
  obstacles: string[];
}

/** A real folder, known from its parent's listing alone. */
export type Place = Pick<DiskEntry, 'path' | 'twin'>;

const MAX_SEGMENTS = 512;
const NOTHING: Found<never> = { entries: [], obstacles: [] };

/** All that has been learnt of a disk since some moment. `Disk` decides when to start afresh. */
export class DiskSnapshot {
  /** For what others work out from the disk, so that it expires with it. */
  readonly derived: Memo<object>;
  readonly #fileSystem: FileSystem;
  readonly #listings: Memo<Listing>;
  readonly #folders: Memo<Found<Place>>;
  readonly #entries: Memo<Found>;

  constructor(fileSystem: FileSystem, maxEntries: number) {
    this.#fileSystem = fileSystem;
    this.derived = new Memo(maxEntries);
    this.#listings = new Memo(maxEntries);
    this.#folders = new Memo(maxEntries);
    this.#entries = new Memo(maxEntries);
  }

  listing(realFolder: string): Promise<Listing> {
    const read = () => readListing(this.#fileSystem, realFolder);
    return this.#listings.get(realFolder, read, ({ items }) => items.length);
  }

  /** The real folders that a path spells, in any letter case. */
  folders(path: string): Promise<Found<Place>> {
    return this.#folders.get(path, async () => {
      if (!this.#canExist(path)) return NOTHING;
      if (path === rootOf(path)) return { entries: [rootPlace(path)], obstacles: [] };
      return this.within<Place>(parentOf(path), async (parent, listing) => {
        const items = spellingsIn(listing, baseName(path));
        // Automounts, short names and folders inside an unlistable one show in no listing.
        if (items.length === 0) return foldersOnly(await this.#unlisted(parent, baseName(path)));
        const found = items.map(async (item) =>
          item.kind === 'folder'
            ? { entries: [placeOf(parent, listing, item.name)], obstacles: [] }
            : foldersOnly(item.kind === 'link' ? await this.entry(parent, listing, item) : NOTHING),
        );
        return merge(await Promise.all(found));
      });
    });
  }

  /** The files and folders that a path spells, in any letter case. */
  async entries(path: string): Promise<Found> {
    if (!this.#canExist(path)) return NOTHING;
    if (path === rootOf(path)) return this.#examine(rootPlace(path), false);
    const name = baseName(path);
    return this.within(parentOf(path), async (parent, listing) => {
      const items = spellingsIn(listing, name);
      if (items.length > 0) {
        return merge(await Promise.all(items.map((item) => this.entry(parent, listing, item))));
      }
      const mayBeHidden = listing.obstacle !== null || !name.includes('.') || isShortName(name);
      return mayBeHidden ? this.#unlisted(parent, name) : NOTHING;
    });
  }

  /** Gathers what `pick` finds in each real folder that the path spells. */
  async within<Entry extends Place>(
    folder: string,
    pick: (place: Place, listing: Listing) => Promise<Found<Entry>>,
  ): Promise<Found<Entry>> {
    const { entries: places, obstacles } = await this.folders(folder);
    const results: Found<Entry>[] = [{ entries: [], obstacles }];
    for (const place of places) {
      const listing = await this.listing(place.path);
      const found = await pick(place, listing);
      const blocked = listing.obstacle !== null && found.entries.length === 0;
      results.push(blocked ? { entries: [], obstacles: [listing.obstacle ?? ''] } : found);
    }
    return merge(results);
  }

  entry(parent: Place, listing: Listing, item: FolderItem): Promise<Found> {
    return this.#examine(placeOf(parent, listing, item.name), item.kind === 'link');
  }

  #unlisted(parent: Place, name: string): Promise<Found> | Found {
    // Windows would take such a name for a device or for a stream of another file.
    const special = /[\0<>:"|?*\\]|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;
    const refused = this.#fileSystem.platform === 'win32' ? special : /\0/;
    if (refused.test(name)) return NOTHING;
    return this.#examine({ path: childPrefix(parent.path) + name, twin: parent.twin }, true);
  }

  #examine(place: Place, mayBeLink: boolean): Promise<Found> {
    return this.#entries.get(place.path, async () => {
      try {
        const { kind, size, modifiedMs } = await this.#fileSystem.stat(place.path);
        if (kind === 'other') return NOTHING;
        const path = mayBeLink ? await this.#fileSystem.realPath(place.path) : place.path;
        const real = path === place.path ? place : await this.#spelling(path);
        return { entries: [{ ...real, kind, size, modifiedMs }], obstacles: [] };
      } catch (error) {
        const obstacle = obstacleOf(error, `${place.path} could not be reached`);
        return obstacle ? { entries: [], obstacles: [obstacle] } : NOTHING;
      }
    });
  }

  /** A link's target as the disk spells it. Only listings are awaited, so no link waits for itself. */
  async #spelling(realPath: string): Promise<Place> {
    if (realPath === rootOf(realPath)) return rootPlace(realPath);
    const parent = await this.#spelling(parentOf(realPath));
    const listing = await this.listing(parent.path);
    const name = baseName(realPath);
    return placeOf(parent, listing, spellingsIn(listing, name)[0]?.name ?? name);
  }

  #canExist(path: string): boolean {
    const root = rootOf(path);
    const isLocal =
      this.#fileSystem.platform === 'posix'
        ? root === '/'
        : /^(?:[a-z]:\/|\/\/(?![.?]\/)[^/]+\/[^/]+)$/i.test(root);
    return isLocal && (path.length < MAX_SEGMENTS || path.split('/').length <= MAX_SEGMENTS);
  }
}

export function merge<Entry extends Place>(results: readonly Found<Entry>[]): Found<Entry> {
  const byPath = new Map<string, Entry>();
  const obstacles = new Set<string>();
  for (const found of results) {
    for (const entry of found.entries) byPath.set(entry.path, entry);
    for (const obstacle of found.obstacles) obstacles.add(obstacle);
  }
  return { entries: [...byPath.values()], obstacles: [...obstacles] };
}

function foldersOnly({ entries, obstacles }: Found): Found<Place> {
  return { entries: entries.filter(({ kind }) => kind === 'folder'), obstacles };
}

/** The exact spelling first. */
function spellingsIn(listing: Listing, name: string): FolderItem[] {
  const items =
    listing.byKey.get(fold(name)) ?? listing.byKey.get(fold(asWindowsReads(name))) ?? [];
  if (items.length < 2) return items;
  return items.toSorted((a, b) => Number(b.name === name) - Number(a.name === name));
}

function placeOf(parent: Place, listing: Listing, name: string): Place {
  const first = listing.byKey.get(fold(name))?.[0]?.name ?? name;
  return { path: childPrefix(parent.path) + name, twin: parent.twin || first !== name };
}

function rootPlace(root: string): Place {
  return { path: root[1] === ':' ? root.toUpperCase() : root, twin: false };
}
