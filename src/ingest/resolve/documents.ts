import { isImageName } from '../../formats/image/index.ts';
import { DocumentReference, type DocumentReferenceRow } from '../../graph/model/documents.ts';
import { withinKeyLimit } from '../../graph/model/file-rows.ts';
import { DependsOn, File, Problem, type FileRow } from '../../graph/model/files.ts';
import { Mention } from '../../graph/model/mentions.ts';
import { through } from '../../graph/query/query.ts';
import { linked, type Where } from '../../graph/query/where.ts';
import { patternsMatching } from '../../graph/store/patterns.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Resolver } from '../../paths/resolver.ts';
import { fold } from '../../text/fold.ts';
import { readingOf, type Reading } from '../read/reading.ts';
import type { Resolvers } from '../resolvers.ts';
import type { Run } from '../run.ts';
import type { Followed } from './followed.ts';
import { filesOf } from './references.ts';

const MAX_CLIMB = 32;

/** A file outside the indexed folders has the settings of an indexed one that leads to it. */
export async function resolverFor(run: Run, file: FileRow): Promise<ReturnType<Resolvers['at']>> {
  let user: FileRow | undefined = file;
  for (
    let step = 0;
    user?.folderId === null && !isImageName(file.name) && step < MAX_CLIMB;
    step++
  ) {
    const [users = []]: FileRow[][] = await run.store.findEach(
      File,
      through(DependsOn, 'toId', 'fromId'),
      [user.id],
      { order: ['path'], limit: MAX_CLIMB },
    );
    user = users.find(({ folderId }) => folderId !== null) ?? users[0];
  }
  return run.resolvers.at(user?.folderId ? user : { path: run.folder.path });
}

export async function followDocumentReference(
  row: DocumentReferenceRow,
  resolver: Resolver,
): Promise<Followed<DocumentReferenceRow>> {
  const resolution = await resolver.resolveInDocument(row.filePath, row);
  const { status, note, pattern } = resolution;
  const files = filesOf(resolution);
  const patternKey = pattern === null ? null : withinKeyLimit(fold(pattern));
  return { row: { ...row, status, note, patternKey, targetId: files[0].id }, files };
}

/** What was read of a document, from the store: it may be too large to read for each new texture. */
export async function storedReading(
  store: GraphStore,
  { id, coverage }: FileRow,
): Promise<Reading> {
  const where = { fileId: id };
  const [references, mentions, problems] = await Promise.all([
    store.find(DocumentReference, { where, order: ['position'] }),
    store.find(Mention, { where }),
    store.find(Problem, { where, order: ['position'] }),
  ]);
  return readingOf({
    fields: { coverage },
    problems,
    rows: { [DocumentReference.name]: references, [Mention.name]: mentions },
  });
}

/** Of the documents whose paths may lead elsewhere now that files of these names changed. */
export async function documentsNaming(
  store: GraphStore,
  moved: readonly string[],
  edited: readonly string[],
): Promise<string[]> {
  const patterns = await patternsMatching(store, DocumentReference, moved);
  const or: Where<DocumentReferenceRow>[] = [
    { nameKey: { in: [...moved, ...patterns] } },
    { has: linked('targetId', File, { nameKey: { in: moved } }) },
    { nameKey: { in: edited }, not: { status: 'OK' } },
  ];
  const groups = await store.group(DocumentReference, { by: ['fileId'], where: { or } });
  return groups.flatMap(({ key }) => key.fileId ?? []);
}
