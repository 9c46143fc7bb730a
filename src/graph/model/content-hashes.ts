import { defineNode, optional, text, type RowOf } from '../query/kind.ts';

/** What a search for duplicates has read of a file. Its id is the file's. */
export const ContentHash = defineNode('ContentHash', {
  /** Of the file when it was read. With another one the hashes no longer hold. */
  stamp: text(),
  /** SHA-256 of its first bytes, and of all of them where that was needed. */
  head: text(),
  whole: optional(text()),
});
export type ContentHashRow = RowOf<typeof ContentHash>;
