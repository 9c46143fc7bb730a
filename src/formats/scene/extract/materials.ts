import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { ATTRIBUTES_SLOT } from '../../../maxfile/scene/links.ts';
import type { MaterialFact } from '../facts/contents.ts';
import { ascending } from './owners.ts';

export function extractMaterials(items: SceneItems): MaterialFact[] {
  return ascending([...items.withRole('material'), ...items.withRole('map')]).map((key) => ({
    key,
    kind: items.role(key) === 'map' ? 'MAP' : 'MATERIAL',
    name: materialName(items, key),
    class: items.classIndex(key),
    children: childrenOf(items, key),
  }));
}

/** Each class puts the name in a container of its own choice, and some nest it deeper. */
export function materialName(items: SceneItems, key: number): string | null {
  const leaf = items.leavesOf(key).find((candidate) => items.leaves.id(candidate) === 0x4001);
  return leaf === undefined ? null : items.text(leaf);
}

function childrenOf(items: SceneItems, key: number): number[] {
  const children = new Set<number>();
  items.walkDown(key, (other, slot) => {
    const role = items.role(other);
    if ((role === 'material' || role === 'map') && other !== key) children.add(other);
    // Blocks and lists of maps are part of the material. A node or a controller leads elsewhere.
    return slot !== ATTRIBUTES_SLOT && (role === 'block' || role === 'other');
  });
  items.spendOnResults(children.size);
  return [...children];
}
