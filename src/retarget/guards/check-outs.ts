import { ensure, remove, type Change } from '../../graph/query/change.ts';
import { fileId, partId } from '../../graph/model/ids.ts';
import { CheckOut } from '../../graph/model/check-outs.ts';
import { FileHistory } from '../../graph/model/history.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { isSameUser } from '../../graph/history/check-outs.ts';
import { emptyHistory } from '../../graph/history/entries.ts';
import { equivalentPaths } from '../../paths/drives.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';

/**
 * A file has the second id where another differs from it only in case. A store that has both a drive
 * and its share has it under each.
 */
export function idsAt(path: string): string[] {
  return equivalentPaths(path, machineDrives()).flatMap((each) => [
    fileId(each),
    fileId(each, true),
  ]);
}

export function checkOutsAt(store: GraphStore, path: string) {
  return store.find(CheckOut, { where: { fileId: { in: idsAt(path) } } });
}

export function isHeldBy({ user }: { user: string }, caller: string | null): boolean {
  return caller !== null && isSameUser(user, caller);
}

/** What takes the user's own check-out along with a file. */
export async function carryCheckOut(
  store: GraphStore,
  user: string | null,
  from: string,
  to: string,
): Promise<Change[]> {
  const held = (await checkOutsAt(store, from)).find(
    (row) => row.path === from && isHeldBy(row, user),
  );
  if (!held) return [];
  const file = { id: fileId(to), path: to };
  return [
    remove(CheckOut, { id: held.id }),
    ensure(CheckOut, [{ ...held, id: partId(file.id, 'out', 0), fileId: file.id, path: to }]),
    ensure(FileHistory, [emptyHistory(file)]),
  ];
}
