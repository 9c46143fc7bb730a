import { termLists, valuesIn } from '../../../model/contents/pack/terms.ts';
import { add, remove, type Change } from '../../../query/change.ts';
import type { AnyRow, Kind } from '../../../query/kind.ts';
import type { Connection } from '../connection.ts';
import { Packs } from './packs.ts';
import { PackData, PackOutline, TermCount } from './tables.ts';

const COUNTED = termLists.filter(({ counted }) => counted).map(({ name }) => name);

/** Turns a change of `ContentPack` into changes of the tables that hold packs, and keeps the counts. */
export function applyToPacks(
  connection: Connection,
  change: Change,
  apply: (change: Change) => void,
): void {
  const tables = [PackData, PackOutline] as Kind<unknown>[] as Kind[];
  if (change.op === 'add') {
    for (const kind of tables) apply(add(kind, change.rows));
    return count(connection, change.rows, 1);
  }
  if (change.op !== 'remove') throw new Error('A pack can only be added or removed');
  const conditions = Packs.of(connection).conditions();
  const sql = `SELECT ${COUNTED.join(', ')} FROM ${PackOutline.name} t WHERE ${conditions.sql(change.where, 't')}`;
  const outlines = connection
    .rows(sql, conditions.parameters)
    .map((values) => Object.fromEntries(COUNTED.map((name, at) => [name, values[at] ?? ''])));
  if (outlines.length === 0) return;
  for (const kind of tables) apply({ ...change, kind });
  count(connection, outlines, -1);
  apply(remove(TermCount, { scenes: 0 }));
}

function count(connection: Connection, outlines: readonly AnyRow[], step: number): void {
  const statement = connection.statement(`INSERT INTO ${TermCount.name} (id, list, scenes)
    VALUES (@id, @list, @scenes) ON CONFLICT (id) DO UPDATE SET scenes = scenes + excluded.scenes`);
  for (const list of COUNTED) {
    const changes = new Map<string, number>();
    for (const outline of outlines) {
      for (const id of valuesIn(outline[list] as string) as string[])
        changes.set(id, (changes.get(id) ?? 0) + step);
    }
    for (const [id, scenes] of changes) statement.run({ id, list, scenes });
  }
}
