import { findAssetTable } from '../../../maxfile/asset-table.ts';
import { versionName } from '../../../maxfile/class-table.ts';
import type { CompoundFile } from '../../../maxfile/compound/types.ts';
import { FormatError } from '../../../maxfile/problem.ts';
import { findChunkStream } from '../../../maxfile/streams.ts';
import type { SceneFacts } from '../facts/facts.ts';
import { readAssets } from './assets.ts';
import { extractContents } from './contents.ts';
import { extractMentions } from './mentions/mentions.ts';
import { CLASS_STREAMS, type OpenedScene, openScene } from './open-scene.ts';
import { Problems } from './problems.ts';
import { completeAssets } from './references.ts';
import { settingsLookup } from './settings.ts';
import { extractXRefScenes, markXRefSceneAssets } from './xref-scenes.ts';

const FIRST_RELEASE_WITH_TABLE = 12000;
const NAMED_ITEMS = 5;
/** The problems that leave no text unread. A custom stream of unknown layout is searched as it is. */
const HIDES_NO_NAME = new Set([
  'PARTIAL_REFERENCES',
  'PARENT_CYCLE',
  'BAD_XREF_LIST',
  'BAD_CUSTOM_STREAM',
]);

export function isMaxFile(file: CompoundFile): boolean {
  const names = ['Scene', 'MatLib', 'DllDirectory', ...CLASS_STREAMS];
  return names.some((name) => findChunkStream(file, name)) || findAssetTable(file) !== null;
}

/** Throws the cause where the file is damaged and no dependency could be established. */
export async function extractFacts(file: CompoundFile): Promise<SceneFacts> {
  const problems = new Problems();
  const isCutOff = file.isTruncated();
  if (isCutOff) {
    problems.add('TRUNCATED', 'The file is cut off: it is still being saved, or is a part copy.');
  }
  const assets = readAssets(file, problems);
  const scene = await openScene(file, problems);
  const isInSettings = settingsLookup(scene, assets);
  const textParameters = completeAssets(scene, assets, isInSettings);

  const isSound = !isCutOff && scene.isWhole && (assets.isTableWhole || !assets.hasTable);
  const [cause] = problems.list;
  if (!isSound && cause && assets.list.length === 0) {
    throw new FormatError(cause.code, cause.message);
  }
  if (!assets.hasTable) problems.add('PARTIAL_REFERENCES', whyPartial(scene));

  const xrefScenes = extractXRefScenes(scene, assets);
  const contents = extractContents(scene, assets, { xrefScenes, isInSettings });
  markXRefSceneAssets(scene, assets, xrefScenes, isInSettings);
  const mentions = await extractMentions(scene, assets, textParameters ?? [], contents);
  noteDamagedItems(scene);
  return {
    release: scene.release,
    maxVersion: scene.release === null ? null : versionName(scene.release),
    compression: scene.compression,
    hasAssetTable: assets.hasTable,
    complete: isSound && assets.hasTable && textParameters !== undefined && mentions.isWhole,
    assets: assets.list,
    mentions: mentions.list,
    searchedForNames: problems.list.every(({ code }) => HIDES_NO_NAME.has(code)),
    xrefScenes,
    contents,
    problems: problems.list,
  };
}

function whyPartial({ release }: OpenedScene): string {
  // From 2010 on, even a scene without assets has a table, so its absence proves nothing.
  const reason =
    (release ?? 0) >= FIRST_RELEASE_WITH_TABLE
      ? 'The file has no asset table that we know, though its release writes one'
      : 'Files from before 3ds Max 2010 have no asset table';
  return `${reason}. The references come from the objects and the summary, and may be partial.`;
}

function noteDamagedItems({ items, problems }: OpenedScene): void {
  const keys = [...items.damaged];
  if (keys.length === 0) return;
  const named = keys
    .slice(0, NAMED_ITEMS)
    .map((key) => `${key} (${items.classOf(key)?.name ?? 'unknown class'})`);
  const more = keys.length > NAMED_ITEMS ? ` and ${keys.length - NAMED_ITEMS} more` : '';
  problems.add(
    'UNDECODED_OBJECT',
    `These objects could be decoded only in part: ${named.join(', ')}${more}. The rest is kept.`,
  );
}
