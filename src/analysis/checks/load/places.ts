import {
  folderHolding,
  mergeSettings,
  NO_SETTINGS,
  resolverSettings,
  scopesOf,
  type FolderSettings,
} from '../../../graph/model/folder-settings.ts';
import { Alias, Folder, type AliasRow, type FolderRow } from '../../../graph/model/folders.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { folderIgnoreTest, ignoreTest, type IgnoreTest } from '../../../ingest/discover/ignore.ts';
import { awayDirectories } from '../../../ingest/pipeline/named-files.ts';
import { Disk } from '../../../paths/disk.ts';
import { isInside } from '../../../paths/local-path.ts';
import { mergeMappings, withDrivesOfShares } from '../../../paths/mappings.ts';
import { Resolver } from '../../../paths/resolver.ts';
import { RestrictedDisk } from '../../../paths/restricted-disk.ts';
import type { ResolverSettings } from '../../../paths/types.ts';
import { rootsOf } from '../../files/reachable-roots.ts';

/** How files are sought from one folder. */
export interface Place {
  settings: ResolverSettings;
  disk: Disk;
  resolver: Resolver;
}

interface Known {
  folders: FolderRow[];
  aliases: AliasRow[];
  /** Mount points whose share the last index run found away. */
  away: string[];
}

/** The disk as it is now, with the store's settings and the given ones on top. */
export class Places {
  readonly disk = new Disk();
  readonly away: readonly string[];
  readonly #known: Known;
  readonly #given: FolderSettings;
  readonly #isRestricted: boolean;
  readonly #checked: string[] = [];
  readonly #byFolder = new Map<string, Place>();

  /** With `isRestricted`, nothing outside the folders that the store names is looked at. */
  static async of(store: GraphStore, given: Partial<FolderSettings>, isRestricted: boolean) {
    const [folders, aliases, away] = await Promise.all([
      store.find(Folder, { order: ['path'] }),
      store.find(Alias),
      awayDirectories(store),
    ]);
    return new Places({ folders, aliases, away }, mergeSettings(NO_SETTINGS, given), isRestricted);
  }

  private constructor(known: Known, given: FolderSettings, isRestricted: boolean) {
    this.#known = known;
    this.#given = given;
    this.#isRestricted = isRestricted;
    this.away = known.away;
  }

  /** A folder that was asked for counts as an indexed one does: its host may be contacted. */
  addChecked(folder: string): void {
    if (!this.#isRestricted) this.#checked.push(folder);
  }

  at(folder: string): Place {
    let place = this.#byFolder.get(folder);
    if (!place) {
      const settings = this.settingsAt(folder);
      const disk = this.diskFor(settings, folder);
      place = { settings, disk, resolver: new Resolver(settings, disk) };
      this.#byFolder.set(folder, place);
    }
    return place;
  }

  /** Project files are also sought above `sceneFolder`, if there is one. */
  diskFor(settings: ResolverSettings, sceneFolder = ''): Disk {
    if (!this.#isRestricted) return this.disk;
    const { folders, aliases } = this.#known;
    const roots = [...rootsOf(settings, folders, aliases), ...(settings.maxFolders ?? [])];
    return new RestrictedDisk(this.disk, roots, sceneFolder);
  }

  settingsAt(path: string): ResolverSettings {
    const { folders, aliases } = this.#known;
    const link = aliases.find(({ realPath }) => isInside(realPath, path));
    const holder = folderHolding(folders, path, link?.folderId);
    const stored = resolverSettings(holder, folders, path);
    // A scene outside the indexed folders still has this machine's drives.
    const mappings = holder
      ? stored.mappings
      : folders.flatMap((folder) => scopesOf(folder)[0].mappings);
    const given = this.#given;
    return {
      mappings: withDrivesOfShares(mergeMappings(mappings, given.mappings), stored.drives ?? []),
      searchPaths: [...new Set([...given.searchPaths, ...stored.searchPaths])],
      maxFolders: [...new Set([...given.maxFolders, ...(stored.maxFolders ?? [])])],
      codePage: given.codePage ?? stored.codePage,
      folders: [...new Set([...stored.folders, ...this.#checked])],
      drives: stored.drives,
    };
  }

  /** The given patterns count from `root`, and the store's from their own folders. */
  ignoreTest(root: string): IgnoreTest {
    const isLeftOut = ignoreTest(root, this.#given.ignore);
    const stored = this.#known.folders.map((row) => ({ row, test: folderIgnoreTest(row) }));
    return (path) =>
      isLeftOut(path) || stored.some(({ row, test }) => isInside(row.path, path) && test(path));
  }
}
