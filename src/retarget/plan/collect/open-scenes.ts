import type { FileRow } from '../../../graph/model/files.ts';
import type { Resolution } from '../../../paths/types.ts';
import { loadersOf } from '../check/affected.ts';
import { SameContent } from '../check/same-content.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { Plan } from '../plan.ts';
import { placeOf } from '../spelling.ts';
import type { Workspace } from '../workspace.ts';

/**
 * Follows a holder's paths as it finds them itself, or else as it does with a collected scene
 * open: `first`, through which it was reached, and then any other of `tops` that loads it.
 */
export async function resolverFor(
  workspace: Workspace,
  plan: Plan,
  holder: Holder,
  first: FileRow,
  tops: readonly FileRow[],
): Promise<(reference: StoredReference) => Promise<Resolution>> {
  const { now } = workspace;
  const same = new SameContent(workspace, now);
  const { id, path } = holder.file;
  const loaders = tops.length > 1 ? ((await loadersOf(workspace, [holder])).get(id) ?? []) : [];
  const others = tops.filter((top) => top !== first && loaders.some((each) => each.id === top.id));
  const opens = holder.kind === 'document' ? [] : [first, ...others];

  return async (reference) => {
    const own = await now.of(holder).resolve(reference);
    if (own.step === 'STORED_PATH') return own;
    const finds: { found: Resolution; where: string }[] = [];
    for (const open of opens) {
      const found = open.id === id ? own : await now.of(holder, { open }).resolve(reference);
      finds.push({ found, where: `with ${open.path} open` });
    }
    finds.push({ found: own, where: "from this file's folder" });
    const [taken, ...left] = finds.filter(({ found }) => found.step !== null);
    if (!taken) return own;
    for (const { found, where } of left) {
      if (await same.holds(found, taken.found)) continue;
      const message = `${reference.storedPath} finds ${placeOf(found)} ${where}, and ${placeOf(taken.found)} ${taken.where}. The second is collected.`;
      plan.warn('OTHER_FILE', path, message);
    }
    return taken.found;
  };
}
