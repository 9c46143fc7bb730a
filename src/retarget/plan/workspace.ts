import { Contents } from '../../analysis/files/contents.ts';
import { rootsOf } from '../../analysis/files/reachable-roots.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { allMappings } from '../../graph/model/folder-settings.ts';
import { Folder, type AliasRow, type FolderRow } from '../../graph/model/folders.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { stampOf, statIfPresent } from '../../ingest/discover/listing.ts';
import { Disk } from '../../paths/disk.ts';
import { pathNearFolders } from '../../paths/drives.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';
import { RestrictedDisk } from '../../paths/restricted-disk.ts';
import type { Mapping } from '../../paths/types.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { Guards } from '../guards/write-access.ts';
import { refreshIndexed } from '../refresh.ts';
import type { Actor, RetargetServices } from '../types.ts';
import type { Holder } from './holder.ts';
import { loadHolders } from './load-holders.ts';
import { View } from './view.ts';

/** The library as a plan sees it: the graph, the disk, and the settings of each folder. */
export class Workspace {
  readonly store: GraphStore;
  readonly folders: readonly FolderRow[];
  readonly guards: Guards;
  readonly now: View;
  readonly contents = new Contents();
  /** For path arguments: the caller's, then those of every folder. */
  readonly mappings: readonly Mapping[];
  readonly #services: RetargetServices;

  static async open(services: RetargetServices, actor: Actor, mayLeave = false) {
    const folders = await services.store.find(Folder, { order: ['path'] });
    const guards = new Guards(services.store, folders, actor.name, mayLeave, !actor.writeRefusal);
    return new Workspace(services, folders, guards.remembering());
  }

  private constructor(services: RetargetServices, folders: FolderRow[], guards: Guards) {
    this.#services = services;
    this.store = services.store;
    this.folders = folders;
    this.guards = guards;
    this.now = new View(folders, new Disk());
    const remembered = allMappings(folders);
    this.mappings = [...(services.mappings ?? []), ...remembered];
  }

  /** The files with their paths, read again first where they were saved since indexing. */
  async current(files: readonly FileRow[]): Promise<Holder[]> {
    const flags = await Promise.all(files.map(isOutOfDate));
    const stale = files.filter((_, index) => flags[index]).map(({ path }) => path);
    await refreshIndexed(this.#services.indexer, this.folders, stale);
    const rows =
      stale.length > 0
        ? await filesById(
            this.store,
            files.map(({ id }) => id),
          )
        : null;
    const fresh = rows
      ? files.map((file) => rows.get(file.id) ?? { ...file, exists: false })
      : files;
    return loadHolders(this.store, fresh, this.now);
  }

  /** The view from a file for paths that a caller of the API made up: it ends at the folders. */
  restricted(holder: Holder, aliases: readonly AliasRow[]): View {
    const roots = rootsOf(this.now.of(holder).settings, this.folders, aliases);
    return new View(this.folders, new RestrictedDisk(this.now.disk, roots, holder.file.directory));
  }

  /** On the drive or share by which the store knows that place. */
  spelledAsIndexed(path: string): string {
    const folders = this.folders.map((folder) => folder.path);
    return pathNearFolders(path, folders, machineDrives()) ?? path;
  }

  /** A path that need not exist, with links followed and spelled as the disk does as far as it does. */
  async realSpelling(path: string): Promise<string> {
    if (path === parentOf(path)) return path;
    const entry = await this.now.disk.locate(path);
    return entry?.path ?? joinPath(await this.realSpelling(parentOf(path)), baseName(path));
  }
}

async function isOutOfDate({ path, stamp, pending, folderId }: FileRow): Promise<boolean> {
  if (folderId === null) return false;
  const stats = await statIfPresent(path).catch(() => null);
  // A manifest's stamp follows the scene's own.
  return pending !== null || !stats || stamp?.split('+')[0] !== stampOf(stats);
}
