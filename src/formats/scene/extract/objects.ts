import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { ATTRIBUTES_SLOT } from '../../../maxfile/scene/links.ts';
import { NONE } from '../../../maxfile/scene/leaves.ts';
import { sniffedText } from '../../../maxfile/text.ts';
import type { ObjectFact } from '../facts/contents.ts';
import type { OpenedScene } from './open-scene.ts';
import { MATERIAL_SLOT, OBJECT_SLOT, nodeOrNull, orNull } from './owners.ts';

const LAYER_SLOT = 6;

export function extractObjects(scene: OpenedScene): ObjectFact[] {
  const { items } = scene;
  const layers = new Map(items.withRole('layer').map((key) => [key, layerName(scene, key)]));
  const objects = items.withRole('node').map((key): ObjectFact => {
    if (items.leaf(key, 0x0962) === NONE) items.damaged.add(key);
    const name = nodeName(items, key);
    const { base, modifiers } = readStack(items, items.reference(key, OBJECT_SLOT));
    const material = items.reference(key, MATERIAL_SLOT);
    return {
      key,
      name,
      namespace: name.slice(0, Math.max(0, name.lastIndexOf(':'))) || null,
      class: orNull(items.classIndex(base)),
      parent: nodeOrNull(items, items.leaves.int(items.leaf(key, 0x0960))),
      layer: layers.get(items.reference(key, LAYER_SLOT)) ?? null,
      modifiers,
      userProperties: items.text(items.leaf(key, 0x09ba)) || null,
      material: items.role(material) === 'material' ? material : null,
    };
  });
  breakParentCycles(scene, objects);
  return objects;
}

export function nodeName(items: SceneItems, key: number): string {
  return items.text(items.leaf(key, 0x0962));
}

function layerName({ items, codePage }: OpenedScene, key: number): string | null {
  const { leaves } = items;
  const leaf = items.leaf(key, 0x1010);
  if (leaf === NONE) return null;
  return sniffedText(leaves.bytes, leaves.start(leaf), leaves.end(leaf), codePage);
}

function readStack(items: SceneItems, top: number) {
  const modifiers: ObjectFact['modifiers'] = [];
  if (items.role(top) !== 'stack') return { base: top, modifiers };
  let base = NONE;
  items.walkDown(top, (key, slot) => {
    const role = items.role(key);
    if (role === 'modifier') {
      items.spend(16);
      const name = items.text(items.leaf(key, 0x0100, 0x39bf)) || null;
      modifiers.push({ key, class: items.classIndex(key), name });
    } else if (role !== 'stack' && slot !== ATTRIBUTES_SLOT) base = key;
    return role === 'stack';
  });
  return { base, modifiers };
}

function breakParentCycles({ problems }: OpenedScene, objects: ObjectFact[]): void {
  const byKey = new Map<number | null, ObjectFact>(objects.map((object) => [object.key, object]));
  const reachedFrom = new Map<number | null, ObjectFact>();
  for (const start of objects) {
    let object: ObjectFact | undefined = start;
    for (; object && !reachedFrom.has(object.key); object = byKey.get(object.parent)) {
      reachedFrom.set(object.key, start);
      if (reachedFrom.get(object.parent) !== start) continue;
      object.parent = null;
      problems.add(
        'PARENT_CYCLE',
        'Objects are their own ancestors. One link of each is left out.',
      );
    }
  }
}
