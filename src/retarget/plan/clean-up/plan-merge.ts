import { findDuplicates } from '../../../analysis/duplicates/find.ts';
import { isImageName } from '../../../formats/image/index.ts';
import { formatOf } from '../../../formats/registry.ts';
import type { FileRow } from '../../../graph/model/files.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { companionsOnDisk } from '../../../paths/companions.ts';
import { fold } from '../../../text/fold.ts';
import { quantity } from '../../../text/quantity.ts';
import { keptFileKey } from '../../guards/kept-file.ts';
import type { Override } from '../../guards/overrides.ts';
import { referencesTo } from '../../guards/users.ts';
import { badInput, type Actor, type RetargetServices } from '../../types.ts';
import { holdersAffectedBy, loadersOf } from '../check/affected.ts';
import { checkPlan } from '../check/check-plan.ts';
import { Future, otherStarts } from '../check/future.ts';
import { riskOtherUsers, riskRefusedChanges } from '../check/leaving-files.ts';
import { editInPlace } from '../edit/put-changes.ts';
import { newFoldersFor } from '../edit/steps.ts';
import { filesOf, type Placement } from '../follow.ts';
import type { Holder, StoredReference } from '../holder.ts';
import { Destinations } from '../move/destinations.ts';
import { Plan, type PlannedChange, type PlannedStep } from '../plan.ts';
import { savePlan } from '../save.ts';
import { noSpelling, placeOf, spellings } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import { Workspace } from '../workspace.ts';
import { QuarantineFolder } from './quarantine-folder.ts';

export interface MergeRequest {
  keep: FileRow;
  /** All files of the same content unless given. */
  copies?: readonly FileRow[] | null | undefined;
  to?: string | null | undefined;
  allow?: readonly Override[] | null | undefined;
  force?: boolean | null | undefined;
}

/** Plans to point the users of a file's copies at that file, and to put the copies in quarantine. */
export async function planMerge(
  services: RetargetServices,
  actor: Actor,
  request: MergeRequest,
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor, actor.local);
  const { store } = workspace;
  const { keep } = request;
  const copies = await equalFiles(workspace, request);
  const folder = await QuarantineFolder.open(workspace, actor, request.to);
  const plan = new Plan({
    kind: 'MERGE',
    description: `Merge ${quantity(copies.length, 'duplicate')} into ${keep.path}`,
    force: request.force ?? false,
    allowed: request.allow ?? null,
    outside: folder.isOutside,
  });
  workspace.contents.noteEqual([keep, ...copies].map(({ path }) => path));

  for (const copy of copies) {
    const step = await folder.stepFor(plan, copy);
    const refusal = step.refusal ?? (await whyNotInterchangeable(workspace, copy, keep));
    if (refusal) plan.refuse(`${copy.path} cannot be merged. ${refusal}`);
    plan.steps.push(step);
  }
  const removals = plan.steps.map((step): PlannedStep => ({ ...step, action: 'REMOVE' }));
  const gone = new Map(removals.map(({ path, destination }) => [path, destination ?? path]));
  const future = new Future(workspace, [...plan.steps, ...removals]);
  const holders = (await holdersAffectedBy(workspace, removals)).filter(
    ({ file }) => !gone.has(file.path),
  );
  const loaders = await loadersOf(workspace, holders);
  for (const holder of holders) {
    const starts = otherStarts(holder, loaders.get(holder.file.id) ?? [], future);
    const changes = await changesIn(workspace, future, holder, starts, gone, keep.path);
    if (changes.length > 0) await editInPlace(workspace, plan, holder, changes);
    riskRefusedChanges(plan, holder.file.path, changes);
  }
  plan.steps.push(...removals);

  await riskOtherUsers(workspace, plan, new Destinations(gone));
  plan.head.users = [...(plan.head.users ?? []), await keptFileKey(keep.path)];
  for (const { status, scenePath } of await referencesTo(store, [keep.path])) {
    if (status !== 'OUTPUT') continue;
    const message = `${scenePath} writes ${keep.path}, so its content may not stay. Keep another.`;
    plan.risk('BROKEN_USERS', 'BREAKS_USER', scenePath, message);
  }
  if (!plan.head.refusal)
    await checkPlan(
      workspace,
      plan,
      holders.map((holder) => ({ holder })),
    );
  plan.head.newFolders = await newFoldersFor(plan.steps);
  return savePlan(store, actor, plan);
}

async function equalFiles(
  { store }: Workspace,
  { keep, copies }: MergeRequest,
): Promise<FileRow[]> {
  const id = copies ? { in: [keep, ...copies].map((file) => file.id) } : undefined;
  const { groups, problems } = await findDuplicates(store, { id, size: keep.size });
  const equal =
    groups
      .find(({ files }) => files.some((file) => file.id === keep.id))
      ?.files.filter((file) => file.id !== keep.id) ?? [];
  const other = copies?.find(
    (file) => file.id !== keep.id && !equal.some((each) => each.id === file.id),
  );
  const cause = problems[0] ? ` ${problems[0].message}` : '';
  if (other)
    throw badInput(`${other.path} is not known to have the content of ${keep.path}.${cause}`);
  if (equal.length === 0)
    throw badInput(`No other indexed file has the content of ${keep.path}.${cause}`);
  return equal;
}

/** Equal bytes mean something else where other files lie beside them. */
async function whyNotInterchangeable(
  workspace: Workspace,
  copy: FileRow,
  keep: FileRow,
): Promise<string | null> {
  const { now, contents } = workspace;
  if (copy.extension !== keep.extension && !(isImageName(copy.name) && isImageName(keep.name)))
    return 'It has another extension.';
  const [companion] = (await companionsOnDisk(now.disk, [copy.path])).keys();
  if (companion) return `${companion} belongs with it.`;
  const [added] = (await companionsOnDisk(now.disk, [keep.path])).keys();
  if (added && !isImageName(keep.name))
    return `${added} belongs with the file that stays, and not with this one.`;
  if (isImageName(copy.name) || copy.directory === keep.directory) return null;
  if (
    formatOf(copy.name)?.kind === 'script' ||
    (copy.kind === 'ASSET' &&
      copy.coverage === 'NAMES_ONLY' &&
      (await workspace.store.count(Mention, { fileId: copy.id })) > 0)
  ) {
    return 'It may name files from its own folder, which cannot be followed.';
  }

  const [ours, theirs] = await workspace.current([copy, keep]);
  if (!ours || !theirs) return null;
  for (const reference of ours.references) {
    const [from, to] = [
      await now.of(ours).resolve(reference),
      await now.of({ ...theirs, user: ours.user }).resolve(reference),
    ];
    if (fold(placeOf(from)) === fold(placeOf(to)) || from.status === 'OUTPUT') continue;
    const isSame =
      from.pattern === null &&
      isImageName(from.target.path) &&
      (await contents.areEqual(from.target.path, to.target.path));
    if (!isSame)
      return `Its path ${reference.storedPath} leads to ${placeOf(from)}, and that of the file that stays to ${placeOf(to)}.`;
  }
  return null;
}

async function changesIn(
  { now }: Workspace,
  future: Future,
  holder: Holder,
  starts: readonly FileRow[],
  gone: Placement,
  keep: string,
): Promise<PlannedChange[]> {
  const then = future.view.of(holder);
  const findsKept = async (at: Standpoint, reference: StoredReference, path: string) => {
    const { status, target } = await at.resolve(reference, path);
    return status === 'OK' && target.path === keep;
  };
  const changes: PlannedChange[] = [];
  for (const reference of holder.references) {
    const before = await now.of(holder).resolve(reference);
    if (!filesOf(before).some((path) => gone.has(path))) continue;

    const candidates =
      before.pattern === null && before.status !== 'OUTPUT'
        ? await spellings(keep, then, reference.storedPath)
        : [];
    const [own, everywhere]: [string[], string[]] = [[], []];
    for (const path of candidates) {
      if (!(await findsKept(then, reference, path))) continue;
      own.push(path);
      const found = await Promise.all(
        starts.map((open) => findsKept(future.view.of(holder, { open }), reference, path)),
      );
      if (found.every(Boolean)) everywhere.push(path);
    }
    const to = everywhere[0] ?? own[0];
    if (to === reference.storedPath) continue;
    const why =
      before.status === 'OUTPUT'
        ? 'The scene writes this file.'
        : before.pattern !== null
          ? `The file is one of the set ${before.pattern}.`
          : noSpelling(keep);
    changes.push({
      reference,
      to: to ?? reference.storedPath,
      before,
      after: await then.resolve(reference, to),
      refusal: to ? null : why,
    });
  }
  return changes;
}
