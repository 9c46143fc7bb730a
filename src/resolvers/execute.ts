import {
  execute,
  graphql,
  GraphQLError,
  parse,
  type ExecutionResult,
  type FormattedExecutionResult,
} from 'graphql';
import { messageOf } from '../errors.ts';
import { createContext, type Caller, type Context, type Services } from './core/context.ts';
import { publicError } from './core/errors.ts';

/** Answers a request in this process. The caller is trusted: no cost limits, and nothing is masked. */
export async function executeLocally<Data = Record<string, unknown>>(
  services: Services,
  caller: Caller,
  source: string,
  variableValues?: Record<string, unknown>,
): Promise<FormattedExecutionResult<Data>> {
  const { schema } = await import('./schema.ts');
  const contextValue = createContext(services, caller);
  return response(await graphql({ schema, source, variableValues, contextValue }), contextValue);
}

/** The same, and sooner, for a command's own operation: generating its types has validated it. */
export async function executeValidated<Data>(
  services: Services,
  caller: Caller,
  source: string,
  variableValues?: Record<string, unknown>,
): Promise<FormattedExecutionResult<Data>> {
  const { lazySchema: schema } = await import('./lazy-schema.ts');
  const contextValue = createContext(services, caller);
  const document = parse(source, { noLocation: true });
  return response(await execute({ schema, document, variableValues, contextValue }), contextValue);
}

function response<Data>({ errors, ...rest }: ExecutionResult, { warnings }: Context) {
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
