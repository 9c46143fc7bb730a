import { ConflictError, messageOf, ScenetraceError } from '../../errors.ts';
import { isImageName } from '../../formats/image/index.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { ContentPack, rowCountOf } from '../../graph/model/contents/pack/pack.ts';
import { detailsId, SceneDetails } from '../../graph/model/contents/details.ts';
import { DependsOn, File, Problem } from '../../graph/model/files.ts';
import { SearchedDirectory, type SearchedDirectoryRow } from '../../graph/model/folders.ts';
import { parts, removeFacts, shared } from '../../graph/model/ownership.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { add, ensure, expectCount, put, remove, type Change } from '../../graph/query/change.ts';
import { searchedDirectoryRows } from '../discover/outside.ts';
import { noteContradictions } from '../resolve/affected.ts';
import { updateAfterReading, type FileUpdate } from '../resolve/file-update.ts';
import type { Run } from '../run.ts';
import { historyOfReadings } from './history/readings.ts';

const FILES_PER_DISK_CACHE = 4000;

export class Saver {
  readonly #run: Run;
  #files = 0;
  #directories = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  /** Stores whole files at once: no reader sees, and no kill leaves, half of a scene. */
  async save(updates: readonly FileUpdate[]): Promise<void> {
    if (updates.length === 0) return;
    const run = this.#run;
    const looks = run.takeSearchedDirectories();
    this.#files += updates.length;
    this.#directories += looks.length;
    const searched = await searchedDirectoryRows(run, looks);
    try {
      if (await written(run, updates, searched, isUnreadScene)) return;
    } catch (error) {
      if (!mayBeOneFiles(error)) throw error;
    }
    // Another indexer has newer word of one of these, which is left to it; or one has bad rows,
    // or is not as new as it seemed.
    for (const update of updates) await writeAlone(run, update, searched);
  }

  /**
   * Now and then drops what is known of the disk, which would grow with the library; never so often
   * that it costs more than one listing for each file. Call it only when every update is saved,
   * since a searched directory must hold the very listing that a search saw.
   */
  makeRoom(): void {
    if (this.#files < Math.max(FILES_PER_DISK_CACHE, this.#directories)) return;
    this.#run.forgetDisk();
    this.#files = this.#directories = 0;
  }
}

/** Roughly how many rows an update takes. */
export function weightOf({ rows, targets }: FileUpdate): number {
  const packed = rows?.[ContentPack.name]?.map(rowCountOf)[0] ?? 0;
  return Object.values(rows ?? {}).reduce(
    (sum, list) => sum + list.length,
    1 + packed + 3 * targets.length,
  );
}

/** A file whose rows are refused counts as unreadable, or it would stop this run and every next one. */
async function writeAlone(
  run: Run,
  update: FileUpdate,
  searched: SearchedDirectoryRow[],
): Promise<void> {
  try {
    await written(run, [update], searched);
  } catch (error) {
    if (!mayBeOneFiles(error) || update.before.pending !== 'READ') throw error;
    const message = `The store refused the facts of this file: ${messageOf(error).slice(0, 300)}`;
    const problem = { code: 'NOT_STORED', message };
    const failure = { outcome: 'unreadable', problem, retry: true } as const;
    // Where the fault is not the file's after all, this fails too and ends the run.
    await written(run, [await updateAfterReading(run, update.before, failure)], searched);
  }
}

/** A store names its own troubles, such as a full disk or a lost connection. */
function mayBeOneFiles(error: unknown): boolean {
  return !(error instanceof ScenetraceError) || error.code === 'VALUE_TOO_LONG';
}

/** Such a file most likely has no facts to remove, and asking that takes one statement for dozens. */
function isUnreadScene({ before }: FileUpdate): boolean {
  return before.readState === null && isSceneName(before.name);
}

async function written(
  run: Run,
  updates: readonly FileUpdate[],
  searched: SearchedDirectoryRow[],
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

function unchangedSinceRead(updates: readonly FileUpdate[]): Change[] {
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
