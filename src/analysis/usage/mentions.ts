import { DependsOn, File } from '../../graph/model/files.ts';
import { Mention, type MentionRow, type MentionSource } from '../../graph/model/mentions.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { byName, fitsFolder } from './by-name.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';
import { outdatedSummaryEntries } from './outdated-summaries.ts';

/** For one name. A script that many scenes carry would otherwise be listed once for each. */
const MAX_MENTIONS = 1000;

export const PLACES: Record<MentionSource, string> = {
  PARAMETER: 'in a parameter',
  USER_PROPERTIES: "in an object's user properties",
  SCRIPT: 'in a script',
  SUMMARY: 'in its summary',
  SHADER: 'as a name that a shader builds',
  SCENE_DATA: 'in its data',
  DOCUMENT: 'in its text',
  IMAGE_LIST: 'in its list',
};

/** The lines of a list are followed as paths for a scene that loads it, but not for a document. */
export const FOLLOWED: Where<MentionRow> = {
  source: 'IMAGE_LIST',
  patternKey: null,
  has: related(DependsOn, 'toId', { has: linked('fromId', File, { kind: 'SCENE' }) }, 'fileId'),
};

/** Text that has a file's name. */
export function namesInText(store: GraphStore): EvidenceSource {
  const named = byName(store, Mention, { not: FOLLOWED }, MAX_MENTIONS);
  return async (files) => {
    const all = await named(files);
    const holders = await filesById(
      store,
      all.flat().map(({ fileId }) => fileId),
    );
    const outdated = await outdatedSummaryEntries(store, all.flat(), holders);
    return files.map((file, index) =>
      (all[index] ?? []).flatMap((mention) => {
        if (outdated.has(mention)) return [];
        const { fileId, source, text } = mention;
        const by = holders.get(fileId);
        if (!by || by.id === file.id || !fitsFolder(text, by.path, file)) return [];
        return evidenceBy('NAME_IN_TEXT', by, text, `has "${text}" ${PLACES[source]}`);
      }),
    );
  };
}
