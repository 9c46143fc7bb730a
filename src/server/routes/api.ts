import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Caller } from '../../resolvers/core/context.ts';
import { withClientOptions } from '../access/client-caller.ts';
import type { Backend } from '../backend.ts';
import { OPTIONS_HEADER, parseClientOptions } from '../client-options.ts';
import { leavingSignal, sendAnswer } from '../exchange.ts';
import { keptAlive } from '../keep-alive.ts';
import { bodyReader } from '../limits/body.ts';
import type { Limits } from '../limits/limits.ts';
import { normalisedType } from '../plugins/body-text.ts';

export type ApiRoute = (req: IncomingMessage, res: ServerResponse, caller: Caller) => Promise<void>;

/** For requests that have passed the guards. */
export function apiRoute(backend: Backend, limits: Limits): ApiRoute {
  const readBody = bodyReader(limits);
  return async (request, response, sender) => {
    const options = parseClientOptions(request.headers[OPTIONS_HEADER]);
    const caller = withClientOptions(sender, options);
    const left = leavingSignal(response);
    const { method = 'GET', url = '' } = request;
    const { accept, 'content-type': type } = request.headers;
    const headers = {
      ...(accept && { accept }),
      ...(type && { 'content-type': normalisedType(type) }),
    };
    try {
      const body = await readBody(request, response);
      const deadline = Date.now() + limits.seconds * 1000;
      const asked = backend.answer({ method, url, headers, body, caller, deadline }, left);
      const { keepAliveMs } = options;
      const answer = await (keepAliveMs ? keptAlive(response, keepAliveMs, asked) : asked);
      await sendAnswer(response, answer, left);
    } catch (error) {
      if (!left.aborted) throw error;
    }
  };
}
