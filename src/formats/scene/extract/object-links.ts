import type { SceneItems } from '../../../maxfile/scene/items.ts';
import type { ObjectLinkFact } from '../facts/contents.ts';
import { ascending, OBJECT_SLOT } from './owners.ts';

/** For these nodes, and for all that are found on the way. */
export function extractObjectLinks(items: SceneItems, nodes: Iterable<number>): ObjectLinkFact[] {
  const wanted = new Set(nodes);
  const links: ObjectLinkFact[] = [];
  for (const object of wanted) {
    const users = new Set<number>();
    items.walkUp(object, (other, slot) => {
      if (items.role(other) !== 'node') return true;
      if (slot === OBJECT_SLOT && other !== object) users.add(other);
      return false;
    });
    items.spendOnResults(users.size);
    for (const user of users) wanted.add(user);
    if (users.size > 0) links.push({ object, usedBy: ascending(users) });
  }
  return links;
}
