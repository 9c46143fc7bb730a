import { readFileSync } from 'node:fs';
import { pino } from 'pino';
import { openStore } from '../../src/graph/store/open.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import type { Limits } from '../../src/server/limits/limits.ts';
import { collectGarbageSooner } from '../../src/server/limits/memory.ts';
import { startServer, type RunningServer } from '../../src/server/server.ts';

const SAMPLE_MS = 25;

const workers = new Set<number>();
const memory: number[] = [];
let indexer: Indexer;
let server: RunningServer;

/** Serves a store on a free loopback port, with workers as `serve` has them. Gives the API's address. */
export async function serve(location: string, limits?: Partial<Limits>): Promise<string> {
  collectGarbageSooner();
  const store = await openStore(location);
  indexer = new Indexer(store);
  const logger = pino({ level: 'debug' }, { write: noteWorker });
  const options = { port: 0, allowWrites: true, logger, limits, workers: { store: location } };
  server = await startServer({ store, indexer }, options);
  setInterval(() => void sample(), SAMPLE_MS).unref();
  return server.url;
}

export function close(): Promise<void> {
  return server.close();
}

export function refresh(path: string) {
  return indexer.refresh([path]);
}

/** The resident memory of the server and its workers together, as sampled since the last call. */
export async function takeMemory(): Promise<number[]> {
  await sample();
  return memory.splice(0);
}

function noteWorker(line: string): void {
  if (!line.includes('"workerPid"')) return;
  const { msg, workerPid } = JSON.parse(line) as { msg: string; workerPid: number };
  if (msg === 'worker started') workers.add(workerPid);
  else workers.delete(workerPid);
}

async function sample(): Promise<void> {
  let bytes = process.memoryUsage.rss();
  if (process.platform === 'linux') for (const pid of workers) bytes += ownBytes(pid);
  else bytes += await reportedBytes();
  memory.push(bytes);
}

/** Without its pages of Node's executable, which are the same ones that this process has. */
function ownBytes(pid: number): number {
  try {
    return (
      1024 * Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0)
    );
  } catch {
    // It has just ended.
    return 0;
  }
}

/** Coarser: a worker reports once a second, and after each request. */
async function reportedBytes(): Promise<number> {
  const metrics = await fetch(new URL('metrics', server.url)).then(
    (response) => response.text(),
    () => '',
  );
  return Number(/^scenetrace_workers_resident_memory_bytes (\d+)/m.exec(metrics)?.[1] ?? 0);
}
