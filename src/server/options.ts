import type { GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import type { Token } from './access/tokens.ts';
import type { WatchSettings } from './backend.ts';
import type { Limits } from './limits/limits.ts';
import type { Handler } from './route.ts';
import type { WorkerSettings } from './workers/messages.ts';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 4000;

export interface ServerOptions {
  /** The address to listen on. Any but loopback needs `tokens`. */
  host?: string;
  /** 0 picks a free one. */
  port?: number;
  /** With any, every request to the API needs one, on loopback too. */
  tokens?: readonly Token[];
  allowWrites?: boolean;
  /** Names that the `Host` header may have, besides loopback's and addresses. */
  allowedHosts?: readonly string[];
  /** Web origins whose pages may use the API. */
  corsOrigins?: readonly string[];
  limits?: Partial<Limits>;
  /** Silent by default. */
  logger?: Logger;
  /** Answers every path that has no route. The Host check is done, and no token is asked for. */
  fallback?: Handler;
  /** Served in place of scenetrace's own schema, which it should extend. */
  schema?: GraphQLSchema;
  /** With these, long work is done in worker processes, and never holds up a small query. */
  workers?: WorkerSettings;
  /** Keeps the graph current as files change. */
  watch?: WatchSettings;
}
