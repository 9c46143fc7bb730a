import { deflateRawSync } from 'node:zlib';
import {
  bytes,
  defineNode,
  integer,
  text,
  type AnyRow,
  type Field,
  type RowOf,
} from '../../../query/kind.ts';
import { packedColumns, packedKinds } from './layout.ts';
import { termLists, termsOf } from './terms.ts';

/** The number of rows of each packed kind, under the kind's name, and each list of terms. */
export const outlineFields: Record<string, Field<string | number>> = {
  ...Object.fromEntries(packedKinds.map(({ name }) => [name, integer()])),
  ...Object.fromEntries(termLists.map(({ name }) => [name, text()])),
};

/**
 * All packed rows of one scene, under its id. Adding and removing these is the only way to write
 * such rows; they are read by their own kinds.
 */
export const ContentPack = defineNode('ContentPack', { data: bytes(), ...outlineFields });
export type ContentPackRow = RowOf<typeof ContentPack> & AnyRow;

/**
 * `data` is deflated text with a line for each kind: empty, or a JSON list of its columns. Ids lose
 * the scene's id at their start. The rows for the items of tables are left to `UnpackedContents`.
 */
export function packContents(
  sceneId: string,
  rows: Readonly<Record<string, readonly AnyRow[]>>,
): ContentPackRow {
  const lines = packedKinds.map((kind) => {
    const own = rows[kind.name];
    if (!own?.length) return '';
    const columns = packedColumns(kind).map(({ field, ofScene }) =>
      ofScene
        ? own.map((row) => (row[field] as string | null)?.slice(sceneId.length) ?? null)
        : own.map((row) => row[field]),
    );
    return JSON.stringify(columns);
  });
  // Copied, since all of the buffer that zlib fills would be sent to the main thread.
  const data = new Uint8Array(deflateRawSync(lines.join('\n'), { level: 2 }));
  const pack: ContentPackRow = { id: sceneId, data };
  for (const { name } of packedKinds) pack[name] = rows[name]?.length ?? 0;
  for (const list of termLists) pack[list.name] = termsOf(list, rows[list.kind.name] ?? []);
  return pack;
}

export function rowCountOf(pack: AnyRow): number {
  return packedKinds.reduce((sum, { name }) => sum + Number(pack[name]), 0);
}
