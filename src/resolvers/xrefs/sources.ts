// An XRef item is joined to its source here, by file and name. The file that a reference leads to
// and the objects in it both change without the item's own scene being read again.
import { detailsId, SceneDetails } from '../../graph/model/contents/details.ts';
import {
  SceneObject,
  XRefItem,
  type SceneObjectRow,
  type XRefItemRow,
} from '../../graph/model/contents/objects.ts';
import { File } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { scan } from '../../graph/store/scan.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { Context } from '../core/context.ts';
import { Loaders } from '../core/loaders.ts';

export type SourceStatus = 'FOUND' | 'NO_SUCH_OBJECT' | 'SOURCE_MISSING' | 'SOURCE_UNREAD';

type Access = Pick<Context, 'load' | 'store'>;

const SCAN_PAGE_SIZE = 5000;

/** Of objects with one name, the first in the file. */
export async function sourceOf({ load, store }: Access, item: XRefItemRow) {
  const { targetId } = await load.linked(Reference, item.referenceId);
  const wanted = { sceneId: targetId, name: item.sourceName, nameKey: item.sourceKey };
  return load.batched('xref sources', wanted, async (all) => {
    const sceneId = { in: distinct(all, 'sceneId') };
    const where = { sceneId, nameKey: { in: distinct(all, 'nameKey') } };
    const objects = (await store.find(SceneObject, { where })).reverse();
    const found = new Map(objects.map((object) => [pair(object.sceneId, object.name), object]));
    return all.map((each) => found.get(pair(each.sceneId, each.name)) ?? null);
  });
}

export async function statusOf(access: Access, item: XRefItemRow): Promise<SourceStatus> {
  const { load } = access;
  const { targetId } = await load.linked(Reference, item.referenceId);
  const [source, file, details] = await Promise.all([
    sourceOf(access, item),
    load.linked(File, targetId),
    load.byId(SceneDetails, detailsId(targetId)),
  ]);
  if (!file.exists) return 'SOURCE_MISSING';
  if (source) return 'FOUND';
  const isCurrent = file.readState !== 'STALE' && file.pending !== 'READ';
  return details?.allObjectsRead && isCurrent ? 'NO_SUCH_OBJECT' : 'SOURCE_UNREAD';
}

/** Narrows a filter to the items with a status. It joins each item that fits, a page at a time. */
export async function withStatus(
  { load, store }: Access,
  where: Where<XRefItemRow>,
  status: SourceStatus,
): Promise<Where<XRefItemRow>> {
  const ids = await load.once(['items with status', where, status], async () => {
    const found: string[] = [];
    for await (const items of scan(store, XRefItem, { where }, SCAN_PAGE_SIZE)) {
      // Loaders of its own, so that a page's rows are not kept for the rest of the request.
      const access = { store, load: new Loaders(store) };
      const statuses = await Promise.all(items.map((item) => statusOf(access, item)));
      found.push(...items.filter((_, at) => statuses[at] === status).map(({ id }) => id));
    }
    return found;
  });
  return { id: { in: ids } };
}

/** The items that name this object's file and its name. */
export function takersOf({ load, store }: Access, object: SceneObjectRow): Promise<XRefItemRow[]> {
  return load.batched('xref takers', object, async (objects) => {
    const leadsThere = related(ResolvesTo, 'fromId', {
      toId: { in: distinct(objects, 'sceneId') },
    });
    const items = await store.find(XRefItem, {
      where: {
        sourceKey: { in: distinct(objects, 'nameKey') },
        has: linked('referenceId', Reference, { has: leadsThere }),
      },
    });
    const references = await Promise.all(
      items.map(({ referenceId }) => load.linked(Reference, referenceId)),
    );
    const takers = new Map<string, XRefItemRow[]>();
    items.forEach((item, at) => {
      const key = pair(references[at]?.targetId ?? '', item.sourceName);
      if (!takers.get(key)?.push(item)) takers.set(key, [item]);
    });
    return objects.map(({ sceneId, name }) => takers.get(pair(sceneId, name)) ?? []);
  });
}

const pair = (sceneId: string, name: string) => `${sceneId} ${name}`;

function distinct<Field extends string>(rows: readonly Record<Field, string>[], field: Field) {
  return [...new Set(rows.map((row) => row[field]))];
}
