import { defineNode, integer, optional, text, type RowOf } from '../query/kind.ts';

/** An advisory lock. It has no link to its file, so it outlasts a save that deletes and renames. */
export const CheckOut = defineNode(
  'CheckOut',
  { fileId: text(), path: text(), user: text(), comment: optional(text()), sinceMs: integer() },
  { indexes: [['fileId'], ['user']] },
);
export type CheckOutRow = RowOf<typeof CheckOut>;
