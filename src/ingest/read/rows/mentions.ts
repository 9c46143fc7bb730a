import { unescaped } from '../../../formats/documents/search-text.ts';
import { withinKeyLimit } from '../../../graph/model/file-rows.ts';
import { partId } from '../../../graph/model/ids.ts';
import type { MentionRow } from '../../../graph/model/mentions.ts';
import { hasLiteralStem, isPattern } from '../../../paths/tokens.ts';
import { fold } from '../../../text/fold.ts';

/** A name in running text is taken to have at most this many words. */
const MAX_WORDS = 8;
const WORD_START = /(?<=[\s=:;,'([{>@])\S/gu;

/** One row for each name that the texts may mean. */
export function mentionRows(
  fileId: string,
  mentions: readonly Pick<MentionRow, 'text' | 'source'>[],
): MentionRow[] {
  const rows = new Map<string, MentionRow>();
  for (const { text, source } of mentions) {
    // Plug-ins keep JSON, XML and URLs in their strings.
    for (const nameKey of [...new Set([text, unescaped(text)])].flatMap(namesMeantBy)) {
      const patternKey = isPattern(nameKey) ? nameKey : null;
      // Where a pattern, a folder or a list's line leads depends on the folders before it.
      const isNameEnough = patternKey === null && !nameKey.endsWith('/') && source !== 'IMAGE_LIST';
      const identity = isNameEnough ? nameKey : `${nameKey} ${text}`;
      if (rows.has(identity)) continue;
      rows.set(identity, {
        id: partId(fileId, 'n', rows.size),
        fileId,
        source,
        text,
        nameKey,
        patternKey,
      });
    }
  }
  return [...rows.values()];
}

function namesMeantBy(text: string): string[] {
  const [name = '', folder] = withinKeyLimit(fold(text))
    .split(/[\\/]+/)
    .reverse();
  if (name === '') return folder ? [`${folder}/`] : [];
  const names = [name];
  // After a folder it is clear where a name begins, unless another has ended since.
  if (folder === undefined || /\.\w+\W.*\./.test(name)) {
    const outside = name.replace(/<[^<>]*>|\{[^{}]*\}|\$\([^()]*\)/g, (part) =>
      '_'.repeat(part.length),
    );
    const starts = [...outside.matchAll(WORD_START)].slice(-MAX_WORDS);
    names.push(...starts.map(({ index }) => name.slice(index)));
  }
  // `*.jpg` alone is a file dialog's filter.
  const isFilter = (each: string) =>
    folder === undefined && isPattern(each) && !hasLiteralStem(each);
  return [...new Set(names)].filter((each) => each.lastIndexOf('.') > 0 && !isFilter(each));
}
