import type { FileRow } from '../../graph/model/files.ts';
import { folderHolding } from '../../graph/model/folder-settings.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import { Resolvers } from '../../ingest/resolvers.ts';
import type { Disk } from '../../paths/disk.ts';
import type { Resolver } from '../../paths/resolver.ts';
import type { Resolution, ResolverSettings } from '../../paths/types.ts';
import type { Holder, StoredReference } from './holder.ts';

export type Place = Pick<FileRow, 'path'> & Partial<Pick<FileRow, 'folderId'>>;

type Sought = Pick<StoredReference, 'type' | 'storedPath' | 'role' | 'written'>;

/** Where paths lead from one file. */
export interface Standpoint {
  /** Of that file. */
  path: string;
  kind: Holder['kind'];
  settings: ResolverSettings;
  resolver: Resolver;
  platform: Disk['platform'];
  /** Null unless its relative paths start at a project. */
  projectFolder(): Promise<string | null>;
  /** With `storedPath`, as if the reference had that one. */
  resolve(reference: Sought, storedPath?: string): Promise<Resolution>;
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

  folderOf(path: string): FolderRow | undefined {
    return folderHolding(this.#folders, path);
  }

  /** From a holder that lies at `path`, with `open` as the scene that is opened. */
  of(
    { kind, file, user }: Holder,
    { path = file.path, open }: { path?: string | undefined; open?: Place | undefined } = {},
  ): Standpoint {
    const own = { path, folderId: file.folderId };
    const hasUsersSearch = kind === 'list' || (kind === 'document' && file.folderId === null);
    const start = open ?? (hasUsersSearch ? user : null) ?? own;
    const { settings, resolver } = this.#resolvers.at(start);
    return {
      path,
      kind,
      settings,
      resolver,
      platform: this.disk.platform,
      projectFolder: async () =>
        kind === 'scene' ? (await resolver.resolve(start.path, [])).projectFolder : null,
      async resolve({ type, role, written, storedPath: old }, storedPath = old) {
        if (kind === 'list') return resolver.resolveInList(start.path, path, storedPath);
        if (kind === 'document') {
          const fresh = { storedPath, places: [storedPath], searchedByHost: false };
          return resolver.resolveInDocument(path, written && storedPath === old ? written : fresh);
        }
        const { resolutions } = await resolver.resolve(start.path, [{ type, storedPath, role }]);
        return resolutions[0] as Resolution;
      },
    };
  }
}
