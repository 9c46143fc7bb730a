import { Container } from '../../../graph/model/contents/containers.ts';
import { SceneDetails } from '../../../graph/model/contents/details.ts';
import {
  AssetUse,
  Material,
  SceneObject,
  UsesXRef,
  XRefItem,
} from '../../../graph/model/contents/objects.ts';
import { XRefScene } from '../../../graph/model/references.ts';
import { Holdings, type Holding } from '../../../graph/traversal/shown/holdings.ts';
import { namedHolder, waysText, type Take, type Way } from '../../../graph/traversal/shown/ways.ts';
import type { Problem } from '../../../maxfile/problem.ts';
import type { Draft } from './draft.ts';

/** `Reference.shownBy` by the asset's position, from a draft that has all its rows. */
export function shownByIn(
  draft: Draft,
  problems: readonly Problem[],
): (asset: number) => string | null {
  const { objectLinks } = draft.contents;
  // An object or an XRef scene that was not read may hold any of the files.
  const isAllRead =
    draft.rows(SceneDetails)[0]?.allObjectsRead &&
    problems.every(({ code }) => code !== 'BAD_XREF_LIST');
  if (!isAllRead || !objectLinks) return () => null;
  const usersOf = new Map(
    objectLinks.map(({ object, usedBy }) => [draft.id('o', object), draft.objectIds(usedBy)]),
  );
  const names = new Map(
    usersOf.size > 0 ? draft.rows(SceneObject).map(({ id, name }) => [id, name]) : [],
  );
  const holdings = new Holdings({
    uses: draft.rows(AssetUse),
    items: draft.rows(XRefItem),
    itemUsers: draft.rows(UsesXRef),
    xrefs: draft.rows(XRefScene),
    objects: draft.rows(SceneObject),
    materials: draft.rows(Material),
    containers: draft.rows(Container),
  });
  return (asset) => {
    const ways = holdings.of(draft.referenceId(asset));
    return ways && waysText([...ways, ...waysOfUsers(ways, usersOf, names)]);
  };
}

/** Whether an XRef object brings the objects that it refers to is not established, so it counts. */
function waysOfUsers(
  holdings: readonly Holding[],
  usersOf: ReadonlyMap<string, readonly string[]>,
  names: ReadonlyMap<string, string>,
): Way[] {
  const byTake = new Map<Take, Set<string>>();
  for (const { take, object } of holdings) {
    for (const user of usersOf.get(object?.id ?? '') ?? [])
      byTake.set(take, (byTake.get(take) ?? new Set<string>()).add(user));
  }
  return [...byTake].flatMap(([take, users]) => {
    for (const id of users) for (const user of usersOf.get(id) ?? []) users.add(user);
    return [...users].map((id) => ({ take, holders: namedHolder(names.get(id) ?? '', 'object') }));
  });
}
