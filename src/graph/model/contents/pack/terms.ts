// The values that a scene's packed rows have, listed beside the pack. A search of all scenes reads
// these lists, and opens only the packs that can match.
import { fnv1a } from '../../../../text/fnv.ts';
import type { AnyRow, Kind } from '../../../query/kind.ts';
import type { Scalar } from '../../../query/where.ts';
import { CustomAttribute, Parameter, type ParameterRow } from '../attributes.ts';
import { itemKeysOf } from '../keys.ts';
import { Material, SceneObject, WeakReference } from '../objects.ts';
import { NeedsPlugin, UsesClass } from '../plugins.ts';

export interface TermList {
  /** Its field in a `ContentPack`. */
  name: string;
  kind: Kind<unknown>;
  field: string;
  /** Lists only the rows in which this flag is set. */
  only?: string;
  /** For values that may be long: it lists short hashes, so a hit is only likely. */
  hashed?: true;
  /** The values are ids of shared nodes, and SQLite counts the scenes that have each. */
  counted?: true;
}

/** Of two for one field, the one with `only` comes first. */
export const termLists: readonly TermList[] = [
  { name: 'plugins', kind: NeedsPlugin, field: 'toId', counted: true },
  { name: 'renderers', kind: UsesClass, field: 'toId', only: 'isRenderer' },
  { name: 'classes', kind: UsesClass, field: 'toId', counted: true },
  { name: 'definitions', kind: CustomAttribute, field: 'definitionId', counted: true },
  { name: 'dangling', kind: WeakReference, field: 'dangling' },
  { name: 'categories', kind: SceneObject, field: 'category' },
  { name: 'layers', kind: SceneObject, field: 'layerKey' },
  { name: 'materialNames', kind: Material, field: 'nameKey' },
  { name: 'parameterNames', kind: Parameter, field: 'nameKey' },
  { name: 'objectNames', kind: SceneObject, field: 'nameKey' },
  { name: 'parameterValues', kind: Parameter, field: 'valueKey', hashed: true },
];

/** JSON literals, each between commas, so that one is found by a search for text. */
export function termsOf(list: TermList, rows: readonly AnyRow[]): string {
  if (rows.length === 0) return '';
  const { kind, field, only, hashed } = list;
  const terms = new Set<Scalar>();
  const note = (value: Scalar) => terms.add(hashed ? hashOf(String(value)) : value);
  for (const row of rows) {
    const value = row[field] as Scalar | null;
    if (value !== null && (!only || row[only])) note(value);
    if (kind === Parameter && field === 'valueKey') itemKeysOf(row as ParameterRow).forEach(note);
  }
  return terms.size > 0 ? `,${JSON.stringify([...terms]).slice(1, -1)},` : '';
}

export const valuesIn = (terms: string): Scalar[] =>
  JSON.parse(`[${terms.slice(1, -1)}]`) as Scalar[];

/** What a list contains if it has the value. */
export function wholeTerm({ hashed }: TermList, value: Scalar): string {
  return `,${JSON.stringify(hashed ? hashOf(String(value)) : value)},`;
}

/** What a list that is not hashed contains if one of its values has this text in it. */
export const partOfTerm = (text: string): string => JSON.stringify(text).slice(1, -1);

const hashOf = (text: string): number => fnv1a(text) % 10_000_000;
