import {
  CustomStream,
  detailsId,
  SceneDetails,
  type SceneDetailsRow,
} from '../../../graph/model/contents/details.ts';
import { textKey } from '../../../graph/model/contents/keys.ts';
import { blankRow } from '../../../graph/query/kind.ts';
import type { Problem } from '../../../maxfile/problem.ts';
import { compareNames } from '../../../text/fold.ts';
import type { Draft } from './draft.ts';

/** What is kept of one custom stream. */
const MAX_STREAM_CHARACTERS = 2 ** 20;

/** Problems that leave the list of objects whole. */
const BESIDE_OBJECTS = new Set([
  'PARTIAL_REFERENCES',
  'BAD_SUMMARY',
  'BAD_CUSTOM_STREAM',
  'BAD_XREF_LIST',
  'PARENT_CYCLE',
]);

const blank = blankRow(SceneDetails);

export function addDetails(
  draft: Draft,
  problems: readonly Problem[],
  manifest: SceneDetailsRow['manifest'],
): void {
  const { sceneId, contents } = draft;
  const distinct = (field: 'layer' | 'namespace') =>
    [...new Set(contents.objects.map((object) => object[field]))]
      .filter((name) => name !== null)
      .sort(compareNames);
  draft.add(SceneDetails, {
    id: detailsId(sceneId),
    ...blank,
    ...contents.totals,
    sceneId,
    allObjectsRead: problems.every(({ code }) => BESIDE_OBJECTS.has(code)),
    layers: distinct('layer'),
    namespaces: distinct('namespace'),
    manifest,
  });
  contents.customStreams.forEach(({ strings, ...stream }, position) => {
    const id = draft.id('s', position);
    const nameKey = textKey(stream.name);
    draft.add(CustomStream, { ...stream, ...withinLimit(strings), id, sceneId, nameKey });
  });
}

function withinLimit(all: readonly string[]): { strings: string[]; truncated: boolean } {
  const strings: string[] = [];
  let room = MAX_STREAM_CHARACTERS;
  for (const text of all) {
    strings.push(text.slice(0, Math.max(room, 0)));
    if (text.length > room) return { strings, truncated: true };
    room -= text.length + 1;
  }
  return { strings, truncated: false };
}
