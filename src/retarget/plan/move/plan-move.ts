import { MANIFEST_SUFFIX } from '../../../formats/manifest/file-name.ts';
import { isSceneName } from '../../../formats/scene/index.ts';
import type { FileRow } from '../../../graph/model/files.ts';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { findManifestBeside } from '../../../ingest/read/manifest/beside.ts';
import type { Override } from '../../guards/overrides.ts';
import { knownUsers, possibleUsers } from '../../guards/users.ts';
import type { Actor, RetargetServices } from '../../types.ts';
import { holdersAffectedBy, loadersOf } from '../check/affected.ts';
import { checkPlan } from '../check/check-plan.ts';
import { Future, otherStarts } from '../check/future.ts';
import { editInPlace, putChanges } from '../edit/put-changes.ts';
import { examine, newFoldersFor, newStep } from '../edit/steps.ts';
import type { Holder } from '../holder.ts';
import { Plan, type PlannedChange, type PlannedStep } from '../plan.ts';
import { savePlan } from '../save.ts';
import { Workspace } from '../workspace.ts';
import { Follower } from './follower.ts';
import { readMoveRequest, type MoveRequest } from './move-request.ts';
import { brokenReferringAssets, danglingLinks, documentsLeavingNames } from './script-users.ts';

export interface MoveInput {
  from: string;
  to: string;
  /** The kinds of refusal to go past. */
  allow?: readonly Override[] | null | undefined;
  /** All of them. */
  force?: boolean | null | undefined;
}

/** Plans to move or rename a file, or a set of tiles or frames, and to retarget all its users. */
export async function planMove(
  services: RetargetServices,
  actor: Actor,
  input: MoveInput,
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor);
  const request = await readMoveRequest(workspace, input);
  const description = `Move ${request.from} to ${request.to}`;
  const plan = new Plan({
    kind: 'MOVE',
    description,
    force: input.force ?? false,
    allowed: input.allow ?? null,
  });
  await new Move(workspace, plan, request).workOut();
  return savePlan(services.store, actor, plan);
}

class Move {
  readonly #workspace: Workspace;
  readonly #plan: Plan;
  readonly #request: MoveRequest;
  readonly #copies = new Map<string, PlannedStep>();
  readonly #removals: PlannedStep[] = [];

  constructor(workspace: Workspace, plan: Plan, request: MoveRequest) {
    this.#workspace = workspace;
    this.#plan = plan;
    this.#request = request;
  }

  async workOut(): Promise<void> {
    const [workspace, plan] = [this.#workspace, this.#plan];
    await this.#addFiles();
    // As if each could be moved, so that a plan that is refused still shows what it would do.
    const steps = [...plan.steps, ...this.#removals].map((step) => ({ ...step, refusal: null }));
    const future = new Future(workspace, steps);
    const holders = await holdersAffectedBy(workspace, steps);
    const loaders = await loadersOf(workspace, holders);
    for (const holder of holders)
      await this.#retarget(
        holder,
        future,
        otherStarts(holder, loaders.get(holder.file.id) ?? [], future),
      );
    plan.steps.push(...this.#removals);

    await this.#addRisks();
    if (!plan.head.refusal)
      await checkPlan(
        workspace,
        plan,
        holders.map((holder) => ({ holder })),
      );
    plan.head.newFolders = await newFoldersFor(plan.steps);
  }

  async #addFiles(): Promise<void> {
    const { guards } = this.#workspace;
    const { from, to, files } = this.#request;
    const manifest = isSceneName(from) ? findManifestBeside(from) : null;
    if (manifest) files.set(manifest, to + MANIFEST_SUFFIX);

    for (const [path, destination] of files) {
      const copy = newStep('COPY', path, destination);
      await examine(this.#plan, copy, () => guards.movable(path, destination));
      if (copy.refusal) this.#plan.refuse(`${path} cannot be moved. ${copy.refusal}`);
      this.#plan.steps.push(copy);
      this.#copies.set(path, copy);
      this.#removals.push({ ...copy, action: 'REMOVE' });
    }
  }

  async #retarget(holder: Holder, future: Future, starts: readonly FileRow[]): Promise<void> {
    const { path } = holder.file;
    const changes: PlannedChange[] = [];
    const follower = new Follower(this.#workspace, future, this.#request, holder, starts);
    for (const reference of holder.references)
      changes.push(...(await follower.changeFor(reference)));

    const copy = this.#copies.get(path);
    if (copy) await putChanges(this.#workspace, this.#plan, copy, holder, changes);
    else if (changes.length > 0) await editInPlace(this.#workspace, this.#plan, holder, changes);

    for (const { reference, refusal, step } of changes) {
      if (refusal === null) continue;
      const override = step?.isCheckedOut ? 'CHECKED_OUT_USERS' : 'BROKEN_USERS';
      this.#plan.risk(
        override,
        'BREAKS_USER',
        path,
        `${path} cannot be retargeted for ${reference.storedPath}. ${refusal}`,
      );
    }
  }

  async #addRisks(): Promise<void> {
    const [{ store }, plan, { files }] = [this.#workspace, this.#plan, this.#request];
    for (const { path, message } of [
      ...(await brokenReferringAssets(store, files)),
      ...(await danglingLinks(store, files)),
    ]) {
      plan.risk('BROKEN_USERS', 'BREAKS_USER', path, message);
    }
    for (const { path, message } of await documentsLeavingNames(store, files))
      plan.risk('POSSIBLE_USERS', 'POSSIBLE_USER', path, message);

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
}
