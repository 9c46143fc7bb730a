import type { MentionFact } from '../../formats/scene/facts/facts.ts';
import { defineNode, link, optional, text, type RowOf } from '../query/kind.ts';

export type MentionSource = MentionFact['source'] | 'DOCUMENT' | 'IMAGE_LIST';

/** Text in a file that looks like the name of another, and is no reference. */
export const Mention = defineNode(
  'Mention',
  {
    fileId: link('File', 'MENTIONS', 'in'),
    source: text<MentionSource>(),
    text: text(),
    /** One name that the text may mean, folded. That of a folder ends in a slash. */
    nameKey: text(),
    /** The same where it has placeholders, and so cannot be looked up by a file's name. */
    patternKey: optional(text()),
  },
  { indexes: [['fileId'], ['nameKey'], ['patternKey']] },
);
export type MentionRow = RowOf<typeof Mention>;
