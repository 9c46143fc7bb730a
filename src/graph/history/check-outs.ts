import { fold } from '../../text/fold.ts';
import { add, ensure, expectCount, remove, type Change } from '../query/change.ts';
import { ConflictError, ScenetraceError } from '../../errors.ts';
import { partId } from '../model/ids.ts';
import { CheckOut, type CheckOutRow } from '../model/check-outs.ts';
import { FileHistory, type HistoryEntryRow } from '../model/history.ts';
import type { GraphStore } from '../store/store.ts';
import { emptyHistory, historyEntry, recordEntries, type Subject } from './entries.ts';

export interface Signature {
  user: string;
  comment: string | null;
}

/** Of simultaneous requests, from any process, exactly one gets the file. */
export async function checkOut(
  store: GraphStore,
  file: Subject,
  signature: Signature,
): Promise<CheckOutRow> {
  for (;;) {
    const held = await checkOutOf(store, file);
    if (held) throw heldError(held);
    const entry = historyEntry(file, 'CHECKED_OUT', signature);
    const row = {
      id: partId(file.id, 'out', 0),
      fileId: file.id,
      path: file.path,
      sinceMs: entry.atMs,
      ...signature,
    };
    const taking = [expectCount(CheckOut, { fileId: file.id }, 0), add(CheckOut, [row])];
    if (await recorded(store, file, entry, taking)) return row;
  }
}

/** Ends the user's own check-out. With `force` it ends anyone's, and says so in the history. */
export async function release(
  store: GraphStore,
  file: Subject,
  event: 'CHECKED_IN' | 'CHECK_OUT_UNDONE',
  signature: Signature,
  { force = false } = {},
): Promise<HistoryEntryRow> {
  const held = await checkOutOf(store, file);
  if (!held) throw new ScenetraceError('NOT_CHECKED_OUT', `${file.path} is not checked out.`);
  const own = isSameUser(held.user, signature.user);
  if (!own && !force) throw heldError(held);

  const entry = own
    ? historyEntry(file, event, signature)
    : historyEntry(file, 'CHECK_OUT_BROKEN', { ...signature, holder: held.user });
  const { id, user, sinceMs } = held;
  // Never the check-out that someone took in the meantime.
  const ending = [expectCount(CheckOut, { id, user, sinceMs }, 1), remove(CheckOut, { id })];
  if (await recorded(store, file, entry, ending)) return entry;
  throw new ScenetraceError(
    'NOT_CHECKED_OUT',
    `Another request has just ended the check-out of ${file.path}.`,
  );
}

/** As on Windows, letter case does not tell users apart. */
export function isSameUser(a: string, b: string): boolean {
  return fold(a) === fold(b);
}

async function checkOutOf(store: GraphStore, file: Subject): Promise<CheckOutRow | undefined> {
  return (await store.find(CheckOut, { where: { fileId: file.id } }))[0];
}

/** False when someone else wrote first. */
async function recorded(
  store: GraphStore,
  file: Subject,
  entry: HistoryEntryRow,
  changes: Change[],
) {
  try {
    await store.write([
      ...changes,
      ensure(FileHistory, [emptyHistory(file)]),
      ...(await recordEntries(store, [entry])),
    ]);
    return true;
  } catch (error) {
    if (error instanceof ConflictError) return false;
    throw error;
  }
}

function heldError({ path, user, sinceMs }: CheckOutRow): ScenetraceError {
  return new ScenetraceError(
    'CHECKED_OUT',
    `${path} is checked out by ${user}, since ${new Date(sinceMs).toISOString()}.`,
  );
}
