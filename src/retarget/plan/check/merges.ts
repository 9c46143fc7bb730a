import type { Resolution } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import { allows } from '../../guards/overrides.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { Plan, PlannedChange } from '../plan.ts';
import { placeOf } from '../spelling.ts';
import type { Workspace } from '../workspace.ts';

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

/** No operation turns two different paths into one unasked: in one file, or as outputs anywhere. */
export async function refuseMerges(
  workspace: Workspace,
  plan: Plan,
  drafts: readonly Draft[],
): Promise<void> {
  const byPlace = new Map<string, Arrival[]>();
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
      const before = change?.before ?? (await at.resolve(reference));
      const place = fold(placeOf(change?.after ?? before));
      for (const key of [
        `${holder.file.id} ${place}`,
        ...(before.status === 'OUTPUT' ? [place] : []),
      ]) {
        if (!byPlace.get(key)?.push({ reference, before, change }))
          byPlace.set(key, [{ reference, before, change }]);
      }
    }
  }
  for (const arrivals of byPlace.values())
    await judge(
      workspace,
      plan,
      arrivals.filter(({ change }) => !change?.refusal),
    );
}

async function judge(
  { contents }: Workspace,
  plan: Plan,
  arrivals: readonly Arrival[],
): Promise<void> {
  const origin = ({ before }: Arrival) => fold(placeOf(before));
  if (new Set(arrivals.map(origin)).size < 2) return;

  // A path that already leads there keeps it; failing that, the one that fits best by far.
  const fit = (each: Arrival) =>
    !each.change || origin(each) === fold(placeOf(each.change.after))
      ? Infinity
      : (each.change.matches?.[0]?.sharedFolders ?? 0);
  const best = Math.max(...new Set(arrivals.map(fit)));
  const leaders = arrivals.filter((each) => fit(each) === best);
  const kept = new Set(leaders.map(origin)).size === 1 ? leaders[0] : undefined;

  for (const arrival of arrivals) {
    const { reference, before, change } = arrival;
    if (!change || (kept && origin(kept) === origin(arrival))) continue;
    const other = kept ?? (arrivals.find((each) => origin(each) !== origin(arrival)) as Arrival);
    const isInput = before.status !== 'OUTPUT' && before.pattern === null;
    if (isInput && (await contents.areEqual(before.target.path, other.before.target.path)))
      continue;

    const message = `${reference.storedPath} and ${other.reference.storedPath} are different paths, and would both lead to ${placeOf(change.after)}.`;
    if (change.isAsked || allows(plan.head, 'MERGED_PATHS'))
      plan.warn('MERGED_PATHS', reference.scenePath, message);
    else
      change.refusal = `${message} To make them one, plan it with --allow merged-paths (\`allow: [MERGED_PATHS]\`).`;
  }
}
