// What stands in the way of taking files from their places, whatever the plan that does it.
import type { Destinations } from '../move/destinations.ts';
import { danglingLinks } from '../move/folder-users.ts';
import { addPossibleUsers } from '../move/possible-users.ts';
import { brokenReferringAssets } from '../move/script-users.ts';
import type { Plan, PlannedChange } from '../plan.ts';
import type { Workspace } from '../workspace.ts';

export function riskRefusedChanges(
  plan: Plan,
  path: string,
  changes: readonly PlannedChange[],
): void {
  for (const { reference, refusal, step } of changes) {
    if (refusal === null) continue;
    const override = step?.isCheckedOut ? 'CHECKED_OUT_USERS' : 'BROKEN_USERS';
    plan.risk(
      override,
      'BREAKS_USER',
      path,
      `${path} cannot be retargeted for ${reference.storedPath}. ${refusal}`,
    );
  }
}

/** The users that no change can help, and the possible ones. Call it once the plan has its changes. */
export async function riskOtherUsers(
  { store }: Workspace,
  plan: Plan,
  destinations: Destinations,
): Promise<void> {
  for (const { path, message } of [
    ...(await brokenReferringAssets(store, destinations, plan.changes)),
    ...(await danglingLinks(store, destinations)),
  ]) {
    plan.risk('BROKEN_USERS', 'BREAKS_USER', path, message);
  }
  await addPossibleUsers(store, plan, destinations);
}
