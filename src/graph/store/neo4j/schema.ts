import { setTimeout as sleep } from 'node:timers/promises';
import { ScenetraceError } from '../../../errors.ts';
import type { Kind } from '../../query/kind.ts';
import type { Connection } from './connection.ts';
import { hasCode } from './failures.ts';
import { indexesOf } from './indexes.ts';
import { LOCK, META } from './meta.ts';
import { OURS, quoted } from './patterns.ts';

/** Our constraints would bind another program's nodes too, so its labels must not be ours. */
export async function checkLabelsAreFree(connection: Connection, kinds: readonly Kind<unknown>[]) {
  const taken = await connection.read<string[]>(
    'CALL db.labels() YIELD label WHERE label IN $labels RETURN collect(label)',
    { labels: nodeKinds(kinds).map(({ name }) => name) },
  );
  for (const label of taken) {
    const foreign = `RETURN EXISTS { MATCH (n:${quoted(label)}) WHERE NOT n:${OURS} }`;
    if (!(await connection.read(foreign))) continue;
    throw new ScenetraceError(
      'STORE_INVALID',
      `${connection.address.location} holds another program's :${label} nodes, and scenetrace ` +
        'needs that label. Give it a database of its own; this one was left as it is.',
    );
  }
}

/** The one constraint that is made without the lock, because the lock depends on it. */
export async function createMetaConstraint(connection: Connection): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await connection.write(uniqueId(META));
    } catch (error) {
      // Another process is making it at this moment.
      if (attempt === 20 || !hasCode(error, /\.Schema\./)) throw error;
      await sleep(100 * attempt);
    }
  }
}

/** The statements for the constraints and indexes that cannot be used yet. */
export async function missingSchema(connection: Connection, kinds: readonly Kind<unknown>[]) {
  const online = await connection.read<string[][]>(
    `SHOW RANGE INDEXES YIELD entityType, state, labelsOrTypes, properties
     WHERE entityType = 'NODE' AND state = 'ONLINE' RETURN collect(labelsOrTypes + properties)`,
  );
  const present = new Set(online.map((names) => names.join()));
  return nodeKinds(kinds).flatMap((kind) =>
    [kind.key, ...indexesOf(kind)]
      .filter((fields) => !present.has([kind.name, ...fields].join()))
      .map((fields) => (fields === kind.key ? uniqueId(kind.name) : index(kind.name, fields))),
  );
}

/** Runs those statements, and waits until what they make can be used. */
export async function extendSchema(connection: Connection, missing: readonly string[]) {
  // A transaction cannot change both data and schema, so one holds the lock for the other.
  await connection.transaction(async (holder) => {
    await holder(`${LOCK} RETURN 1`);
    await connection.transaction(async (run) => {
      for (const statement of missing) await run(statement);
    });
  });
  await connection.write('CALL db.awaitIndexes(3600)');
}

function nodeKinds(kinds: readonly Kind<unknown>[]): Kind<unknown>[] {
  return kinds.filter(({ shape }) => shape === 'node');
}

function uniqueId(label: string): string {
  return `CREATE CONSTRAINT ${nameOf(label, ['id'])} IF NOT EXISTS
    FOR (n:${quoted(label)}) REQUIRE n.id IS UNIQUE`;
}

function index(label: string, fields: readonly string[]): string {
  return `CREATE RANGE INDEX ${nameOf(label, fields)} IF NOT EXISTS
    FOR (n:${quoted(label)}) ON (${fields.map((field) => `n.${quoted(field)}`).join(', ')})`;
}

function nameOf(label: string, fields: readonly string[]): string {
  return quoted(['scenetrace', label, ...fields].join('_'));
}
