import { isAbsolute } from 'node:path';
import { toLocalPath } from '../../../paths/local-path.ts';
import { PlanCollectDocument } from '../../generated/operations.ts';
import { byteSize } from '../../output/text.ts';
import { quantity } from '../../../text/quantity.ts';
import { defineCommand } from '../../session/command.ts';
import { newPathArgument, pathArguments } from '../../session/path-argument.ts';
import type { Session } from '../../session/session.ts';
import { finishPlan, planOptions, type Delivery } from './report.ts';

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
    const to = newPathArgument(rest.at(-1) ?? '');
    const download = await downloadTo(session, to);
    const input = { scenes, to: download ? undefined : to };
    const { plan } = await session.ask(PlanCollectDocument, { input });
    if (session.out.format === 'text' && plan.refusal === null) {
      const line = `${byteSize(plan.totalSize ?? 0)} in ${quantity(plan.fileCounts.pending, 'file')}`;
      session.out.result({ json: null, text: () => [line, ''] });
    }
    return finishPlan(session, plan, apply, download);
  },
}).usage('[options] <scene...> <folder|archive.zip>');

/** A server writes only in its indexed folders, so an archive for any other place is downloaded. */
async function downloadTo(session: Session, to: string): Promise<Delivery | undefined> {
  const server = await session.server();
  if (!server || !/\.zip$/i.test(to) || !isAbsolute(to) || server.folderOf(to)) return undefined;
  const path = toLocalPath(to);
  return {
    hint: `To download it as ${path}, add --apply.`,
    async carryOut(id) {
      await (await import('./download.ts')).download(server, id, path);
      session.out.note(`Downloaded ${path}. That is no change, so the plan below stays a plan.`);
    },
  };
}
