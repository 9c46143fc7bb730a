import { Alias } from '../../graph/model/folders.ts';
import type { ReferenceRow } from '../../graph/model/references.ts';
import type { RetargetRow } from '../../graph/model/retargets.ts';
import { REFUSED } from '../../paths/restricted-disk.ts';
import { Refusal, type Actor, type RetargetServices } from '../types.ts';
import { chooseRule, type RuleInput } from './choose-rule.ts';
import { warnOfNewCycles } from './new-cycles.ts';
import { Plan, type PlannedChange } from './plan.ts';
import type { Rule } from './rules.ts';
import { savePlan } from './save.ts';
import { editInPlace } from './scene-edit.ts';
import { scenesIn, type Scope } from './scope.ts';
import { placeOf } from './spelling.ts';
import { sought, Workspace, type IndexedScene, type Standpoint } from './workspace.ts';

/** Works out what a rule would change, and stores that as a plan. No scene is touched. */
export async function planRetarget(
  services: RetargetServices,
  actor: Actor,
  input: RuleInput,
  scope: Scope = {},
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor);
  const { description, rule } = chooseRule(input, workspace);
  const plan = new Plan({ kind: 'RETARGET', description });
  const referenceIds = both(input.setPath?.references, scope.referenceIds);
  const isTyped = Boolean(input.setPath ?? input.replacePrefix ?? input.changeExtension);
  const aliases = isTyped && !actor.local ? await services.store.find(Alias) : null;

  for await (const scene of scenesIn(workspace, { ...scope, referenceIds })) {
    const { file, references } = scene;
    const at = workspace.now.from(file.path, file.folderId);
    const typedAt = aliases ? workspace.restricted(file, aliases) : at;
    const changes: PlannedChange[] = [];
    for (const reference of references)
      changes.push(...(await changeBy(rule, reference, at, typedAt)));
    if (changes.length > 0) await editInPlace(workspace, plan, file, changes);
    warnOfEffects(plan, scene, changes, Boolean(input.stripPath));
  }
  await warnOfNewCycles(services.store, plan);
  return savePlan(services.store, actor, plan);
}

async function changeBy(rule: Rule, reference: ReferenceRow, at: Standpoint, typedAt: Standpoint) {
  const { type, storedPath } = sought(reference);
  let [to, refusal]: [string, string | null] = [storedPath, null];
  try {
    to = (await rule(reference, typedAt)) ?? storedPath;
    if (to === storedPath) return [];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error.message;
  }
  const before = await at.resolve(type, storedPath);
  const after = refusal === null ? await typedAt.resolve(type, to) : before;
  return [{ reference, to, before, after, refusal }];
}

function warnOfEffects(
  plan: Plan,
  { file }: IndexedScene,
  changes: readonly PlannedChange[],
  meansSameFile: boolean,
): void {
  if (file.readState === null || file.readState === 'UNREADABLE') {
    const why = file.folderId === null ? 'is outside the indexed folders' : 'could not be read';
    plan.warn('NOT_READ', file.path, `The scene ${why}, so its paths stay as they are.`);
  }
  for (const { reference, to, before, after, refusal } of changes) {
    if (refusal === null && after.status !== 'OK' && after.note?.includes(REFUSED)) {
      const message = `${to} may be found outside the indexed folders, where a server does not look.`;
      plan.warn('NOT_LOOKED_AT', file.path, message);
    }
    if (refusal !== null || before.step === null || before.status === 'OUTPUT') continue;
    if (after.status === 'MISSING') {
      plan.warn(
        'BECOMES_MISSING',
        file.path,
        `${reference.storedPath} is found, and ${to} is not.`,
      );
    } else if ((meansSameFile || after.status !== 'OK') && placeOf(before) !== placeOf(after)) {
      plan.warn('OTHER_FILE', file.path, `${to} finds ${placeOf(after)}, not ${placeOf(before)}.`);
    }
  }
}

function both(a: readonly string[] | undefined, b: Scope['referenceIds']) {
  return a && b ? a.filter((id) => b.includes(id)) : (a ?? b);
}
