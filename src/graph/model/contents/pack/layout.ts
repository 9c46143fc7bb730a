// Most rows of a store are small parts of one scene, which are written and read together. So they
// leave the reader as one compressed pack. SQLite keeps the pack, and Neo4j the rows in it.
import type { AnyRow, Kind, Value } from '../../../query/kind.ts';
import { Carries, CustomAttribute, Parameter } from '../attributes.ts';
import { textKey, valueKeyOf } from '../keys.ts';
import {
  AssetUse,
  HasInput,
  Holds,
  Material,
  SceneObject,
  SkinnedTo,
  UsesAsset,
  WeakReference,
} from '../objects.ts';
import { NeedsPlugin, UsesClass } from '../plugins.ts';

/** In the order of a pack's lines, which is also one in which they can be added. */
export const packedKinds: readonly Kind<unknown>[] = [
  Material,
  SceneObject,
  CustomAttribute,
  WeakReference,
  AssetUse,
  Parameter,
  HasInput,
  SkinnedTo,
  UsesAsset,
  Carries,
  Holds,
  NeedsPlugin,
  UsesClass,
];

export const isPacked = (kind: Kind<unknown>): boolean => packedKinds.includes(kind);

export const isPackedName = (name: string): boolean =>
  packedKinds.some((kind) => kind.name === name);

/** Whether the field holds the scene's id, or an id that begins with it. */
export function isOfScene(kind: Kind<unknown>, field: string): boolean {
  const to = kind.fields[field]?.to;
  return field === 'id' || to === 'File' || to === 'Reference' || isPackedName(to ?? '');
}

type Derivations = Readonly<Record<string, (row: AnyRow) => Value>>;

const nameKey = ({ name }: AnyRow) => textKey((name as string | null) ?? '');

const DERIVED: Readonly<Record<string, Derivations>> = {
  [Material.name]: { nameKey },
  [SceneObject.name]: {
    nameKey,
    layerKey: ({ layer }) => (typeof layer === 'string' ? textKey(layer) : null),
  },
  [Parameter.name]: {
    nameKey,
    valueKey: ({ text, number, flag }) => valueKeyOf(text ?? number ?? flag),
  },
};

/** The fields that a pack leaves out, since they follow from others. */
export const derivedFields = (kind: Kind<unknown>): Derivations => DERIVED[kind.name] ?? {};

const COLUMNS = new Map(
  packedKinds.map((kind) => [
    kind,
    Object.keys(kind.fields)
      .filter((field) => !(field in derivedFields(kind)))
      .map((field) => ({ field, ofScene: isOfScene(kind, field) })),
  ]),
);

/** What a pack holds of each row. */
export const packedColumns = (kind: Kind<unknown>) => COLUMNS.get(kind) ?? [];
