import neo4j, { type Driver } from 'neo4j-driver';
import { afterAll, beforeAll, describe, inject } from 'vitest';
import { addressOf, type Address } from '../../src/graph/store/neo4j/address.ts';
import { CLOCK, META } from '../../src/graph/store/neo4j/meta.ts';
import { openNeo4jStore, type Neo4jOptions } from '../../src/graph/store/neo4j/open.ts';
import { OURS } from '../../src/graph/store/neo4j/patterns.ts';

const LONGEST_WAIT_MS = 30 * 60_000;

let held: { address: Address; driver: Driver } | undefined;

/** A suite that has the shared server to itself: Community Edition has only one database. */
export function describeNeo4j(title: string, suite: () => void): void {
  describe.skipIf(inject('stores').skipNeo4j)(title, () => {
    beforeAll(takeServer, LONGEST_WAIT_MS);
    afterAll(async () => {
      await held?.driver.close();
      held = undefined;
    });
    suite();
  });
}

export function neo4jUrl(): string {
  return server().address.location;
}

/** Plain Cypher on the shared server. Integers come back as bigints, floats as numbers. */
export async function cypher(text: string, parameters: object = {}): Promise<any[]> {
  return (await cypherResult(text, parameters)).records.map((record) => record.toObject());
}

export async function cypherResult(text: string, parameters: object = {}) {
  const { driver, address } = server();
  const session = driver.session({ database: address.database });
  try {
    return await session.run(text, parameters);
  } finally {
    await session.close();
  }
}

export async function emptyNeo4jStore(options?: Neo4jOptions) {
  await wipeNeo4j();
  return openNeo4jStore(neo4jUrl(), options);
}

/** Deletes scenetrace's nodes and no others. Its indexes stay, since they are slow to make. */
export async function wipeNeo4j(): Promise<void> {
  await cypher(`MATCH (n:${OURS}|${META}|${CLOCK}) CALL (n) { DETACH DELETE n } IN TRANSACTIONS`);
}

// The lock is an open transaction on the server itself. So it holds among all runs that share the
// server, and ends with its holder's connection.
async function takeServer(): Promise<void> {
  const address = addressOf(
    process.env.SCENETRACE_TEST_NEO4J_URL || (await started()),
    process.env,
  );
  const { driverUrl, credentials, database } = address;
  const driver = neo4j.driver(
    driverUrl,
    credentials ? neo4j.auth.basic(credentials.user, credentials.password) : undefined,
    { telemetryDisabled: true, useBigInt: true },
  );
  held = { address, driver };

  const unique = `CREATE CONSTRAINT test_lock_scenetrace IF NOT EXISTS
    FOR (n:ScenetraceTestLock) REQUIRE n.id IS UNIQUE`;
  const constrain = () => driver.executeQuery(unique, {}, { database });
  // The first try fails if another file is making the constraint at that moment.
  await constrain().catch(() => new Promise((wait) => setTimeout(wait, 3000)).then(constrain));
  const lock = await driver.session({ database }).beginTransaction();
  await lock.run('MERGE (:ScenetraceTestLock {id: 1})');
}

async function started(): Promise<string> {
  const response = await fetch(inject('neo4jStarter'));
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

function server() {
  if (!held) throw new Error('Neo4j is for use inside describeStores or describeNeo4j');
  return held;
}
