import { posix } from 'node:path';
import { joinPath, parentOf } from '../../../paths/local-path.ts';
import { fold } from '../../../text/fold.ts';
import type { Placement } from '../follow.ts';

/** Where everything goes in one move. All paths are local. */
export class Destinations {
  /** Each file's new path, also of those in the folders. */
  readonly files: Map<string, string>;
  /** The same for the links in the folders. */
  readonly links = new Map<string, string>();
  /** The same for the folders and all their subfolders, outer before inner. */
  readonly folders = new Map<string, string>();
  /** By its folded path, with tokens for a set of tiles or frames: each file that was asked for. */
  readonly named = new Map<string, string>();
  /** The folders that were asked for, by their folded paths. */
  readonly #roots = new Map<string, { from: string; to: string }>();

  constructor(files: Placement = new Map()) {
    this.files = new Map(files);
  }

  get roots(): { from: string; to: string }[] {
    return [...this.#roots.values()];
  }

  addRoot(from: string, to: string): void {
    this.#roots.set(fold(from), { from, to });
  }

  /** The moved folder that is this path or holds it, in any letter case. */
  rootOf(path: string): { from: string; to: string } | undefined {
    if (this.#roots.size === 0) return undefined;
    for (let at = fold(path); at !== parentOf(at); at = parentOf(at)) {
      const root = this.#roots.get(at);
      if (root) return root;
    }
    return undefined;
  }

  /** Where something that exists will be. It is spelled as on the disk. */
  of(path: string): string {
    return this.files.get(path) ?? this.folders.get(path) ?? this.links.get(path) ?? path;
  }

  /** What a place in a moved folder becomes, whether anything is there or not. */
  inFolders(path: string): string | null {
    const root = this.rootOf(path);
    return root ? joinPath(root.to, ...path.split('/').slice(root.from.split('/').length)) : null;
  }

  /** Whether the way from one file to another stays what it is. */
  keepsWay(from: string, to: string): boolean {
    const way = (start: string, end: string) => posix.relative(`/${parentOf(start)}`, `/${end}`);
    return way(from, to) === way(this.of(from), this.of(to));
  }
}
