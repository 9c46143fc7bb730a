import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { sniffedText } from '../../../maxfile/text.ts';
import { SCENE_FILE, fileName, isFilePath, typeByExtension } from './asset-paths.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { isRenderedTo } from './outputs.ts';

/** A path that a leaf of an item holds as text. */
export interface HeldPath {
  key: number;
  leaf: number;
  path: string;
  type: string;
  isOutput?: boolean;
  isOptional?: boolean;
}

/** For a scene without an asset table: the paths of its bitmaps and XRefs. */
export function* legacyPaths({ items, codePage }: OpenedScene): Generator<HeldPath> {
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
        const isOutput = isRenderedTo(items, key, leaf);
        yield { key, leaf, path, type: isOutput ? 'RenderOutput' : 'Bitmap', isOutput };
      } else if (SCENE_FILE.test(path) && !isSourceName(items, key, leaf)) {
        yield { key, leaf, path, type: 'XRef' };
      }
    }
  }
}

/** For a scene without an asset table: the summary's names that no path in it has. */
export function addSummaryAssets({ summary }: OpenedScene, assets: Assets): void {
  const names = new Set(assets.list.map(({ storedPath }) => fileName(storedPath)));
  for (const name of summary?.dependencies ?? []) {
    if (!isFilePath(name) || names.has(fileName(name))) continue;
    names.add(fileName(name));
    assets.add({
      assetId: null,
      type: typeByExtension(name),
      storedPath: name,
      lastFoundPath: null,
      origin: 'SUMMARY',
      isOutput: false,
      isOptional: false,
      onlyXRefScenes: false,
    });
  }
}

/** An object's name, or the root's user properties, can end as a scene's name does. */
function isSourceName(items: SceneItems, key: number, leaf: number): boolean {
  const id = items.leaves.id(leaf);
  return items.role(key) === 'root' ? id === 0x0120 : id === 0x0110 || id === 0x4001;
}
