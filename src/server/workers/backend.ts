import { LRUCache } from 'lru-cache';
import { openStore } from '../../graph/store/open.ts';
import type { Services } from '../../resolvers/core/context.ts';
import { digest } from '../../text/digest.ts';
import { localBackend, type Backend, type BackendOptions } from '../backend.ts';
import type { Answer, ApiRequest } from '../exchange.ts';
import { limitRefusal } from '../limits/error.ts';
import { isCrowded, QUICK_SHAPE, type Lane } from '../limits/lanes.ts';
import type { WorkerSettings } from './messages.ts';
import { Turns } from './turns.ts';
import { Workers } from './workers.ts';

/** For this long, the same request goes straight to the lane that it belonged in. */
const REMEMBERED_MS = 60_000;
/** The longest that `setTimeout` takes. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** Answers small queries on this thread, and has worker processes do all the rest. */
export async function workerBackend(
  services: Services,
  settings: WorkerSettings,
  options: BackendOptions,
): Promise<Backend> {
  const { limits, logger } = options;
  const { engine } = services.store;
  const store =
    engine === 'sqlite'
      ? await openStore(settings.store, { countVisits: true, cacheMebibytes: 8 })
      : services.store;
  const quick = localBackend({ ...services, store }, options);
  const setup = { ...settings, mappings: services.mappings, limits, logLevel: logger.level };
  const workers = new Workers(setup, logger);
  const turns = { medium: new Turns(4), large: new Turns(1), disk: new Turns(2) };
  const knownLanes = new LRUCache<string, Lane>({ max: 1000, ttl: REMEMBERED_MS });

  /** The turn lasts until the answer is sent, since the worker holds it that long. */
  async function inTurn(request: ApiRequest, lane: keyof typeof turns, left: AbortSignal) {
    const stop = new AbortController();
    const leave = () => stop.abort(left.reason);
    const timeUp = () => stop.abort(limitRefusal(200, 'seconds', limits));
    const timer = setTimeout(timeUp, Math.min(request.deadline - Date.now(), MAX_DELAY_MS));
    left.addEventListener('abort', leave);
    let endTurn: (() => void) | undefined;
    let over: Promise<void> = Promise.resolve();
    try {
      endTurn = await turns[lane].take(stop.signal);
      stop.signal.throwIfAborted();
      const job = workers.queries().run({ request, lane }, stop.signal);
      over = job.over;
      return await job.answer;
    } finally {
      void over.then(() => {
        clearTimeout(timer);
        left.removeEventListener('abort', leave);
        endTurn?.();
      });
    }
  }

  function attempt(request: ApiRequest, lane: Lane, left: AbortSignal) {
    left.throwIfAborted();
    if (lane === 'quick') return quick.attempt(request, lane, left);
    if (lane === 'changes') return workers.changes().run({ request, lane }, left).answer;
    return inTurn(request, lane, left);
  }

  return {
    async answer(request, left) {
      const { method, url, body } = request;
      const key =
        body.length <= QUICK_SHAPE.bodyBytes ? `${method} ${digest(url)} ${digest(body)}` : null;
      let lane = key === null ? 'medium' : (knownLanes.get(key) ?? 'quick');
      for (;;) {
        const hasLessRoom = lane === 'quick' && isCrowded();
        const result = await attempt(request, lane, left);
        if (typeof result !== 'string') return { ...result, note: { ...result.note, lane } };
        lane = result;
        if (key !== null && !(hasLessRoom && lane === 'medium')) knownLanes.set(key, lane);
      }
    },
    archive: (planId, left) =>
      workers.changes().run({ archive: planId }, left).answer as Promise<Answer>,
    watch: (watching) => workers.watch(watching),
    status: () => workers.status(),
    stop: () => workers.stop(),
    async close() {
      await workers.close();
      if (store !== services.store) await store.close();
    },
  };
}
