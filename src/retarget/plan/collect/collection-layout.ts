import { baseName, isInside, joinPath, parentOf } from '../../../paths/local-path.ts';
import { fold } from '../../../text/fold.ts';

/**
 * Where collected files go. All scenes lie at the top, so that a relative path means the same
 * whichever of them is opened. Each folder of assets gets a folder of its own, which keeps equal
 * names apart and tiles and frames together.
 */
export class CollectionLayout {
  readonly #root: string;
  readonly #assets: string;
  readonly #scenes = new Map<string, string>();
  /** For a source folder, where its files go. */
  readonly #folders = new Map<string, string>();
  /** By the folded destination: its source. */
  readonly #taken = new Map<string, string>();

  constructor(root: string, scenePath: string) {
    this.#root = root;
    // 3ds Max tries a relative path in the current project first, which may have a "maps" too.
    this.#assets = joinPath(root, `${split(baseName(scenePath)).stem}_files`);
  }

  placeScene(path: string): string {
    const { stem, extension } = split(baseName(path));
    const place =
      this.#scenes.get(path) ?? this.#unique(path, joinPath(this.#root, stem), extension);
    this.#scenes.set(path, place);
    return place;
  }

  /** In the folder of its source's, unless `folder` is given. */
  placeAsset(path: string, folder = this.folderFor(parentOf(path))): string {
    const { stem, extension } = split(baseName(path));
    return this.#unique(path, joinPath(folder, stem), extension);
  }

  folderFor(source: string): string {
    const name = baseName(source).replace(/^\.+|[<>:"|?*]/g, '') || 'root';
    const folder =
      this.#folders.get(source) ?? this.#unique(source, joinPath(this.#assets, name), '');
    this.#folders.set(source, folder);
    return folder;
  }

  /** Gives a source folder this very place, so that a relative path to it holds. False if it cannot have it. */
  claim(source: string, folder: string): boolean {
    if (!isInside(this.#assets, folder) || (this.#taken.get(fold(folder)) ?? source) !== source)
      return false;
    this.#taken.set(fold(folder), source);
    if (!this.#folders.has(source)) this.#folders.set(source, folder);
    return true;
  }

  #unique(source: string, start: string, end: string): string {
    for (let number = 1; ; number++) {
      const path = `${start}${number === 1 ? '' : `_${number}`}${end}`;
      if ((this.#taken.get(fold(path)) ?? source) !== source) continue;
      this.#taken.set(fold(path), source);
      return path;
    }
  }
}

function split(name: string): { stem: string; extension: string } {
  const dot = name.lastIndexOf('.');
  if (dot <= 0) return { stem: name, extension: '' };
  return { stem: name.slice(0, dot), extension: name.slice(dot) };
}
