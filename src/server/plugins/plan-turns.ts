import type { GraphQLField } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import pLimit from 'p-limit';
import { ScenetraceError } from '../../errors.ts';
import type { Context } from '../../resolvers/core/context.ts';

const inTurn = pLimit(2);
const wrapped = new WeakSet<GraphQLField<unknown, Context>>();

/** Anyone may plan, and a plan holds its scenes' patches in memory. So plans take turns. */
export function usePlanTurns(): Plugin {
  return {
    onSchemaChange({ schema }) {
      const fields: GraphQLField<unknown, Context>[] = Object.values(
        schema.getMutationType()?.getFields() ?? {},
      );
      for (const field of fields) {
        const { name, resolve } = field;
        if (!resolve || !name.startsWith('plan') || wrapped.has(field)) continue;
        wrapped.add(field);
        field.resolve = (source, args, context, info) =>
          inTurn(() => {
            if (!context.request?.signal.aborted) return resolve(source, args, context, info);
            throw new ScenetraceError('ABORTED', 'The client has left.');
          });
      }
    },
  };
}
