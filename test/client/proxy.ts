import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';

/**
 * The spellings of one server's address: its own, and through two proxies on loopback. One has it
 * under `/tools/trace`; the other has only the API, at `/`, `/v1/api` and `/v1/api/`, and its archives.
 */
export async function spellingsOf(api: string) {
  const { host } = new URL(api);
  const prefixed = await proxy(host, (path) => /^\/tools\/trace\/?(.*)/.exec(path)?.[1]);
  const renamed = await proxy(host, (path) =>
    /^\/(v1\/api\/?)?$/.test(path) ? 'graphql' : /^\/(?:v1\/)?(archive.*)/.exec(path)?.[1],
  );
  const addresses = [
    ...[host, `http://${host}`].flatMap((server) =>
      ['', '/', '/graphql', '/graphql/', '/?team=a'].map((end) => server + end),
    ),
    ...['', '/', '/graphql'].map((end) => `http://${prefixed.host}/tools/trace${end}`),
    `${prefixed.host}/tools/trace`,
    ...['', '/', '/v1/api', '/v1/api/'].map((end) => `http://${renamed.host}${end}`),
  ];
  return { addresses, close: () => [prefixed, renamed].forEach(({ close }) => close()) };
}

async function proxy(target: string, pathOf: (asked: string) => string | undefined) {
  const server = createServer((incoming, response) => {
    const { method, headers, url } = incoming;
    const path = pathOf(url!);
    if (path === undefined) return void response.writeHead(404).end('<html>');
    const outgoing = request(`http://${target}/${path}`, { method, headers, agent: false });
    outgoing.on('response', (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    );
    response.on('close', () => outgoing.destroy());
    incoming.pipe(outgoing.on('error', () => response.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    host: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => void server.close().closeAllConnections(),
  };
}
