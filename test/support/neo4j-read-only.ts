// Community Edition has no roles. It does refuse writes in a transaction that is marked as a read,
// so this marks every one, and gives that refusal the code that a role's would have.
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

const [HELLO, RUN, BEGIN, FAILURE] = [0x01, 0x10, 0x11, 0x7f];
const READ_MODE = Buffer.from('\x84mode\x81r', 'latin1');
const CODES = ['Neo.ClientError.Statement.AccessMode', 'Neo.ClientError.Security.Forbidden'];

/** Stands between a store and its server, as if the store's user might only read. */
export async function readOnlyProxy(url: string) {
  const target = new URL(url);
  let refusals = 0;
  const asForbidden = (message: Buffer) => {
    const [from, to] = CODES.map((code) => `\xd0${String.fromCharCode(code.length)}${code}`);
    const text = message[1] === FAILURE ? message.toString('latin1') : '';
    if (!text.includes(from!)) return message;
    refusals++;
    return Buffer.from(text.replaceAll(from!, to!), 'latin1');
  };

  const proxy = createServer((client) => {
    const server = connect(Number(target.port || 7687), target.hostname);
    const cut = () => [client, server].forEach((socket) => socket.destroy());
    for (const socket of [client, server]) socket.setNoDelay().on('error', cut).on('close', cut);
    const [toServer, toClient] = [rewriting(server, asRead), rewriting(client, asForbidden)];
    // The handshake before it is not made of messages.
    let hasHello = false;
    client.on('data', (data: Buffer) => {
      const at = hasHello ? 0 : data.indexOf(Buffer.from([0xb1, HELLO])) - 2;
      if (at < 0) return void server.write(data);
      hasHello = true;
      server.write(data.subarray(0, at));
      toServer(data.subarray(at));
    });
    server.on('data', (data: Buffer) => (hasHello ? toClient(data) : client.write(data)));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const { port } = proxy.address() as AddressInfo;
  return { url: `bolt://127.0.0.1:${port}${target.pathname}`, refusals: () => refusals };
}

/** A message comes as chunks, each after its length, and ends with an empty one. */
function rewriting(to: Socket, change: (message: Buffer) => Buffer) {
  let rest = Buffer.alloc(0);
  const chunks: Buffer[] = [];
  return (data: Buffer) => {
    rest = Buffer.concat([rest, data]);
    while (rest.length >= 2 && rest.length >= 2 + rest.readUInt16BE()) {
      const chunk = rest.subarray(2, 2 + rest.readUInt16BE());
      rest = rest.subarray(2 + chunk.length);
      if (chunk.length > 0) chunks.push(chunk);
      else to.write(chunked(change(Buffer.concat(chunks.splice(0)))));
    }
  };
}

function chunked(message: Buffer): Buffer {
  const parts = [];
  for (let at = 0; at < message.length; at += 0xffff) {
    const chunk = message.subarray(at, at + 0xffff);
    parts.push(Buffer.from([chunk.length >> 8, chunk.length & 0xff]), chunk);
  }
  return Buffer.concat([...parts, Buffer.alloc(2)]);
}

/** The last field of these messages is a small map of options. */
function asRead(message: Buffer): Buffer {
  if (message[1] !== RUN && message[1] !== BEGIN) return message;
  const at = message[1] === BEGIN ? 2 : after(message, after(message, 2));
  if (message.includes(READ_MODE, at)) return message;
  const head = Buffer.from([message[at]! + 1]);
  return Buffer.concat([message.subarray(0, at), head, READ_MODE, message.subarray(at + 1)]);
}

/** Where the PackStream value ends that begins at `at`. */
function after(bytes: Buffer, at: number): number {
  const marker = bytes[at++]!;
  if (marker < 0x80 || marker >= 0xf0) return at;
  if (marker >= 0xc0 && marker <= 0xcb)
    return at + (marker === 0xc1 ? 8 : marker >= 0xc8 ? 2 ** (marker - 0xc8) : 0);
  // Text, lists and maps have their size in the marker, or else in the bytes after it.
  const isTiny = marker < 0xc0;
  const width = isTiny ? 0 : 2 ** (marker & 3);
  const size = isTiny ? marker & 0x0f : bytes.readUIntBE(at, width);
  const valuesPerItem = isTiny ? (marker >> 4) - 8 : Math.max(0, (marker - 0xd0) >> 2);
  at += width;
  if (valuesPerItem === 0) return at + size;
  for (let count = size * valuesPerItem; count > 0; count--) at = after(bytes, at);
  return at;
}
