import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { NONE } from '../../../maxfile/scene/leaves.ts';
import { sniffedText } from '../../../maxfile/text.ts';
import type { XRefItemFact } from '../facts/contents.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { nodesUsing } from './owners.ts';

const OBJECT_RECORD = 0x0170;
const PROXY_RECORD = 0x0180;
const OTHER_RECORD = 0x1001;

/** An item whose file is unset takes nothing from anywhere, and is left out. */
export function extractXRefItems(scene: OpenedScene, assets: Assets): XRefItemFact[] {
  const { items } = scene;
  return items
    .withClass((entry) => entry.xrefKind)
    .flatMap((key) => {
      const kind = items.classOf(key)?.xrefKind;
      const source = readRecord(
        scene,
        assets,
        key,
        kind === 'OBJECT' ? OBJECT_RECORD : OTHER_RECORD,
      );
      if (!kind || !source) return [];
      const proxy = kind === 'OBJECT' ? readRecord(scene, assets, key, PROXY_RECORD) : null;
      return { key, kind, ...source, proxy, objects: nodesUsing(items, key) };
    });
}

function readRecord(scene: OpenedScene, assets: Assets, key: number, record: number) {
  const { items } = scene;
  const file = fileLeaf(items, key, record);
  const asset = assets.at(file);
  if (asset === null) {
    if (assets.hasTable && namesAnId(items, file)) items.damaged.add(key);
    return null;
  }
  const { leaves } = items;
  const name = items.leaf(key, 0x0110, record);
  const sourceName =
    assets.hasTable || name === NONE
      ? items.text(name)
      : sniffedText(leaves.bytes, leaves.start(name), leaves.end(name), scene.codePage);
  return { asset, sourceName };
}

/** The asset's id, or before the asset table its path. */
function fileLeaf(items: SceneItems, key: number, record: number): number {
  const id = items.leaf(key, 0x0002, record, 0x0150);
  return id === NONE ? items.leaf(key, 0x0100, record) : id;
}

function namesAnId({ leaves }: SceneItems, leaf: number): boolean {
  if (leaf === NONE || !leaves.isAssetId(leaf)) return false;
  return leaves.bytes.subarray(leaves.start(leaf), leaves.end(leaf)).some(Boolean);
}
