import { textKey } from '../../../graph/model/contents/keys.ts';
import { HasInput, Material } from '../../../graph/model/contents/objects.ts';
import { idsIn, type Draft, type Ids } from './draft.ts';

/** Outside a library, those that are on no object and hold no file are the editor's idle slots. */
export function addMaterials(draft: Draft, classIds: Ids, isLibrary: boolean): Ids {
  const { materials, objects, assetUses } = draft.contents;
  const byKey = new Map(materials.map((material) => [material.key, material]));
  const wanted = new Set(
    isLibrary
      ? byKey.keys()
      : [
          ...objects.map(({ material }) => material),
          ...assetUses.flatMap(({ map, material }) => [map, material]),
        ],
  );

  const ids = new Map<number, string>();
  // A set also visits what is added on the way, and each key once.
  for (const key of wanted) {
    const material = key === null ? undefined : byKey.get(key);
    if (!material) continue;
    const { kind, name, children } = material;
    const id = draft.id('m', material.key);
    ids.set(material.key, id);
    draft.add(Material, {
      id,
      sceneId: draft.sceneId,
      kind,
      name,
      nameKey: textKey(name ?? ''),
      classId: classIds(material.class),
    });
    for (const child of children.filter((each) => byKey.has(each))) {
      wanted.add(child);
      draft.add(HasInput, { fromId: id, toId: draft.id('m', child) });
    }
  }
  return idsIn(ids);
}
