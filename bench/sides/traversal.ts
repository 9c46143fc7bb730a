// The bare traversal in each store: it counts what leads to a file. It knows no overlays, keeps no
// depths, and neither sorts nor returns a file.
import neo4j from 'neo4j-driver';
import { loadDriver } from '../../src/graph/store/sqlite/load-driver.ts';

const SQL = `WITH RECURSIVE reached (id) AS (
    VALUES (@id) UNION SELECT e.fromId FROM reached JOIN DEPENDS_ON e ON e.toId = reached.id
  ) SELECT count(*) - 1 FROM reached`;

// With DISTINCT, Neo4j searches breadth first and visits each node once.
const CYPHER = `MATCH (:File {id: $id})<-[:DEPENDS_ON*1..]-(user) RETURN count(DISTINCT user)`;

let traverse: (id: string) => unknown;

export function connect(location: string): void {
  if (location.startsWith('bolt:')) {
    const driver = neo4j.driver(location, undefined, { telemetryDisabled: true });
    traverse = async (id) =>
      (await driver.executeQuery(CYPHER, { id }, { database: 'neo4j' })).records[0]?.get(0);
  } else {
    const database = loadDriver().open(location);
    database.exec('PRAGMA cache_size = -65536');
    const statement = database.prepare(SQL);
    traverse = (id) => statement.all({ id }).flat()[0];
  }
}

export async function countUsers(id: string): Promise<number> {
  return Number(await traverse(id));
}
