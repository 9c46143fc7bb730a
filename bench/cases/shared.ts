import { LIMITS } from '../../src/server/limits/limits.ts';
import type { Bench, Engine } from '../bench.ts';
import { Library } from '../data/library.ts';
import type { Side } from '../side.ts';
import type { IndexRequest } from '../sides/indexing.ts';
import { check } from '../statistics.ts';

export function index(bench: Bench, request: IndexRequest, env?: NodeJS.ProcessEnv) {
  return bench.inProcess('indexing', (side) => side.call('index', request), env);
}

export async function contentsOf(bench: Bench, location: string) {
  return (await bench.inProcess('indexing', (side) => side.call('contents', location))).value;
}

/** Into a SQLite store that is deleted afterwards. */
export async function indexAfresh(
  bench: Bench,
  request: Omit<IndexRequest, 'location'>,
  env?: NodeJS.ProcessEnv,
) {
  const { location, close } = await bench.newStore('SQLite');
  const measured = await index(bench, { ...request, location }, env);
  const contents = await contentsOf(bench, location);
  await close();
  return { ...measured, contents };
}

/** 100,000 files and 1,000,000 references at scale 1, or a tenth of that. */
export function libraryOf(bench: Bench, size: 'full' | 'tenth' = 'full'): Library {
  const sets = bench.scaled(100) * (size === 'full' ? 10 : 1);
  return bench.once(size, () => new Library(bench.folder(`library-${size}`), sets).write());
}

/** The full library in a store, and what it cost to index it. */
export function indexedLibrary(bench: Bench, engine: Engine) {
  return bench.once(engine, async () => {
    const library = libraryOf(bench);
    const { location } = await bench.newStore(engine);
    const { folder, mappings } = library;
    const measured = await index(bench, { location, folder, mappings });
    const { files, references } = await contentsOf(bench, location);
    check('files indexed', files, library.files);
    check('references indexed', references, library.references);
    return { library, location, measured };
  });
}

export interface Served {
  engine: Engine;
  library: Library;
  location: string;
  url: string;
  server: Side<'serving'>;
}

/** Runs `work` against a new server over the full library, on each store. */
export async function onEachServer(bench: Bench, work: (served: Served) => Promise<void>) {
  for (const engine of bench.engines) {
    const { library, location } = await indexedLibrary(bench, engine);
    await onServer(bench, location, (url, server) =>
      work({ engine, library, location, url, server }),
    );
  }
}

export function onServer<T>(
  bench: Bench,
  location: string,
  work: (url: string, server: Side<'serving'>) => Promise<T>,
): Promise<T> {
  // A query that is refused takes as long as its limits allow, whatever the library's size.
  const limits = {
    cost: bench.scaled(LIMITS.cost.standard, 30_000),
    answerBytes: bench.scaled(LIMITS.answerBytes.standard, 1_000_000),
  };
  return bench.inProcess('serving', async (server) => {
    const { value: url } = await server.call('serve', location, limits);
    try {
      return await work(url, server);
    } finally {
      await server.call('close');
    }
  });
}
