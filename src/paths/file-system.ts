import { realpath, type Dirent, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import { pathInFolders } from './drives.ts';
import { baseName, childPrefix, joinPath, parentOf, rootOf, toLocalPath } from './local-path.ts';
import { machineDrives } from './windows/machine-drives.ts';

export interface FolderItem {
  name: string;
  /** `other` is a pipe, a socket or a device. */
  kind: 'file' | 'folder' | 'link' | 'other';
}

export interface FileStatus {
  kind: 'file' | 'folder' | 'other';
  size: number;
  modifiedMs: number;
}

/** All that resolving asks of a disk. Paths are local paths; errors carry Node's `code`. */
export interface FileSystem {
  readonly platform: 'posix' | 'win32';
  list(folder: string): Promise<FolderItem[]>;
  /** Follows links. */
  stat(path: string): Promise<FileStatus>;
  /** The path with its links followed. A mapped drive keeps its letter. */
  realPath(path: string): Promise<string>;
  /** The file's bytes, up to `maxBytes` of them. */
  read(path: string, maxBytes: number): Promise<Uint8Array>;
}

const isWindows = process.platform === 'win32';
// The native call, which node:fs/promises makes, would turn a mapped drive into its UNC path.
const followLinks = promisify(realpath);
const whileFewAreOpen = pLimit(16);

export const realFileSystem: FileSystem = {
  platform: isWindows ? 'win32' : 'posix',

  async list(folder) {
    const items = await fs.readdir(childPrefix(folder), { withFileTypes: true });
    return items.map((item) => ({
      name: item.name,
      kind: item.isSymbolicLink() ? 'link' : kindOf(item),
    }));
  },

  async stat(path) {
    const stats = await fs.stat(path);
    return { kind: kindOf(stats), size: stats.size, modifiedMs: stats.mtimeMs };
  },

  async realPath(path) {
    if (!isWindows) return fs.realpath(path);
    const target = toLocalPath(await followLinks(path));
    // A link on a mapped drive may name the share, or the other way round.
    const real = pathInFolders(target, [rootOf(path)], machineDrives()) ?? target;
    if (!isShortName(baseName(real))) return real;
    return joinPath(parentOf(real), baseName(toLocalPath(await fs.realpath(real))));
  },

  read: (path, maxBytes) =>
    whileFewAreOpen(async () => {
      const file = await fs.open(path);
      return Buffer.concat(await file.createReadStream({ end: maxBytes - 1 }).toArray());
    }),
};

/** Such as `PROGRA~1`: Windows opens it, but no listing shows it. */
export function isShortName(name: string): boolean {
  return /^[^.]{1,6}~\d+(?:\.[^.]{1,3})?$/.test(name);
}

function kindOf(item: Dirent | Stats): FileStatus['kind'] {
  return item.isFile() ? 'file' : item.isDirectory() ? 'folder' : 'other';
}
