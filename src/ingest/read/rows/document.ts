import type { DocumentFacts } from '../../../formats/document.ts';
import { DocumentReference, type DocumentReferenceRow } from '../../../graph/model/documents.ts';
import { storedNameKey } from '../../../graph/model/file-rows.ts';
import { partId } from '../../../graph/model/ids.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { extensionOf } from '../../../text/extension.ts';
import { readingOf, type Reading, type ReadTask } from '../reading.ts';
import { mentionRows } from './mentions.ts';

/** Its paths are MISSING until the resolve stage has followed them. */
export function documentReading(
  task: ReadTask,
  { coverage, paths, names, problems }: DocumentFacts,
): Reading {
  const references = paths.map(
    ({ role, storedPath, places, searchedByHost, line }, position): DocumentReferenceRow => ({
      id: partId(task.id, 'path', position),
      fileId: task.id,
      filePath: task.path,
      position,
      line,
      role,
      storedPath,
      places,
      searchedByHost,
      nameKey: storedNameKey(places[0] ?? storedPath),
      status: 'MISSING',
      note: null,
      targetId: '',
      patternKey: null,
    }),
  );
  const source = extensionOf(task.name) === 'ifl' ? 'IMAGE_LIST' : 'DOCUMENT';
  const mentions = mentionRows(
    task.id,
    names.map((text) => ({ text, source })),
  );
  return readingOf({
    fields: { coverage },
    problems,
    rows: { [DocumentReference.name]: references, [Mention.name]: mentions },
  });
}
