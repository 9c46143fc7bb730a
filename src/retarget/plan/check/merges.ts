import { subjectOf } from '../../../analysis/missing/project-layout.ts';
import { storedNameKey } from '../../../graph/model/file-rows.ts';
import { fileId } from '../../../graph/model/ids.ts';
import { Reference } from '../../../graph/model/references.ts';
import { filesById } from '../../../graph/store/scan.ts';
import { isAbsolute, parseStoredPath } from '../../../paths/stored-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import { allows } from '../../guards/overrides.ts';
import { filesOf } from '../follow.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { Plan, PlannedChange } from '../plan.ts';
import { placeOf } from '../spelling.ts';
import type { Workspace } from '../workspace.ts';
import { SameContent } from './same-content.ts';

/** The changes that a rule wants in one file, before they are written. */
export interface Draft {
  holder: Holder;
  changes: PlannedChange[];
}

interface Arrival {
  reference: StoredReference;
  before: Resolution;
  change?: PlannedChange | undefined;
}

/** No operation turns two different paths into one unasked. */
export async function refuseMerges(
  workspace: Workspace,
  plan: Plan,
  drafts: readonly Draft[],
): Promise<void> {
  const arrivals: Arrival[] = [];
  for (const { holder, changes } of drafts) {
    const open = new Map(
      changes
        .filter(({ refusal }) => refusal === null)
        .map((change) => [change.reference.id, change]),
    );
    if (open.size === 0) continue;
    const at = workspace.now.of(holder);
    for (const reference of holder.references) {
      const change = open.get(reference.id);
      arrivals.push({ reference, change, before: change?.before ?? (await at.resolve(reference)) });
    }
  }
  const outputs = arrivals.filter(({ before, change }) => change && before.status === 'OUTPUT');
  const written = new Set(outputs.map(destination));
  const everywhere = [...arrivals, ...(await bystanders(workspace, outputs, arrivals))];

  const groups = [
    ...grouped(arrivals, (each) => `${each.reference.sceneId} ${destination(each)}`),
    // An output and an input of one spelling lead to two places only until the first render.
    ...grouped(arrivals, ({ reference, change }) =>
      [reference.sceneId, fold(change?.to ?? reference.storedPath)].join(' '),
    ).filter((group) => group.some(({ before }) => before.status === 'OUTPUT')),
    ...grouped(
      everywhere.filter((each) => written.has(destination(each))),
      destination,
    ),
    ...relinkedSiblings(arrivals),
  ];
  const sameContent = new SameContent(workspace, workspace.now);
  for (const group of groups)
    await judge(
      sameContent,
      plan,
      group.filter(({ change }) => !change?.refusal),
    );
}

function destination({ before, change }: Arrival): string {
  return fold(placeOf(change?.after ?? before));
}

function grouped(arrivals: readonly Arrival[], keyOf: (arrival: Arrival) => string): Arrival[][] {
  const groups = new Map<string, Arrival[]>();
  for (const arrival of arrivals) {
    const key = keyOf(arrival);
    if (!groups.get(key)?.push(arrival)) groups.set(key, [arrival]);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** The paths in scenes that the plan leaves alone, which lead to where these outputs would. */
async function bystanders(
  workspace: Workspace,
  outputs: readonly Arrival[],
  known: readonly Arrival[],
): Promise<Arrival[]> {
  const { store, now } = workspace;
  const targets = new Set(outputs.map(({ change }) => fileId(change?.after.target.path ?? '')));
  const seen = new Set(known.map(({ reference }) => reference.sceneId));
  const names = new Set(outputs.map(({ change }) => storedNameKey(change?.to ?? '')));
  const rows = (await store.findEach(Reference, 'nameKey', [...names]))
    .flat()
    .filter(({ targetId }) => targets.has(targetId));
  const ids = new Set(rows.map(({ sceneId }) => sceneId).filter((id) => !seen.has(id)));
  const found: Arrival[] = [];
  for (const holder of await workspace.current([...(await filesById(store, [...ids])).values()])) {
    for (const reference of holder.references.filter(({ targetId }) => targets.has(targetId)))
      found.push({ reference, before: await now.of(holder).resolve(reference) });
  }
  return found;
}

/**
 * Across files, two stale paths are mostly one file as two workstations had it. Not so where they
 * lay side by side in one tree, as `D:\chair\d.jpg` and `D:\table\d.jpg` did.
 */
function relinkedSiblings(arrivals: readonly Arrival[]): Arrival[][] {
  const stored = ({ reference }: Arrival) => parseStoredPath(reference.storedPath);
  const guessed = arrivals.filter(
    (each) => each.change?.matches && isAbsolute(stored(each)) && subjectOf(stored(each)) !== null,
  );
  return grouped(guessed, (each) => {
    const { root, segments } = stored(each);
    return `${fold(root)} ${segments.length} ${destination(each)}`;
  }).filter((group) => new Set(group.map((each) => subjectOf(stored(each)))).size > 1);
}

async function judge(
  sameContent: SameContent,
  plan: Plan,
  arrivals: readonly Arrival[],
): Promise<void> {
  const origin = ({ before }: Arrival) => fold(placeOf(before));
  if (new Set(arrivals.map(origin)).size < 2) return;

  // A path that already leads there keeps it; failing that, the one that fits best by far.
  const fit = (each: Arrival) =>
    !each.change || origin(each) === destination(each)
      ? Infinity
      : (each.change.matches?.[0]?.sharedFolders ?? 0);
  const best = Math.max(...new Set(arrivals.map(fit)));
  const leaders = arrivals.filter((each) => fit(each) === best);
  const kept = new Set(leaders.map(origin)).size === 1 ? leaders[0] : undefined;

  for (const arrival of arrivals) {
    const { reference, before, change } = arrival;
    if (!change || (kept && origin(kept) === origin(arrival))) continue;
    const other = kept ?? (arrivals.find((each) => origin(each) !== origin(arrival)) as Arrival);
    const areInputs = [before, other.before].every(
      (each) => each.status !== 'OUTPUT' && filesOf(each).length > 0,
    );
    if (areInputs && (await sameContent.holds(before, other.before))) continue;

    const where =
      other.reference.sceneId === reference.sceneId ? '' : ` in ${other.reference.scenePath}`;
    const message = `${reference.storedPath} and ${other.reference.storedPath}${where} are different paths, and would both lead to ${placeOf(change.after)}.`;
    if (change.isAsked || allows(plan.head, 'MERGED_PATHS'))
      plan.warn('MERGED_PATHS', reference.scenePath, message);
    else
      change.refusal = `${message} To make them one, plan it with --allow merged-paths (\`allow: [MERGED_PATHS]\`).`;
  }
}
