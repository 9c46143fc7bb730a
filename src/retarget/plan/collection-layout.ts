import { fold } from '../../text/fold.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';

/**
 * Where collected files go. All scenes lie at the top, so that a relative path means the same
 * whichever of them is opened. Each folder of assets gets a folder of its own, which keeps equal
 * names apart and tiles and frames together.
 */
export class CollectionLayout {
  readonly placed = new Map<string, string>();
  readonly #root: string;
  readonly #assets: string;
  readonly #folders = new Map<string, string>();
  readonly #taken = new Set<string>();

  constructor(root: string, scenePath: string) {
    this.#root = root;
    // 3ds Max tries a relative path in the current project first, which may have a "maps" too.
    this.#assets = joinPath(root, `${split(baseName(scenePath)).stem}_files`);
  }

  placeScene(path: string): string {
    const { stem, extension } = split(baseName(path));
    return this.#place(path, () => this.#unique(joinPath(this.#root, stem), extension));
  }

  placeAsset(path: string): string {
    const folder = this.folderFor(parentOf(path));
    const { stem, extension } = split(baseName(path));
    return this.#place(path, () => this.#unique(joinPath(folder, stem), extension));
  }

  folderFor(source: string): string {
    const name = baseName(source).replace(/^\.+|[<>:"|?*]/g, '') || 'root';
    const folder = this.#folders.get(source) ?? this.#unique(joinPath(this.#assets, name), '');
    this.#folders.set(source, folder);
    return folder;
  }

  #place(path: string, choose: () => string): string {
    const place = this.placed.get(path) ?? choose();
    this.placed.set(path, place);
    return place;
  }

  #unique(start: string, end: string): string {
    for (let number = 1; ; number++) {
      const path = `${start}${number === 1 ? '' : `_${number}`}${end}`;
      if (this.#taken.has(fold(path))) continue;
      this.#taken.add(fold(path));
      return path;
    }
  }
}

function split(name: string): { stem: string; extension: string } {
  const dot = name.lastIndexOf('.');
  if (dot <= 0) return { stem: name, extension: '' };
  return { stem: name.slice(0, dot), extension: name.slice(dot) };
}
