import { ScenetraceError } from '../../errors.ts';
import type { SqliteOptions } from './sqlite/open.ts';
import type { GraphStore } from './store.ts';
import type { WholeStores } from './whole.ts';

const NEO4J_SCHEME = /^(neo4j|bolt)(\+s|\+ssc)?$/i;

/** Opens a store by its SQLite file name or its Neo4j URL. Only the engine in use is loaded. */
export async function openStore(location: string, sqlite?: SqliteOptions): Promise<GraphStore> {
  if (isSqlite(location)) {
    const { openSqliteStore } = await import('./sqlite/open.ts');
    return openSqliteStore(location, sqlite);
  }
  const { openNeo4jStore } = await import('./neo4j/open.ts');
  return openNeo4jStore(location);
}

export async function wholeStoresAt(location: string): Promise<WholeStores> {
  return isSqlite(location)
    ? (await import('./sqlite/whole.ts')).wholeSqliteStores
    : (await import('./neo4j/whole.ts')).wholeNeo4jStores;
}

function isSqlite(location: string): boolean {
  const scheme = schemeOf(location);
  if (scheme === undefined) return true;
  if (!NEO4J_SCHEME.test(scheme)) {
    // The rest of the URL is not repeated: it may hold a password.
    throw new ScenetraceError(
      'STORE_INVALID',
      `A store cannot be a ${scheme}:// URL. Give the name of a SQLite file, or a neo4j:// or ` +
        'bolt:// URL (also with +s or +ssc).',
    );
  }
  return false;
}

/** Undefined for a file name. One letter is a Windows drive, not a scheme. */
export function schemeOf(location: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):\/\//i.exec(location)?.[1];
}
