import { request as httpRequest, type IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { writeSampleProject } from '../../examples/sample/write-project.ts';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { openSqliteStore } from '../../src/graph/store/sqlite/open.ts';
import type { Services } from '../../src/resolvers/core/context.ts';
import type { ServerOptions } from '../../src/server/options.ts';
import { startServer } from '../../src/server/server.ts';
import { libraryOn, type Library } from './library.ts';
import { tempFolder } from './temp.ts';

export const READER = { name: 'dashboard', scope: 'read', secret: 'r'.repeat(24) } as const;
export const WRITER = { name: 'pipeline', scope: 'write', secret: 'w'.repeat(24) } as const;
export const bearer = ({ secret }: { secret: string }) => ({ authorization: `Bearer ${secret}` });

type Headers = Record<string, string>;

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
  /** These three are of a JSON body; `code` is the first error's. */
  data?: any;
  errors?: any[];
  code?: string;
}

export type TestServer = Awaited<ReturnType<typeof testServer>>;

/** On a free loopback port; closed after the current test. */
export async function testServer(services: Services, options: ServerOptions = {}) {
  const server = await openServer(services, options);
  onTestFinished(() => server.close());
  return server;
}

/** For `beforeAll`: the caller closes it. */
export async function openServer({ store, indexer }: Services, options: ServerOptions = {}) {
  const logs: any[] = [];
  const logger = pino({ level: 'debug' }, { write: (line) => void logs.push(JSON.parse(line)) });
  const server = await startServer({ store, indexer }, { port: 0, logger, ...options });
  return { ...server, ...clientOf(server.url), logs };
}

export function clientOf(url: string) {
  const post = (query: string, variables?: object, headers: Headers = {}) =>
    send(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
  return {
    post,
    get: (path: string, headers?: Headers) => send(new URL(path, url).href, { headers }),
    /** The data; throws on any error. */
    async query(query: string, variables?: object, headers?: Headers) {
      const answer = await post(query, variables, headers);
      if (answer.errors || !answer.data) throw new Error(answer.text);
      return answer.data;
    },
  };
}

/** Sends just these headers, as curl does: `fetch` adds some and forbids others. */
export function send(
  url: string,
  { method = 'GET', headers, body }: { method?: string; headers?: Headers; body?: string } = {},
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const request = httpRequest(url, { method, headers, agent: false }, async (response) => {
      const content = await text(response);
      const json = response.headers['content-type']?.includes('json') ? JSON.parse(content) : {};
      const [status, code] = [response.statusCode!, json.errors?.[0].extensions?.code];
      resolve({ ...json, status, headers: response.headers, text: content, code });
    });
    request.on('error', reject).end(body);
  });
}

/** The sample project, indexed; on SQLite unless a store is given. The caller closes it. */
export async function sampleLibrary(store?: GraphStore): Promise<Library> {
  const { folder, mappings } = writeSampleProject(tempFolder());
  const library = libraryOn(store ?? (await openSqliteStore(`${tempFolder()}/store.db`)), folder);
  await library.index({ settings: { mappings } });
  return library;
}

/** The same store, with some of its methods replaced. */
export function storeWith(store: GraphStore, methods: Record<string, unknown>): GraphStore {
  return new Proxy(store, {
    get: (target: any, name: string) =>
      methods[name] ??
      (typeof target[name] === 'function' ? target[name].bind(target) : target[name]),
  });
}

/** A promise that the test settles by calling `open`. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
