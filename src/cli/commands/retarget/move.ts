import { existsSync, lstatSync } from 'node:fs';
import { Option } from 'commander';
import { baseName, joinPath, parentOf, toLocalPath } from '../../../paths/local-path.ts';
import { hasTokens } from '../../../paths/tokens.ts';
import { OVERRIDES, type Override } from '../../../retarget/guards/overrides.ts';
import { PlanMoveDocument } from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { allowOption, newPathArgument } from './options.ts';
import { finishPlan, planOptions } from './report.ts';

export const moveCommand = defineCommand<
  [string, string],
  { force?: boolean; allow?: Override[]; apply?: boolean }
>({
  name: 'move',
  description: 'plan to move or rename a file and retarget all its users; do it with --apply',
  args: {
    '<file>': 'a file, or a set of tiles or frames such as skin.<UDIM>.exr',
    '<destination>': 'its new path, or a folder: one that exists or ends in a slash',
  },
  options: [
    allowOption(OVERRIDES.filter((override) => override !== 'MERGED_PATHS')),
    new Option('--force', 'go past all of those'),
    ...planOptions(),
  ],
  async run(session, [file, destination], { force, allow, apply }) {
    const from = sourceArgument(file);
    const input = { from, to: newPathArgument(destination), force, allow };
    const { plan } = await session.ask(PlanMoveDocument, { input });
    return finishPlan(session, plan, apply);
  },
});

function sourceArgument(file: string): string {
  if (hasTokens(file)) return file;
  // A link must reach the plan as itself, and not as the file that it leads to.
  const isLink = existsSync(file) && lstatSync(file).isSymbolicLink();
  const local = toLocalPath(file);
  return isLink ? joinPath(pathArgument(parentOf(local)), baseName(local)) : pathArgument(file);
}
