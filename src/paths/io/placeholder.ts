// Cloud drives list files whose content is not on the disk, and download one when it is read.
import { callWindowsInThread, widePath } from '../windows/calls.ts';
import { isUnallocated, type Status } from '../../formats/file-status.ts';

/** FILE_ATTRIBUTE_OFFLINE, _RECALL_ON_OPEN and _RECALL_ON_DATA_ACCESS. */
const RECALLED = 0x1000 | 0x4_0000 | 0x40_0000;
const INVALID_ATTRIBUTES = -1;
/** macOS keeps a smaller file, compressed, among its attributes, where it takes no block. */
const INLINE_BYTES = 4096;

/** Linux has no mark for them, and some of its mounts count no blocks for any file. */
export function mayHavePlaceholders(): boolean {
  return process.platform === 'win32' || process.platform === 'darwin';
}

export async function isPlaceholder(
  path: string,
  status: Pick<Status, 'size' | 'blocks'>,
): Promise<boolean> {
  if (!mayHavePlaceholders() || !isUnallocated(status)) return false;
  if (process.platform === 'darwin') return status.blocks === 0 && status.size > INLINE_BYTES;
  // A deduplicated file takes no room either, and reading it downloads nothing.
  const attributes = await callWindowsInThread('kernel32', 'GetFileAttributesW', widePath(path))
    .then(({ value }) => value)
    .catch(() => INVALID_ATTRIBUTES);
  return attributes !== INVALID_ATTRIBUTES && (attributes & RECALLED) !== 0;
}
