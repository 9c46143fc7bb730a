import { isSceneName } from '../../../formats/scene/index.ts';
import {
  ageId,
  emptyHistory,
  historyEntry,
  recordEntries,
} from '../../../graph/history/entries.ts';
import type { FileRow } from '../../../graph/model/files.ts';
import {
  FileHistory,
  ReferenceAge,
  type DependencyChangeRow,
  type FileHistoryRow,
  type HistoryEntryRow,
  type ReferenceAgeRow,
} from '../../../graph/model/history.ts';
import { partId } from '../../../graph/model/ids.ts';
import { put, remove, type Change } from '../../../graph/query/change.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import type { FileUpdate } from '../../resolve/file-update.ts';
import { byName, compareUses, type Difference, type Use } from './compare.ts';
import { parked, pastOf, type Past } from './past.ts';

/** A scene whose references differ from its last reading's, or that is back. */
interface Revision extends Past {
  entry: HistoryEntryRow;
  differences: Difference[];
  usesNow: readonly Use[];
}

/** What new readings add to the history. It belongs in the write that stores them. */
export async function historyOfReadings(
  store: GraphStore,
  updates: readonly FileUpdate[],
): Promise<Change[]> {
  const scenes = updates.filter(({ rows, after }) => rows !== null && isSceneName(after.name));
  const pasts = await pastOf(
    store,
    scenes.map(({ after }) => after),
  );
  const rows: FileHistoryRow[] = [];
  const revisions: Revision[] = [];

  for (const { before, after: file, references } of scenes) {
    const past = pasts.get(file.id);
    const wasRead = file.readState === 'COMPLETE' || file.readState === 'PARTIAL';
    if (!past || past.history.firstIndexedMs === null) {
      if (wasRead) rows.push(currentHistory(file, past?.history));
    } else if (!wasRead) {
      rows.push(parked(past));
    } else {
      rows.push(currentHistory(file, past.history));
      const usesNow = references.map(({ row }) => row);
      // An older reader did not see all paths outside the asset table, so those are no change.
      const unseen =
        before.readState && !before.coverage
          ? usesNow.filter(({ origin }) => origin !== 'ASSET_TABLE')
          : [];
      revisions.push(...revisionOf(file, { ...past, uses: [...past.uses, ...unseen] }, usesNow));
    }
  }
  if (rows.length === 0) return [];
  const entries = revisions.map(({ entry }) => entry);
  return [
    put(FileHistory, rows),
    ...(await recordEntries(store, entries, revisions.flatMap(changeRows))),
    ...(await ageChanges(store, revisions)),
  ];
}

function currentHistory(file: FileRow, old: FileHistoryRow | undefined): FileHistoryRow {
  return {
    ...emptyHistory(file),
    firstIndexedMs: old?.firstIndexedMs ?? Date.now(),
    trimmed: old?.trimmed ?? false,
    complete: file.readState === 'COMPLETE',
  };
}

function revisionOf(file: FileRow, past: Past, usesNow: readonly Use[]): Revision[] {
  const differences = compareUses(past.uses, usesNow);
  const returned = past.history.deletedMs !== null;
  if (differences.length === 0 && !returned) return [];
  const entry = historyEntry(file, returned ? 'RETURNED' : 'DEPENDENCIES_CHANGED', {
    savedMs: file.modifiedMs,
    uncertain: !past.history.complete || file.readState !== 'COMPLETE',
  });
  return [{ ...past, entry, differences, usesNow }];
}

function changeRows({ entry, differences }: Revision): DependencyChangeRow[] {
  return differences.map(({ from, to }, position) => ({
    id: partId(entry.id, 'c', position),
    entryId: entry.id,
    position,
    change: from && to ? 'REPATHED' : to ? 'ADDED' : 'REMOVED',
    type: (to ?? from)?.type ?? '',
    fromPath: from?.storedPath ?? null,
    toPath: to?.storedPath ?? null,
  }));
}

async function ageChanges(store: GraphStore, revisions: readonly Revision[]): Promise<Change[]> {
  if (revisions.length === 0) return [];
  const fileIds = revisions.map(({ history }) => history.id);
  const stored = (await store.findEach(ReferenceAge, 'fileId', fileIds)).flat();
  const ages = new Map(stored.map((age) => [age.id, age]));
  const alive = new Set(
    revisions.flatMap(({ history, usesNow }) => usesNow.map((use) => ageId(history.id, use))),
  );
  return [
    remove(ReferenceAge, { id: { in: [...ages.keys()].filter((id) => !alive.has(id)) } }),
    put(
      ReferenceAge,
      revisions.flatMap((revision) => newAges(revision, ages)),
    ),
  ];
}

function newAges(
  { history, uses, entry, differences }: Revision,
  ages: ReadonlyMap<string, ReferenceAgeRow>,
): ReferenceAgeRow[] {
  const fileId = history.id;
  const known = new Set(uses.map((use) => ageId(fileId, use)));
  return differences.flatMap(({ from, to }): ReferenceAgeRow[] => {
    if (!to) return [];
    const id = ageId(fileId, to);
    // Another spelling of a path that the scene already had.
    if (known.has(id)) return [];
    if (!from || byName(from) !== byName(to)) {
      // After a partial reading, it may have been there unseen.
      return [{ id, fileId, sinceMs: entry.atMs, exact: history.complete, repathedMs: null }];
    }
    const first = { sinceMs: history.firstIndexedMs ?? entry.atMs, exact: false };
    const { sinceMs, exact } = ages.get(ageId(fileId, from)) ?? first;
    return [{ id, fileId, sinceMs, exact, repathedMs: entry.atMs }];
  });
}
