import { GraphQLError } from 'graphql';
import { ScenetraceError } from '../../errors.ts';

/** An error as a caller may see it, always with a code; null for an unexpected one, a bug of ours. */
export function publicError(error: unknown): GraphQLError | null {
  const located = error instanceof GraphQLError ? error : undefined;
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;

  const isOurs = cause instanceof ScenetraceError;
  // Without a path it arose before execution, from the request itself.
  if (!isOurs && !(located && (cause instanceof GraphQLError || !located.path))) return null;
  const code = isOurs
    ? (cause as ScenetraceError).code
    : (located?.extensions.code ?? 'BAD_REQUEST');
  return new GraphQLError((located ?? (cause as Error)).message, {
    nodes: located?.nodes,
    source: located?.source,
    positions: located?.positions,
    path: located?.path,
    extensions: { ...located?.extensions, code },
  });
}
