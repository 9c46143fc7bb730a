import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Caller } from '../../resolvers/core/context.ts';
import type { Backend } from '../backend.ts';
import { leavingSignal, sendAnswer } from '../exchange.ts';
import { bodyReader } from '../limits/body.ts';
import type { Limits } from '../limits/limits.ts';
import { normalisedType } from '../plugins/body-text.ts';

export type ApiRoute = (req: IncomingMessage, res: ServerResponse, caller: Caller) => Promise<void>;

/** For requests that have passed the guards. */
export function apiRoute(backend: Backend, limits: Limits): ApiRoute {
  const readBody = bodyReader(limits);
  return async (request, response, caller) => {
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
      const answer = await backend.answer({ method, url, headers, body, caller, deadline }, left);
      await sendAnswer(response, answer, left);
    } catch (error) {
      if (!left.aborted) throw error;
    }
  };
}
