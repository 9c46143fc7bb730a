import { PlanCollectDocument } from '../../generated/operations.ts';
import { byteSize } from '../../output/text.ts';
import { quantity } from '../../../text/quantity.ts';
import { defineCommand } from '../../session/command.ts';
import { pathArguments } from '../../session/path-argument.ts';
import { newPathArgument } from './options.ts';
import { finishPlan, planOptions } from './report.ts';

export const collectCommand = defineCommand<[string, string[]], { apply?: boolean }>({
  name: 'collect',
  description:
    'plan to copy scenes and all that they need into a folder or a .zip; do it with --apply',
  args: {
    '<scene>': 'a scene',
    '<out...>': 'any more scenes, and last a new or empty folder, or a new .zip',
  },
  options: planOptions(),
  async run(session, [first, rest], { apply }) {
    const scenes = pathArguments([first, ...rest.slice(0, -1)]);
    const input = { scenes, to: newPathArgument(rest.at(-1) ?? '') };
    const { plan } = await session.ask(PlanCollectDocument, { input });
    if (session.out.format === 'text' && plan.refusal === null) {
      const line = `${byteSize(plan.totalSize ?? 0)} in ${quantity(plan.fileCounts.pending, 'file')}`;
      session.out.result({ json: null, text: () => [line, ''] });
    }
    return finishPlan(session, plan, apply);
  },
}).usage('[options] <scene...> <folder|archive.zip>');
