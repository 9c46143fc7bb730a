import { Container } from '../../graph/model/contents/containers.ts';
import {
  AssetUse,
  Material,
  SceneObject,
  UsesXRef,
  XRefItem,
} from '../../graph/model/contents/objects.ts';
import { XRefScene } from '../../graph/model/references.ts';
import type { FieldName, Kind } from '../../graph/query/kind.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { Holdings, objectIdsOf } from '../../graph/traversal/shown/holdings.ts';

/** The rows with any of these ids in a field. Sorted, since those of one scene are read together. */
export async function rowsWith<R>(
  store: GraphStore,
  kind: Kind<R>,
  field: FieldName<NoInfer<R>>,
  ids: readonly (string | null)[],
): Promise<R[]> {
  const keys = [...new Set(ids)].filter((id) => id !== null).sort();
  return keys.length > 0 ? (await store.findEach(kind, field, keys)).flat() : [];
}

/** How scenes hold these references, in the same few store calls for any number of them. */
export async function loadHoldings(
  store: GraphStore,
  referenceIds: readonly string[],
): Promise<Holdings> {
  const [uses, items, xrefs] = await Promise.all([
    rowsWith(store, AssetUse, 'referenceId', referenceIds),
    rowsWith(store, XRefItem, 'referenceId', referenceIds),
    rowsWith(store, XRefScene, 'referenceId', referenceIds),
  ]);
  const itemUsers = await rowsWith(
    store,
    UsesXRef,
    'toId',
    items.map(({ id }) => id),
  );
  const objectIds = [...uses.flatMap(objectIdsOf), ...itemUsers.map(({ fromId }) => fromId)];
  const [objects, containers] = await Promise.all([
    rowsWith(store, SceneObject, 'id', objectIds),
    rowsWith(store, Container, 'objectId', objectIds),
  ]);
  const materialIds = [...uses, ...objects].map(({ materialId }) => materialId);
  const materials = await rowsWith(store, Material, 'id', materialIds);
  return new Holdings({ uses, items, itemUsers, xrefs, objects, materials, containers });
}
