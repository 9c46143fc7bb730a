import { statSync } from 'node:fs';
import { readHeader } from '../../../maxfile/compound/header.ts';
import { readRange } from '../../../maxfile/read-range.ts';
import type { Manifest } from '../../../formats/manifest/schema.ts';
import { openSource } from '../../../formats/open-source.ts';
import { statusOf } from '../../../formats/file-status.ts';
import type { ReadTask } from '../reading.ts';

/** FAT drives and some shares keep times to two seconds. */
const TIME_STEP_MS = 2000;
/** How long before the file's last write the time inside it may have been set. */
const LONGEST_SAVE_MS = 5 * 60_000;

const ROOT_MODIFIED_AT = 108;
const WINDOWS_EPOCH_MS = Date.UTC(1601, 0, 1);

/** Whether the scene is the save that a manifest's `file` describes. */
export function isSameSave(scene: ReadTask, file: Manifest['file']): boolean {
  if (!file) return true;
  const { size, modifiedMs } = scene.status ?? statusOf(statSync(scene.path));
  const sizeFits = (file.size ?? size) === size;
  if (!file.modifiedAt) return sizeFits;
  const declaredMs = Date.parse(file.modifiedAt);
  if (sizeFits && Math.abs(modifiedMs - declaredMs) <= TIME_STEP_MS) return true;

  // A retarget or a copy changes what the disk says, and leaves the time inside the file alone.
  const earlierBy = declaredMs - savedMs(scene);
  return earlierBy >= -TIME_STEP_MS && earlierBy <= LONGEST_SAVE_MS;
}

/** The time of the compound file's root entry; in 1601 where it has none. */
function savedMs(scene: ReadTask): number {
  const source = openSource(scene);
  try {
    const { sectorSize, directoryStart } = readHeader(source);
    const time = readRange(source, (directoryStart + 1) * sectorSize + ROOT_MODIFIED_AT, 8);
    return WINDOWS_EPOCH_MS + (time.length === 8 ? Number(time.readBigUInt64LE() / 10_000n) : 0);
  } finally {
    source.close();
  }
}
