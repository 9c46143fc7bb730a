import { existsSync, statSync } from 'node:fs';
import { Option } from 'commander';
import type { Verdict } from '../../../analysis/usage/verdict.ts';
import { ScenetraceError } from '../../../errors.ts';
import { quantity } from '../../../text/quantity.ts';
import { ownEvidence, usageData } from '../../output/usage.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { patternArgument } from '../../session/pattern-argument.ts';
import type { Session } from '../../session/session.ts';
import { overallVerdict } from './overall-verdict.ts';
import { reachResult } from './reach-result.ts';
import { reachSource, type ReachSource } from './reach-source.ts';
import { reachOptions, type ReachOptions } from './reach.ts';
import type { ChangeOptions } from './shown-reach.ts';

export const usesCommand = defineCommand<
  [string[]],
  ReachOptions & ChangeOptions & { all?: boolean }
>({
  name: 'uses',
  description: 'what uses a file or anything in a folder, directly or through xrefs',
  args: {
    '<paths...>':
      'files, folders or patterns such as "maps/**/*.png": local paths, stored paths, or bare names for all of that name',
  },
  options: [
    ...reachOptions(),
    new Option('--object <name>', 'what a change of this object in the scene affects').conflicts(
      'material',
    ),
    new Option('--material <name>', 'the same for a material or map'),
    new Option('--change <kind>', 'with those two: what happens to it (default: change)').choices([
      'change',
      'rename',
      'delete',
    ]),
    new Option('--all', 'for a folder or several files: do not cut long lists short'),
  ],
  async run(session, [inputs], options) {
    const paths = inputs.map(subjectArgument);
    const [path = ''] = paths;
    if ((options.object ?? options.material ?? options.change) !== undefined)
      return printChange(session, paths, options);
    const source = await reachSource(session);
    // One file has its own answer, and so has a name that stands for nothing.
    const files = paths.length === 1 ? await source.filesAt(path) : [];
    if (!files.some(({ exists, size }) => exists && size !== null)) {
      const { isSelection, printSelection } = await import('./selection.ts');
      if (await isSelection(session, paths)) return printSelection(session, paths, options);
    }
    return printUses(session, path, options, source);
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
  options: ReachOptions,
  source: ReachSource,
): Promise<number> {
  const isDrawn = session.out.format === 'text';
  const report = await source.reach('users', path, options, { isDrawn });
  const { subjects, reaches, caveats } = report;
  const result = reachResult(report);
  const usages = await source.usagesAt(path);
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
  // A document on the way shows nothing itself.
  const users = reaches.filter(({ file }) => !options.shownOnly || file.kind === 'Scene');
  session.out.result({
    ...result,
    json: {
      ...result.json,
      verdict: verdict ?? null,
      subjects: judged,
    },
    text: () =>
      verdict ? [...result.text(), ...possible, '', lastLine(verdict, users.length, options)] : [],
  });
  // Text has shown the evidence itself.
  const told = isDrawn ? general : caveats;
  session.out.caveats(
    subjects.length > 0 ? 'This answer is unsure:' : `No answer for ${path}:`,
    told,
  );
  // A misspelt name must not pass for "nothing uses it".
  return subjects.length > 0 ? EXIT.ok : EXIT.error;
}

async function printChange(
  session: Session,
  [path, ...more]: string[],
  options: ReachOptions & ChangeOptions,
) {
  if (!path || more.length > 0 || (options.object ?? options.material) === undefined)
    throw new ScenetraceError('BAD_USAGE', 'Give one scene, with --object or --material.');
  const report = await (await import('./shown-reach.ts')).askChange(session, path, options);
  const result = reachResult(report);
  const { length } = report.reaches;
  const last =
    length > 0
      ? `It affects ${quantity(length, 'other file')}.`
      : 'No other scene is known to be affected.';
  session.out.result({ ...result, text: () => [...result.text(), '', last] });
  session.out.caveats('This answer is unsure:', report.caveats);
  return EXIT.ok;
}

function lastLine(verdict: Verdict, users: number, { shownOnly }: ReachOptions): string {
  if (verdict === 'NOT_USED') return 'Nothing in the indexed folders uses it.';
  if (shownOnly && users > 0) return `Shown by ${quantity(users, 'scene')}.`;
  if (shownOnly && verdict === 'USED')
    return 'No scene shows it, but it is used: ask without --shown-only before you move or delete it.';
  if (users > 0)
    return `${verdict === 'USED' ? 'Used' : 'Possibly used'} by ${quantity(users, 'file')}.`;
  return verdict === 'USED'
    ? 'A path leads to it, but nothing loads it: it is an output, or switched off.'
    : 'No user is known, but it is possibly used.';
}
