import { graphql, GraphQLError, type FormattedExecutionResult } from 'graphql';
import { messageOf } from '../errors.ts';
import { createContext, type Caller, type Services } from './core/context.ts';
import { publicError } from './core/errors.ts';
import { schema } from './schema.ts';

/** Answers a request in this process. The caller is trusted: no cost limits, and nothing is masked. */
export async function executeLocally<Data = Record<string, unknown>>(
  services: Services,
  caller: Caller,
  source: string,
  variableValues?: Record<string, unknown>,
): Promise<FormattedExecutionResult<Data>> {
  const contextValue = createContext(services, caller);
  const { errors, ...rest } = await graphql({ schema, source, variableValues, contextValue });
  const { warnings } = contextValue;
  const result = {
    ...rest,
    ...(warnings.length > 0 && { extensions: { warnings } }),
  } as FormattedExecutionResult<Data>;
  if (!errors) return result;
  return {
    errors: errors.map((error) => (publicError(error) ?? internal(error)).toJSON()),
    ...result,
  };
}

function internal(error: GraphQLError): GraphQLError {
  const { nodes, path } = error;
  return new GraphQLError(messageOf(error), {
    nodes,
    path,
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  });
}
