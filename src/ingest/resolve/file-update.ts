import { isDeepStrictEqual } from 'node:util';
import { formatOf, isReferringAsset } from '../../formats/registry.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { fileRow } from '../../graph/model/file-rows.ts';
import type { DependsOnRow, FileRow, ProblemRow } from '../../graph/model/files.ts';
import { partId } from '../../graph/model/ids.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { readingOf, type FileFacts, type Reading } from '../read/reading.ts';
import type { Run } from '../run.ts';
import { resolveAssetPaths } from './asset-references.ts';
import { topmostLoaders } from './loaders.ts';
import { resolveReferences, type ResolvedReference } from './references.ts';

/** What is to be stored for one file after it was read or resolved. */
export interface FileUpdate {
  before: FileRow;
  after: FileRow;
  /** New rows that replace all that the file had; null to keep those. */
  rows: FileFacts['rows'] | null;
  /** All of them with new `rows`; otherwise those that may lead elsewhere now. */
  references: ResolvedReference[];
  /** The files that its references, includes or components lead to. */
  targets: FileRow[];
  /** What it depends on without a reference, as a script does. */
  links?: DependsOnRow[];
  problems: ProblemRow[];
}

export async function updateAfterReading(
  run: Run,
  file: FileRow,
  reading: Reading,
): Promise<FileUpdate> {
  if (reading.outcome === 'unreadable') return updateAfterFailure(run, file, reading);
  // A file that is still being saved is cut off, and what it had before is more than what is left.
  const cutOff = reading.problems.find(({ code }) => code === 'TRUNCATED');
  if (cutOff && (file.readState === 'COMPLETE' || file.readState === 'STALE')) {
    return updateAfterFailure(run, file, { problem: cutOff, retry: false });
  }

  const { id, path, size, modifiedMs, folderId, stamp } = file;
  const blank = { ...fileRow(path, null), id, exists: true, size, modifiedMs, folderId, stamp };
  const after = { ...blank, ...reading.fields };
  const resolved = after.readState && (await resolveReferences(run, file, reading.references));
  const references = resolved ? resolved.references : [];
  return {
    before: file,
    after: resolved ? { ...after, ...resolved.fields } : after,
    rows: reading.rows,
    references,
    targets: references.flatMap(({ files }) => files),
    ...(isReferringAsset(file) && (await resolveAssetPaths(run, file, reading.rows))),
    problems: [
      ...problemRows(id, 'READ', reading.problems),
      ...problemRows(id, 'RESOLVE', resolved ? resolved.problems : []),
    ],
  };
}

/** Follows the stored paths again, without reading the file. */
export async function updateAfterResolving(
  run: Run,
  file: FileRow,
  stored: readonly ReferenceRow[],
  openScenes?: readonly FileRow[],
): Promise<FileUpdate> {
  openScenes ??= stored.some(({ step }) => step === 'OPEN_SCENE')
    ? await topmostLoaders(run.store, file)
    : [];
  const { fields, references, problems } = await resolveReferences(run, file, stored, openScenes);
  // The row alone does not tell whether a list of frames or tiles is the same.
  const mayDiffer = ({ row }: ResolvedReference, index: number) =>
    row.patternKey !== null ||
    row.step === 'OPEN_SCENE' ||
    row.nameKey.endsWith('.ifl') ||
    !isDeepStrictEqual(row, stored[index]);
  return {
    before: file,
    after: { ...file, ...fields, pending: null },
    rows: null,
    references: references.filter(mayDiffer),
    targets: references.flatMap(({ files }) => files),
    problems: problemRows(file.id, 'RESOLVE', problems),
  };
}

/** An unreadable scene keeps its last good facts, and says that they are old. */
async function updateAfterFailure(
  run: Run,
  file: FileRow,
  { problem, retry }: { problem: Problem; retry: boolean },
): Promise<FileUpdate> {
  const pending = retry ? 'READ' : null;
  if (isReferringAsset(file)) {
    // It keeps what it named. Problems of reading are replaced only in a run of reading.
    const problems = file.pending === 'READ' ? problemRows(file.id, 'READ', [problem]) : [];
    const coverage = (formatOf(file.name)?.kind ?? 'document') === 'document' ? 'UNREAD' : null;
    return {
      before: file,
      after: { ...file, pending, coverage },
      rows: null,
      references: [],
      targets: [],
      problems,
    };
  }
  if (file.readState === null || file.readState === 'UNREADABLE') {
    const readState = isSceneName(file.name) ? 'UNREADABLE' : null;
    const update = await updateAfterReading(run, file, readingOf({ problems: [problem] }));
    return { ...update, after: { ...update.after, readState, pending } };
  }

  const [stored = []] = await run.store.findEach(Reference, 'sceneId', [file.id], {
    order: ['position'],
  });
  const update = await updateAfterResolving(run, file, stored);
  const kept = {
    code: 'STALE_FACTS',
    message: 'These facts are from the last time that it could be read.',
  };
  return {
    ...update,
    after: { ...update.after, readState: 'STALE', pending },
    problems: [...problemRows(file.id, 'READ', [problem, kept]), ...update.problems],
  };
}

function problemRows(
  fileId: string,
  stage: ProblemRow['stage'],
  problems: Problem[],
): ProblemRow[] {
  const tag = stage === 'READ' ? 'p' : 'q';
  return problems.map(({ code, message }, position) => {
    return { id: partId(fileId, tag, position), fileId, stage, position, code, message };
  });
}
