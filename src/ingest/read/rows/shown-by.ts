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
import { Holdings } from '../../../graph/traversal/shown/holdings.ts';
import { waysText } from '../../../graph/traversal/shown/ways.ts';
import type { Draft } from './draft.ts';

/** `Reference.shownBy` by the asset's position, from a draft that has all its rows. */
export function shownByIn(draft: Draft): (asset: number) => string | null {
  // An object that was not read may hold any of the files.
  if (!draft.rows(SceneDetails)[0]?.allObjectsRead) return () => null;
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
    return ways && waysText(ways);
  };
}
