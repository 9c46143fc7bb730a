import type { FileRow } from '../../../graph/model/files.ts';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { formatStoredPath, parseStoredPath, relativeBetween } from '../../../paths/stored-path.ts';
import { fold } from '../../../text/fold.ts';
import { quantity } from '../../../text/quantity.ts';
import { badInput, type Actor, type RetargetServices } from '../../types.ts';
import { checkPlan, type Subject } from '../check/check-plan.ts';
import { Future } from '../check/future.ts';
import { putChanges } from '../edit/put-changes.ts';
import { newFoldersFor, newStep } from '../edit/steps.ts';
import { Plan, type PlannedChange } from '../plan.ts';
import { savePlan } from '../save.ts';
import { placeOf, withSlashesOf } from '../spelling.ts';
import type { Place, Standpoint } from '../view.ts';
import { Workspace } from '../workspace.ts';
import { CollectionLayout } from './collection-layout.ts';
import { Collection, type Need } from './collection.ts';
import { destinationOf, nameAfter } from './destination.ts';
import { packingFactsOf } from './packing-facts.ts';
import { collectPossibleFiles } from './possible-files.ts';

/**
 * Plans to copy scenes and all that they need into a folder or an archive that stands alone.
 * Without `to`, the archive is only for a download.
 */
export async function planCollect(
  services: RetargetServices,
  actor: Actor,
  scenes: readonly FileRow[],
  to: string | null,
): Promise<RetargetRow> {
  const tops = [...new Map(scenes.map((scene) => [scene.id, scene])).values()];
  const [first] = tops;
  if (!first) throw badInput('Name a scene to collect.');
  const workspace = await Workspace.open(services, actor, actor.local && to !== null);
  const destination = await destinationOf(workspace, actor, to, first.name);
  const { delivery, path, root } = destination;
  const more = tops.length > 1 ? ` and ${quantity(tops.length - 1, 'other scene')}` : '';
  const plan = new Plan({
    kind: 'COLLECT',
    description: `Collect ${first.path}${more} into ${path}`,
    delivery,
    deliveredTo: path,
  });
  const layout = new CollectionLayout(root, first.path);
  const collection = new Collection(workspace, plan, layout);
  await collect(workspace, plan, collection, tops, { path: layout.placeScene(first.path) });
  const facts = await packingFactsOf(services.store, plan, collection, { root, tops });
  plan.head.packingFacts = JSON.stringify(facts);
  plan.head.totalSize = plan.steps.reduce(
    (sum, step) => sum + (step.refusal ? 0 : (step.size ?? 0)),
    0,
  );
  nameAfter(plan, destination);

  if (delivery !== 'DOWNLOAD') {
    const paths = [path, ...plan.steps.map((step) => step.path)];
    plan.head.outside =
      Boolean(actor.local) && !paths.every((each) => workspace.guards.isIndexed(each));
    plan.head.newFolders = await newFoldersFor(
      delivery === 'FOLDER' ? plan.steps : [newStep('COPY', first.path, path)],
    );
  }
  return savePlan(services.store, actor, plan);
}

/** All scenes lie side by side, so `open` stands for any of them. */
async function collect(
  workspace: Workspace,
  plan: Plan,
  collection: Collection,
  tops: readonly FileRow[],
  open: Place,
): Promise<void> {
  const refusal = await collection.gather(tops);
  if (refusal) return plan.refuse(refusal);
  await collectPossibleFiles(workspace, plan, collection);

  // Assets first, so that a scene never lies there without them.
  plan.steps.reverse();
  const future = new Future(workspace, plan.steps);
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
