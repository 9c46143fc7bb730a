import fs from 'node:fs/promises';
import { PACKING_LIST_NAMES } from '../../formats/packing-list/file-names.ts';
import type { RetargetRow } from '../../graph/model/retargets.ts';
import { joinPath, parentOf } from '../../paths/local-path.ts';
import { nameInDelivery, packingListsOf, type PackedFile } from '../archive/packing-list.ts';
import { flushFolder, placeNew } from '../disk/durable.ts';
import { hashBytes, hashIfPresent } from '../disk/fingerprint.ts';
import { clearStaleLock, withLock } from '../disk/lock.ts';
import type { Journal, Step } from './journal.ts';

/** Where a collect into a folder has its packing lists. Other retargets have none. */
export function packingListPaths({ delivery, deliveredTo }: RetargetRow): string[] {
  if (delivery !== 'FOLDER' || deliveredTo === null) return [];
  return Object.values(PACKING_LIST_NAMES).map((name) => joinPath(deliveredTo, name));
}

/** Once the copies are in place, since it has their hashes. It can be repeated after a kill. */
export async function writePackingLists(journal: Journal, steps: readonly Step[]): Promise<void> {
  const { retarget } = journal;
  const copies = steps.filter(({ written }) => written);
  if (retarget.delivery !== 'FOLDER' || copies.length === 0) return;
  const files: PackedFile[] = [];
  for (const step of copies) {
    const { size } = await fs.stat(step.destination ?? step.path);
    files.push({ path: nameInDelivery(retarget, step), size, sha256: step.hashAfter ?? '' });
  }
  const lists = packingListsOf(retarget, files);
  await journal.intendDelivery(lists.map(({ bytes }) => hashBytes(bytes)));
  for (const { name, bytes } of lists) {
    const path = joinPath(retarget.deliveredTo ?? '', name);
    await withLock(path, async (scratch) => {
      if ((await hashIfPresent(path)) === hashBytes(bytes)) return;
      await fs.writeFile(`${scratch}/new`, bytes, { flush: true });
      await placeNew(`${scratch}/new`, path);
      await flushFolder(parentOf(path));
    });
  }
}

/** A list that someone has written in stays. */
export async function removePackingLists({ retarget }: Journal): Promise<void> {
  for (const path of packingListPaths(retarget)) {
    await clearStaleLock(path);
    const hash = await hashIfPresent(path);
    if (hash !== null && retarget.deliveredHashes?.includes(hash)) await fs.unlink(path);
  }
}
