import { Alias } from '../../../graph/model/folders.ts';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { REFUSED } from '../../../paths/restricted-disk.ts';
import type { Override } from '../../guards/overrides.ts';
import { Refusal, type Actor, type RetargetServices } from '../../types.ts';
import { checkPlan, type Subject } from '../check/check-plan.ts';
import { refuseMerges, type Draft } from '../check/merges.ts';
import { editInPlace } from '../edit/put-changes.ts';
import type { Holder, StoredReference } from '../holder.ts';
import { checkSize, Plan, type PlannedChange } from '../plan.ts';
import { savePlan } from '../save.ts';
import { withSlashesOf } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import { Workspace } from '../workspace.ts';
import { chooseRule, type RuleInput } from './choose-rule.ts';
import type { ChangeDetails, Rule } from './rules.ts';
import { referencesIn, type Scope } from './scope.ts';

/** Works out what a rule would change, and stores that as a plan. No file is touched. */
export async function planRetarget(
  services: RetargetServices,
  actor: Actor,
  input: RuleInput,
  scope: Scope = {},
  allowed: readonly Override[] = [],
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor);
  const {
    description,
    rule,
    isTyped,
    fitsDocuments = false,
    finish,
  } = await chooseRule(input, workspace, actor);
  const plan = new Plan({ kind: 'RETARGET', description, allowed });
  const aliases = isTyped && !actor.local ? await services.store.find(Alias) : null;

  const drafts: (Draft & Subject)[] = [];
  let count = 0;
  for await (const { holder, references } of referencesIn(
    workspace,
    narrowed(scope, input),
    fitsDocuments,
  )) {
    const view = aliases ? workspace.restricted(holder, aliases) : undefined;
    const [at, typedAt] = [workspace.now.of(holder), (view ?? workspace.now).of(holder)];
    const changes: PlannedChange[] = [];
    for (const reference of references)
      changes.push(...(await changeBy(rule, reference, at, typedAt)));
    if (changes.length > 0) drafts.push({ holder, changes, ...(view && { view }) });
    checkSize((count += changes.length));
    warnOfUnseen(plan, holder, changes);
  }
  finish?.();
  await refuseMerges(workspace, plan, drafts);
  for (const { holder, changes } of drafts) await editInPlace(workspace, plan, holder, changes);
  await checkPlan(workspace, plan, drafts);
  return savePlan(services.store, actor, plan);
}

async function changeBy(
  rule: Rule,
  reference: StoredReference,
  at: Standpoint,
  typedAt: Standpoint,
): Promise<PlannedChange[]> {
  const { storedPath } = reference;
  // Each scene of a recent release has such a path, and refusing them all would tell nobody anything.
  if (reference.origin === 'INLINE' && reference.status === 'INSTALLATION') return [];
  const details: ChangeDetails = {};
  let [to, refusal]: [string, string | null] = [storedPath, null];
  try {
    to = withSlashesOf(storedPath, (await rule(reference, typedAt, details)) ?? storedPath, at);
    if (to === storedPath) return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error.message;
  }
  const before = await at.resolve(reference);
  const after = refusal === null ? await typedAt.resolve(reference, to) : before;
  return [{ reference, to, before, after, refusal, ...details }];
}

function warnOfUnseen(plan: Plan, { kind, file }: Holder, changes: readonly PlannedChange[]): void {
  if (kind === 'scene' && (file.readState === null || file.readState === 'UNREADABLE')) {
    const why = file.folderId === null ? 'is outside the indexed folders' : 'could not be read';
    plan.warn('NOT_READ', file.path, `The scene ${why}, so its paths stay as they are.`);
  }
  for (const { to, after, refusal } of changes) {
    if (refusal !== null || after.status === 'OK' || !after.note?.includes(REFUSED)) continue;
    plan.warn(
      'NOT_LOOKED_AT',
      file.path,
      `${to} may be found outside the indexed folders, where a server does not look.`,
    );
  }
}

/** `setPath` says itself which references it is for. */
function narrowed(scope: Scope, { setPath }: RuleInput): Scope {
  if (!setPath) return scope;
  const [own, given] = [setPath.references, scope.referenceIds];
  const referenceIds = own && given ? own.filter((id) => given.includes(id)) : (own ?? given);
  return { ...scope, referenceIds, paths: setPath.from ?? scope.paths };
}
