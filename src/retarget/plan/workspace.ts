import { rootsOf } from '../../analysis/files/reachable-roots.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { allMappings, folderHolding } from '../../graph/model/folder-settings.ts';
import { Folder, type AliasRow, type FolderRow } from '../../graph/model/folders.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { stampOf, statIfPresent } from '../../ingest/discover/listing.ts';
import { Resolvers } from '../../ingest/resolvers.ts';
import { Disk } from '../../paths/disk.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';
import { RestrictedDisk } from '../../paths/restricted-disk.ts';
import type { Mapping, Resolution, ResolverSettings } from '../../paths/types.ts';
import { Guards } from '../guards/write-access.ts';
import { refreshIndexed } from '../refresh.ts';
import type { Actor, RetargetServices } from '../types.ts';

export interface IndexedScene {
  file: FileRow;
  references: ReferenceRow[];
}

/** The library as a plan sees it: the graph, the disk, and the settings of each folder. */
export class Workspace {
  readonly store: GraphStore;
  readonly folders: readonly FolderRow[];
  readonly guards: Guards;
  readonly now: View;
  /** For path arguments: the caller's, then those of every folder. */
  readonly mappings: readonly Mapping[];
  readonly #services: RetargetServices;

  static async open(services: RetargetServices, actor: Actor, mayLeave = false) {
    const folders = await services.store.find(Folder, { order: ['path'] });
    const guards = new Guards(services.store, folders, actor.name, mayLeave, !actor.writeRefusal);
    return new Workspace(services, folders, guards);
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

  /** The scenes with their references, read again first where they were saved since indexing. */
  async current(files: readonly FileRow[]): Promise<IndexedScene[]> {
    const flags = await Promise.all(files.map(isOutOfDate));
    const stale = files.filter((_, index) => flags[index]).map(({ path }) => path);
    const ids = files.map(({ id }) => id);
    await refreshIndexed(this.#services.indexer, this.folders, stale);
    const rows = stale.length > 0 ? await this.store.findEach(File, 'id', ids) : null;
    const references = await this.store.findEach(Reference, 'sceneId', ids, {
      order: ['position'],
    });
    return files.map((file, index) => ({
      file: rows ? (rows[index]?.[0] ?? { ...file, exists: false }) : file,
      references: references[index] ?? [],
    }));
  }

  /** The view from a scene for paths that a caller of the API made up: it ends at the folders. */
  restricted({ path, folderId }: FileRow, aliases: readonly AliasRow[]): Standpoint {
    const roots = rootsOf(this.now.from(path, folderId).settings, this.folders, aliases);
    const disk = new RestrictedDisk(this.now.disk, roots, parentOf(path));
    return new View(this.folders, disk).from(path, folderId);
  }

  /** A path that need not exist, with links followed and spelled as the disk does as far as it does. */
  async realSpelling(path: string): Promise<string> {
    if (path === parentOf(path)) return path;
    const entry = await this.now.disk.locate(path);
    return entry?.path ?? joinPath(await this.realSpelling(parentOf(path)), baseName(path));
  }
}

/** Where paths lead on one disk: the real one, or the one that a plan would leave. */
export class View {
  readonly disk: Disk;
  readonly #folders: readonly FolderRow[];
  readonly #resolvers: Resolvers;

  constructor(folders: readonly FolderRow[], disk: Disk) {
    this.#folders = folders;
    this.disk = disk;
    this.#resolvers = new Resolvers(folders, disk);
  }

  /** The indexed folder that holds a path, or whose links lead to it. */
  folderOf(path: string, folderId?: string | null): FolderRow | undefined {
    return folderHolding(this.#folders, path, folderId);
  }

  /** The view from a scene that lies at `path`. */
  from(path: string, folderId?: string | null): Standpoint {
    const { settings, resolver } = this.#resolvers.at({ path, folderId });
    return {
      path,
      settings,
      platform: this.disk.platform,
      projectFolder: async () => (await resolver.resolve(path, [])).projectFolder,
      async resolve(type, storedPath) {
        const [resolution] = (await resolver.resolve(path, [{ type, storedPath }])).resolutions;
        if (!resolution) throw new Error(`${storedPath} was not resolved.`);
        return resolution;
      },
    };
  }
}

export interface Standpoint {
  /** Of the scene. */
  path: string;
  settings: ResolverSettings;
  platform: Disk['platform'];
  projectFolder(): Promise<string | null>;
  resolve(type: string, storedPath: string): Promise<Resolution>;
}

async function isOutOfDate({ path, stamp, pending, folderId }: FileRow): Promise<boolean> {
  if (folderId === null) return false;
  const stats = await statIfPresent(path).catch(() => null);
  // A manifest's stamp follows the scene's own.
  return pending !== null || !stats || stamp?.split('+')[0] !== stampOf(stats);
}

/** A render output may have the type Bitmap, and is still not searched for. */
export function sought({ type, storedPath, role }: ReferenceRow): {
  type: string;
  storedPath: string;
} {
  return { type: role === 'OUTPUT' ? 'RenderOutput' : type, storedPath };
}
