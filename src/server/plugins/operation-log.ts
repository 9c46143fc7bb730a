import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { ServerContext } from './server-context.ts';

const MAX_NAME_LENGTH = 100;

/** Notes what the log and the metrics need of an operation: never its text or its variables. */
export function useOperationLog(): Plugin<object, ServerContext> {
  return {
    onParams({ params, context }) {
      const name = params?.operationName;
      if (typeof name === 'string') context.attempt.note.operation = name.slice(0, MAX_NAME_LENGTH);
    },
    onResultProcess({ result, serverContext }) {
      if (isAsyncIterable(result)) return;
      const errors = [result].flat().flatMap((each) => each.errors ?? []);
      const codes = new Set(errors.map(({ extensions }) => String(extensions.code)));
      if (codes.size > 0) serverContext.attempt.note.codes = [...codes];
    },
  };
}
