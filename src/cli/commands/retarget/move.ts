import { existsSync, lstatSync } from 'node:fs';
import { Option } from 'commander';
import { baseName, joinPath, parentOf, toLocalPath } from '../../../paths/local-path.ts';
import { hasTokens } from '../../../paths/tokens.ts';
import { OVERRIDES, type Override } from '../../../retarget/guards/overrides.ts';
import { PlanMoveDocument } from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { newPathArgument, pathArgument } from '../../session/path-argument.ts';
import { patternArgument } from '../../session/pattern-argument.ts';
import { allowOption, badUsage } from './options.ts';
import { finishPlan, planOptions } from './report.ts';

export const moveCommand = defineCommand<
  [string[]],
  { force?: boolean; allow?: Override[]; apply?: boolean }
>({
  name: 'move',
  description:
    'plan to move or rename files or folders and retarget their users; do it with --apply',
  args: {
    '<paths...>':
      'files, folders, patterns such as "maps/**/*.png" or sets such as "skin.<UDIM>.exr"; ' +
      'then the new path, or a folder to move them into',
  },
  options: [
    allowOption(OVERRIDES.filter((override) => override !== 'MERGED_PATHS')),
    new Option('--force', 'go past all of those'),
    ...planOptions(),
  ],
  async run(session, [paths], { force, allow, apply }) {
    const [sources, destination = ''] = [paths.slice(0, -1).map(sourceArgument), paths.at(-1)];
    if (sources.length === 0) throw badUsage('Give the destination after what is to be moved.');
    const input = { sources, to: newPathArgument(destination), force, allow };
    const { plan } = await session.ask(PlanMoveDocument, { input });
    return finishPlan(session, plan, apply);
  },
}).usage('[options] <source...> <destination>');

function sourceArgument(source: string): string {
  const pattern = patternArgument(source);
  if (pattern !== null) return pattern;
  const local = toLocalPath(source);
  if (!existsSync(local)) return hasTokens(source) ? source : pathArgument(source);
  // A link must reach the plan as itself, and not as the file that it leads to.
  return lstatSync(local).isSymbolicLink()
    ? joinPath(pathArgument(parentOf(local)), baseName(local))
    : pathArgument(source);
}
