// What stands in the way of taking files from their places, whatever the plan that does it.
import { knownUsers, possibleUsers } from '../../guards/users.ts';
import type { Placement } from '../follow.ts';
import { brokenReferringAssets, danglingLinks } from '../move/script-users.ts';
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
  files: Placement,
): Promise<void> {
  for (const { path, message } of [
    ...(await brokenReferringAssets(store, files)),
    ...(await danglingLinks(store, files)),
  ]) {
    plan.risk('BROKEN_USERS', 'BREAKS_USER', path, message);
  }
  const paths = [...files.keys()];
  const possible = await possibleUsers(store, paths);
  // A list that no scene loads is only a possible user, and has been followed all the same.
  const lists = new Set(
    plan.changes
      .filter(({ reference }) => reference.origin === 'IMAGE_LIST')
      .map(({ reference }) => reference.scenePath),
  );
  for (const { doubt, path, description } of possible) {
    if (doubt && !lists.has(path ?? ''))
      plan.risk(
        doubt,
        doubt === 'UNREAD_FILES' ? 'USERS_UNKNOWN' : 'POSSIBLE_USER',
        path,
        description,
      );
  }
  plan.head.users = [...(await knownUsers(store, paths)), ...possible].map(({ key }) => key);
}
