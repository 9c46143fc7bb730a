import { Option } from 'commander';
import { childPrefix, cleanPasted, toLocalPath } from '../../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../../paths/stored-path.ts';
import { hasTokens } from '../../../paths/tokens.ts';
import { PlanCollectDocument, PlanMoveDocument } from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { finishPlan, planOptions } from './report.ts';

export const moveCommand = defineCommand<[string, string], { force?: boolean; apply?: boolean }>({
  name: 'move',
  description: 'plan to move or rename a file and retarget all its users; do it with --apply',
  args: {
    '<file>': 'a file, or a set of tiles or frames such as skin.<UDIM>.exr',
    '<destination>': 'its new path, or a folder: one that exists or ends in a slash',
  },
  options: [
    new Option('--force', 'also if some users cannot be retargeted, or may be unknown'),
    ...planOptions(),
  ],
  async run(session, [file, destination], { force, apply }) {
    const from = hasTokens(file) ? file : pathArgument(file);
    const input = { from, to: newPathArgument(destination), force };
    const { plan } = await session.ask(PlanMoveDocument, { input });
    return finishPlan(session, plan, apply);
  },
});

export const collectCommand = defineCommand<[string, string], { apply?: boolean }>({
  name: 'collect',
  description: 'plan to copy a scene and all that it needs into a folder; do it with --apply',
  args: { '<scene>': 'the scene', '<folder>': 'a new or empty folder' },
  options: planOptions(),
  async run(session, [scene, folder], { apply }) {
    const input = { scene: pathArgument(scene), to: newPathArgument(folder) };
    const { plan } = await session.ask(PlanCollectDocument, { input });
    return finishPlan(session, plan, apply);
  },
});

/** A relative path starts at the working folder, as with `mv`. A slash at its end stays. */
function newPathArgument(input: string): string {
  const text = cleanPasted(input);
  if (!isRelative(parseStoredPath(text))) return text;
  return /[\\/]$/.test(text) ? childPrefix(toLocalPath(text)) : toLocalPath(text);
}
