import { readParameterBlock } from '../../../maxfile/parameters/block.ts';
import type { StoredValue } from '../../../maxfile/parameters/types.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import type { ContainerFact } from '../facts/contents.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { ascending, nodesBuiltOn } from './owners.ts';

// Parameter ids, inferred from their types in the one container that has been seen.
const DEFINITIONS = [0, 7];
const ALTERNATES = 17;
const CURRENT_ALTERNATE = 18;

export function extractContainers(scene: OpenedScene, assets: Assets): ContainerFact[] {
  const { items, codePage } = scene;
  const assetOf = (value: StoredValue) =>
    value && typeof value === 'object' && 'leaf' in value ? assets.at(value.leaf) : null;

  return items.withRole('container').flatMap((key) => {
    const block = [...items.references(key).values()].find((part) => items.role(part) === 'block');
    const { parameters = [] } =
      block === undefined ? {} : readParameterBlock(items, block, codePage);
    const values = (id: number) => parameters.find((entry) => entry.id === id)?.values ?? [];
    const definitions = DEFINITIONS.flatMap(values).flatMap((value) => assetOf(value) ?? []);
    const alternates = values(ALTERNATES).map(assetOf);
    const [current] = values(CURRENT_ALTERNATE);
    const currentAlternateIndex =
      alternates.length > 0 && typeof current === 'number' && current >= 0 ? current : null;
    const contents = contentsOf(items, key);
    return nodesBuiltOn(items, key).map((object) => {
      items.spendOnResults(contents.length + definitions.length + alternates.length);
      return { object, contents, definitions, alternates, currentAlternateIndex };
    });
  });
}

function contentsOf(items: SceneItems, key: number): number[] {
  const { leaves } = items;
  const list = items.leaf(key, 0x00a1);
  const length = Math.max(0, Math.min(leaves.int(list), (leaves.size(list) >> 2) - 1));
  if (length < leaves.int(list)) items.damaged.add(key);
  const keys = Array.from({ length }, (_, position) => leaves.int(list, position + 1));
  return ascending(new Set(keys.filter((node) => items.role(node) === 'node')));
}
