import type { TextParameters } from '../../../maxfile/parameters/block.ts';
import { FILE_NAME_TYPE } from '../../../maxfile/parameters/types.ts';
import type { ImageEvent } from '../../../maxfile/video-post.ts';
import { comparable, isFilePath, typeByExtension } from './asset-paths.ts';
import type { Assets } from './assets.ts';
import { type HeldPath, legacyPaths } from './legacy-assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { isWrittenParameter } from './outputs.ts';
import { isEmbeddedShader } from './shaders.ts';

const OCIO = { top: 0x7000, id: 0x7012 };
/** As in a folder `cache v1.2`. */
const ENDS_AS_VERSION = /\.\d+$/;

/** Adds the paths that lie outside the asset table: all of them, in a scene that has none. */
export function addInlineAssets(
  scene: OpenedScene,
  assets: Assets,
  blocks: readonly TextParameters[],
  events: readonly ImageEvent[],
): void {
  const byPath = new Map<string, number>();
  const add = (storedPath: string, type: string, isOutput: boolean, isOptional: boolean) => {
    const identity = `${isOutput}:${comparable(storedPath)}`;
    const origin = assets.hasTable ? 'INLINE' : 'SCENE_DATA';
    const fact = { assetId: null, type, storedPath, lastFoundPath: null, origin } as const;
    const asset =
      byPath.get(identity) ?? assets.add({ ...fact, isOutput, isOptional, onlyXRefScenes: false });
    byPath.set(identity, asset);
    const added = assets.list[asset];
    if (added) added.isOptional &&= isOptional;
    return asset;
  };

  const held = [
    assets.hasTable ? [] : legacyPaths(scene),
    parameterPaths(blocks),
    colorConfigs(scene),
  ];
  for (const paths of held) {
    for (const { key, leaf, path, type, isOutput = false, isOptional = false } of paths) {
      assets.hold(add(path, type, isOutput, isOptional), key, leaf);
    }
  }
  for (const { path, isOutput } of events) {
    if (path === null || !isFilePath(path)) continue;
    assets.inSettings.add(add(path, isOutput ? 'VideoPost' : 'Bitmap', isOutput, false));
  }
}

/** Whether the value of a file-name parameter is a reference. Many hold a folder, or a default word. */
export function isInlinePath(text: string): boolean {
  return isFilePath(text) && !ENDS_AS_VERSION.test(text);
}

function* parameterPaths(blocks: readonly TextParameters[]): Generator<HeldPath> {
  for (const block of blocks) {
    for (const { id, type, values, leaf } of block.parameters) {
      for (const path of type === FILE_NAME_TYPE ? values : []) {
        if (typeof path !== 'string' || !isInlinePath(path)) continue;
        const isOutput = isWrittenParameter(block, id);
        const isOptional = isEmbeddedShader(block, id);
        yield { key: block.key, leaf, path, type: typeByExtension(path), isOutput, isOptional };
      }
    }
  }
}

function* colorConfigs({ items }: OpenedScene): Generator<HeldPath> {
  for (const key of items.withRole('environment')) {
    const leaf = items.leaf(key, OCIO.id, OCIO.top);
    const path = items.text(leaf);
    if (isFilePath(path)) yield { key, leaf, path, type: 'ColorConfig' };
  }
}
