import { randomBytes } from 'node:crypto';
import { fileId, partId } from '../../graph/model/ids.ts';
import {
  PathChange,
  Retarget,
  RetargetContent,
  RetargetStep,
  RetargetWarning,
  type RetargetRow,
} from '../../graph/model/retargets.ts';
import { add, remove, type Change } from '../../graph/query/change.ts';
import { blankRow } from '../../graph/query/kind.ts';
import { linked, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { creates, JOURNAL_VERSION, type Actor } from '../types.ts';
import { isInDocument } from './holder.ts';
import type { Plan } from './plan.ts';

/** Plans that were never applied are dropped past these limits. The journal is kept for ever. */
export const MAX_PLAN_AGE_MS = 7 * 24 * 3600 * 1000;
export const MAX_PLANS_PER_USER = 50;
const MAX_PLANS = 500;

export async function savePlan(store: GraphStore, actor: Actor, plan: Plan): Promise<RetargetRow> {
  const now = Date.now();
  const row: RetargetRow = {
    ...blankRow(Retarget),
    id: `t${randomBytes(8).toString('hex')}`,
    version: JOURNAL_VERSION,
    state: 'PLANNED',
    outside: false,
    force: false,
    newFolders: [],
    users: [],
    plannedBy: actor.name,
    plannedMs: now,
    touchedMs: now,
    ...plan.head,
    refusal: plan.refusal,
  };
  await store.write([
    ...(await dropOldPlans(store, row)),
    add(Retarget, [row]),
    ...parts(row, plan),
  ]);
  return row;
}

function parts({ id: retargetId, refusal }: RetargetRow, plan: Plan): Change[] {
  const place = (tag: string, position: number) => ({
    id: partId(retargetId, tag, position),
    retargetId,
    position,
  });
  const progress = (own: string | null) => {
    const reason = own ?? refusal;
    return { outcome: reason === null ? 'PENDING' : 'REFUSED', reason, written: false } as const;
  };
  const stepIds = new Map(plan.steps.map((step, index) => [step, place('s', index).id]));

  const steps = plan.steps.map((step, index) => {
    const { action, path, destination, size, fingerprint } = step;
    const sceneId = creates(step) ? fileId(destination ?? path) : (step.fileId ?? fileId(path));
    return {
      ...blankRow(RetargetStep),
      ...place('s', index),
      ...progress(step.refusal),
      ...{ action, sceneId, path, destination, size, fingerprint, inFlight: false },
      linkTarget: step.link?.target ?? null,
    };
  });
  const contents = plan.steps.flatMap(({ content }, index) =>
    content && !refusal
      ? [{ id: place('s', index).id, retargetId, ...content, undoPatch: null }]
      : [],
  );
  const changes = plan.changes.map(
    ({ reference, to, before, after, step, refusal: own, matches }, index) => ({
      ...place('c', index),
      ...progress(own),
      stepId: (own === null && step && stepIds.get(step)) || null,
      sceneId: reference.sceneId,
      scenePath: reference.scenePath,
      writtenTo: step?.destination ?? null,
      type: reference.type,
      fromPath: reference.storedPath,
      toPath: to,
      statusBefore: before.status,
      statusAfter: after.status,
      referenceId: reference.id,
      inDocument: isInDocument(reference),
      matches:
        matches?.map(({ path, confidence, reasons }) =>
          JSON.stringify({ path, confidence, reasons }),
        ) ?? null,
    }),
  );
  const warnings = plan.warnings.map((warning, index) => ({ ...place('w', index), ...warning }));
  return [
    add(RetargetStep, steps),
    add(RetargetContent, contents),
    add(PathChange, changes),
    add(RetargetWarning, warnings),
  ];
}

async function dropOldPlans(store: GraphStore, { plannedBy, plannedMs }: RetargetRow) {
  const plans = await store.find(Retarget, { where: { state: 'PLANNED' }, order: ['-touchedMs'] });
  const old = [
    ...plans.filter((plan) => plannedMs - plan.plannedMs > MAX_PLAN_AGE_MS),
    ...plans.filter((plan) => plan.plannedBy === plannedBy).slice(MAX_PLANS_PER_USER - 1),
    ...plans.slice(MAX_PLANS - 1),
  ];
  if (old.length === 0) return [];
  // The state is asked for again, since someone may have begun to apply one of them.
  const ids = { in: old.map(({ id }) => id) };
  const where: Where<RetargetRow> = { id: ids, state: 'PLANNED' };
  const owned = { retargetId: ids, has: linked('retargetId', Retarget, where) };
  return [
    remove(RetargetWarning, owned),
    remove(PathChange, owned),
    remove(RetargetContent, owned),
    remove(RetargetStep, owned),
    remove(Retarget, where),
  ];
}
