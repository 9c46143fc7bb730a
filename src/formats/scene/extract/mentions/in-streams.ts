import { findAssetTable } from '../../../../maxfile/asset-table.ts';
import type { CompoundStream } from '../../../../maxfile/compound/types.ts';
import { chunkCompression, readChunkStream } from '../../../../maxfile/compression.ts';
import { findCustomStreams } from '../../../../maxfile/custom-stream.ts';
import { visitLeafTexts } from '../../../../maxfile/leaf-texts.ts';
import { limits } from '../../../../maxfile/limits.ts';
import { FormatError } from '../../../../maxfile/problem.ts';
import { CALLBACK_IDS, SCRIPT_SETTINGS } from '../../../../maxfile/script/config.ts';
import { SOURCE_IDS } from '../../../../maxfile/script/definitions.ts';
import {
  findChunkStream,
  findSceneStream,
  hasCompressedName,
} from '../../../../maxfile/streams.ts';
import type { CustomStreamFact } from '../../facts/contents.ts';
import { CLASS_STREAMS, type OpenedScene } from '../open-scene.ts';
import { DEFINITIONS_STREAM, SETTINGS_STREAMS } from '../side-streams.ts';
import type { MentionList } from './list.ts';

export function searchSettings({ streams, codePage }: OpenedScene, mentions: MentionList): void {
  for (const name of SETTINGS_STREAMS) {
    const bytes = streams.get(name);
    if (!bytes) continue;
    visitLeafTexts(bytes, codePage, (text, id, top) => {
      const isScript = name === 'Config' && top === SCRIPT_SETTINGS;
      if (!isScript) mentions.searchFound(text, 'SCENE_DATA');
      // Callbacks are searched as the scripts that they are. The rest are values, such as lists.
      else if (!CALLBACK_IDS.includes(id)) mentions.searchFound(text, 'SCRIPT');
    });
  }
}

/** Beside its source, an attribute definition may keep values of its own. */
export function searchDefinitionData(
  { streams, codePage }: OpenedScene,
  mentions: MentionList,
): void {
  const bytes = streams.get(DEFINITIONS_STREAM);
  if (!bytes) return;
  visitLeafTexts(bytes, codePage, (text, id) => {
    if (!SOURCE_IDS.includes(id)) mentions.searchFound(text, 'SCRIPT');
  });
}

export function searchSummary({ summary }: OpenedScene, mentions: MentionList): void {
  for (const name of summary?.dependencies ?? []) mentions.search(name, 'SUMMARY');
  if (!summary) return;
  visitLeafTexts(summary.customProperties, summary.codePage, (text) =>
    mentions.searchFound(text, 'SUMMARY'),
  );
}

/** The streams that scripts and plug-ins add, and any that a later release may. */
export async function searchOtherStreams(
  scene: OpenedScene,
  custom: readonly CustomStreamFact[],
  mentions: MentionList,
): Promise<void> {
  const { file, streams, codePage } = scene;
  for (const text of custom.flatMap(({ strings }) => strings)) mentions.search(text, 'SCENE_DATA');

  const customStreams = findCustomStreams(file);
  const known = new Set(
    [
      findSceneStream(file),
      findAssetTable(file)?.stream,
      ...[...streams.keys(), ...CLASS_STREAMS, 'DllDirectory'].map((name) =>
        findChunkStream(file, name),
      ),
      ...(customStreams.length === custom.length ? customStreams : []),
    ].map((stream) => stream?.path),
  );
  let room: number = limits.streamBytes;
  // The names of the summaries begin with U+0005.
  for (const stream of file.streams.filter(
    ({ path }) => !known.has(path) && !path.startsWith('\x05'),
  )) {
    const bytes = isPacked(stream) ? await readChunkStream(stream, room) : stream.readAll(room);
    room -= bytes.length;
    visitLeafTexts(bytes, codePage, (text) => mentions.searchFound(text, 'SCENE_DATA'));
  }
}

function isPacked(stream: CompoundStream): boolean {
  try {
    return chunkCompression(stream) !== null;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    // Not every stream is made of chunks.
    return hasCompressedName(stream);
  }
}
