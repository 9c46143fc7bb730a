import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { ServerContext } from './server-context.ts';

const CODE = 'NOT_ACCEPTABLE';

/** Yoga's own 406 has no body, and leaves a subscription open that nobody will read. */
export function useNotAcceptable(): Plugin<object, ServerContext> {
  return {
    async onResultProcess({ result, resultProcessor, setResultProcessor, serverContext }) {
      const isStream = isAsyncIterable(result);
      if (resultProcessor) return void (serverContext.attempt.isSubscription = isStream);
      if (isStream) await result[Symbol.asyncIterator]().return?.();
      const type = isStream ? 'text/event-stream' : 'application/json';
      const message = `The answer needs the header "Accept: ${type}".`;
      const body = { errors: [{ message, extensions: { code: CODE } }] };
      serverContext.attempt.note.codes = [CODE];
      setResultProcessor(
        (_result, { Response }) => Response.json(body, { status: 406 }),
        'application/json',
      );
    },
  };
}
