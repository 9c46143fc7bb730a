import type { Logger } from 'pino';
import { messageOf } from '../../errors.ts';
import { Folder } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { sendJson } from '../refusal.ts';
import type { Handler } from '../route.ts';

const PROBE_TIMEOUT_MS = 3000;

export const health: Handler = (_request, response) => sendJson(response, 200, { status: 'ok' });

/** Anyone may ask, so the answer does not say why; the log does. */
export function readiness(storeIsUp: () => Promise<boolean>): Handler {
  return async (_request, response) => {
    if (await storeIsUp()) sendJson(response, 200, { status: 'ready' });
    else sendJson(response, 503, { status: 'unavailable' });
  };
}

/** Asks the store each time, but once for all who wait. Each change of the answer is logged. */
export function storeProbe(store: GraphStore, logger: Logger): () => Promise<boolean> {
  let asking: Promise<string | null> | undefined;
  let wasUp = true;
  const ask = () =>
    (asking ??= store
      .count(Folder)
      .then(() => null, messageOf)
      .finally(() => (asking = undefined)));

  return async () => {
    const cause = await new Promise<string | null>((resolve) => {
      const timer = setTimeout(resolve, PROBE_TIMEOUT_MS, 'It did not answer in time.');
      void ask()
        .then(resolve)
        .finally(() => clearTimeout(timer));
    });
    const isUp = cause === null;
    if (isUp !== wasUp) logger.warn({ cause }, isUp ? 'the store is back' : 'the store is down');
    return (wasUp = isUp);
  };
}
