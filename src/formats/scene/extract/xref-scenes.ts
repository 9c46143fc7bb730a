import { NONE } from '../../../maxfile/scene/leaves.ts';
import type { XRefFlags, XRefSceneFact } from '../facts/facts.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { nodeOrNull } from './owners.ts';
import type { SettingsLookup } from './settings.ts';

const ENTRY = 0x0160;
const FIRST_PARENT_SLOT = 16;

export function extractXRefScenes(scene: OpenedScene, assets: Assets): XRefSceneFact[] {
  const { items, problems } = scene;
  const { leaves } = items;
  const [root] = items.withRole('root');
  if (root === undefined) return [];

  // An entry without a file is an empty leaf, and still has its place among the flags.
  const entries = items.leavesOf(root).filter((leaf) => {
    if (!assets.hasTable && assets.list[assets.at(leaf) ?? NONE]?.type === 'XRef') return true;
    if (leaves.depth(leaf) === 1) return leaves.id(leaf) === ENTRY;
    return leaves.top(leaf) === ENTRY && leaves.isAssetId(leaf);
  });
  const count = Math.max(0, leaves.int(items.leaf(root, 0x0100)));
  const flags = items.leaf(root, 0x0140);
  if (count !== entries.length || leaves.size(flags) < 4 * count) {
    // Before the asset table the layout is a guess, and a wrong guess is no fault of the file.
    const fault = assets.hasTable ? 'does not match its count or flags' : 'has an unknown layout';
    problems.add('BAD_XREF_LIST', `The list of XRef scenes ${fault}, so their flags are unknown.`);
    return [];
  }

  const references = items.references(root);
  return entries.flatMap((leaf, position) => {
    const asset = assets.at(leaf);
    if (asset === null) {
      problems.add('BAD_XREF_LIST', 'An XRef scene names no file of the asset table.');
      return [];
    }
    const parent = nodeOrNull(items, references.get(FIRST_PARENT_SLOT + position) ?? NONE);
    return { index: position + 1, asset, parent, ...xrefFlags(leaves.int(flags, position)) };
  });
}

/** Sets `onlyXRefScenes` where no part of the file that could name the asset went unread. */
export function markXRefSceneAssets(
  { items, isWhole }: OpenedScene,
  assets: Assets,
  xrefScenes: readonly XRefSceneFact[],
  isInSettings: SettingsLookup,
): void {
  if (!isWhole || !assets.hasTable || items.damaged.size > 0) return;
  const [root] = items.withRole('root');
  for (const asset of new Set(xrefScenes.map((xref) => xref.asset))) {
    const fact = assets.list[asset];
    const hasOtherHolder = assets
      .heldBy(asset)
      .some(({ key, leaf }) => key !== root || items.leaves.top(leaf) !== ENTRY);
    if (fact && !hasOtherHolder && isInSettings(asset) === false) fact.onlyXRefScenes = true;
  }
}

function xrefFlags(bits: number): XRefFlags {
  const has = (bit: number) => (bits & bit) !== 0;
  return {
    autoUpdate: has(0x1),
    boxDisplay: has(0x2),
    hidden: has(0x4),
    disabled: has(0x8),
    ignoreLights: has(0x10),
    ignoreCameras: has(0x20),
    ignoreShapes: has(0x40),
    ignoreHelpers: has(0x80),
    ignoreAnimation: has(0x100),
    overlay: has(0x1000),
  };
}
