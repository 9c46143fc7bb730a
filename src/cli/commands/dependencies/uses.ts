import { quantity } from '../../../text/quantity.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import type { Session } from '../../session/session.ts';
import { reachResult } from './reach-result.ts';
import { askReach, reachOptions, type ReachOptions } from './reach.ts';

export const usesCommand = defineCommand<[string], ReachOptions>({
  name: 'uses',
  description: 'what uses a file, directly or through xrefs',
  args: { '<file>': 'a local path, a stored path, or a bare name for every file of that name' },
  options: reachOptions(),
  run: (session, [file], options) =>
    printUses(session, pathArgument(file, { keepName: true }), options),
});

export async function printUses(
  session: Session,
  path: string,
  options: ReachOptions = {},
): Promise<number> {
  const report = await askReach(session, 'users', path, options);
  const { subjects, reaches, caveats } = report;
  const result = reachResult(report);
  const nothing =
    caveats.length > 0 ? 'No user is known.' : 'Nothing in the indexed folders uses it.';
  const verdict = reaches.length > 0 ? `Used by ${quantity(reaches.length, 'file')}.` : nothing;
  session.out.result({
    ...result,
    text: () => (subjects.length > 0 ? [...result.text(), '', verdict] : []),
  });
  session.out.caveats(
    subjects.length > 0 ? 'This answer is unsure:' : `No answer for ${path}:`,
    caveats,
  );
  // A misspelt name must not pass for "nothing uses it".
  return subjects.length > 0 ? EXIT.ok : EXIT.error;
}
