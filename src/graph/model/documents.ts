import type { ResolutionStatus } from '../../paths/types.ts';
import {
  boolean,
  defineNode,
  integer,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../query/kind.ts';

/** One path in a document, such as a MaterialX file. It is the source of a DEPENDS_ON edge to each file. */
export const DocumentReference = defineNode(
  'DocumentReference',
  {
    fileId: link('File', 'HAS_PATH', 'in'),
    /** Repeated from the document, so that lists can be ordered by it. */
    filePath: text(),
    position: integer(),
    line: optional(integer()),
    role: text(),
    storedPath: text(),
    /** Where its format looks, so that it can be followed again without reading the document. */
    places: texts(),
    searchedByHost: boolean(),
    nameKey: text(),
    status: text<ResolutionStatus>(),
    note: optional(text()),
    targetId: text(),
    /** The folded local path with its placeholders, where it has any. */
    patternKey: optional(text()),
  },
  { indexes: [['fileId', 'position'], ['nameKey'], ['status'], ['targetId'], ['patternKey']] },
);
export type DocumentReferenceRow = RowOf<typeof DocumentReference>;
