import { ConflictError } from '../../errors.ts';
import { isImageName } from '../../formats/image/index.ts';
import { detailsId, SceneDetails } from '../../graph/model/contents/details.ts';
import { DependsOn, File, Problem } from '../../graph/model/files.ts';
import { SearchedDirectory, type SearchedDirectoryRow } from '../../graph/model/folders.ts';
import { parts, removeFacts, shared } from '../../graph/model/ownership.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { add, ensure, expectCount, put, remove, type Change } from '../../graph/query/change.ts';
import { noteContradictions } from '../resolve/affected.ts';
import type { FileUpdate } from '../resolve/file-update.ts';
import type { Run } from '../run.ts';
import { historyOfReadings } from './history/readings.ts';

/** In one write. False if another indexer has newer word of one of the files. */
export async function written(
  run: Run,
  updates: readonly FileUpdate[],
  searched: SearchedDirectoryRow[] = [],
  seemsNew: (update: FileUpdate) => boolean = () => false,
) {
  try {
    await run.write([
      ...unchangedSinceRead(updates),
      ...removalsOf(updates, seemsNew),
      ...changesOf(updates),
      ...(await historyOfReadings(run.store, updates)),
      ensure(SearchedDirectory, searched),
    ]);
    return true;
  } catch (error) {
    if (error instanceof ConflictError) return false;
    throw error;
  }
}

export function unchangedSinceRead(updates: readonly FileUpdate[]): Change[] {
  const files = updates.map(({ before }) => before);
  const stamps = files.flatMap(({ stamp }) => stamp ?? []);
  const where = {
    id: { in: files.map(({ id }) => id) },
    pending: files[0]?.pending,
    exists: true,
    stamp: stamps.length > 0 ? { in: stamps } : null,
  };
  return [expectCount(File, where, files.length)];
}

function removalsOf(
  updates: readonly FileUpdate[],
  seemsNew: (update: FileUpdate) => boolean,
): Change[] {
  const idsOf = (list: readonly FileUpdate[]) => list.map(({ before }) => before.id);
  const replaced = updates.filter(({ rows }) => rows !== null);
  // An image has no facts but its own row and its problems.
  const isBare = (update: FileUpdate) => isImageName(update.before.name) || seemsNew(update);
  return [
    // A scene that has any facts has these.
    expectCount(SceneDetails, { id: { in: idsOf(replaced.filter(seemsNew)).map(detailsId) } }, 0),
    ...removeFacts(idsOf(replaced.filter((update) => !isBare(update)))),
    remove(Problem, { fileId: { in: idsOf(replaced.filter(isBare)) } }),
    ...removeResolutions(updates.filter(({ rows }) => rows === null)),
  ];
}

function changesOf(updates: readonly FileUpdate[]): Change[] {
  const replaced = updates.filter(({ rows }) => rows !== null);
  const kept = updates.filter(({ rows }) => rows === null);
  const targets = [...new Set(joined(updates, (update) => update.targets))];
  const found = targets.filter(({ exists }) => exists);
  const missing = targets.filter(({ exists }) => !exists);
  const references = joined(updates, (update) => update.references);
  const referenceRows = (list: readonly FileUpdate[]) =>
    joined(list, (update) => update.references.map(({ row }) => row));
  const rowsOf = (name: string) => joined(replaced, ({ rows }) => rows?.[name] ?? []);

  return [
    put(
      File,
      updates.map(({ after }) => after),
    ),
    put(
      File,
      found,
      // An outside file that was renamed by case alone keeps its id, and must take the new path.
      {
        exists: true,
        or: [{ folderId: { present: true } }, { path: { in: found.map(({ path }) => path) } }],
      },
    ),
    put(File, missing, { or: [{ exists: false }, { folderId: { present: true } }] }),
    ...noteContradictions(missing),
    add(
      Problem,
      updates.flatMap(({ problems }) => problems),
    ),
    add(Reference, referenceRows(replaced)),
    put(Reference, referenceRows(kept)),
    add(
      ResolvesTo,
      joined(references, ({ resolvesTo }) => resolvesTo),
    ),
    add(DependsOn, [
      ...joined(references, ({ dependsOn }) => dependsOn),
      ...updates.flatMap(({ links }) => links ?? []),
    ]),
    ...shared.map(({ kind }) => ensure(kind, rowsOf(kind.name) as { id: string }[])),
    ...parts.map(({ kind }) => add(kind, rowsOf(kind.name))),
  ];
}

function removeResolutions(kept: readonly FileUpdate[]): Change[] {
  if (kept.length === 0) return [];
  const fileId = { in: kept.map(({ before }) => before.id) };
  const referenceId = { in: kept.flatMap(({ references }) => references.map(({ row }) => row.id)) };
  // A file that was to be read and could not be has new problems of both stages.
  const stage = kept[0]?.before.pending === 'READ' ? undefined : 'RESOLVE';
  return [
    remove(Problem, { fileId, stage }),
    remove(DependsOn, { fromId: fileId, sourceId: referenceId }),
    remove(ResolvesTo, { fromId: referenceId }),
  ];
}

/** As `flatMap`, which is ten times slower. */
function joined<T, R>(items: readonly T[], listOf: (item: T) => readonly R[]): R[] {
  const all: R[] = [];
  for (const item of items) for (const each of listOf(item)) all.push(each);
  return all;
}
