import type { Change } from '../../query/change.ts';
import { ConflictError } from '../../../errors.ts';
import { ContentPack } from '../../model/contents/pack/pack.ts';
import type { AnyRow } from '../../query/kind.ts';
import type { Predicate } from '../../query/where.ts';
import type { Conditions } from './conditions.ts';
import type { Connection } from './connection.ts';
import { Packs } from './packs/packs.ts';
import { applyToPacks } from './packs/writes.ts';
import { quoted, storedName, storedValue, toSql, type SqlValue } from './tables.ts';

const ROWS_PER_STATEMENT = 32;

/** Runs inside the caller's transaction. */
export function applyChange(connection: Connection, change: Change): void {
  if (change.kind === ContentPack) {
    return applyToPacks(connection, change, (each) => applyChange(connection, each));
  }
  if (change.op === 'add' || change.op === 'put') return insertRows(connection, change);

  const conditions = Packs.of(connection).conditions();
  const table = `${quoted(change.kind.name)} AS t`;
  const where = `WHERE ${conditions.sql(change.where, 't')}`;
  if (change.op === 'expect') {
    const count = connection.number(
      `SELECT count(*) FROM ${table} ${where}`,
      conditions.parameters,
    );
    if (count !== change.count) throw new ConflictError();
  } else if (change.op === 'remove') {
    connection.statement(`DELETE FROM ${table} ${where}`).run(conditions.parameters);
  } else {
    const set = Object.entries(change.set).map(
      ([name, value]) => `${quoted(name)} = ${conditions.bind(toSql(value))}`,
    );
    connection
      .statement(`UPDATE ${table} SET ${set.join(', ')} ${where}`)
      .run(conditions.parameters);
  }
}

function insertRows(connection: Connection, change: Extract<Change, { rows: unknown }>): void {
  const { rows } = change;
  if (rows.length === 0) return;
  const conditions = Packs.of(connection).conditions();
  const fields = Object.entries(change.kind.fields).map(([name, { folds }]) => ({ name, folds }));
  const names = fields.map(({ name }) => storedName(name, change.kind.fields[name]));
  // OR FAIL spares SQLite a journal for each statement. Any failure undoes the whole transaction.
  const into = `INSERT OR FAIL INTO ${quoted(change.kind.name)} AS t (${names.map(quoted).join(', ')})`;
  const tuple = `(${names.map(() => '?').join(', ')})`;
  const conflict = change.op === 'put' ? onConflict(names, change.unless, conditions) : '';

  let at = 0;
  for (const count of [ROWS_PER_STATEMENT, 1]) {
    if (at + count > rows.length) continue;
    const tuples = new Array<string>(count).fill(tuple).join(', ');
    const statement = connection.statement(`${into} VALUES ${tuples} ${conflict}`);
    const values = new Array<SqlValue>(count * names.length).fill(null);
    while (at + count <= rows.length) {
      for (let to = 0; to < values.length; at++) {
        const row = rows[at] as AnyRow;
        for (const { name, folds } of fields) values[to++] = storedValue(row, name, folds);
      }
      // As arguments, since the driver reads those much faster than the items of an array.
      statement.run(...values, conditions.parameters);
    }
  }
}

function onConflict(names: string[], unless: Predicate | null, conditions: Conditions): string {
  const set = names
    .filter((name) => name !== 'id')
    .map((name) => `${quoted(name)} = excluded.${quoted(name)}`);
  const where = unless ? `WHERE ${conditions.sql({ op: 'not', part: unless }, 't')}` : '';
  return `ON CONFLICT (id) DO UPDATE SET ${set.join(', ')} ${where}`;
}
