import { readdir } from 'node:fs/promises';
import type { FileRow } from '../../../graph/model/files.ts';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { formatStoredPath, parseStoredPath, relativeBetween } from '../../../paths/stored-path.ts';
import { fold } from '../../../text/fold.ts';
import { badInput, codeOf, reasonOf, type Actor, type RetargetServices } from '../../types.ts';
import { isAliased, localArgument, outside } from '../arguments.ts';
import { checkPlan, type Subject } from '../check/check-plan.ts';
import { Future } from '../check/future.ts';
import { putChanges } from '../edit/put-changes.ts';
import { newFoldersFor } from '../edit/steps.ts';
import { Plan, type PlannedChange } from '../plan.ts';
import { savePlan } from '../save.ts';
import { placeOf, withSlashesOf } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import { Workspace } from '../workspace.ts';
import { CollectionLayout } from './collection-layout.ts';
import { Collection, type Need } from './collection.ts';
import { collectPossibleFiles } from './possible-files.ts';

/** Plans to copy a scene and all that it needs into a new or empty folder that stands alone. */
export async function planCollect(
  services: RetargetServices,
  actor: Actor,
  scene: FileRow,
  to: string,
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor, actor.local);
  const root = await emptyFolder(workspace, to, actor);
  const plan = new Plan({ kind: 'COLLECT', description: `Collect ${scene.path} into ${root}` });
  await collect(workspace, plan, new CollectionLayout(root, scene.path), scene);

  const paths = plan.steps.flatMap(({ path, destination }) => [path, destination ?? path]);
  plan.head.outside =
    Boolean(actor.local) && !paths.every((path) => workspace.guards.isIndexed(path));
  plan.head.newFolders = await newFoldersFor(plan.steps);
  return savePlan(services.store, actor, plan);
}

async function emptyFolder(workspace: Workspace, given: string, { local }: Actor): Promise<string> {
  const named = localArgument(workspace, given);
  if (!local && !(await isAliased(workspace, named))) throw outside(named);
  const root = await workspace.realSpelling(named);
  if (!local && !workspace.guards.isIndexed(root)) throw outside(named);
  const items = await readdir(root).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw badInput(`${root} cannot be collected into. ${reasonOf(error)}`);
  });
  if (items.length > 0) throw badInput(`${root} is not empty. Collect into a new or empty folder.`);
  return root;
}

async function collect(
  workspace: Workspace,
  plan: Plan,
  layout: CollectionLayout,
  top: FileRow,
): Promise<void> {
  const collection = new Collection(workspace, plan, layout);
  const refusal = await collection.gather(top);
  if (refusal) return plan.refuse(`${top.path} cannot be collected. ${refusal}`);
  await collectPossibleFiles(workspace, plan, collection);

  // Assets first, so that a scene never lies there without them.
  plan.steps.reverse();
  const future = new Future(workspace, plan.steps);
  const open = { path: layout.placeScene(top.path) };
  const subjects: Subject[] = [];
  for (const item of collection.holders) {
    const { holder, step } = item;
    const path = step.destination ?? step.path;
    const then = future.view.of(holder, { path, open: holder.kind === 'scene' ? undefined : open });
    const changes: PlannedChange[] = [];
    for (const need of item.needs) changes.push(...(await changeFor(need, then, future)));
    await putChanges(workspace, plan, step, holder, changes);
    const stuck =
      holder.kind === 'scene' ? undefined : changes.find(({ refusal }) => refusal !== null);
    if (stuck)
      plan.warn(
        'NOT_SELF_CONTAINED',
        step.path,
        `${stuck.reference.storedPath} stays as it is. ${stuck.refusal}`,
      );

    const originals = new Map(item.needs.map(({ reference, found }) => [reference.id, found]));
    subjects.push({ holder, copy: { path, open, originals } });
  }
  await checkPlan(workspace, plan, subjects);
}

async function changeFor(
  { reference, found: before, place, refusal }: Need,
  then: Standpoint,
  future: Future,
): Promise<PlannedChange[]> {
  const { storedPath } = reference;
  const left = await then.resolve(reference);
  const refused = (why: string) => [
    { reference, to: storedPath, before, after: left, refusal: why },
  ];
  if (refusal !== null) return refused(refusal);
  if (place === null) return [];

  const isThere = left.step !== null && fold(placeOf(left)) === fold(place);
  if (then.kind !== 'scene' && isThere && left.status === 'OK') return [];
  const to = withSlashesOf(storedPath, wayFrom(parentOf(then.path), place), then);
  const after = await then.resolve(reference, to);
  if (!future.findsSameFiles(before, after)) {
    return refused(
      `${to} would not find just the collected files. Collect into a folder outside any project.`,
    );
  }
  return to === storedPath ? [] : [{ reference, to, before, after, refusal: null }];
}

function wayFrom(folder: string, path: string): string {
  const way = relativeBetween(parseStoredPath(folder), parseStoredPath(path));
  if (!way) throw new Error(`${path} is not in the collection at ${folder}.`);
  return formatStoredPath(way);
}
