import type { ClassEntry } from '../../../maxfile/class-table.ts';
import { type StoredValue, typeName } from '../../../maxfile/parameters/types.ts';
import { type Role, categoryOf } from '../../../maxfile/roles.ts';
import type { SceneItems } from '../../../maxfile/scene/items.ts';
import { ATTRIBUTES_SLOT } from '../../../maxfile/scene/links.ts';
import type { AttributeFact, DefinitionFact, PlainValue } from '../facts/contents.ts';
import type { Assets } from './assets.ts';
import { materialName } from './materials.ts';
import { nodeName } from './objects.ts';
import { ascending, nodesBuiltOn } from './owners.ts';
import type { ScriptedItem } from './scripted.ts';

const OWNER_KINDS: Partial<Record<Role, AttributeFact['ownerKind']>> = {
  node: 'OBJECT',
  modifier: 'MODIFIER',
  material: 'MATERIAL',
  map: 'MATERIAL',
  root: 'ROOT',
  scene: 'SCENE',
};

export function extractAttributes(
  items: SceneItems,
  assets: Assets,
  scripted: readonly ScriptedItem[],
  sources: ReadonlyMap<string, string>,
) {
  const definitions: DefinitionFact[] = [];
  const positions = new Map<ClassEntry, number>();
  const attributes = scripted.map(({ key, entry, parameters }): AttributeFact => {
    const definition = positions.get(entry) ?? definitions.push(definitionOf(entry, sources)) - 1;
    positions.set(entry, definition);
    const { owner, ownerKind, objects } = ownershipOf(items, key, entry);
    return {
      key,
      definition,
      owner,
      ownerKind,
      objects,
      parameters: parameters.map((parameter) => {
        const values = parameter.values.map((value) => plainValue(items, assets, value));
        const type = typeName(parameter);
        const value = parameter.isTable && type !== 'unknown' ? values : (values[0] ?? null);
        return {
          name: items.spendOnText(parameter.name),
          type,
          value,
          animated: parameter.animated,
        };
      }),
    };
  });
  return { definitions, attributes };
}

function definitionOf(entry: ClassEntry, sources: ReadonlyMap<string, string>): DefinitionFact {
  const category = categoryOf(entry.superclass);
  return {
    classId: entry.id,
    kind: category === 'ATTRIBUTE' || category === 'MODIFIER' ? category : 'PLUGIN',
    name: entry.name,
    source: sources.get(entry.id) ?? null,
  };
}

function ownershipOf(items: SceneItems, key: number, entry: ClassEntry) {
  const owners = categoryOf(entry.superclass) === 'ATTRIBUTE' ? ownersOf(items, key) : [key];
  const objects = new Set(
    owners.flatMap((owner) => (items.role(owner) === 'node' ? owner : nodesBuiltOn(items, owner))),
  );
  items.spendOnResults(objects.size);
  const [owner = null] = owners;
  const role = owner === null ? undefined : items.role(owner);
  const ownerKind = (role && OWNER_KINDS[role]) ?? (objects.size > 0 ? 'BASE_OBJECT' : 'OTHER');
  return { owner, ownerKind, objects: ascending(objects) };
}

/** An owner names a list, and the list refers to its attributes. Instances may share one. */
function ownersOf(items: SceneItems, attribute: number): number[] {
  const owners: number[] = [];
  items.walkUp(attribute, (other, slot, from) => {
    if (slot === ATTRIBUTES_SLOT) owners.push(other);
    return from === attribute;
  });
  return owners;
}

function plainValue(items: SceneItems, assets: Assets, value: StoredValue): PlainValue {
  // JSON has no NaN and no infinity.
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.every(Number.isFinite) ? value : null;
  if ('leaf' in value) {
    const asset = assets.at(value.leaf);
    return asset === null ? null : items.spendOnText(assets.list[asset]?.storedPath ?? null);
  }
  const key = items.role(value.item) === 'monitor' ? items.reference(value.item, 0) : value.item;
  const role = items.role(key);
  if (role === 'node') return nodeName(items, key);
  return role === 'material' || role === 'map' ? materialName(items, key) : null;
}
