import { createServer } from 'node:http';
import { csrfGuard } from '../../src/server/access/csrf.ts';
import { hostGuard } from '../../src/server/access/host.ts';
import { originGuard } from '../../src/server/access/origin.ts';
import { drain, listen } from '../../src/server/listen.ts';
import { Refusal } from '../../src/server/refusal.ts';
import type { Handler } from '../../src/server/route.ts';

export interface Served {
  url: string;
  close(): Promise<void>;
}

export interface Address {
  host?: string;
  port?: number;
}

/** Behind scenetrace's own guards, or a web page could read through the gateway what they protect. */
export async function serveOnHttp(handler: Handler, address: Address): Promise<Served> {
  const guards = [
    hostGuard({ ...address, allowedHosts: ['localhost'] }),
    originGuard({}),
    csrfGuard,
  ];
  const server = createServer(async (request, response) => {
    try {
      for (const guard of guards) guard(request, response);
      await handler(request, response);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      error.send(response);
    }
  });
  return { url: `${await listen(server, address)}/graphql`, close: () => drain(server) };
}
