import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import type { Lane } from './limits/lanes.ts';
import type { Metrics } from './metrics.ts';

/** What is learnt about a request while it is handled. Headers and queries never go in. */
export interface Note {
  caller?: string | null;
  operation?: string;
  codes?: string[];
  lane?: Lane;
}

const notes = new WeakMap<IncomingMessage, Note>();

export function noteOf(request: IncomingMessage): Note {
  const note = notes.get(request) ?? {};
  notes.set(request, note);
  return note;
}

/** One log line and one measurement for each request, when it ends. */
export function observer(logger: Logger, metrics: Metrics) {
  return (request: IncomingMessage, response: ServerResponse, route: string) => {
    const start = performance.now();
    const client = request.socket.remoteAddress;
    response.once('close', () => {
      const ms = performance.now() - start;
      const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
      const note = noteOf(request);
      metrics.requests.observe({ route, status }, ms / 1000);
      for (const code of note.codes ?? []) metrics.errors.inc({ code });

      const line = { method: request.method, route, status, ms: Math.round(ms), client, ...note };
      logger[levelOf(route, status)](line, 'request');
    });
  };
}

/**
 * When one item of a list fails, the executor leaves the failures of the others unheard. Node would
 * end the process for that, in the middle of another caller's change.
 */
export function logUnhandledRejections(logger: Logger): void {
  process.on('unhandledRejection', (err) => logger.error({ err }, 'unhandled rejection'));
}

/** As nginx logs it. */
const CLIENT_LEFT = 499;

function levelOf(route: string, status: number): 'warn' | 'info' | 'debug' {
  if (status === 403) return 'warn';
  return route === '/graphql' || route === '/archive' || status === 401 ? 'info' : 'debug';
}
