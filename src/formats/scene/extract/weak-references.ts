import { classIds } from '../../../maxfile/roles.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { NONE } from '../../../maxfile/scene/leaves.ts';
import type { WeakReferenceFact } from '../facts/contents.ts';
import { ascending, nodeOrNull, nodesUsing, orNull, TRANSFORM_SLOT } from './owners.ts';
import type { ScriptedItem } from './scripted.ts';

/** A system such as Daylight has two nodes on one controller, and they are what a user sees of it. */
const FEW_NODES = 2;

export function extractWeakReferences(
  items: SceneItems,
  scripted: readonly ScriptedItem[],
): WeakReferenceFact[] {
  const facts: WeakReferenceFact[] = [];
  const users = new Map<number, number[]>();
  const add = (monitor: number, holder: number, place?: Place) => {
    const objects = users.get(holder) ?? (holder === NONE ? [] : nodesHolding(items, holder));
    users.set(holder, objects);
    items.spendOnResults(3 + objects.length);
    facts.push(weakReference(items, monitor, holder, objects, place));
  };

  const listed = new Set<string>();
  for (const { key, parameters } of scripted) {
    for (const { name, values, isTable } of parameters) {
      values.forEach((value, position) => {
        if (!value || typeof value !== 'object' || !('item' in value)) return;
        if (items.role(value.item) !== 'monitor') return;
        listed.add(`${value.item} ${key}`);
        add(value.item, key, { parameter: name, index: isTable ? position + 1 : null });
      });
    }
  }
  for (const monitor of items.withRole('monitor')) {
    if (items.role(items.reference(monitor, 0)) !== 'node') continue;
    for (const holder of holdersOf(items, monitor)) {
      if (!listed.has(`${monitor} ${holder}`)) add(monitor, holder);
    }
  }
  return facts;
}

/** A controller that many bones share, such as a Biped's, holds its monitors itself. */
function nodesHolding(items: SceneItems, holder: number): number[] {
  const all = nodesUsing(items, holder);
  if (all.length <= FEW_NODES) return all;
  if (items.role(holder) === 'controller') return [];
  const nodes = new Set<number>();
  items.walkUp(holder, (other, slot) => {
    const role = items.role(other);
    if (role === 'node' && slot !== TRANSFORM_SLOT) nodes.add(other);
    return role !== 'node' && role !== 'controller';
  });
  return ascending(nodes);
}

type Place = Pick<WeakReferenceFact, 'parameter' | 'index'>;

function weakReference(
  items: SceneItems,
  monitor: number,
  holder: number,
  objects: number[],
  place: Place | undefined,
): WeakReferenceFact {
  const target = items.reference(monitor, 0);
  const isNodeMonitor = items.classOf(monitor)?.id === classIds.nodeMonitor;
  return {
    kind: isNodeMonitor ? 'NODE_MONITOR' : 'NODE_TRANSFORM_MONITOR',
    holder: orNull(holder),
    holderClass: orNull(items.classIndex(holder)),
    scripted: place !== undefined,
    objects,
    parameter: place?.parameter ?? null,
    index: place?.index ?? null,
    target: nodeOrNull(items, target),
    dangling: target === NONE && items.hasAllReferences(monitor),
  };
}

/** What refers to a monitor, itself or through a parameter block; `NONE` where nothing does. */
function holdersOf(items: SceneItems, monitor: number): Iterable<number> {
  const holders = new Set<number>();
  items.walkUp(monitor, (other) => {
    if (items.role(other) === 'block') return true;
    holders.add(other);
    return false;
  });
  return holders.size > 0 ? holders : [NONE];
}
