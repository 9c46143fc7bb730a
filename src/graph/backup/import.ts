import { isPacked, packedKinds } from '../model/contents/pack/layout.ts';
import { ContentPack, packContents } from '../model/contents/pack/pack.ts';
import { add, type Change } from '../query/change.ts';
import type { AnyRow, Kind } from '../query/kind.ts';
import { wholeStoresAt } from '../store/open.ts';
import { rowsPerPage } from '../store/whole.ts';
import { readExport } from './read-export.ts';
import type { ExportSummary } from './summary.ts';

const PAGES_PER_WRITE = 5;

/** Reads the file twice: the store is not touched, nor created, before all of it is known to be sound. */
export async function importStore(
  location: string,
  path: string,
  { replace = false } = {},
): Promise<ExportSummary> {
  const stores = await wholeStoresAt(location);
  for await (const entry of readExport(path)) {
    if ('kind' in entry) stores.checkRows?.(entry.kind, entry.rows);
    if (!('summary' in entry)) continue;
    await stores.fill(location, joined(batchesOf(path)), replace);
    return entry.summary;
  }
  throw new Error('An export ends with its summary');
}

interface Batch {
  kind: Kind<unknown>;
  rows: AnyRow[];
  /** In pages. */
  size: number;
}

/** With the rows of each scene as its pack, which is how a store takes them. */
async function* batchesOf(path: string): AsyncGenerator<Batch> {
  let scene: { id: string; rows: Record<string, AnyRow[]> } | undefined;
  for await (const entry of readExport(path)) {
    if (scene && 'kind' in entry && isPacked(entry.kind)) {
      const rows = (scene.rows[entry.kind.name] ??= []);
      for (const row of entry.rows) rows.push(row);
      continue;
    }
    if (scene) yield packOf(scene.id, scene.rows);
    scene = 'sceneId' in entry ? { id: entry.sceneId, rows: {} } : undefined;
    if ('kind' in entry) yield { ...entry, size: entry.rows.length / rowsPerPage(entry.kind) };
  }
}

function packOf(sceneId: string, rows: Record<string, AnyRow[]>): Batch {
  let size = 1 / rowsPerPage(ContentPack);
  for (const kind of packedKinds) {
    const own = rows[kind.name] ?? [];
    size += own.length / rowsPerPage(kind);
    // Neo4j gives them in any order, and like rows compress best side by side.
    const [key = ''] = kind.key;
    own.sort((a, b) => compare(a[key] as string, b[key] as string));
  }
  return { kind: ContentPack, rows: [packContents(sceneId, rows)], size };
}

const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

async function* joined(batches: AsyncIterable<Batch>): AsyncGenerator<Change> {
  let open: Batch | undefined;
  for await (const batch of batches) {
    if (open?.kind === batch.kind && open.size + batch.size <= PAGES_PER_WRITE) {
      open.rows = open.rows.concat(batch.rows);
      open.size += batch.size;
      continue;
    }
    if (open) yield add(open.kind, open.rows);
    open = batch;
  }
  if (open) yield add(open.kind, open.rows);
}
