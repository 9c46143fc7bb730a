// A request and its answer as plain data, so that any of the server's processes can handle them.
import { once } from 'node:events';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { Caller } from '../resolvers/core/context.ts';
import { noteOf, type Note } from './observe.ts';

/** A client that takes nothing of its answer for this long would keep others from their turn. */
const STALL_MS = 60_000;

/** One that has passed the guards. */
export interface ApiRequest {
  method: string;
  /** The path and what follows it. */
  url: string;
  headers: { accept?: string; 'content-type'?: string };
  body: Buffer;
  caller: Caller;
  /** When a query's time is up, by `Date.now()`. */
  deadline: number;
}

export interface Answer {
  status: number;
  headers: OutgoingHttpHeaders;
  body: string | Readable;
  note: Note;
}

/** Fires when the client leaves before it has the whole answer. */
export function leavingSignal(response: ServerResponse): AbortSignal {
  const left = new AbortController();
  response.once('close', () => response.writableFinished || left.abort());
  return left.signal;
}

/** Rejects if the body fails on the way. A client that leaves is no failure. */
export async function sendAnswer(
  response: ServerResponse,
  { status, headers, body, note }: Answer,
  left: AbortSignal,
): Promise<void> {
  Object.assign(noteOf(response.req), note);
  // An answer that was kept alive has its head already.
  const begin = () => (response.headersSent ? response : response.writeHead(status, headers));
  if (!(body instanceof Readable)) return void begin().end(body);
  if (left.aborted) return void body.destroy();

  left.addEventListener('abort', () => body.destroy(), { once: true });
  begin();
  try {
    for await (const chunk of body) if (!response.write(chunk)) await drained(response, left);
    response.end();
  } catch (error) {
    if (!left.aborted) throw error;
  }
}

async function drained(response: ServerResponse, signal: AbortSignal): Promise<void> {
  const stall = setTimeout(() => response.destroy(), STALL_MS);
  await once(response, 'drain', { signal }).finally(() => clearTimeout(stall));
}
