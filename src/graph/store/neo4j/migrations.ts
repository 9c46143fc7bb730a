// A step may follow the model only until its format is released. Write it out then.
import { kinds } from '../../model/index.ts';
import type { Kind, Value } from '../../query/kind.ts';
import type { Connection } from './connection.ts';
import { nodePattern, quoted, shortcutsOf } from './patterns.ts';

/**
 * Cypher for the upgrade's own transaction, or work that is too large for one. That runs while the
 * upgrade holds the lock. It must do no harm to the older format, and be safe to repeat.
 */
export type Migration = string | ((connection: Connection) => Promise<void>);

/** By the format that they upgrade from. A new optional field needs none: it reads as null. */
export const migrations: Readonly<Record<number, readonly Migration[]>> = {
  1: [
    async (connection) => {
      for (const kind of kinds) {
        await addShortcuts(connection, kind);
        await addCopies(connection, kind);
      }
    },
    'MATCH (n:Lookout:Scenetrace) SET n:SearchedDirectory REMOVE n:Lookout',
  ],
};

const NODES_PER_TRANSACTION = 2000;

async function addShortcuts(connection: Connection, kind: Kind<unknown>): Promise<void> {
  for (const { field, to, arrow } of shortcutsOf(kind)) {
    await connection.write(`MATCH ${nodePattern('node', kind.name)} CALL (node) {
      MATCH ${nodePattern('other', to)} WHERE other.id = node.${quoted(field)}
      MERGE (node)${arrow()}(other)
    } IN TRANSACTIONS OF ${NODES_PER_TRANSACTION} ROWS`);
  }
}

/** Worked out here, since Cypher cannot read JSON. */
async function addCopies(connection: Connection, kind: Kind<unknown>): Promise<void> {
  const node = nodePattern('node', kind.name);
  for (const [field, { copy }] of Object.entries(kind.fields)) {
    if (!copy) continue;
    const [source, target] = [field, copy.name].map((name) => `node.${quoted(name)}`);
    const owed = `MATCH ${node} WHERE ${source} IS NOT NULL AND ${target} IS NULL
      RETURN [node.id, ${source}]`;
    for await (const rows of connection.stream<[string, Value]>(owed)) {
      await connection.write(
        `UNWIND $rows AS row MATCH ${node} WHERE node.id = row[0]
        SET ${target} = row[1]`,
        { rows: rows.map(([id, value]) => [id, copy.of(value)]) },
      );
    }
  }
}
