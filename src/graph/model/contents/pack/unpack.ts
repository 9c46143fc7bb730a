import { inflateRawSync } from 'node:zlib';
import type { AnyRow, Kind, Value } from '../../../query/kind.ts';
import { nullRow } from '../../../query/null-row.ts';
import { Parameter, type ParameterRow } from '../attributes.ts';
import { itemKeysOf } from '../keys.ts';
import { derivedFields, packedColumns, packedKinds } from './layout.ts';

const NEWLINE = 10;

/** The rows in a scene's pack. Each kind is decoded when it is first asked for. */
export class UnpackedContents {
  readonly #sceneId: string;
  readonly #text: Buffer;
  readonly #rows = new Map<Kind<unknown>, AnyRow[]>();
  readonly #indexes = new Map<string, Map<Value | undefined, AnyRow[]>>();

  constructor({ id, data }: { id: string; data: Uint8Array }) {
    this.#sceneId = id;
    this.#text = inflateRawSync(data);
  }

  /** In bytes, before decoding. */
  get size(): number {
    return this.#text.length;
  }

  /** They are shared by all callers. */
  rows<R>(kind: Kind<R>): readonly R[] {
    let rows = this.#rows.get(kind);
    if (!rows) this.#rows.set(kind, (rows = this.#decoded(kind)));
    return rows as R[];
  }

  rowsWith(kind: Kind<unknown>, field: string, value: Value | undefined): readonly AnyRow[] {
    const name = `${kind.name}.${field}`;
    let index = this.#indexes.get(name);
    if (!index) {
      this.#indexes.set(name, (index = new Map()));
      for (const row of this.rows(kind as Kind)) {
        if (!index.get(row[field])?.push(row)) index.set(row[field], [row]);
      }
    }
    return index.get(value) ?? [];
  }

  #decoded(kind: Kind<unknown>): AnyRow[] {
    const line = this.#line(packedKinds.indexOf(kind));
    if (line === '') return [];
    const columns = JSON.parse(line) as Value[][];
    const blank = nullRow(kind);
    const rows = (columns[0] ?? []).map(() => ({ ...blank }));
    packedColumns(kind).forEach(({ field, ofScene }, position) => {
      const column = columns[position] ?? [];
      rows.forEach((row, at) => {
        const value = column[at] ?? null;
        row[field] = ofScene && value !== null ? this.#sceneId + (value as string) : value;
      });
    });
    for (const [field, derive] of Object.entries(derivedFields(kind))) {
      for (const row of rows) row[field] = derive(row);
    }
    return kind === Parameter ? (rows as ParameterRow[]).flatMap(withItems) : rows;
  }

  #line(position: number): string {
    let start = 0;
    for (let passed = 0; passed < position; passed++)
      start = this.#text.indexOf(NEWLINE, start) + 1;
    const end = this.#text.indexOf(NEWLINE, start);
    return this.#text.toString('utf8', start, end < 0 ? undefined : end);
  }
}

function withItems(table: ParameterRow): ParameterRow[] {
  const items = [...new Set(itemKeysOf(table))].map((valueKey, position) => {
    return { ...table, id: `${table.id}i${position}`, isItem: true, items: null, valueKey };
  });
  return [table, ...items];
}
