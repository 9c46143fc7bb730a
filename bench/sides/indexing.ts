import { File } from '../../src/graph/model/files.ts';
import { Reference } from '../../src/graph/model/references.ts';
import { openStore } from '../../src/graph/store/open.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import type { Mapping } from '../../src/paths/types.ts';

export interface IndexRequest {
  location: string;
  folder: string;
  mappings?: Mapping[];
  workers?: number;
}

/** As `scenetrace index`: opening the store, starting the workers and closing both all count. */
export async function index({ location, folder, mappings, workers }: IndexRequest) {
  const store = await openStore(location);
  const indexer = new Indexer(store, { workers });
  try {
    return await indexer.index(folder, { settings: { mappings } });
  } finally {
    await indexer.close();
    await store.close();
  }
}

export async function contents(location: string) {
  const store = await openStore(location);
  try {
    return {
      files: await store.count(File, { exists: true }),
      unreadable: await store.count(File, { readState: 'UNREADABLE' }),
      references: await store.count(Reference),
    };
  } finally {
    await store.close();
  }
}
