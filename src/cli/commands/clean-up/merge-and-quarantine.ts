import { statSync } from 'node:fs';
import { Option } from 'commander';
import { storedName } from '../../../paths/stored-path.ts';
import { OVERRIDES, type Override } from '../../../retarget/guards/overrides.ts';
import { extensionOf } from '../../../text/extension.ts';
import { PlanMergeDocument, PlanQuarantineDocument } from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { newPathArgument, pathArgument, pathArguments } from '../../session/path-argument.ts';
import { scopeOf } from '../../session/scope.ts';
import { allowOption } from '../retarget/options.ts';
import { finishPlan, planOptions } from '../retarget/report.ts';

const toOption = () =>
  new Option(
    '--to <folder>',
    'the quarantine folder (default: _scenetrace-quarantine in the indexed folder)',
  ).argParser(newPathArgument);

export const mergeCommand = defineCommand<
  [string, string[]],
  { to?: string; allow?: Override[]; force?: boolean; apply?: boolean }
>({
  name: 'merge',
  description:
    "plan to point the users of a file's duplicates at it, and quarantine them; do it with --apply",
  args: {
    '<keep>': 'the file that stays',
    '[copy...]': 'all files of the same content, unless given',
  },
  options: [
    toOption(),
    allowOption(OVERRIDES.filter((override) => override !== 'MERGED_PATHS')),
    new Option('--force', 'go past all of those'),
    ...planOptions(),
  ],
  async run(session, [keep, copies], { to, allow, force, apply }) {
    const input = {
      keep: pathArgument(keep),
      copies: copies.length > 0 ? pathArguments(copies) : undefined,
      to,
      allow,
      force,
    };
    return finishPlan(session, (await session.ask(PlanMergeDocument, { input })).plan, apply);
  },
});

export const quarantineCommand = defineCommand<
  [string[]],
  { name?: string; all?: boolean; to?: string; apply?: boolean }
>({
  name: 'quarantine',
  description: 'plan to move surely unused files to a quarantine folder; do it with --apply',
  args: { '[path...]': 'one folder, or files; all indexed folders unless given' },
  options: [
    new Option('--name <glob>', "only files with such a name, as in '*.png'"),
    new Option('--all', 'also the kinds of files that no scene uses, such as source code'),
    toOption(),
    ...planOptions(),
  ],
  async run(session, [given], { name, all: allKinds, to, apply }) {
    const paths = pathArguments(given);
    const [first] = paths;
    const isFolder =
      first !== undefined &&
      paths.length === 1 &&
      (statSync(first, { throwIfNoEntry: false })?.isDirectory() ??
        extensionOf(storedName(first)) === '');
    const { folder } = await scopeOf(session, isFolder ? first : undefined);
    const input = { folder, files: isFolder || !first ? undefined : paths, name, allKinds, to };
    return finishPlan(session, (await session.ask(PlanQuarantineDocument, { input })).plan, apply);
  },
});
