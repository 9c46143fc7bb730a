import { Verdicts, type Usage } from '../../analysis/usage/verdict.ts';
import type { FileRow } from '../../graph/model/files.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Mapping } from '../../paths/types.ts';
import { Loaders } from './loaders.ts';

/** The part of a request's context that only reads. It remembers, so make one for each question. */
export interface Reader {
  store: GraphStore;
  load: Loaders;
  /** A file's verdict. Those asked for together share their store calls. */
  usage(file: FileRow): Promise<Usage>;
}

export function createReader(store: GraphStore, mappings?: readonly Mapping[]): Reader {
  const load = new Loaders(store, mappings);
  return {
    store,
    load,
    usage: (file) =>
      load.batched('usage', file, async (files) => (await verdictsOf({ load, store })).of(files)),
  };
}

export function verdictsOf({ load, store }: Pick<Reader, 'load' | 'store'>): Promise<Verdicts> {
  return load.once('verdicts', async () => new Verdicts(store));
}
