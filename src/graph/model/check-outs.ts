import { defineNode, integer, optional, shortcut, text, type RowOf } from '../query/kind.ts';

/** An advisory lock. It outlasts its file's node, as in a save that deletes and renames. */
export const CheckOut = defineNode(
  'CheckOut',
  {
    fileId: shortcut({ to: 'File', type: 'LOCKS', outlasts: true }),
    path: text(),
    user: text(),
    comment: optional(text()),
    sinceMs: integer(),
  },
  { indexes: [['fileId'], ['user']] },
);
export type CheckOutRow = RowOf<typeof CheckOut>;
