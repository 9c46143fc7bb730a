import { DocumentReference, type DocumentReferenceRow } from '../../graph/model/documents.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import type { Group } from '../../graph/query/query.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';

/** The ids of the documents with paths among these files, and of those that they load through documents. */
export async function documentsNeededBy(
  store: GraphStore,
  files: Where<FileRow>,
): Promise<string[]> {
  const ids = new Set<string>();
  const neededBy = (users: Where<FileRow>) => ({
    has: related(DependsOn, 'toId', { has: linked('fromId', File, users) }),
  });
  for (let where: Where<FileRow> = { or: [files, neededBy(files)] }; ;) {
    const groups: Group<DocumentReferenceRow>[] = await store.group(DocumentReference, {
      by: ['fileId'],
      where: { has: linked('fileId', File, where) },
    });
    const fresh = groups.flatMap(({ key }) => key.fileId ?? []).filter((id) => !ids.has(id));
    if (fresh.length === 0) return [...ids];
    for (const id of fresh) ids.add(id);
    where = neededBy({ id: { in: fresh } });
  }
}
