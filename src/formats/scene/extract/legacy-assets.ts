import { limits } from '../../../maxfile/limits.ts';
import { hasParameterType, readParameterBlock } from '../../../maxfile/parameters/block.ts';
import { FILE_NAME_TYPE } from '../../../maxfile/parameters/types.ts';
import { categoryOf } from '../../../maxfile/roles.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { sniffedText } from '../../../maxfile/text.ts';
import { composed } from '../../../text/fold.ts';
import type { AssetFact } from '../facts/facts.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';

const SCENE_FILE = /\.(max|chr)$/i;
const IMAGE_FILE = /\.(bmp|cin|dds|exr|gif|hdr|ifl|jpe?g|png|psd|rgb|rla|rpf|tga|tiff?|avi|mov)$/i;
/** Has an extension, so is no folder, and no character that Windows forbids. */
const FILE_PATH = /^[^\p{Cc}"|*]+\.\w{1,10}$/u;

/** For a scene without an asset table: the paths in its objects, then the summary's other names. */
export function addLegacyAssets(scene: OpenedScene, assets: Assets): void {
  const byPath = new Map<string, number>();
  const names = new Set<string>();
  for (const { key, leaf, type, path } of pathsInside(scene)) {
    const isOutput = type === 'RenderOutput';
    const identity = `${isOutput}:${comparable(path)}`;
    const asset = byPath.get(identity) ?? assets.add(legacyAsset(type, path, 'SCENE_DATA'));
    byPath.set(identity, asset);
    names.add(fileName(path));
    assets.hold(asset, key, leaf);
  }
  for (const name of scene.summary?.dependencies ?? []) {
    if (!isFilePath(name) || names.has(fileName(name))) continue;
    names.add(fileName(name));
    assets.add(legacyAsset(typeByExtension(name), name, 'SUMMARY'));
  }
}

function* pathsInside({ items, codePage }: OpenedScene) {
  const { leaves } = items;
  for (let key = 0; key < items.count; key++) {
    const isRoot = items.role(key) === 'root';
    const isXRefItem = items.classOf(key)?.xrefKind !== undefined;
    for (let leaf = items.firstLeaf(key), end = items.firstLeaf(key + 1); leaf < end; leaf++) {
      const id = leaves.id(leaf);
      // Other chunks share the id 1230. A bitmap's is in a parameter or follows its settings.
      const isBitmap =
        id === 0x1230 && (leaves.parent(leaf) === 0x0003 || leaves.id(leaf - 1) === 0x1201);
      if (!isBitmap && !isRoot && !isXRefItem) continue;
      const path = sniffedText(leaves.bytes, leaves.start(leaf), leaves.end(leaf), codePage);
      if (!isFilePath(path)) continue;
      if (isBitmap) {
        yield { key, leaf, path, type: isOutput(items, key) ? 'RenderOutput' : 'Bitmap' };
      } else if (SCENE_FILE.test(path) && !isSourceName(items, key, leaf)) {
        yield { key, leaf, path, type: 'XRef' };
      }
    }
    if (items.role(key) !== 'block' || !hasParameterType(items, key, FILE_NAME_TYPE)) continue;
    for (const { type, values, leaf } of readParameterBlock(items, key, codePage).parameters) {
      for (const path of type === FILE_NAME_TYPE ? values : []) {
        if (typeof path !== 'string' || !isFilePath(path)) continue;
        yield { key, leaf, path, type: typeByExtension(path) };
      }
    }
  }
}

/** An object's name, or the root's user properties, can end as a scene's name does. */
function isSourceName(items: SceneItems, key: number, leaf: number): boolean {
  const id = items.leaves.id(leaf);
  return items.role(key) === 'root' ? id === 0x0120 : id === 0x0110 || id === 0x4001;
}

/** The render settings and the render elements name files that they write. */
function isOutput(items: SceneItems, key: number): boolean {
  let found = items.role(key) === 'environment';
  if (items.role(key) !== 'block') return found;
  items.walkUp(key, (owner) => {
    found ||= categoryOf(items.classOf(owner)?.superclass ?? 0) === 'RENDER_ELEMENT';
    return false;
  });
  return found;
}

function isFilePath(text: string): boolean {
  return text.length <= limits.pathCharacters && FILE_PATH.test(text);
}

function legacyAsset(type: string, storedPath: string, origin: AssetFact['origin']): AssetFact {
  return {
    assetId: null,
    type,
    storedPath,
    lastFoundPath: null,
    origin,
    isOutput: type === 'RenderOutput',
    isOptional: false,
    onlyXRefScenes: false,
  };
}

/** The type decides which user paths are searched. */
function typeByExtension(path: string): string {
  if (SCENE_FILE.test(path)) return 'XRef';
  return IMAGE_FILE.test(path) ? 'Bitmap' : 'Other';
}

function comparable(path: string): string {
  return composed(path).toLowerCase().replaceAll('\\', '/');
}

function fileName(path: string): string {
  return comparable(path).split(/[/:]/).at(-1) ?? '';
}
