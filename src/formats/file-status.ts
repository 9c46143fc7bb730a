import type { Dirent, Stats } from 'node:fs';

/** What is used of a `stat`, as plain data. */
export interface Status {
  kind: 'file' | 'folder' | 'other';
  size: number;
  modifiedMs: number;
  changedMs: number;
  device: number;
  inode: number;
  blocks: number;
}

export function statusOf(stats: Stats): Status {
  return {
    kind: kindOf(stats),
    size: stats.size,
    modifiedMs: stats.mtimeMs,
    changedMs: stats.ctimeMs,
    device: stats.dev,
    inode: stats.ino,
    blocks: stats.blocks,
  };
}

export function kindOf(item: Dirent | Stats): Status['kind'] {
  return item.isFile() ? 'file' : item.isDirectory() ? 'folder' : 'other';
}

export function isSameSave(before: Status, after: Status): boolean {
  return (
    before.size === after.size &&
    before.modifiedMs === after.modifiedMs &&
    before.inode === after.inode
  );
}

/** True of cloud placeholders, but also of deduplicated, compressed and very small files. */
export function isUnallocated({ size, blocks }: Pick<Status, 'size' | 'blocks'>): boolean {
  return blocks * 512 < size;
}
