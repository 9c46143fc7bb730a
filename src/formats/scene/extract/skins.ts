import { classIds } from '../../../maxfile/roles.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import type { SkinFact } from '../facts/contents.ts';
import { nodesBuiltOn } from './owners.ts';

export function extractSkins(items: SceneItems): SkinFact[] {
  const bonesByNode = new Map<number, Set<number>>();
  for (const skin of items.withClass((entry) => entry.id === classIds.skin)) {
    const bones = [...items.references(skin).values()].filter((key) => items.role(key) === 'node');
    for (const node of nodesBuiltOn(items, skin)) {
      const all = bonesByNode.get(node) ?? new Set();
      items.spendOnResults(bones.length);
      for (const bone of bones) all.add(bone);
      bonesByNode.set(node, all);
    }
  }
  return [...bonesByNode].map(([object, bones]) => ({ object, bones: [...bones] }));
}
