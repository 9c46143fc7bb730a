import { type Role, categoryOf, classIds } from '../../../maxfile/roles.ts';
import type { AssetPlace, AssetUseFact } from '../facts/contents.ts';
import type { XRefSceneFact } from '../facts/facts.ts';
import type { Assets } from './assets.ts';
import type { OpenedScene } from './open-scene.ts';
import { MATERIAL_SLOT, ascending } from './owners.ts';
import type { SettingsLookup } from './settings.ts';

export interface KnownUses {
  xrefScenes: readonly XRefSceneFact[];
  isInSettings: SettingsLookup;
}

/** What lies above an item: the places that it serves, and the maps or materials on the way. */
interface Above {
  places: Map<AssetPlace, Set<number>>;
  stops: Set<number>;
  /** Whether the scene or its root holds it in a way that has no place. */
  isElsewhere: boolean;
}

const EDITORS = new Set<AssetPlace>(['MATERIAL_EDITOR', 'SLATE_EDITOR', 'MATERIAL_LIST']);

const ATTRIBUTE_PLACES = new Map<string | undefined, AssetPlace>([
  [classIds.slateNode, 'SLATE_EDITOR'],
  [classIds.slateProperties, 'SLATE_EDITOR'],
  [classIds.environmentAttribute, 'ENVIRONMENT'],
]);

export function extractAssetUses(
  scene: OpenedScene,
  assets: Assets,
  { xrefScenes, isInSettings }: KnownUses,
): AssetUseFact[] {
  const { items } = scene;
  const above = climber(scene);
  const xrefAssets = new Set(xrefScenes.map((xref) => xref.asset));

  const isAllKnown = scene.isWhole && items.damaged.size === 0;

  return assets.list.flatMap((fact, asset) => {
    const uses = new Map<string, Omit<AssetUseFact, 'objects'> & { objects: Set<number> }>();
    const add = (place: AssetPlace, map: number | null, material: number | null) => {
      const identity = `${place} ${map} ${material}`;
      const use = uses.get(identity) ?? { asset, place, map, material, objects: new Set() };
      uses.set(identity, use);
      items.spend(16);
      return use.objects;
    };
    // Holder, map, material: three levels at most, since each stops at fewer kinds than the last.
    const follow = (key: number, map: number | null, material: number | null) => {
      if (items.role(key) === 'map') map = key;
      if (items.role(key) === 'material') material = key;
      const { places, stops, isElsewhere } = above(key);
      if (places.size + stops.size === 0) add('OTHER', map, material);
      const isOnlyInEditors =
        stops.size === 0 && [...places.keys()].every((place) => EDITORS.has(place));
      if (isElsewhere && isOnlyInEditors) add('OTHER', map, material);
      for (const [place, nodes] of places) {
        const isUnsure =
          place === 'MATERIAL_LIST' && (isElsewhere || !isAllKnown) && places.size === 1;
        const objects = add(isUnsure ? 'OTHER' : place, map, material);
        items.spendOnResults(nodes.size);
        for (const node of nodes) objects.add(node);
      }
      for (const stop of stops) follow(stop, map, material);
    };

    for (const key of new Set(assets.heldBy(asset).map((holding) => holding.key))) {
      if (items.role(key) === 'root' && xrefAssets.has(asset)) add('XREF_SCENE', null, null);
      else follow(key, null, null);
    }
    if (assets.inSettings.has(asset)) add('SETTINGS', null, null);
    if (uses.size === 0) {
      const named = fact.assetId === null ? null : isInSettings(asset);
      const isSure = isAllKnown && !assets.isRepeat(asset);
      add(named ? 'SETTINGS' : named === false && isSure ? 'NOTHING' : 'OTHER', null, null);
    }
    // Every material in use is in the scene's list too, so that is a place only for want of another.
    const placed = [...uses.values()].filter(({ place }) => place !== 'MATERIAL_LIST');
    const holders = new Set(placed.map(({ map, material }) => map ?? material));
    const listed = [...uses.values()].filter(
      ({ place, map, material }) => place === 'MATERIAL_LIST' && !holders.has(map ?? material),
    );
    return [...placed, ...listed].map(({ place, map, material, objects }) => ({
      asset,
      place,
      map,
      material,
      objects: ascending(objects),
    }));
  });
}

/** Many assets share a material, so each climb is remembered. */
function climber(scene: OpenedScene): (key: number) => Above {
  const known = new Map<number, Above>();
  return (key) => {
    const found = known.get(key) ?? climb(scene, key);
    known.set(key, found);
    return found;
  };
}

function climb(scene: OpenedScene, start: number): Above {
  const { items } = scene;
  const found: Above = { places: new Map(), stops: new Set(), isElsewhere: false };
  const reach = (key: number, slot: number | null, from: number) => {
    const place = placeOf(scene, key, slot, from);
    found.isElsewhere ||= !place && (items.role(key) === 'scene' || items.role(key) === 'root');
    if (!place) return false;
    const nodes = found.places.get(place) ?? new Set();
    found.places.set(place, items.role(key) === 'node' ? nodes.add(key) : nodes);
    return true;
  };
  if (reach(start, null, start)) return found;

  const role = items.role(start);
  const stopsAt: (Role | undefined)[] =
    role === 'material' ? [] : role === 'map' ? ['material'] : ['material', 'map'];
  items.walkUp(start, (key, slot, from) => {
    if (!stopsAt.includes(items.role(key))) return !reach(key, slot, from);
    found.stops.add(key);
    return false;
  });
  return found;
}

/** The place that `key` stands for, when it is reached from `from` in `slot`. */
function placeOf(
  { items, isLibrary }: OpenedScene,
  key: number,
  slot: number | null,
  from: number,
): AssetPlace | null {
  switch (items.role(key)) {
    case 'node':
      return slot === MATERIAL_SLOT ? 'OBJECT_MATERIAL' : 'OBJECT';
    case 'materialEditor':
      return 'MATERIAL_EDITOR';
    case 'materialList':
      return isLibrary ? 'MATERIAL_LIBRARY' : 'MATERIAL_LIST';
    case 'effects':
      return 'ENVIRONMENT';
    case 'environment': {
      // The one item holds the render settings, and refers to both dialogs' parts.
      const part = items.classOf(from);
      const isRenderer =
        from === key ||
        part?.id === classIds.renderElements ||
        categoryOf(part?.superclass ?? 0) === 'RENDERER';
      return isRenderer ? 'RENDERER' : 'ENVIRONMENT';
    }
    case 'scene':
      return categoryOf(items.classOf(from)?.superclass ?? 0) === 'SOUND' ? 'SETTINGS' : null;
    default:
      return ATTRIBUTE_PLACES.get(items.classOf(key)?.id) ?? null;
  }
}
