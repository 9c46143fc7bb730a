import type { Verdict } from '../../../analysis/usage/verdict.ts';
import { quantity } from '../../../text/quantity.ts';
import { VerdictsDocument } from '../../generated/operations.ts';
import { ownEvidence, usageData } from '../../output/usage.ts';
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
  const usages = (await session.ask(VerdictsDocument, { path })).impact.subjects;
  const general = caveats.filter(({ code }) => code !== 'POSSIBLE_USERS');
  const possible = usages.flatMap((file) => {
    const lines = ownEvidence(file, general).map((line) => `  - ${line}`);
    const heading = `${file.verdict === 'USED' ? 'Possibly also used' : 'Possibly used'}: ${file.path}`;
    return lines.length > 0 ? ['', heading, ...lines] : [];
  });
  const verdict = (['USED', 'POSSIBLY_USED', 'NOT_USED'] as const).find((each) =>
    usages.some((file) => file.verdict === each),
  );
  session.out.result({
    ...result,
    json: {
      ...result.json,
      verdict: verdict ?? null,
      subjects: subjects.map((file, index) => ({
        ...file,
        ...(usages[index] && usageData(usages[index])),
      })),
    },
    text: () =>
      verdict ? [...result.text(), ...possible, '', lastLine(verdict, reaches.length)] : [],
  });
  // Text has shown the evidence itself.
  const told = session.out.format === 'text' ? general : caveats;
  session.out.caveats(
    subjects.length > 0 ? 'This answer is unsure:' : `No answer for ${path}:`,
    told,
  );
  // A misspelt name must not pass for "nothing uses it".
  return subjects.length > 0 ? EXIT.ok : EXIT.error;
}

function lastLine(verdict: Verdict, users: number): string {
  if (verdict === 'NOT_USED') return 'Nothing in the indexed folders uses it.';
  if (users > 0)
    return `${verdict === 'USED' ? 'Used' : 'Possibly used'} by ${quantity(users, 'file')}.`;
  return verdict === 'USED'
    ? 'A path leads to it, but nothing loads it: it is an output, or switched off.'
    : 'No user is known, but it is possibly used.';
}
