import { defineNode, integer, link, optional, text, type RowOf } from '../query/kind.ts';

export type IncludeStatus = 'OK' | 'FOUND_ELSEWHERE' | 'MISSING' | 'COMPUTED';

/** One `fileIn` or `include` in a script. A literal one is the source of a DEPENDS_ON edge. */
export const Include = defineNode(
  'Include',
  {
    fileId: link('File', 'HAS_INCLUDE', 'in'),
    /** Repeated from the script, so that lists can be ordered by it. */
    filePath: text(),
    position: integer(),
    line: integer(),
    statement: text<'FILE_IN' | 'INCLUDE'>(),
    /** The start of the call, as written. */
    source: text(),
    /** Null where the path is computed. */
    storedPath: optional(text()),
    nameKey: optional(text()),

    status: text<IncludeStatus>(),
    note: optional(text()),
    targetId: optional(text()),
  },
  { indexes: [['fileId', 'position'], ['targetId'], ['nameKey'], ['status']] },
);
export type IncludeRow = RowOf<typeof Include>;
