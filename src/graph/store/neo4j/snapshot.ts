import { ScenetraceError } from '../../../errors.ts';
import { SceneDetails } from '../../model/contents/details.ts';
import { SceneObject } from '../../model/contents/objects.ts';
import { packedKinds } from '../../model/contents/pack/layout.ts';
import { ownerOf } from '../../model/ids.ts';
import type { AnyRow, Kind } from '../../query/kind.ts';
import { toPredicate, type Predicate } from '../../query/where.ts';
import { incompleteError, isImporting } from '../format.ts';
import { rowsPerPage, type SceneRows, type Snapshot } from '../whole.ts';
import type { Connection } from './connection.ts';
import { hasCode } from './failures.ts';
import { CLOCK, LOCK, META, settleClock } from './meta.ts';
import { ofScenes } from './packs.ts';
import { linkAt, nodePattern, valuesOf } from './patterns.ts';
import { select } from './selection.ts';
import { Statement } from './statement.ts';
import { rowReader } from './values.ts';

/** Then the server takes the lock back, so that a frozen process cannot keep it for good. */
const LONGEST_LOCK_MS = 3_600_000;

/** The contents of several scenes are fetched together, up to about this many objects. */
const OBJECTS_PER_READ = 10_000;
const LEAST_OBJECTS_PER_SCENE = 50;

/**
 * Neo4j has no snapshots, so writers wait for the lock meanwhile. The clock proves that none wrote,
 * also for a user who may not take the lock, or if it was lost.
 */
export async function withSnapshot<T>(
  connection: Connection,
  work: (snapshot: Snapshot) => Promise<T>,
): Promise<T> {
  const { location } = connection.address;
  const state = () =>
    connection.write<[format: number, begun: number, ended: number]>(
      `MATCH (meta:${META}), (clock:${CLOCK}) RETURN [meta.format, clock.begun, clock.ended]`,
    );
  const release = await connection.hold(`${LOCK} RETURN 1`, LONGEST_LOCK_MS).catch(unlessReadOnly);
  try {
    if (release) await settleClock(connection.write);
    const [format, , ended] = await state();
    if (isImporting(format)) throw incompleteError(location);
    const result = await work({
      rows: (kind) => pagesOf(connection, kind as Kind),
      scenes: () => scenesOf(connection),
    });
    const [, begun] = await state();
    if (begun === ended) return result;
    const cause = release ? 'the lock on it was lost' : 'a user who may only read cannot lock it';
    throw new ScenetraceError('STORE_CHANGED', `${location} changed while it was read: ${cause}.`);
  } finally {
    await release?.();
  }
}

function unlessReadOnly(error: unknown): null {
  const cause = error instanceof ScenetraceError ? error.cause : error;
  if (hasCode(cause, /\.Forbidden|ReadOnly/)) return null;
  throw error;
}

async function* pagesOf<R>(
  connection: Connection,
  kind: Kind<R>,
  where: Predicate = toPredicate(kind),
): AsyncGenerator<R[]> {
  const statement = new Statement();
  const { clauses, row } = select(statement, kind, where);
  const text = `${clauses} RETURN ${valuesOf(row)}`;
  const toRow = rowReader(kind);
  for await (const page of connection.stream<unknown[]>(
    text,
    statement.parameters,
    rowsPerPage(kind),
  ))
    yield page.map(toRow);
}

async function* scenesOf(connection: Connection): AsyncGenerator<SceneRows> {
  for await (const ids of sceneBatches(connection)) {
    const scenes = new Map(ids.map((id): [string, Record<string, AnyRow[]>] => [id, {}]));
    for (const kind of packedKinds as readonly Kind[]) {
      const [key = ''] = kind.key;
      const where = ofScenes(kind, { op: 'in', field: 'id', values: ids });
      for await (const page of pagesOf(connection, kind, where)) {
        for (const row of page) {
          const rows = scenes.get(ownerOf(row[key] as string));
          if (!rows) throw new Error(`${kind.name} ${String(row[key])} is not of its scene`);
          (rows[kind.name] ??= []).push(row);
        }
      }
    }
    for (const [sceneId, rows] of scenes) yield { sceneId, rows };
  }
}

/** Every scene that has contents has details. */
async function* sceneBatches(connection: Connection): AsyncGenerator<string[]> {
  const toScene = (kind: Kind<unknown>) => linkAt(kind, 'sceneId')?.arrow();
  const sizes = `MATCH ${nodePattern('', SceneDetails.name)}${toScene(SceneDetails)}(scene)
    RETURN [scene.id, COUNT { ()${toScene(SceneObject)}(scene) }]`;
  let [ids, objects]: [string[], number] = [[], 0];
  for await (const page of connection.stream<[string, number]>(sizes)) {
    for (const [id, count] of page) {
      ids.push(id);
      objects += Math.max(count, LEAST_OBJECTS_PER_SCENE);
      if (objects < OBJECTS_PER_READ) continue;
      yield ids;
      [ids, objects] = [[], 0];
    }
  }
  if (ids.length > 0) yield ids;
}
