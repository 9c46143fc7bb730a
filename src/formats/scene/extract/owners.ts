import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { NONE } from '../../../maxfile/scene/leaves.ts';

export const TRANSFORM_SLOT = 0;
export const OBJECT_SLOT = 1;
export const MATERIAL_SLOT = 3;

/** The nodes that reach an item by any chain of references without another node in it. */
export function nodesUsing(items: SceneItems, key: number): number[] {
  if (items.role(key) === 'node') return [key];
  const nodes = new Set<number>();
  items.walkUp(key, (other) => {
    if (items.role(other) !== 'node') return true;
    nodes.add(other);
    return false;
  });
  items.spendOnResults(nodes.size);
  return ascending(nodes);
}

/** The nodes that have an item as their base object or a modifier. */
export function nodesBuiltOn(items: SceneItems, key: number): number[] {
  const nodes = new Set<number>();
  items.walkUp(key, (other, slot) => {
    if (items.role(other) === 'node' && slot === OBJECT_SLOT) nodes.add(other);
    return items.role(other) === 'stack';
  });
  items.spendOnResults(nodes.size);
  return ascending(nodes);
}

export function nodeOrNull(items: SceneItems, key: number): number | null {
  return items.role(key) === 'node' ? key : null;
}

export function orNull(value: number): number | null {
  return value === NONE ? null : value;
}

export function ascending(keys: Iterable<number>): number[] {
  return [...keys].sort((a, b) => a - b);
}
