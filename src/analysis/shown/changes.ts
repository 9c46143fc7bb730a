// Where a search starts that asks what a change of one object or material affects.
import { Container } from '../../graph/model/contents/containers.ts';
import {
  AssetUse,
  HasInput,
  Material,
  SceneObject,
  type MaterialRow,
  type SceneObjectRow,
} from '../../graph/model/contents/objects.ts';
import { detailsId, SceneDetails } from '../../graph/model/contents/details.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Holding } from '../../graph/traversal/shown/holdings.ts';
import { ANYWHERE, namedHolder, objectHolder, WHOLE } from '../../graph/traversal/shown/ways.ts';
import { loadHoldings, rowsWith } from './load-holdings.ts';

export type Change = 'CHANGE' | 'RENAME' | 'DELETE';

export interface Changed {
  origins: Holding[];
  /** XRef items that name it lose their source. */
  breaksItems: boolean;
}

export async function changedObject(
  store: GraphStore,
  object: SceneObjectRow,
  change: Change,
): Promise<Changed> {
  const isContainer = (await rowsWith(store, Container, 'objectId', [object.id])).length > 0;
  // A whole scene brings an object under any name, so only items notice a new one.
  const holders = (['material', 'controller'] as const).map((part) =>
    change === 'RENAME' ? namedHolder(object.name, part) : objectHolder(object, part, !isContainer),
  );
  return {
    origins: [{ object, take: WHOLE, holders: holders.join('') }],
    breaksItems: change !== 'CHANGE',
  };
}

export async function changedMaterial(
  store: GraphStore,
  material: MaterialRow,
  change: Change,
): Promise<Changed> {
  const breaksItems = change !== 'CHANGE';
  const ids = change === 'RENAME' ? [material.id] : await withAll('above', store, material.id);
  const [materials, wearers] = await Promise.all([
    rowsWith(store, Material, 'id', ids),
    rowsWith(store, SceneObject, 'materialId', ids),
  ]);
  const named = (name: string) => ({ take: WHOLE, holders: namedHolder(name, 'materialName') });
  const byName = materials.flatMap(({ kind, name }) =>
    kind === 'MATERIAL' && name ? named(name) : [],
  );
  if (change === 'RENAME') {
    // An XRef material stores its object's name. That it then outlives a new name is not established.
    const byWearer = wearers.map((object) => ({ ...named(object.name), object }));
    return { origins: [...byWearer, ...byName], breaksItems };
  }
  const worn = wearers.map((object) => ({
    object,
    take: WHOLE,
    holders: objectHolder(object, 'material'),
  }));
  const elsewhere = await heldElsewhere(store, material, ids);
  const isWorn = new Set(worn.map(({ holders }) => holders));
  const others = elsewhere.filter(({ holders }) => !isWorn.has(holders));
  return { origins: [...worn, ...byName, ...others], breaksItems };
}

async function withAll(side: 'above' | 'below', store: GraphStore, id: string): Promise<string[]> {
  const [near, far] =
    side === 'above' ? (['toId', 'fromId'] as const) : (['fromId', 'toId'] as const);
  const all = new Set([id]);
  for (let level = [id]; level.length > 0;) {
    const edges = await rowsWith(store, HasInput, near, level);
    level = edges.map((edge) => edge[far]).filter((other) => all.size < all.add(other).size);
  }
  return [...all];
}

/** Lights, modifiers and the environment are known to hold a map only by way of its file. */
async function heldElsewhere(store: GraphStore, material: MaterialRow, ids: string[]) {
  const [ofMaps, ofMaterials, [details]] = await Promise.all([
    rowsWith(store, AssetUse, 'mapId', ids),
    // A use names only the nearest material, which may lie below the one that a modifier holds.
    rowsWith(store, AssetUse, 'materialId', [
      ...ids,
      ...(material.kind === 'MATERIAL' ? await withAll('below', store, material.id) : []),
    ]),
    rowsWith(store, SceneDetails, 'id', [detailsId(material.sceneId)]),
  ]);
  const uses = [...ofMaps, ...ofMaterials.filter(({ place }) => place !== 'OBJECT_MATERIAL')];
  const holdings = await loadHoldings(
    store,
    uses.map(({ referenceId }) => referenceId),
  );
  const isSettled =
    details?.allObjectsRead &&
    (material.kind === 'MATERIAL' || ofMaps.some(({ mapId }) => mapId === material.id));
  return [
    ...uses.flatMap((use) => holdings.ofUse(use)),
    ...(isSettled ? [] : [{ take: WHOLE, holders: ANYWHERE }]),
  ];
}
