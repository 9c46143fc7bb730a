import type { Disk } from './disk.ts';
import { FolderIndex, type Candidate } from './folder-index.ts';
import { namesProduct } from './installation.ts';
import type { Location, Reach } from './reach.ts';
import { parseStoredPath, type StoredPath } from './stored-path.ts';

/** Up to so many folders are simply tried in turn, which looks at none past the first hit. */
const FEW = 16;

/** An ordered list of folders to search: a project's user paths, or the search paths. */
export class SearchFolders {
  /** For the cache that keeps it. */
  weight: number;
  readonly #reach: Reach;
  readonly #folders: readonly Candidate[];
  readonly #index: FolderIndex | null;

  private constructor(disk: Disk, reach: Reach, folders: readonly Location[]) {
    this.#reach = reach;
    this.#folders = folders.map((folder, rank) => ({ ...folder, rank }));
    this.#index = folders.length > FEW ? new FolderIndex(disk, reach, this.#folders) : null;
    this.weight = folders.length;
  }

  static async of(disk: Disk, reach: Reach, locations: readonly Location[]) {
    const folders = new SearchFolders(disk, reach, locations);
    if (folders.#index) folders.weight = await folders.#index.size();
    return folders;
  }

  /**
   * Where each of `tails` leads from each folder, in that order, less places that are known to have
   * nothing. The work grows with the paths plus the folders, and not with their product.
   */
  async places(tails: readonly StoredPath[], pattern: RegExp | null): Promise<Location[]> {
    const places: Candidate[] = [];
    for (const tail of tails) {
      for (const candidate of (await this.#index?.candidates(tail.segments, pattern)) ??
        this.#folders) {
        const { rank, barrier } = candidate;
        const { path } = this.#folders[rank] as Candidate;
        places.push(barrier === null ? { rank, ...this.#reach.join(path, tail) } : candidate);
      }
    }
    return places.sort((a, b) => a.rank - b.rank).map(({ path, barrier }) => ({ path, barrier }));
  }
}

/** Where a project's user paths lead from its folder. */
export function locateUserPaths(
  reach: Reach,
  userPaths: readonly string[],
  base: string,
): Location[] {
  return userPaths.flatMap((userPath): Location[] => {
    const folder = parseStoredPath(userPath);
    const { path, barrier } = reach.locate(folder, base);
    if (barrier === null) return [{ path, barrier }];
    // Every project lists 3ds Max's own folders on C:, which are not worth a note.
    const isNoted = folder.kind === 'unc' || (folder.root !== 'C:/' && !namesProduct(folder));
    return isNoted ? [{ path, barrier: `User path ${userPath}: ${barrier}` }] : [];
  });
}
