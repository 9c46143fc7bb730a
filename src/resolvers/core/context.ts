import { ScenetraceError } from '../../errors.ts';
import { withEvents } from '../../graph/events/derive.ts';
import { ChangeFeed } from '../../graph/events/feed.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import type { Indexer } from '../../ingest/pipeline/indexer.ts';
import type { IndexJobs } from '../../ingest/pipeline/jobs.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { Disk } from '../../paths/disk.ts';
import type { Mapping } from '../../paths/types.ts';
import type { RetargetServices } from '../../retarget/types.ts';
import { createReader, type Reader } from './reader.ts';

/** What lives as long as the process. */
export interface Services {
  store: GraphStore;
  indexer: Indexer;
  /** A server's. Without one nothing outlives the request, so a job ends before its answer. */
  jobs?: IndexJobs;
  /** Tried on path arguments before those that the store remembers. */
  mappings?: readonly Mapping[];
  /** For questions about the disk as it is now; `sharedDisk` unless given. No index run uses it. */
  disk?: Disk;
  onPacking?: RetargetServices['onPacking'];
}

export interface Caller {
  /** The name that came with the token, or the local user's; null when nobody is known. */
  name: string | null;
  /** No token proves the name: it is a login that stands for all who ask, and they may give theirs. */
  nameIsOpen?: boolean;
  /** The user of this machine's command line, who may reach outside the indexed folders. */
  local?: boolean;
  /** Its own, for its path arguments. They are tried before all others. */
  mappings?: readonly Mapping[];
  /** Why this caller may not write, or null when it may. */
  writeRefusal: { code: string; message: string } | null;
}

export interface Context extends Services, Reader {
  caller: Caller;
  feed: ChangeFeed;
  /** For the response's `extensions.warnings`: the answer stands, but may not be what was meant. */
  warn(code: string, message: string): void;
  warnings: Problem[];
  /** Over HTTP only. Its signal tells that the client has left. */
  request?: Request;
}

export const WRITES_OFF = {
  code: 'WRITES_DISABLED',
  message: 'Writes are off. Start scenetrace with --allow-writes to turn them on.',
};

/** As in 3ds Max. */
export const DEFAULT_CACHE_TTL_MS = 1000;
export const sharedDisk = new Disk({ ttlMs: DEFAULT_CACHE_TTL_MS });

const feeds = new WeakMap<GraphStore, ChangeFeed>();

/** One for each request. */
export function createContext(services: Services, caller: Caller): Context {
  const { store } = services;
  const mappings = [...(caller.mappings ?? []), ...(services.mappings ?? [])];
  const feed = feeds.get(store) ?? new ChangeFeed(store);
  feeds.set(store, feed);
  const warnings: Problem[] = [];
  return {
    ...services,
    ...createReader(store, mappings),
    store: withEvents(store),
    mappings,
    caller,
    feed,
    warnings,
    warn(code, message) {
      if (!warnings.some((each) => each.message === message)) warnings.push({ code, message });
    },
  };
}

/** The body of every mutation: it checks the right to write, and leaves no stale row cached. */
export async function writing<T>({ caller, load }: Context, work: () => Promise<T>): Promise<T> {
  const refusal = caller.writeRefusal;
  if (refusal) throw new ScenetraceError(refusal.code, refusal.message);
  try {
    return await work();
  } finally {
    load.clear();
  }
}
