import { randomBytes } from 'node:crypto';
import { ScenetraceError } from '../../errors.ts';
import { baseName } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import { CheckOut } from '../model/check-outs.ts';
import type { FileRow } from '../model/files.ts';
import {
  DependencyChange,
  FileHistory,
  HistoryEntry,
  HistorySetting,
  ReferenceAge,
  type DependencyChangeRow,
  type FileHistoryRow,
  type HistoryEntryRow,
  type HistoryEvent,
} from '../model/history.ts';
import { partId } from '../model/ids.ts';
import { ensure, put, remove, update, type Change } from '../query/change.ts';
import { blankRow } from '../query/kind.ts';
import { linked, type Where } from '../query/where.ts';
import { findById, scan } from '../store/scan.ts';
import type { GraphStore } from '../store/store.ts';

const DEFAULT_HISTORY_LIMIT = 100;
const NEWEST_FIRST = ['-atMs', '-id'] as const;

const SETTING_ID = 'history';
const FILES_PER_WRITE = 200;

export type Subject = Pick<FileRow, 'id' | 'path'>;

let entriesMade = 0;

export function historyEntry(
  file: Subject,
  event: HistoryEvent,
  details: Partial<HistoryEntryRow> = {},
): HistoryEntryRow {
  // The counter keeps the order of entries that one process makes within a millisecond.
  const id = `h${(entriesMade++).toString(16).padStart(10, '0')}${randomBytes(8).toString('hex')}`;
  const made = { id, fileId: file.id, path: file.path, atMs: Date.now(), event, uncertain: false };
  return { ...blankRow(HistoryEntry), ...made, ...details };
}

export function emptyHistory({ id, path }: Subject): FileHistoryRow {
  const unparked = { parked: false, parkedTypes: [], parkedPaths: [], parkedAssetIds: [] };
  const state = { complete: false, trimmed: false, writtenMs: Date.now(), ...unparked };
  return {
    ...blankRow(FileHistory),
    id,
    path,
    pathKey: fold(path),
    nameKey: fold(baseName(path)),
    ...state,
  };
}

/** Stores new entries, at most one for each file, and drops those that they push past the limit. */
export async function recordEntries(
  store: GraphStore,
  entries: readonly HistoryEntryRow[],
  changes: readonly DependencyChangeRow[] = [],
): Promise<Change[]> {
  if (entries.length === 0) return [];
  const limit = await historyLimit(store);
  const fileIds = entries.map(({ fileId }) => fileId);
  if (limit === 0) return [update(FileHistory, { id: { in: fileIds } }, { trimmed: true })];
  return [
    ...(await trimming(store, fileIds, limit - 1)),
    ensure(HistoryEntry, entries),
    ensure(DependencyChange, changes),
  ];
}

/** How many entries the store keeps for each file. */
export async function historyLimit(store: GraphStore): Promise<number> {
  const setting = await findById(store, HistorySetting, SETTING_ID);
  return setting?.entriesPerFile ?? DEFAULT_HISTORY_LIMIT;
}

/** The store remembers it, and drops at once what a lower limit has no room for. */
export async function setHistoryLimit(store: GraphStore, limit: number): Promise<void> {
  if (!Number.isSafeInteger(limit) || limit < 0) {
    const message = `The history limit must be a whole number from 0 up, but is ${limit}.`;
    throw new ScenetraceError('BAD_USER_INPUT', message);
  }
  await store.write([put(HistorySetting, [{ id: SETTING_ID, entriesPerFile: limit }])]);
  for (;;) {
    const longest = await store.group(HistoryEntry, { by: ['fileId'], limit: FILES_PER_WRITE });
    const fileIds = longest.flatMap(({ key, count }) => (count > limit ? (key.fileId ?? []) : []));
    if (fileIds.length === 0) return;
    await store.write(await trimming(store, fileIds, limit));
  }
}

/** Takes away the whole past of the files that match, and their check-outs. */
export async function removeHistories(store: GraphStore, where: Where<FileHistoryRow>) {
  for await (const rows of scan(store, FileHistory, { where }, FILES_PER_WRITE)) {
    const fileId = { in: rows.map(({ id }) => id) };
    await store.writeInParts([
      remove(DependencyChange, { has: linked('entryId', HistoryEntry, { fileId }) }),
      remove(HistoryEntry, { fileId }),
      remove(ReferenceAge, { fileId }),
      remove(CheckOut, { fileId }),
      remove(FileHistory, { id: fileId }),
    ]);
  }
}

/** A reference keeps this over re-indexing, unlike its position. */
export function ageId(sceneId: string, use: { type: string; storedPath: string }): string {
  return partId(
    sceneId,
    'age',
    digest(fold(`${use.type}\0${use.storedPath}`).replaceAll('\\', '/')),
  );
}

async function trimming(store: GraphStore, fileIds: readonly string[], keep: number) {
  const counts = await store.countEach(HistoryEntry, 'fileId', fileIds);
  const full = fileIds.filter((_, index) => (counts[index] ?? 0) > keep);
  if (full.length === 0) return [];
  const entries = await store.findEach(HistoryEntry, 'fileId', full, { order: NEWEST_FIRST });
  const old = { in: entries.flatMap((rows) => rows.slice(keep).map(({ id }) => id)) };
  return [
    remove(DependencyChange, { entryId: old }),
    remove(HistoryEntry, { id: old }),
    update(FileHistory, { id: { in: full } }, { trimmed: true }),
  ];
}
