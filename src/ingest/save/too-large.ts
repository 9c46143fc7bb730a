// For one file whose update needs more memory than the store gives to a write.
import { ConflictError, messageOf } from '../../errors.ts';
import { Problem, type FileRow } from '../../graph/model/files.ts';
import { FileHistory } from '../../graph/model/history.ts';
import { removeFacts } from '../../graph/model/ownership.ts';
import { put, type Change } from '../../graph/query/change.ts';
import { inSlices, StoreMemoryError } from '../../graph/store/memory.ts';
import { updateAfterReading, type FileUpdate } from '../resolve/file-update.ts';
import type { Run } from '../run.ts';
import { parked, pastOf } from './history/past.ts';
import { contentsProblem, removeContents, withoutContents } from './without-contents.ts';
import { unchangedSinceRead, written } from './write-updates.ts';

/**
 * Gives up as little as it can. What is too large may be the new contents, the old ones that must
 * go, or the references themselves. The file stays pending until the end, so no verdict is sure
 * meanwhile, and after a kill the next run reads it again.
 */
export async function writeTooLarge(run: Run, update: FileUpdate, cause: Error): Promise<void> {
  if (update.rows === null) return writeResolution(run, update);
  let { before } = update;
  if (before.pending === 'READ') {
    const bare = update.after.kind === 'SCENE' ? [withoutContents(update)] : [];
    const hasFacts = before.readState !== null || before.coverage !== null;
    if (!hasFacts && (await writeFirstThatFits(run, bare))) return;
    for (const clearing of hasFacts ? clearingsOf(run, update) : []) {
      if (!(await cleared(run, update, await clearing()))) return;
      if (await writeFirstThatFits(run, [update, ...bare])) return;
    }
    before = { ...before, readState: null };
  }
  await written(run, [await refusedUpdate(run, before, cause)]);
}

/** The file counts as unreadable, and the next run tries again. */
export function refusedUpdate(run: Run, file: FileRow, cause: unknown): Promise<FileUpdate> {
  const message = `The store refused the facts of this file: ${messageOf(cause).slice(0, 300)}`;
  const problem = { code: 'NOT_STORED', message };
  return updateAfterReading(run, file, { outcome: 'unreadable', problem, retry: true });
}

/** What to take away ahead of the write: a scene's old contents, and if need be all old facts. */
function clearingsOf(run: Run, { before }: FileUpdate): (() => Promise<Change[]>)[] {
  const contents = async () => [
    put(Problem, [contentsProblem(before.id)]),
    ...removeContents(before.id),
  ];
  const facts = async () => {
    // The history keeps the references, for comparing the new ones with.
    const pasts = before.kind === 'SCENE' ? (await pastOf(run.store, [before])).values() : [];
    return [put(FileHistory, [...pasts].map(parked)), ...removeFacts([before.id])];
  };
  return before.kind === 'SCENE' ? [contents, facts] : [facts];
}

/** False if another indexer has stored the file meanwhile, whose facts must stay. */
async function cleared(run: Run, update: FileUpdate, changes: Change[]): Promise<boolean> {
  // Marks the folder as unfinished.
  await run.write([]);
  try {
    await run.store.writeInParts([...unchangedSinceRead([update]), ...changes]);
    return true;
  } catch (error) {
    if (error instanceof ConflictError) return false;
    throw error;
  }
}

async function writeFirstThatFits(run: Run, updates: readonly FileUpdate[]): Promise<boolean> {
  for (const update of updates) {
    try {
      await written(run, [update]);
      return true;
    } catch (error) {
      if (!(error instanceof StoreMemoryError)) throw error;
    }
  }
  return false;
}

/** Where one path leads has no bearing on the others, so they can be stored a few at a time. */
async function writeResolution(run: Run, update: FileUpdate): Promise<void> {
  const last = { ...update, references: [], targets: [] };
  const part = { ...last, after: update.before };
  await inSlices(update.targets, (targets) => written(run, [{ ...part, targets: [...targets] }]));
  await inSlices(update.references, (slice) => {
    const targets = slice.flatMap(({ files }) => files);
    return written(run, [{ ...part, references: [...slice], targets }]);
  });
  await written(run, [last]);
}
