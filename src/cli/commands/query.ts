import { buffer } from 'node:stream/consumers';
import { Option } from 'commander';
import { messageOf, ScenetraceError } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { defineCommand, EXIT } from '../session/command.ts';
import type { Session } from '../session/session.ts';
import { allowWritesOption, userOption } from '../settings/common.ts';

export const queryCommand = defineCommand<
  [string],
  { variables?: Record<string, unknown>; allowWrites?: boolean }
>({
  name: 'query',
  description: 'run a GraphQL operation, and print the JSON response',
  args: { '<graphql>': 'the operation, or - to read it from standard input' },
  options: [
    new Option('--variables <json>', 'its variables, as a JSON object').argParser(parseVariables),
    allowWritesOption(),
    userOption(),
  ],
  async run(session, [text], { variables, allowWrites }) {
    const source = text === '-' ? decodeText(await buffer(process.stdin)).text : text;
    const server = await session.server();
    const response = server
      ? await server.execute(source, variables, { readOnly: !allowWrites })
      : await executeHere(session, source, variables, allowWrites);
    session.out.json(response);
    return response.errors ? EXIT.finding : EXIT.ok;
  },
});

async function executeHere(
  session: Session,
  source: string,
  variables: Record<string, unknown> | undefined,
  allowWrites = false,
) {
  const { executeLocally } = await import('../../resolvers/execute.ts');
  const { WRITES_OFF } = await import('../../resolvers/core/context.ts');
  const caller = { ...session.caller, writeRefusal: allowWrites ? null : WRITES_OFF };
  return executeLocally(await session.services(), caller, source, variables);
}

function parseVariables(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new ScenetraceError('BAD_USAGE', `--variables is not JSON: ${messageOf(error)}.`);
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return { ...value };
  throw new ScenetraceError('BAD_USAGE', '--variables must be a JSON object.');
}
