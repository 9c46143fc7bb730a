import type { Change } from '../query/change.ts';
import { writeWithEvent } from './log.ts';
import { summaryOf, type Item, type ChangeSummary } from './change-summary.ts';
import type { Kind } from '../query/kind.ts';
import { File, type FileRow } from '../model/files.ts';
import { Directory } from '../model/folders.ts';
import { Reference } from '../model/references.ts';
import { Retarget } from '../model/retargets.ts';
import { CheckOut } from '../model/check-outs.ts';
import { FileHistory } from '../model/history.ts';
import { findEachInSlices } from '../store/memory.ts';
import type { GraphStore } from '../store/store.ts';
import type { Predicate } from '../query/where.ts';

/** What a write of an index run is about to change, found by comparing its rows with the store's. */
export async function summariseIndexing(
  store: GraphStore,
  changes: readonly Change[],
): Promise<ChangeSummary> {
  const files = filesIn(changes);
  const resized = idsUpdated(changes, File, 'size');
  const ids = [...files.map(({ id }) => id), ...resized];
  if (ids.length === 0) return summaryOf();
  const stored = (await store.findEach(File, 'id', ids)).map(([row]) => row);

  const lists: Record<FileTopic, Item[]> = { added: [], changed: [], removed: [], read: [] };
  files.forEach((file, index) => {
    const topic = topicOf(stored[index], file);
    if (topic) lists[topic].push(file);
  });
  for (const file of stored.slice(files.length)) if (file) lists.changed.push(file);
  return summaryOf({ ...lists, references: await changedReferences(store, changes, stored) });
}

/** Spares the first run of a folder the comparing. Null for a write that is about other files. */
export function summariseFirstIndexing(
  changes: readonly Change[],
  folderId: string,
): ChangeSummary | null {
  const files = filesIn(changes);
  if (files.length === 0 || files.some((file) => file.folderId !== folderId)) return null;
  const isWalk = changes.some(({ kind }) => kind === Directory);
  return summaryOf(isWalk ? { added: files } : { read: files });
}

/** The same store, with an event for each write that changes a check-out, or begins or ends a retarget. */
export function withEvents(store: GraphStore): GraphStore {
  const write: GraphStore['write'] = (changes) => {
    const checkOuts = changes.some(({ kind }) => kind === CheckOut)
      ? rowsIn(changes, FileHistory)
      : [];
    const retargets = idsUpdated(changes, Retarget, 'activity').map((id) => ({ id, path: '' }));
    return writeWithEvent(store, changes, summaryOf({ checkOuts, retargets }));
  };
  return new Proxy(store, {
    get(target, name: keyof GraphStore) {
      const member = name === 'write' ? write : target[name];
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

type FileTopic = 'added' | 'changed' | 'removed' | 'read';

function topicOf(old: FileRow | undefined, file: FileRow): FileTopic | null {
  if (!file.exists) return old?.exists ? 'removed' : null;
  if (!old?.exists || old.path !== file.path) return 'added';
  if (old.stamp !== file.stamp) return old.stamp === null ? 'added' : 'changed';
  const isChange = file.pending !== 'READ' || file.readState !== old.readState;
  return old.pending === 'READ' && isChange ? 'read' : null;
}

/** A reference is the same one while its scene, type and stored path are; its id may not be. */
async function changedReferences(
  store: GraphStore,
  changes: readonly Change[],
  storedFiles: readonly (FileRow | undefined)[],
): Promise<Item[]> {
  const readBefore = new Set(storedFiles.flatMap((file) => (file?.readState ? [file.id] : [])));
  if (readBefore.size === 0) return [];
  const rows = rowsIn(changes, Reference).filter(({ sceneId }) => readBefore.has(sceneId));
  if (rows.length === 0) return [];

  const keyOf = (row: (typeof rows)[number]) => `${row.sceneId}\0${row.type}\0${row.storedPath}`;
  const sceneIds = [...new Set(rows.map(({ sceneId }) => sceneId))];
  const stored = (await findEachInSlices(store, Reference, 'sceneId', sceneIds)).flat();
  const before = new Map(stored.map((row) => [keyOf(row), row]));
  return rows.flatMap((row) => {
    const old = before.get(keyOf(row));
    if (!old || (old.status === row.status && old.targetId === row.targetId)) return [];
    const { id, scenePath, storedPath } = row;
    return [{ id, path: scenePath, storedPath, from: old.status, to: row.status }];
  });
}

/** Conditional puts are of the files that references lead to, which the references report. */
function filesIn(changes: readonly Change[]): FileRow[] {
  return rowsIn(
    changes.filter((change) => change.op !== 'put' || !change.unless),
    File,
  );
}

function rowsIn<R>(changes: readonly Change[], kind: Kind<R>): R[] {
  return changes.flatMap((change) =>
    change.kind === kind && 'rows' in change ? (change.rows as R[]) : [],
  );
}

/** The rows of which an update by id sets `field`. */
function idsUpdated<R>(changes: readonly Change[], kind: Kind<R>, field: keyof R): string[] {
  return changes.flatMap((change) =>
    change.op === 'update' && change.kind === kind && field in change.set ? idIn(change.where) : [],
  );
}

function idIn(predicate: Predicate): string[] {
  if (predicate.op === 'and') return predicate.parts.flatMap(idIn);
  return predicate.op === 'eq' && predicate.field === 'id' ? [String(predicate.value)] : [];
}
