import { PlanCollectDocument } from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { newPathArgument } from './options.ts';
import { finishPlan, planOptions } from './report.ts';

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
