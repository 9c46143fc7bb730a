import type { IncomingMessage, ServerResponse } from 'node:http';

/** May throw a `Refusal`. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

/** Throws a `Refusal`, or lets the request go on. */
export type Guard = (request: IncomingMessage, response: ServerResponse) => void;
