import { libraryCaveats } from '../../../analysis/usage/caveats.ts';
import { isReferenced, Verdicts } from '../../../analysis/usage/verdict.ts';
import { File, type FileRow } from '../../../graph/model/files.ts';
import { Alias } from '../../../graph/model/folders.ts';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import type { Where } from '../../../graph/query/where.ts';
import { scan } from '../../../graph/store/scan.ts';
import { quantity } from '../../../text/quantity.ts';
import type { Actor, RetargetServices } from '../../types.ts';
import { checkPlan } from '../check/check-plan.ts';
import { newFoldersFor } from '../edit/steps.ts';
import { checkSize, Plan } from '../plan.ts';
import { savePlan } from '../save.ts';
import { Workspace } from '../workspace.ts';
import { QuarantineFolder } from './quarantine-folder.ts';

export interface QuarantineRequest {
  /** The files to consider. Only those with the verdict NOT_USED are taken. */
  files: Where<FileRow>;
  /** They were named one by one, so one that cannot be taken stops the plan. */
  areNamed: boolean;
  to?: string | null | undefined;
}

/** Plans to move files that are surely unused out of the library. Nothing is deleted. */
export async function planQuarantine(
  services: RetargetServices,
  actor: Actor,
  request: QuarantineRequest,
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor, actor.local);
  const { store } = workspace;
  const folder = await QuarantineFolder.open(workspace, actor, request.to);
  const plan = new Plan({ kind: 'QUARANTINE', description: '', outside: folder.isOutside });
  const leaveOut = (path: string, why: string) =>
    request.areNamed
      ? plan.refuse(`${path} cannot be quarantined. ${why}`)
      : plan.warn('LEFT_OUT', path, why);

  const [doubt] = await libraryCaveats(store);
  if (doubt) plan.refuse(`No file is surely unused. ${doubt.message}`);
  const linked = new Set((await store.find(Alias)).map(({ realPath }) => realPath));
  const verdicts = new Verdicts(store);
  const candidates: Where<FileRow> = {
    kind: 'ASSET',
    folderId: { present: true },
    not: isReferenced,
  };
  const where = { and: [request.files, request.areNamed ? undefined : candidates] };

  for await (const files of doubt ? [] : scan(store, File, { where, order: ['path'] })) {
    for (const [index, { verdict, evidence }] of (await verdicts.of(files)).entries()) {
      const file = files[index] as FileRow;
      if (verdict !== 'NOT_USED' || file.kind === 'SCENE') {
        // Nothing needs to load a scene for it to be someone's work.
        const why =
          verdict === 'NOT_USED'
            ? 'It is a scene.'
            : verdict === 'USED'
              ? 'It is used.'
              : `It is possibly used: ${evidence[0]?.description}`;
        if (request.areNamed) leaveOut(file.path, why);
        continue;
      }
      const step = await folder.stepFor(plan, file);
      const refusal = linked.has(file.path) ? 'A link leads to it.' : step.refusal;
      if (refusal) leaveOut(file.path, refusal);
      else checkSize(plan.steps.push(step));
    }
  }

  const copies = [...plan.steps];
  for (const copy of copies) plan.steps.push({ ...copy, action: 'REMOVE' });
  plan.head.description = `Quarantine ${quantity(copies.length, 'unused file')}`;
  await checkPlan(workspace, plan, []);
  plan.head.newFolders = await newFoldersFor(plan.steps);
  return savePlan(store, actor, plan);
}
