import { fold } from '../text/fold.ts';
import type { Disk } from './disk.ts';
import { isShortName } from './file-system.ts';
import { matchingKeys } from './matching-keys.ts';
import type { Reach } from './reach.ts';
import { asWindowsReads } from './stored-path.ts';
import { literalStart } from './tokens.ts';

/** A folder to look into, or why one cannot be. `rank` is its place in the order of the search. */
export interface Candidate {
  rank: number;
  path: string;
  barrier: string | null;
}

interface Listed {
  /** By a folded name that they hold. */
  byKey: Map<string, Candidate[]>;
  present: Candidate[];
  /** No listing tells what they hold, so each name must be tried there. */
  opaque: Candidate[];
  barred: Candidate[];
}

const MAX_BARRIERS = 16;
const BARRIERS_SHOWN = 3;

/** Lists many folders once, and then tells for any path which few of them are worth a look. */
export class FolderIndex {
  readonly #disk: Disk;
  readonly #reach: Reach;
  readonly #folders: readonly Candidate[];
  #listed: Promise<Listed> | undefined;
  #above: FolderIndex | undefined;
  readonly #below = new Map<string, FolderIndex>();
  #hasReported = false;

  constructor(disk: Disk, reach: Reach, folders: readonly Candidate[]) {
    this.#disk = disk;
    this.#reach = reach;
    const byPath = new Map<string, Candidate>();
    for (const folder of folders) if (!byPath.has(folder.path)) byPath.set(folder.path, folder);
    this.#folders = [...byPath.values()];
  }

  /** How many folders and names it holds. */
  async size(): Promise<number> {
    return this.#folders.length + (await this.#list()).byKey.size;
  }

  /** In no order. With a `pattern`, the last segment is the name that it was made from. */
  async candidates(segments: readonly string[], pattern: RegExp | null): Promise<Candidate[]> {
    const found: Candidate[] = [];
    let index: FolderIndex | null = null;
    for (const [at, name] of segments.entries()) {
      const here: FolderIndex = index ?? this;
      if (name === '..') {
        index = here.#above ??= here.#step(here.#folders, name);
        continue;
      }
      const listed = await here.#list();
      found.push(...listed.opaque, ...listed.barred);
      if (at === segments.length - 1) return [...found, ...holders(listed, name, pattern)];
      here.#reportSubfolders();
      index = here.#below.get(name) ?? here.#step(holders(listed, name, null), name);
      if (index.#folders.length === 0) break;
      here.#below.set(name, index);
    }
    return found;
  }

  #reportSubfolders(): void {
    if (this.#hasReported) return;
    this.#hasReported = true;
    for (const { path, barrier } of this.#folders)
      if (barrier === null) this.#disk.reportSubfolders(path);
  }

  #step(from: readonly Candidate[], name: string): FolderIndex {
    const folders = from.map((folder) =>
      folder.barrier === null
        ? {
            rank: folder.rank,
            ...this.#reach.join(folder.path, { kind: 'name', root: '', segments: [name] }),
          }
        : folder,
    );
    // Above the root lies the root.
    const isSame = name === '..' && folders.every(({ path }, at) => path === from[at]?.path);
    return isSame ? this : new FolderIndex(this.#disk, this.#reach, folders);
  }

  #list(): Promise<Listed> {
    return (this.#listed ??= listAll(this.#disk, this.#folders));
  }
}

async function listAll(disk: Disk, folders: readonly Candidate[]): Promise<Listed> {
  const all = await Promise.all(
    folders.map(async ({ path, barrier }) => (barrier === null ? disk.contents(path) : null)),
  );
  const listed: Listed = { byKey: new Map(), present: [], opaque: [], barred: [] };
  const seen = new Set<string>();
  folders.forEach((folder, at) => {
    const contents = all[at];
    if (!contents) return void listed.barred.push(folder);
    const { path, items, obstacles, hasTwins } = contents;
    if (path === null) {
      for (const barrier of obstacles) listed.barred.push({ ...folder, barrier });
    } else if (hasTwins) listed.opaque.push(folder);
    else if (seen.has(path)) return;
    else if (obstacles.length > 0) listed.opaque.push(folder);
    else {
      listed.present.push(folder);
      for (const { name } of items) {
        if (!listed.byKey.get(fold(name))?.push(folder)) listed.byKey.set(fold(name), [folder]);
      }
    }
    if (path !== null) seen.add(path);
  });
  const notes = fewOf(listed.barred.map(({ barrier }) => barrier ?? ''));
  listed.barred = notes.map((barrier, at) => ({ ...(listed.barred[at] as Candidate), barrier }));
  return listed;
}

function holders({ byKey, present }: Listed, name: string, pattern: RegExp | null): Candidate[] {
  // Windows opens a short name, though no listing shows it.
  if (isShortName(name)) return present;
  const keys = pattern
    ? matchingKeys(byKey, pattern, literalStart(name))
    : [fold(name), fold(asWindowsReads(name))];
  return [...new Set(keys.flatMap((key) => byKey.get(key) ?? []))].sort((a, b) => a.rank - b.rank);
}

/** Each missing file gets these notes, so there must not be thousands. */
export function fewOf(barriers: readonly string[]): readonly string[] {
  if (barriers.length <= MAX_BARRIERS) return barriers;
  const more = barriers.length - BARRIERS_SHOWN;
  return [...barriers.slice(0, BARRIERS_SHOWN), `${more} more folders could not be searched.`];
}
