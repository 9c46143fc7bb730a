import { defineNode, integer, text, texts, type RowOf } from '../query/kind.ts';

/** One place in the store's log of changes. A few FREE ones wait at its end for the next writes. */
export const GraphEvent = defineNode(
  'GraphEvent',
  {
    /** From 1, in the order of the commits, without gaps. */
    sequence: integer(),
    previousId: text(),
    /** CLAIMED is never seen outside the write that fills it. */
    state: text<'FREE' | 'CLAIMED' | 'WRITTEN'>(),
    /** Random: tells it from the event of the same number in another store, or a restored one. */
    mark: text(),
    atMs: integer(),

    /** How many there were of each topic; the lists below hold only the first ones. */
    added: integer(),
    changed: integer(),
    removed: integer(),
    read: integer(),
    references: integer(),
    checkOuts: integer(),
    retargets: integer(),
    folders: integer(),

    /** One item for each position in these lists. */
    topics: texts(),
    subjectIds: texts(),
    paths: texts(),
    /** These three are empty text for all but references. */
    storedPaths: texts(),
    oldStatuses: texts(),
    newStatuses: texts(),
  },
  { indexes: [['sequence']] },
);
export type GraphEventRow = RowOf<typeof GraphEvent>;
