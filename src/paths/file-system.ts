import { realpath } from 'node:fs';
import * as fs from 'node:fs/promises';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import { pathInFolders } from './drives.ts';
import { callDisk } from './io/call-disk.ts';
import type { FolderItem } from './io/calls.ts';
import { baseName, childPrefix, joinPath, parentOf, rootOf, toLocalPath } from './local-path.ts';
import { machineDrives } from './windows/machine-drives.ts';

export type { FolderItem };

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

  list: (folder) => callDisk('list', [childPrefix(folder)]),

  stat: (path) => callDisk('stat', [path]),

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
