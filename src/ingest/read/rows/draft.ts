import { partId } from '../../../graph/model/ids.ts';
import type { AnyRow, Kind } from '../../../graph/query/kind.ts';
import { itemId, objectId } from '../../../graph/model/contents/keys.ts';
import { isPackedName } from '../../../graph/model/contents/pack/layout.ts';
import { ContentPack, packContents } from '../../../graph/model/contents/pack/pack.ts';
import { limitExceeded, limits } from '../../../maxfile/limits.ts';
import type { SceneContents } from '../../../formats/scene/facts/contents.ts';

/** Ids and common names are shorter, and the limit on rows covers those. */
const LONG_TEXT = 64;

export const referenceId = (sceneId: string, position: number) => partId(sceneId, 'r', position);

/** One scene's rows as they are gathered. It gives ids only of rows that exist, so links hold. */
export class Draft {
  readonly #rows: Record<string, AnyRow[]> = {};
  readonly sceneId: string;
  readonly contents: SceneContents;
  readonly #objectIds: ReadonlyMap<number, string>;
  #count = 0;
  #characters = 0;

  constructor(sceneId: string, contents: SceneContents) {
    this.sceneId = sceneId;
    this.contents = contents;
    this.#objectIds = new Map(contents.objects.map(({ key }) => [key, objectId(sceneId, key)]));
  }

  /** Throws `LIMIT_EXCEEDED`: rows may repeat one long name, so a small file can ask for a lot. */
  add<R>(kind: Kind<R>, row: NoInfer<R>): void {
    for (const field in row) this.#characters += longTextIn(row[field]);
    if (++this.#count > limits.storedRows) throw limitExceeded('rows', limits.storedRows);
    if (this.#characters > limits.storedCharacters) {
      throw limitExceeded('characters', limits.storedCharacters);
    }
    (this.#rows[kind.name] ??= []).push(row as AnyRow);
  }

  rows<R>(kind: Kind<R>): readonly R[] {
    return (this.#rows[kind.name] ?? []) as R[];
  }

  /** By the name of their kind, with a pack in place of those that go into one. */
  finished(): Record<string, AnyRow[]> {
    const loose = Object.entries(this.#rows).filter(([name]) => !isPackedName(name));
    return {
      ...Object.fromEntries(loose),
      [ContentPack.name]: [packContents(this.sceneId, this.#rows)],
    };
  }

  id(tag: string, key: number): string {
    return itemId(this.sceneId, tag, key);
  }

  referenceId(asset: number): string {
    return referenceId(this.sceneId, asset);
  }

  objectId(key: number | null): string | null {
    return key === null ? null : (this.#objectIds.get(key) ?? null);
  }

  /** Each once. */
  objectIds(keys: Iterable<number>): string[] {
    return [...new Set(keys)].flatMap((key) => this.#objectIds.get(key) ?? []);
  }

  /** For a list field: shorter than ids, and null when there are none. */
  objectKeys(keys: readonly number[]): string[] | null {
    const known = keys.filter((key) => this.#objectIds.has(key));
    return known.length > 0 ? known.map(String) : null;
  }
}

/** The ids of a scene's stored rows, by the key or position that the facts know them by. */
export type Ids = (key: number | null) => string | null;

export function idsIn(ids: ReadonlyMap<number, string>): Ids {
  return (key) => (key === null ? null : (ids.get(key) ?? null));
}

function longTextIn(value: unknown): number {
  if (typeof value === 'string') return value.length > LONG_TEXT ? value.length : 0;
  return Array.isArray(value) ? value.reduce<number>((sum, item) => sum + longTextIn(item), 0) : 0;
}
