import { type TextParameters, blockHeader } from '../../../maxfile/parameters/block.ts';
import { isEntry } from '../../../maxfile/parameters/types.ts';
import { categoryOf, classIds } from '../../../maxfile/roles.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import type { ImageEvent } from '../../../maxfile/video-post.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import type { SettingsLookup } from './settings.ts';

/**
 * V-Ray's parameters that name a file to write. The logs were seen. The others are inferred from
 * their order: the saved irradiance, photon, caustics and light cache maps, and the frame buffer's files.
 */
const VRAY_OUTPUTS = new Set([230, 380, 80, 129, 93, 132, 120, 136, 210, 237, 177, 226, 229]);

export function isWrittenParameter({ owner }: Pick<TextParameters, 'owner'>, id: number): boolean {
  return owner?.entry.id === classIds.vray && VRAY_OUTPUTS.has(id);
}

/** Whether the bitmap in a leaf is where the scene renders to. */
export function isRenderedTo(items: SceneItems, key: number, leaf: number): boolean {
  const { leaves } = items;
  // The leaf is the path itself, or an asset's id one level further down.
  const isPath = leaves.id(leaf) === 0x1230;
  const isBitmap = isPath || leaves.parent(leaf) === 0x1260;
  switch (items.role(key)) {
    case 'environment':
      return isPath || (isBitmap && leaves.top(leaf) === 0x0110);
    case 'block':
      return (
        (isBitmap && isOfRenderElement(items, key)) ||
        isWrittenParameter(blockHeader(items, key), parameterAt(items, key, leaf))
      );
    case 'other':
      // The Batch Render Manager, by its layout: its class id is not known.
      return (
        isBitmap &&
        leaves.top(leaf) === 0x0011 &&
        leaves.depth(leaf) === (isPath ? 3 : 4) &&
        categoryOf(items.classOf(key)?.superclass ?? 0) === 'OTHER'
      );
    default:
      return false;
  }
}

/** Sets `isOutput` of the table's records by what holds them, since their type can mislead. */
export function markOutputs(
  scene: OpenedScene,
  assets: Assets,
  events: readonly ImageEvent[],
  isInSettings: SettingsLookup,
): void {
  const { items, streams } = scene;
  const queue = streams.get('VideoPostQueue');
  const inputs = new Set(
    events.map(({ isOutput, assetIdAt }) =>
      queue && !isOutput && assetIdAt !== null ? assets.withId(queue, assetIdAt) : null,
    ),
  );
  const isAllKnown = scene.isWhole && items.damaged.size === 0;
  assets.list.forEach((fact, asset) => {
    if (fact.origin !== 'ASSET_TABLE') return;
    const holdings = assets.heldBy(asset);
    if (fact.isOutput) {
      fact.isOutput = !inputs.has(asset) && !holdings.some(({ key }) => isShading(items, key));
      return;
    }
    const writers = holdings.filter(({ key, leaf }) => isRenderedTo(items, key, leaf));
    if (writers.length === 0 || !isAllKnown || isInSettings(asset) !== false) return;
    // A render element may name its file once more, in a file-name parameter.
    const elements = new Set(
      writers.map(({ key }) => key).filter((key) => isOfRenderElement(items, key)),
    );
    const writing = new Set(writers);
    fact.isOutput = holdings.every((holding) => writing.has(holding) || elements.has(holding.key));
  });
}

function isOfRenderElement(items: SceneItems, key: number): boolean {
  return ownerCategories(items, key).includes('RENDER_ELEMENT');
}

/** Materials and maps only read files. */
function isShading(items: SceneItems, key: number): boolean {
  const categories = [
    categoryOf(items.classOf(key)?.superclass ?? 0),
    ...ownerCategories(items, key),
  ];
  return categories.includes('MAP') || categories.includes('MATERIAL');
}

function ownerCategories(items: SceneItems, key: number): string[] {
  const categories: string[] = [];
  if (items.role(key) !== 'block') return categories;
  items.walkUp(key, (owner) => {
    categories.push(categoryOf(items.classOf(owner)?.superclass ?? 0));
    return false;
  });
  return categories;
}

/** The id of the parameter whose entry a leaf of a block follows. */
function parameterAt(items: SceneItems, key: number, leaf: number): number {
  const { leaves } = items;
  let entry = leaf;
  while (entry >= items.firstLeaf(key) && !(isEntry(leaves.id(entry)) && leaves.depth(entry) === 1))
    entry--;
  items.spend(leaf - entry);
  return entry < items.firstLeaf(key) ? -1 : leaves.int(entry) & 0xffff;
}
