import { once } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import { isIPv6, type AddressInfo, type Server } from 'node:net';
import { messageOf, ScenetraceError } from '../errors.ts';
import { DEFAULT_HOST, DEFAULT_PORT, type ServerOptions } from './options.ts';

const GRACE_MS = 10_000;
const SWEEP_MS = 20;

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Stop what has it, or choose another with --port',
  EACCES: 'this user may not open that port. Choose another with --port',
  EADDRNOTAVAIL: 'this machine does not have that address',
  ENOTFOUND: 'that name is not known',
};

/** Gives the origin under which this machine reaches the server. */
export async function listen(server: Server, options: ServerOptions): Promise<string> {
  const { host = DEFAULT_HOST, port = DEFAULT_PORT } = options;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new ScenetraceError(
      code === 'EADDRINUSE' ? 'PORT_IN_USE' : 'CANNOT_LISTEN',
      `Cannot listen on ${host}, port ${port}: ${CAUSES[code] ?? messageOf(error)}.`,
    );
  }
  const name = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
}

/** Takes no more connections, lets the requests under way finish, and cuts those that do not. */
export async function drain(server: HttpServer): Promise<void> {
  const closed = once(server.close(), 'close');
  const sweep = setInterval(() => server.closeIdleConnections(), SWEEP_MS);
  const cut = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await closed;
  clearInterval(sweep);
  clearTimeout(cut);
}
