import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../../src/ingest/run.ts';
import { openStore } from '../../src/graph/store/open.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import { startServer } from '../../src/server/server.ts';

const stop = new AbortController();
let indexer: Indexer;
let indexing: Promise<never>;
let filesRead = 0;

/** Serves a store on a free loopback port until the process ends. Gives the API's address. */
export async function serve(location: string): Promise<string> {
  const store = await openStore(location);
  indexer = new Indexer(store);
  return (await startServer({ store, indexer }, { host: '127.0.0.1', port: 0 })).url;
}

export function refresh(path: string) {
  return indexer.refresh([path]);
}

/** Reads every file again and again. Returns once the first walk is over and the writes begin. */
export function startIndexing(folder: string): Promise<void> {
  return new Promise((begun, failed) => {
    const onProgress = ({ phase }: Progress) => {
      if (phase === 'read' && ++filesRead === 1) begun();
    };
    indexing = (async () => {
      for (;;) await indexer.index(folder, { force: true, signal: stop.signal, onProgress });
    })();
    indexing.catch(failed);
  });
}

/** Notes the resident memory until the time is up. Fails if the index does. */
export async function watchIndexing(ms: number) {
  const memory: number[] = [];
  const sampler = setInterval(() => memory.push(process.memoryUsage.rss()), ms / 120);
  const before = filesRead;
  try {
    await Promise.race([sleep(ms), indexing]);
    return { memory, filesRead: filesRead - before };
  } finally {
    clearInterval(sampler);
    stop.abort();
  }
}
