import { limitExceeded, limits } from '../../../../maxfile/limits.ts';
import type { TextParameters } from '../../../../maxfile/parameters/block.ts';
import type { SceneContents } from '../../facts/contents.ts';
import type { MentionFact } from '../../facts/facts.ts';
import type { Assets } from '../assets.ts';
import type { OpenedScene } from '../open-scene.ts';
import { numberedPaths } from '../shaders.ts';
import { searchFoundTexts, searchParameters, searchUserProperties } from './in-items.ts';
import {
  searchDefinitionData,
  searchOtherStreams,
  searchSettings,
  searchSummary,
} from './in-streams.ts';
import { MentionList } from './list.ts';

/** All text outside the assets that looks like a file's name. Not `isWhole` where the search failed. */
export async function extractMentions(
  scene: OpenedScene,
  assets: Assets,
  blocks: readonly TextParameters[],
  { scripts, customStreams }: SceneContents,
): Promise<{ list: MentionFact[]; isWhole: boolean }> {
  const mentions = new MentionList(assets.list);
  // Sources of known layout come first, since a name keeps the source that gave it first.
  const isWhole = await scene.problems.attemptAsync('The names of files in its text', async () => {
    for (const path of numberedPaths(blocks, assets)) mentions.add(path, 'SHADER');
    searchParameters(scene, blocks, mentions);
    searchUserProperties(scene, mentions);
    for (const { kind, text } of scripts) {
      mentions.search(text, 'SCRIPT', kind === 'GLOBAL' ? 'value' : 'code');
    }
    searchFoundTexts(scene.items, assets.hasTable, mentions);
    searchSettings(scene, mentions);
    searchDefinitionData(scene, mentions);
    searchSummary(scene, mentions);
    await searchOtherStreams(scene, customStreams, mentions);
    if (scene.items.texts.isFull) {
      const figure = limits.foundCharacters.toLocaleString('en-US');
      throw limitExceeded(`lines, or ${figure} characters, of plug-ins' text`, limits.foundTexts);
    }
    return true;
  });
  return { list: mentions.list, isWhole: isWhole ?? false };
}
