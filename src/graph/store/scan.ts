import { File, type FileRow } from '../model/files.ts';
import type { Kind } from '../query/kind.ts';
import { positionOf, type Query } from '../query/query.ts';
import type { GraphStore } from './store.ts';

/** Every matching row, a page at a time, so that memory does not grow with the store. */
export async function* scan<R>(
  store: GraphStore,
  kind: Kind<R>,
  query: Pick<Query<NoInfer<R>>, 'where' | 'order' | 'after'> = {},
  pageSize = 1000,
): AsyncGenerator<R[]> {
  let { after } = query;
  for (;;) {
    const rows = await store.find(kind, { ...query, after, limit: pageSize });
    const last = rows.at(-1);
    if (last === undefined) return;
    after = positionOf(kind, query.order, last);
    yield rows;
    if (rows.length < pageSize) return;
  }
}

export async function findById<R extends { id: string }>(
  store: GraphStore,
  kind: Kind<R>,
  id: string,
): Promise<R | null> {
  const [rows] = await store.findEach(kind, 'id', [id]);
  return rows?.[0] ?? null;
}

export async function filesById(
  store: GraphStore,
  ids: readonly string[],
): Promise<Map<string, FileRow>> {
  const rows = ids.length > 0 ? await store.findEach(File, 'id', [...new Set(ids)]) : [];
  return new Map(rows.flat().map((row) => [row.id, row]));
}
