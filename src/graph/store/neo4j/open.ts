import { int } from 'neo4j-driver';
import { ScenetraceError } from '../../../errors.ts';
import { FORMAT_VERSION, migrationsFrom } from '../format.ts';
import type { Kind } from '../../query/kind.ts';
import { kinds } from '../../model/index.ts';
import type { GraphStore } from '../store.ts';
import { addressOf } from './address.ts';
import { Connection } from './connection.ts';
import { beginCommit, CLOCK, endCommit, LOCK, META } from './meta.ts';
import { migrations, type Migration } from './migrations.ts';
import { ifAllowed } from './read-only.ts';
import { checkLabelsAreFree, createMetaConstraint, extendSchema, missingSchema } from './schema.ts';
import { Neo4jStore } from './store.ts';

export interface Neo4jFormat {
  version: number;
  kinds: readonly Kind<unknown>[];
  /** What changes data, by the version that it upgrades from. Indexes follow `kinds`. */
  migrations: Readonly<Record<number, readonly Migration[]>>;
}

export interface Neo4jOptions {
  format?: Neo4jFormat;
  /** Where the credentials and the database's name are taken from. */
  env?: NodeJS.ProcessEnv;
}

const currentFormat: Neo4jFormat = {
  version: FORMAT_VERSION,
  kinds,
  migrations,
};

/**
 * Sets up an empty database and migrates an older one. Any number of processes may do so at once.
 * A current one is only read.
 */
export async function openNeo4jStore(
  url: string,
  { format = currentFormat, env = process.env }: Neo4jOptions = {},
): Promise<GraphStore> {
  const connection = new Connection(addressOf(url, env));
  const { address } = connection;
  const setUp = <T>(need: string, work: () => Promise<T>) =>
    ifAllowed(address, `${need}. Run \`scenetrace index\` once as a user that may.`, work);
  try {
    const version =
      (await storedVersion(connection)) ??
      (await setUp('It shows no store yet', () => create(connection, format)));
    if (version !== format.version) {
      // Whoever may not write must still hear that it is too new.
      migrationsFrom(address.location, version, format.migrations, format.version);
      const need = `Its store must be migrated from format ${version} to ${format.version}`;
      await setUp(need, () => migrate(connection, format));
    }
    const missing = await missingSchema(connection, format.kinds);
    if (missing.length > 0)
      await setUp('Its store lacks some indexes', () => extendSchema(connection, missing));
    return new Neo4jStore(connection, format.version, format.kinds);
  } catch (error) {
    await connection.close();
    throw error;
  }
}

async function storedVersion(connection: Connection): Promise<number | null> {
  const [release, version] = await connection.read<[string, number | null]>(
    `CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel'
     OPTIONAL MATCH (meta:${META}) RETURN [versions[0], meta.format]`,
  );
  const [major = 0, minor = 0] = release.split('.').map((part) => parseInt(part));
  if (major < 5 || (major === 5 && minor < 26)) {
    const message = `${connection.address.location} runs Neo4j ${release}; scenetrace needs 5.26 or later.`;
    throw new ScenetraceError('STORE_INVALID', message);
  }
  return version;
}

/** Gives the version that the store then has, which is another's if that process was first. */
async function create(connection: Connection, format: Neo4jFormat): Promise<number> {
  await checkLabelsAreFree(connection, format.kinds);
  await createMetaConstraint(connection);
  return connection.write(
    `MERGE (meta:${META} {id: 'store'})
     ON CREATE SET meta.format = $version, meta.writes = 0, meta.latest = []
     MERGE (clock:${CLOCK}) ON CREATE SET clock.begun = 0, clock.ended = 0
     RETURN meta.format`,
    { version: int(format.version) },
  );
}

async function migrate(connection: Connection, format: Neo4jFormat): Promise<void> {
  const { location } = connection.address;
  const commit = await connection.transaction(async (run) => {
    // Asked again under the lock: another process may have done it meanwhile.
    const version = await run<number>(`${LOCK} RETURN meta.format`);
    const steps = migrationsFrom(location, version, format.migrations, format.version);
    for (const step of steps.flat())
      await (typeof step === 'string' ? run(step) : step(connection));
    await run(`MATCH (meta:${META}) SET meta.format = $version`, { version: int(format.version) });
    return beginCommit(connection);
  });
  await endCommit(connection, commit);
}
