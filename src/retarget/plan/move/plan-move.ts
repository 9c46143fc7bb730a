import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { fewAtOnce } from '../../disk/few-at-once.ts';
import type { Override } from '../../guards/overrides.ts';
import { refreshIndexed } from '../../refresh.ts';
import { badInput, reasonOf, type Actor, type RetargetServices } from '../../types.ts';
import { holdersAffectedBy, loadersOf } from '../check/affected.ts';
import { checkPlan } from '../check/check-plan.ts';
import { Future, otherStarts } from '../check/future.ts';
import { riskOtherUsers, riskRefusedChanges } from '../check/leaving-files.ts';
import { editInPlace, putChanges } from '../edit/put-changes.ts';
import { examine, newFoldersFor, newStep } from '../edit/steps.ts';
import type { Holder } from '../holder.ts';
import { Plan, type PlannedChange, type PlannedStep } from '../plan.ts';
import { savePlan } from '../save.ts';
import { Workspace } from '../workspace.ts';
import type { Destinations } from './destinations.ts';
import { addContents, linkSteps } from './folder-contents.ts';
import { whyHeld, whySettled } from './folder-obstacles.ts';
import { holdersIntoFolders } from './folder-users.ts';
import { Follower } from './follower.ts';
import { readMoveRequest } from './move-request.ts';
import { documentsLeavingNames } from './possible-users.ts';
import { projectAndScriptChanges } from './projects-and-scripts.ts';

export interface MoveInput {
  from?: string | null | undefined;
  /** In place of `from`, for several. */
  sources?: readonly string[] | null | undefined;
  to: string;
  /** The kinds of refusal to go past. */
  allow?: readonly Override[] | null | undefined;
  /** All of them. */
  force?: boolean | null | undefined;
}

/** Plans to move or rename files and folders, and to retarget all their users. */
export async function planMove(
  services: RetargetServices,
  actor: Actor,
  { from, sources, to, force, allow }: MoveInput,
): Promise<RetargetRow> {
  if ((typeof from === 'string') === Boolean(sources))
    throw badInput('Give either `from` or `sources`.');
  const workspace = await Workspace.open(services, actor);
  const { description, destinations } = await readMoveRequest(
    workspace,
    sources ?? [from ?? ''],
    to,
  );
  // All that is in a folder moves, so the index must know the paths in all of it.
  const roots = destinations.roots.map((root) => root.from);
  await refreshIndexed(services.indexer, workspace.folders, roots);
  const plan = new Plan({
    kind: 'MOVE',
    description,
    force: force ?? false,
    allowed: allow ?? null,
  });
  await new Move(workspace, plan, destinations).workOut(actor.name);
  return savePlan(services.store, actor, plan);
}

class Move {
  readonly #workspace: Workspace;
  readonly #plan: Plan;
  readonly #destinations: Destinations;
  readonly #copies = new Map<string, PlannedStep>();
  readonly #removals: PlannedStep[] = [];

  constructor(workspace: Workspace, plan: Plan, destinations: Destinations) {
    this.#workspace = workspace;
    this.#plan = plan;
    this.#destinations = destinations;
  }

  async workOut(user: string | null): Promise<void> {
    const [workspace, plan, destinations] = [this.#workspace, this.#plan, this.#destinations];
    const obstacle =
      whySettled(workspace, destinations) ??
      (await this.#lookIntoFolders()) ??
      (await whyHeld(workspace, destinations, user));
    if (obstacle) {
      plan.refuse(obstacle);
      for (const { from, to } of destinations.roots)
        plan.steps.push(newStep('COPY_FOLDER', from, to));
      return;
    }
    await this.#addSteps();
    // Project files come first, since they decide where the scenes search.
    for (const draft of await projectAndScriptChanges(workspace, this.#future(), destinations))
      await this.#put(draft.holder, draft.changes);
    const holders = await this.#followUsers();
    for (const removal of this.#removals) plan.steps.push(removal);

    for (const { path, message } of await documentsLeavingNames(workspace.store, destinations))
      plan.risk('POSSIBLE_USERS', 'POSSIBLE_USER', path, message);
    await riskOtherUsers(workspace, plan, destinations);
    const subjects = holders.map((holder) => ({ holder }));
    if (!plan.head.refusal) await checkPlan(workspace, plan, subjects);
    plan.head.newFolders = await newFoldersFor(plan.steps);
  }

  /** Gives the reason where one cannot be moved. */
  async #lookIntoFolders(): Promise<string | null> {
    for (const { from, to } of this.#destinations.roots) {
      try {
        await this.#workspace.guards.creatable(to);
        await this.#workspace.guards.removable(from);
        await addContents(this.#destinations, from, to);
      } catch (error) {
        return `${from} cannot be moved. ${reasonOf(error)}`;
      }
    }
    return null;
  }

  async #addSteps(): Promise<void> {
    const { steps } = this.#plan;
    const { files, folders, links } = this.#destinations;
    for (const [path, to] of folders) steps.push(newStep('COPY_FOLDER', path, to));
    for (const [path, to] of files) this.#copies.set(path, newStep('COPY', path, to));
    await fewAtOnce([...this.#copies.values()], (copy) => this.#examine(copy, false));
    for (const copy of this.#copies.values()) {
      steps.push(copy);
      this.#removals.push({ ...copy, action: 'REMOVE' });
    }
    for (const [path, to] of links) {
      const [copy, removal] = await linkSteps(this.#destinations, path, to);
      steps.push(copy);
      this.#removals.push(removal);
    }
    for (const [path, to] of [...folders].reverse())
      this.#removals.push(newStep('REMOVE_FOLDER', path, to));
  }

  async #examine(copy: PlannedStep, isRewritten: boolean): Promise<void> {
    const { path } = copy;
    await examine(this.#plan, copy, () =>
      this.#workspace.guards.movable(path, this.#destinations.of(path), isRewritten),
    );
    if (copy.refusal) this.#plan.refuse(`${path} cannot be moved. ${copy.refusal}`);
  }

  /** As if each could be moved, so that a plan that is refused still shows what it would do. */
  #allSteps(): PlannedStep[] {
    return [...this.#plan.steps, ...this.#removals].map((step) => ({ ...step, refusal: null }));
  }

  #future(): Future {
    return new Future(this.#workspace, this.#allSteps());
  }

  async #followUsers(): Promise<Holder[]> {
    const [workspace, destinations, future] = [this.#workspace, this.#destinations, this.#future()];
    const ofFiles = await holdersAffectedBy(workspace, this.#allSteps());
    const holders = [...ofFiles, ...(await holdersIntoFolders(workspace, destinations, ofFiles))];
    const loaders = await loadersOf(workspace, holders);
    for (const holder of holders) {
      const starts = otherStarts(holder, loaders.get(holder.file.id) ?? [], future);
      const follower = new Follower(workspace, future, destinations, holder, starts);
      const changes: PlannedChange[] = [];
      for (const reference of holder.references)
        changes.push(...(await follower.changeFor(reference)));
      if (changes.length > 0) await this.#put(holder, changes);
    }
    return holders;
  }

  async #put(holder: Holder, changes: PlannedChange[]): Promise<void> {
    const { path } = holder.file;
    const copy = this.#copies.get(path);
    if (copy) {
      await this.#examine(copy, true);
      await putChanges(this.#workspace, this.#plan, copy, holder, changes);
    } else await editInPlace(this.#workspace, this.#plan, holder, changes);
    riskRefusedChanges(this.#plan, path, changes);
  }
}
