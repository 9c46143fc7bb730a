import { reasonOf } from '../../types.ts';
import type { Holder } from '../holder.ts';
import type { Plan, PlannedChange, PlannedStep } from '../plan.ts';
import type { Workspace } from '../workspace.ts';
import { editedDocument } from './document-edit.ts';
import { editedScene, whyNotPatchable } from './scene-edit.ts';
import { examine, newStep } from './steps.ts';
import { whyInvalid } from './windows-names.ts';

/** Adds the changes of one file to the plan, with a step that writes those that can be made. */
export async function editInPlace(
  workspace: Workspace,
  plan: Plan,
  holder: Holder,
  changes: PlannedChange[],
): Promise<void> {
  const { path, id } = holder.file;
  const step = newStep('EDIT', path, null, id);
  await examine(plan, step, () => workspace.guards.writable(path));
  await putChanges(workspace, plan, step, holder, changes);
  if (step.content) plan.steps.push(step);
}

/** Gives the step the file's new content, and refuses the changes that it cannot hold. */
export async function putChanges(
  workspace: Workspace,
  plan: Plan,
  step: PlannedStep,
  holder: Holder,
  changes: PlannedChange[],
): Promise<void> {
  const { kind, file } = holder;
  for (const change of changes) {
    change.step = step;
    change.refusal ??=
      (kind === 'scene' ? whyNotPatchable(file, change) : null) ??
      step.refusal ??
      whyInvalid(change.to, change.reference.storedPath);
  }
  plan.add(changes);
  const open = changes.filter(({ refusal }) => refusal === null);
  if (open.length === 0) return;
  try {
    step.content = await (kind === 'scene'
      ? editedScene(plan, file, open)
      : editedDocument(holder, open, workspace.now.of(holder)));
  } catch (error) {
    step.content = null;
    for (const change of open) change.refusal = reasonOf(error);
  }
}
