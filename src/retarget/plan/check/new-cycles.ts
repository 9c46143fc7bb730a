import { cyclicGroups, sceneGraph } from '../../../analysis/dependencies/cycles.ts';
import { isSceneName } from '../../../formats/scene/index.ts';
import { File } from '../../../graph/model/files.ts';
import { fileId } from '../../../graph/model/ids.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { isInDocument } from '../holder.ts';
import type { Plan } from '../plan.ts';

/** Warns of each group of scenes that would load each other and do not now. */
export async function warnOfNewCycles(store: GraphStore, plan: Plan): Promise<void> {
  // Copies get new ids, and load each other just as their originals do.
  if (plan.head.kind !== 'RETARGET') return;
  const loading = plan.changes.filter(
    ({ refusal, reference }) => !refusal && reference.nested && !isInDocument(reference),
  );
  const toScenes = new Set(
    loading.filter(({ after }) => after.status !== 'OUTPUT' && isSceneName(after.target.path)),
  );
  if (toScenes.size === 0) return;

  const loads = await sceneGraph(store);
  const known = cyclicGroups(loads).map((group) => new Set(group));
  for (const change of loading) {
    const { sceneId, targetId } = change.reference;
    const targets = loads.get(sceneId) ?? [];
    if (targets.includes(targetId)) targets.splice(targets.indexOf(targetId), 1);
    const { path, entry } = change.after.target;
    if (toScenes.has(change)) targets.push(fileId(path, entry?.twin));
    loads.set(sceneId, targets);
  }
  for (const group of cyclicGroups(loads)) {
    if (known.some((old) => group.every((id) => old.has(id)))) continue;
    const scenes = await store.find(File, { where: { id: { in: group } }, order: ['path'] });
    const paths = scenes.map(({ path }) => path);
    const message = `This makes a cycle of scenes that load each other: ${paths.join(', ')}.`;
    plan.warn('NEW_CYCLE', paths[0] ?? null, message);
  }
}
