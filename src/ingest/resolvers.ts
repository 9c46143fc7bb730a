import {
  folderHolding,
  resolverSettings,
  scopesAt,
  type SettingsScope,
} from '../graph/model/folder-settings.ts';
import type { FolderRow } from '../graph/model/folders.ts';
import type { Disk } from '../paths/disk.ts';
import { Resolver } from '../paths/resolver.ts';
import type { ResolverSettings } from '../paths/types.ts';

/** One resolver for each set of settings, so that files with the same share their answers. */
export class Resolvers {
  readonly #folders: readonly FolderRow[];
  readonly #disk: Disk;
  readonly #byScope = new Map<
    SettingsScope | undefined,
    { settings: ResolverSettings; resolver: Resolver }
  >();

  #away: readonly string[] = [];

  constructor(folders: readonly FolderRow[], disk: Disk) {
    this.#folders = folders;
    this.#disk = disk;
  }

  /** Once the walk has found which shares are not mounted. */
  setAway(directories: readonly string[]): void {
    this.#away = directories;
    this.#byScope.clear();
  }

  at({ path, folderId }: { path: string; folderId?: string | null | undefined }) {
    const folder = folderHolding(this.#folders, path, folderId);
    const scope = folder && scopesAt(folder, path).at(-1);
    let found = this.#byScope.get(scope);
    if (!found) {
      const settings = { ...resolverSettings(folder, this.#folders, path), away: this.#away };
      this.#byScope.set(
        scope,
        (found = { settings, resolver: new Resolver(settings, this.#disk) }),
      );
    }
    return found;
  }
}
