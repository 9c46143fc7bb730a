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

// None of these has a link to its file: the history outlasts a deletion.

/** What is known of a file's past as a whole. Its id is the file's. */
export const FileHistory = defineNode(
  'FileHistory',
  {
    path: text(),
    pathKey: text(),
    nameKey: text(),
    /** When its references were first read; null for a file that has none to read. */
    firstIndexedMs: optional(integer()),
    /** Whether the last reading gave all of its references. */
    complete: boolean(),
    /** When an index run last wrote this row. */
    writtenMs: integer(),
    /** Older entries were dropped. */
    trimmed: boolean(),
    deletedMs: optional(integer()),
    /** Its references have left the graph, and the three lists hold them by position. */
    parked: boolean(),
    parkedTypes: texts(),
    parkedPaths: texts(),
    parkedAssetIds: texts(),
  },
  { indexes: [['nameKey'], ['deletedMs']] },
);
export type FileHistoryRow = RowOf<typeof FileHistory>;

export type HistoryEvent =
  | 'DEPENDENCIES_CHANGED'
  | 'DELETED'
  | 'RETURNED'
  | 'CHECKED_OUT'
  | 'CHECKED_IN'
  | 'CHECK_OUT_UNDONE'
  | 'CHECK_OUT_BROKEN';

export const HistoryEntry = defineNode(
  'HistoryEntry',
  {
    fileId: text(),
    path: text(),
    atMs: integer(),
    event: text<HistoryEvent>(),
    user: optional(text()),
    comment: optional(text()),
    /** Whose check-out was broken. */
    holder: optional(text()),
    /** The modified time of the file that was read. */
    savedMs: optional(integer()),
    /** One of the two readings that were compared was partial. */
    uncertain: boolean(),
  },
  { indexes: [['fileId', 'atMs']] },
);
export type HistoryEntryRow = RowOf<typeof HistoryEntry>;

export const DependencyChange = defineNode(
  'DependencyChange',
  {
    entryId: link('HistoryEntry', 'RECORDS', 'in'),
    position: integer(),
    change: text<'ADDED' | 'REMOVED' | 'REPATHED'>(),
    type: text(),
    fromPath: optional(text()),
    toPath: optional(text()),
  },
  { indexes: [['entryId', 'position']] },
);
export type DependencyChangeRow = RowOf<typeof DependencyChange>;

/**
 * Since when a scene has a reference, for those that came or changed after its first index. It lives
 * as long as the reference, so trimming the entries takes nothing from the answer.
 */
export const ReferenceAge = defineNode(
  'ReferenceAge',
  { fileId: text(), sinceMs: integer(), exact: boolean(), repathedMs: optional(integer()) },
  { indexes: [['fileId']] },
);
export type ReferenceAgeRow = RowOf<typeof ReferenceAge>;

/** At most one row: how many entries are kept for each file. */
export const HistorySetting = defineNode('HistorySetting', { entriesPerFile: integer() });
