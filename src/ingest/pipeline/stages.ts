import type { ScenetraceError } from '../../errors.ts';
import { isReadByCurrentReader, READER_VERSION } from '../../formats/reader-version.ts';
import { formats } from '../../formats/registry.ts';
import { summaryOf } from '../../graph/events/change-summary.ts';
import { writeWithEvent } from '../../graph/events/log.ts';
import { takenBy } from '../../graph/model/file-rows.ts';
import { File } from '../../graph/model/files.ts';
import { Directory, Folder, type FolderRow } from '../../graph/model/folders.ts';
import { removeOrphans } from '../../graph/model/ownership.ts';
import { update } from '../../graph/query/change.ts';
import { scan } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { discover } from '../discover/discovery.ts';
import { departures } from '../discover/file-changes.ts';
import { checkOutside } from '../discover/outside.ts';
import { unreachableError, whyUnreachable } from '../discover/reachable.ts';
import type { ReaderPool } from '../read/workers/pool.ts';
import { markContradicted, markForResolving } from '../resolve/affected.ts';
import type { IndexReport } from '../run.ts';
import { expireDeleted, forgetHistories } from '../save/history/departures.ts';
import { markTwinsForWalking, removeFolders } from './folders.ts';
import { IndexRun, type RunOptions } from './index-run.ts';
import { writeAnySize } from './large-writes.ts';
import { awayDirectories, dropUnusedDocuments, followToTheEnd, notUnder } from './named-files.ts';
import { readPending, resolvePending } from './pending.ts';

export interface RefreshOptions extends RunOptions {
  /** Asked before reading. It gives the ids of files that must wait for a later run. */
  holdBack?: (folder: FolderRow) => Promise<string[]>;
}

interface RunServices {
  store: GraphStore;
  pool: ReaderPool;
}

/** The stages of one run, in order. Without a `scope` it covers the whole folder. */
export async function runFolder(
  services: RunServices,
  folder: FolderRow,
  scope: readonly string[] | null,
  options: RefreshOptions,
): Promise<IndexReport> {
  const { store, pool } = services;
  const folders = await store.find(Folder);
  const { away, present } = await othersThan(store, folder, folders);
  const run = new IndexRun(store, folder, folders, options);
  if (folder.unfinished) run.affected.everything();
  const anyFile = { where: { folderId: folder.id }, limit: 1 };
  run.isFirst = folder.indexedMs === null && (await store.find(File, anyFile)).length === 0;

  await discover(run, scope);
  const awayInside = await awayDirectories(store);
  run.resolvers.setAway(awayInside);
  await checkOutside(run, [...away, ...awayInside]);
  const marks = [
    ...(options.force ? [markForReading(folder, scope)] : []),
    ...(isReadByCurrentReader(folder)
      ? []
      : [
          markForReading(folder, null),
          update(Folder, { id: folder.id }, { readerVersion: READER_VERSION }),
        ]),
    ...(await run.affected.changes(store)),
    ...(scope ? [] : markContradicted(folder)),
  ];
  if (marks.length > 0) await run.write(marks);

  const held = (await options.holdBack?.(folder)) ?? [];
  run.forgetDisk();
  const not = held.length > 0 ? { id: { in: held } } : undefined;
  const here = { folderId: folder.id, and: [notUnder(awayInside)] };
  await readPending(run, pool, { ...here, not });
  await resolvePending(run, pool, here);

  if (run.hasWritten) {
    run.report.scenesResolved += await resolveFolders(services, present, folders, options);
    await followToTheEnd(run, pool, [...away, ...awayInside]);
    await expireDeleted(store);
  }

  const finished = { unfinished: false, error: null, indexedMs: Date.now() };
  const isChange =
    run.hasChangedGraph || run.report.scenesResolved > 0 || folder.unfinished || folder.error;
  await writeAnySize(
    store,
    [...(run.hasWritten ? removeOrphans() : []), update(Folder, { id: folder.id }, finished)],
    summaryOf({ folders: isChange ? [folder] : [] }),
  );
  return run.report;
}

export async function forgetFolder(
  services: RunServices,
  folder: FolderRow,
  folders: readonly FolderRow[],
): Promise<IndexReport> {
  const { store } = services;
  await forgetHistories(store, folder);
  const run = new IndexRun(store, folder, folders, {});
  // Were this cut short, equal digests would hide the files that have left from the next run.
  await run.write([
    update(Directory, { folderId: folder.id }, { digest: '' }),
    ...markTwinsForWalking(folder, folders),
  ]);
  for await (const files of scan(store, File, { where: { folderId: folder.id } })) {
    await run.write(departures(run, files));
  }
  await writeAnySize(store, [markForResolving({}), ...removeFolders([folder.id])]);
  const { present } = await othersThan(store, folder, folders);
  const remaining = folders.filter(({ id }) => id !== folder.id);
  await resolveFolders(services, present, remaining, {});
  await dropUnusedDocuments(store);
  await writeAnySize(store, removeOrphans(), summaryOf({ folders: [folder] }));
  return run.report;
}

/** Stores why the folder cannot be reached, and gives the error to throw. */
export async function markUnreachable(
  store: GraphStore,
  folder: FolderRow,
  error: string,
): Promise<ScenetraceError> {
  const summary = summaryOf({ folders: folder.error === error ? [] : [folder] });
  await writeWithEvent(store, [update(Folder, { id: folder.id }, { error })], summary);
  return unreachableError(folder.path, error, true);
}

/** A folder that is away from this machine keeps its marks for the run that can reach it. */
async function othersThan(store: GraphStore, folder: FolderRow, all: readonly FolderRow[]) {
  const others = all.filter(({ id }) => id !== folder.id);
  const errors = await Promise.all(others.map((other) => whyUnreachable(store, other)));
  return {
    away: others.filter((_, index) => errors[index] !== null).map(({ path }) => path),
    present: others.filter((_, index) => errors[index] === null),
  };
}

async function resolveFolders(
  { store, pool }: RunServices,
  folders: readonly FolderRow[],
  all: readonly FolderRow[],
  options: RunOptions,
): Promise<number> {
  let resolved = 0;
  for (const folder of folders) {
    const run = new IndexRun(store, folder, all, options);
    const away = await awayDirectories(store);
    run.resolvers.setAway(away);
    await resolvePending(run, pool, { folderId: folder.id, and: [notUnder(away)] });
    if (run.hasWritten && !folder.unfinished) {
      await store.write([update(Folder, { id: folder.id }, { unfinished: false })]);
    }
    resolved += run.report.scenesResolved;
  }
  return resolved;
}

function markForReading(folder: FolderRow, scope: readonly string[] | null) {
  const within = scope?.flatMap((path) => [{ path }, { path: { prefix: childPrefix(path) } }]);
  const wasRead = [
    { kind: 'SCENE' as const },
    { readState: { present: true } },
    { coverage: { present: true } },
    takenBy(formats),
  ];
  return update(
    File,
    { folderId: folder.id, and: [{ or: within }, { or: wasRead }] },
    { pending: 'READ' },
  );
}
