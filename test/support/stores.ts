import { describe, inject, onTestFinished } from 'vitest';
import { openSqliteStore } from '../../src/graph/store/sqlite/open.ts';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { describeNeo4j, emptyNeo4jStore } from './neo4j.ts';
import { tempFolder } from './temp.ts';

export interface StoreEngine {
  name: 'sqlite' | 'neo4j';
  /**
   * An empty store, which the caller closes. `store.location` opens it again, also from a child
   * process. On Neo4j it empties the one before: a test file has one store at a time.
   */
  create(): Promise<GraphStore>;
}

const sqlite: StoreEngine = {
  name: 'sqlite',
  create: () => openSqliteStore(`${tempFolder()}/store.db`, { checkLinks: true }),
};

const neo4j: StoreEngine = { name: 'neo4j', create: () => emptyNeo4jStore() };

/** Runs the suite on every store. */
export function describeStores(title: string, suite: (engine: StoreEngine) => void): void {
  describe.runIf(inject('stores').sqlite)(`${title} (sqlite)`, () => suite(sqlite));
  describeNeo4j(`${title} (neo4j)`, () => suite(neo4j));
}

/** An empty store that is closed after the current test. */
export async function testStore(engine: StoreEngine = sqlite): Promise<GraphStore> {
  const store = await engine.create();
  onTestFinished(() => store.close());
  return store;
}
