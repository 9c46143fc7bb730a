import { type TextParameters, readTextParameters } from '../../../maxfile/parameters/block.ts';
import { decodeImageEvents } from '../../../maxfile/video-post.ts';
import type { Assets } from './assets.ts';
import { addInlineAssets } from './inline-assets.ts';
import { addSummaryAssets } from './legacy-assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { markOutputs } from './outputs.ts';
import type { SettingsLookup } from './settings.ts';
import { isEmbeddedShader } from './shaders.ts';
import { decodeSideStream } from './side-streams.ts';

/**
 * Adds the paths outside the asset table, and says of each file whether the scene needs it.
 * Gives the text parameters that it read, or nothing where a limit stopped it.
 */
export function completeAssets(
  scene: OpenedScene,
  assets: Assets,
  isInSettings: SettingsLookup,
): TextParameters[] | undefined {
  const { items, problems, codePage } = scene;
  assets.findHolders(items);
  const events =
    decodeSideStream(scene, 'VideoPostQueue', (bytes) => decodeImageEvents(bytes, codePage)) ?? [];
  const result = problems.attempt('The paths inside the scene', () => {
    const blocks = readTextParameters(items, codePage);
    addInlineAssets(scene, assets, blocks, events);
    if (!assets.hasTable) addSummaryAssets(scene, assets);
    markOutputs(scene, assets, events, isInSettings);
    markOptional(assets, blocks);
    return blocks;
  });
  items.resetSteps();
  return result;
}

/** Before 2023 an OSL Map's shader file is a record of the table. */
function markOptional(assets: Assets, blocks: readonly TextParameters[]): void {
  const leaves = new Set<number>();
  for (const block of blocks) {
    for (const {
      id,
      values: [value],
    } of block.parameters) {
      if (value && typeof value === 'object' && 'leaf' in value && isEmbeddedShader(block, id))
        leaves.add(value.leaf);
    }
  }
  if (leaves.size === 0) return;
  assets.list.forEach((fact, asset) => {
    const holdings = assets.heldBy(asset);
    fact.isOptional ||= holdings.length > 0 && holdings.every(({ leaf }) => leaves.has(leaf));
  });
}
