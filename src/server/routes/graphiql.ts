import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Handler } from '../route.ts';

/** The page holds all that it needs, and the browser is told to fetch nothing from elsewhere. */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' blob:",
  'worker-src blob:',
  "style-src 'unsafe-inline'",
  'img-src data:',
  'font-src data:',
  "connect-src 'self'",
  "frame-ancestors 'none'",
].join('; ');

export function wantsPage({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && (headers.accept ?? '').includes('text/html');
}

/** It holds no data, so it needs no token. Its 9 MB are loaded when it is first asked for. */
export function graphiql(examples: readonly string[], needsToken: boolean): Handler {
  let page: ReturnType<typeof render> | undefined;
  return async ({ headers }, response) => {
    const { plain, zipped } = await (page ??= render(examples, needsToken));
    const zip = /\bgzip\b/.test(String(headers['accept-encoding']));
    response.writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': CONTENT_POLICY,
      ...(zip && { 'content-encoding': 'gzip' }),
    });
    response.end(zip ? zipped : plain);
  };
}

async function render(examples: readonly string[], needsToken: boolean) {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const headers = needsToken ? '{ "Authorization": "Bearer SECRET" }' : undefined;
  const plain = Buffer.from(
    renderGraphiQL({
      title: 'scenetrace',
      defaultTabs: examples.map((query) => ({ query, headers })),
      defaultHeaders: headers,
      defaultEditorToolsVisibility: needsToken ? 'headers' : false,
      shouldPersistHeaders: false,
      subscriptionsProtocol: 'SSE',
    }),
  );
  return { plain, zipped: await promisify(gzip)(plain) };
}
