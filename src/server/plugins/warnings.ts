import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Context } from '../../resolvers/core/context.ts';

/** Puts what the resolvers warned of into the response's `extensions`. */
export function useWarnings(): Plugin<Pick<Context, 'warnings'>> {
  return {
    onExecute: ({ args }) => ({
      onExecuteDone({ result, setResult }) {
        const { warnings } = args.contextValue;
        if (isAsyncIterable(result) || warnings.length === 0) return;
        setResult({ ...result, extensions: { ...result.extensions, warnings } });
      },
    }),
  };
}
