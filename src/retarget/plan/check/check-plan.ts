import type { FileRow } from '../../../graph/model/files.ts';
import type { Resolution } from '../../../paths/types.ts';
import { filesOf } from '../follow.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { Plan } from '../plan.ts';
import { placeOf } from '../spelling.ts';
import type { Place, View } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import { holdersAffectedBy, loadersOf } from './affected.ts';
import { Future, otherStarts } from './future.ts';
import { warnOfLongPaths } from './long-paths.ts';
import { warnOfNewCycles } from './new-cycles.ts';

/** A file whose paths are checked, and what the plan does to it. */
export interface Subject {
  holder: Holder;
  /** Of a collected copy. The original stays as it is, and is a subject of its own. */
  copy?: { path: string; open: Place; originals: ReadonlyMap<string, Resolution> };
  /** In place of the plan's own, where it must not look everywhere. */
  view?: View;
}

interface Finding {
  code:
    'BECOMES_MISSING' | 'OTHER_FILE' | 'BECOMES_FOUND' | 'ONLY_FROM_OWN_FOLDER' | 'MERGED_PATHS';
  message: string;
}

/**
 * The one check of every plan. It resolves each path that the plan touches or may affect, as it
 * would be afterwards and from each scene that loads it, and compares that with now.
 */
export async function checkPlan(
  workspace: Workspace,
  plan: Plan,
  touched: readonly Subject[],
): Promise<void> {
  const inPlace = new Set(touched.filter(({ copy }) => !copy).map(({ holder }) => holder.file.id));
  // What goes into quarantine leaves the library, and need not find anything from there.
  const retired = new Set(
    plan.head.kind === 'MERGE' || plan.head.kind === 'QUARANTINE'
      ? plan.steps.filter(({ action }) => action === 'REMOVE').map(({ path }) => path)
      : [],
  );
  const affected = (await holdersAffectedBy(workspace, plan.steps)).filter(
    ({ file }) => !inPlace.has(file.id) && !retired.has(file.path),
  );
  const subjects = [...touched, ...affected.map((holder): Subject => ({ holder }))];
  const loaders = await loadersOf(
    workspace,
    subjects.filter(({ copy }) => !copy).map(({ holder }) => holder),
  );
  const future = new Future(workspace, plan.steps);
  const changes = new Map(plan.changes.map((change) => [change.reference.id, change]));

  for (const subject of subjects) {
    const { file, references } = subject.holder;
    const starts = subject.copy
      ? []
      : otherStarts(subject.holder, loaders.get(file.id) ?? [], future);
    const isChanged = plan.head.kind !== 'COLLECT' || subject.copy !== undefined;
    for (const reference of references) {
      const change = isChanged ? changes.get(reference.id) : undefined;
      // A move has already told of each user that cannot follow.
      if (promisesSameFiles(plan) && change?.refusal) continue;
      const to = change && change.refusal === null ? change.to : reference.storedPath;
      const finding = await compare(workspace, future, subject, starts, reference, to);
      if (finding) tell(plan, file.path, finding);
    }
  }
  warnOfLongPaths(workspace, plan);
  await warnOfNewCycles(workspace.store, plan);
}

async function compare(
  { now }: Workspace,
  future: Future,
  { holder, copy, view = future.view }: Subject,
  starts: readonly FileRow[],
  reference: StoredReference,
  to: string,
): Promise<Finding | null> {
  const { storedPath } = reference;
  const path = copy?.path ?? future.placeOf(holder.file).path;
  const ownOpen =
    holder.kind === 'scene'
      ? undefined
      : (copy?.open ??
        (holder.kind === 'list' && holder.user ? future.placeOf(holder.user) : undefined));
  const before = copy?.originals.get(reference.id) ?? (await now.of(holder).resolve(reference));
  const after = await view.of(holder, { path, open: ownOpen }).resolve(reference, to);
  if (before.status === 'OUTPUT') return to === storedPath ? overwriting(before, after, to) : null;

  const own = await difference(future, before, after, storedPath, to);
  // A missing path that is changed is meant to find something.
  if (own && !(own.code === 'BECOMES_FOUND' && to !== storedPath)) return own;
  const standsAlone = ({ step }: Resolution) => step === 'STORED_PATH';
  if (standsAlone(before) && standsAlone(after)) return null;

  for (const open of starts) {
    const was = await now.of(holder, { open }).resolve(reference);
    const will = await view.of(holder, { path, open: future.placeOf(open) }).resolve(reference, to);
    // Where the scene finds nothing now, what counts is whether it will find what the holder does.
    const isRelinked = !isFound(was) && !isFound(before) && to !== storedPath;
    const other = await difference(future, isRelinked ? after : was, will, storedPath, to);
    if (!other) continue;
    if (other.code === 'BECOMES_FOUND' && isFound(after) && placeOf(will) === placeOf(after))
      continue;
    if (other.code !== 'BECOMES_MISSING' || !isFound(after))
      return { ...other, message: `With ${open.path} open, ${other.message}` };
    const message = `${to} is found from this file's own folder, and may not be when ${open.path} is the open scene.`;
    return { code: 'ONLY_FROM_OWN_FOLDER', message };
  }
  return null;
}

/** A file that is put where an output will be written is lost with the next render. */
function overwriting(before: Resolution, after: Resolution, output: string): Finding | null {
  const [taken] = filesOf(after);
  if (taken === undefined || filesOf(before).length > 0) return null;
  return { code: 'MERGED_PATHS', message: `The output ${output} would overwrite ${taken}.` };
}

async function difference(
  future: Future,
  before: Resolution,
  after: Resolution,
  from: string,
  to: string,
): Promise<Finding | null> {
  if (!isFound(before)) {
    if (!isFound(after)) return null;
    return {
      code: 'BECOMES_FOUND',
      message: `${from} is missing, and would find ${placeOf(after)}, which may be another file.`,
    };
  }
  if (!isFound(after)) {
    return {
      code: 'BECOMES_MISSING',
      message:
        from === to ? `${from} is found, and would not be.` : `${from} is found, and ${to} is not.`,
    };
  }
  if (await future.sameContent.holds(before, after)) return null;
  const [will, was] = [placeOf(after), placeOf(before)];
  const isCopy = await future.sameContent.isSameBytes(before, after);
  return {
    code: 'OTHER_FILE',
    message:
      will === was
        ? `${to} would stand for other files than now.`
        : `${to} finds ${will}, not ${was}.${isCopy ? ' It is a copy, but would not load the same files.' : ''}`,
  };
}

/** On a workstation, a file of 3ds Max itself is. */
function isFound(resolution: Resolution): boolean {
  return filesOf(resolution).length > 0 || resolution.status === 'INSTALLATION';
}

/** A move promises that every path keeps its file. Other plans may mean to change one. */
function tell(plan: Plan, path: string, { code, message }: Finding): void {
  const isBreak = promisesSameFiles(plan) && (code === 'BECOMES_MISSING' || code === 'OTHER_FILE');
  if (isBreak) plan.risk('BROKEN_USERS', code, path, `In ${path}: ${message}`);
  else plan.warn(code, path, message);
}

function promisesSameFiles({ head }: Plan): boolean {
  return head.kind !== 'RETARGET' && head.kind !== 'COLLECT';
}
