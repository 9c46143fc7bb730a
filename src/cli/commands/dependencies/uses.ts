import { existsSync, statSync } from 'node:fs';
import { Option } from 'commander';
import { hasWildcard } from '../../../analysis/files/selection.ts';
import type { Verdict } from '../../../analysis/usage/verdict.ts';
import { ScenetraceError } from '../../../errors.ts';
import { quantity } from '../../../text/quantity.ts';
import {
  NamedFilesDocument,
  SelectedFoldersDocument,
  VerdictsDocument,
} from '../../generated/operations.ts';
import { ownEvidence, usageData } from '../../output/usage.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { patternArgument } from '../../session/pattern-argument.ts';
import type { Session } from '../../session/session.ts';
import { overallVerdict } from './overall-verdict.ts';
import { reachResult } from './reach-result.ts';
import { askReach, reachOptions, type ReachOptions } from './reach.ts';
import { printSelection } from './selection.ts';

export const usesCommand = defineCommand<[string[]], ReachOptions & { all?: boolean }>({
  name: 'uses',
  description: 'what uses a file or anything in a folder, directly or through xrefs',
  args: {
    '<paths...>':
      'files, folders or patterns such as "maps/**/*.png": local paths, stored paths, or bare names for all of that name',
  },
  options: [
    ...reachOptions(),
    new Option('--all', 'for a folder or several files: do not cut long lists short'),
  ],
  async run(session, [inputs], options) {
    const paths = inputs.map(subjectArgument);
    const [path = ''] = paths;
    if (paths.length > 1) return printSelection(session, paths, options);
    // One file has its own answer, and so has a name that stands for nothing.
    const { subjects } = (await session.ask(NamedFilesDocument, { path })).impact;
    if (subjects.some(({ exists, size }) => exists && size !== null))
      return printUses(session, path, options);
    const isMany = await session.ask(SelectedFoldersDocument, { paths }).then(
      ({ selection }) => selection.folders.length > 0 || hasWildcard(path),
      (error: unknown) => {
        const isUnknown = error instanceof ScenetraceError && error.code === 'NOT_FOUND';
        if (isUnknown && !hasWildcard(path)) return false;
        throw error;
      },
    );
    return isMany ? printSelection(session, paths, options) : printUses(session, path, options);
  },
});

/** A bare name or pattern stands for all of that name, unless it is a folder here. */
function subjectArgument(input: string): string {
  const keepName = !(existsSync(input) && statSync(input).isDirectory());
  return (/[\\/]/.test(input) ? patternArgument(input) : null) ?? pathArgument(input, { keepName });
}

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
  const judged = subjects.map((file, index) => ({
    ...file,
    ...(usages[index] && usageData(usages[index])),
  }));
  const verdict = overallVerdict(judged);
  session.out.result({
    ...result,
    json: {
      ...result.json,
      verdict: verdict ?? null,
      subjects: judged,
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
