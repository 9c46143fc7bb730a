import { readdirSync } from 'node:fs';
import { callDisk } from './call-disk.ts';
import { itemsOf, type FolderItem } from './calls.ts';
import { isSlow, noteWait } from './pace.ts';

/** Listing this many takes about as long as one cached call. */
const ENTRIES_PER_CALL = 16;

/** Blocks while the disk is quick, since waking a thread costs more than a cached listing. */
export async function listFolder(folder: string): Promise<FolderItem[]> {
  if (isSlow()) return callDisk('list', [folder]);
  const start = performance.now();
  const entries = readdirSync(folder, { withFileTypes: true });
  noteWait(performance.now() - start, 1 + entries.length / ENTRIES_PER_CALL);
  return itemsOf(folder, entries);
}
