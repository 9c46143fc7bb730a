import { expectCount, update, type Change } from '../../graph/query/change.ts';
import { ConflictError, ScenetraceError } from '../../errors.ts';
import { CheckOut } from '../../graph/model/check-outs.ts';
import { File } from '../../graph/model/files.ts';
import {
  PathChange,
  Retarget,
  RetargetContent,
  RetargetStep,
  type RetargetRow,
  type RetargetStepRow,
} from '../../graph/model/retargets.ts';
import { fileId } from '../../graph/model/ids.ts';
import { findById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { linked, related } from '../../graph/query/where.ts';
import { HEARTBEAT_MS, newOwner, retire } from '../disk/owner.ts';
import { carryCheckOut } from '../guards/check-outs.ts';

export type Step = RetargetStepRow;
type Progress = Pick<Step, 'outcome' | 'reason' | 'written'>;

/** The right to work on one retarget, and the record of that work. Updates the steps it is given. */
export class Journal {
  readonly retarget: RetargetRow;
  readonly #store: GraphStore;
  readonly #runner = newOwner();
  readonly #heartbeat: NodeJS.Timeout;

  /** Null when someone else has taken or changed the retarget since `seen` was read. */
  static async take(store: GraphStore, seen: RetargetRow, set: Partial<RetargetRow>) {
    const journal = new Journal(store, { ...seen, ...set });
    const { id, runner, touchedMs } = seen;
    try {
      await store.write([
        expectCount(Retarget, { id, runner, touchedMs }, 1),
        update(Retarget, { id }, { ...set, runner: journal.#runner, heartbeatMs: Date.now() }),
      ]);
      return journal;
    } catch (error) {
      journal.release();
      if (error instanceof ConflictError) return null;
      throw error;
    }
  }

  private constructor(store: GraphStore, retarget: RetargetRow) {
    this.#store = store;
    this.retarget = retarget;
    // A store that is away shows at the next write that matters.
    this.#heartbeat = setInterval(() => void this.#write([]).catch(() => {}), HEARTBEAT_MS).unref();
  }

  /** Who asked for the work that goes on. */
  get user(): string | null {
    const { activity, appliedBy, undoneBy } = this.retarget;
    return activity === 'UNDO' ? undoneBy : appliedBy;
  }

  steps(): Promise<Step[]> {
    const where = { retargetId: this.retarget.id };
    return this.#store.find(RetargetStep, { where, order: ['position'] });
  }

  /** Of the steps that change what a file holds. */
  async idsWithContent(): Promise<Set<string>> {
    const where = { retargetId: this.retarget.id, has: related(RetargetContent, 'id') };
    return new Set((await this.#store.find(RetargetStep, { where })).map(({ id }) => id));
  }

  contentOf({ id }: Step) {
    return findById(this.#store, RetargetContent, id);
  }

  /** The id of the last retarget after this one whose change to the step's file is on disk. */
  async laterWriterOf({ action, sceneId, destination }: Step): Promise<string | null> {
    const ids = action === 'REMOVE' && destination ? [sceneId, fileId(destination)] : [sceneId];
    const later = { appliedMs: { gt: this.retarget.appliedMs ?? 0 } };
    const steps = await this.#store.find(RetargetStep, {
      where: { sceneId: { in: ids }, written: true, has: linked('retargetId', Retarget, later) },
    });
    const where = { id: { in: steps.map(({ retargetId }) => retargetId) } };
    const [last] = await this.#store.find(Retarget, { where, order: ['-appliedMs'], limit: 1 });
    return last?.id ?? null;
  }

  /** Written ahead of the rename: all that is needed to tell whether it happened, and to undo it. */
  async intend(step: Step, facts: Partial<Step> = {}, undoPatch?: Uint8Array): Promise<void> {
    const [where, set] = [{ id: step.id }, { ...facts, inFlight: true }];
    await this.#write([
      update(RetargetStep, where, set),
      ...(undoPatch ? [update(RetargetContent, where, { undoPatch })] : []),
    ]);
    Object.assign(step, set);
  }

  /** The same for many steps in one write. */
  async intendAll(steps: readonly Step[], facts: ReadonlyMap<Step, Partial<Step>>): Promise<void> {
    const setOf = (step: Step) => ({ ...facts.get(step), inFlight: true });
    const alike = new Map<string, { ids: string[]; set: Partial<Step> }>();
    for (const step of steps) {
      const key = JSON.stringify(setOf(step));
      if (!alike.get(key)?.ids.push(step.id)) alike.set(key, { ids: [step.id], set: setOf(step) });
    }
    await this.#write(
      [...alike.values()].map(({ ids, set }) => update(RetargetStep, { id: { in: ids } }, set)),
    );
    for (const step of steps) Object.assign(step, setOf(step));
  }

  /** The same for what no step writes: an archive, or packing lists. */
  async intendDelivery(deliveredHashes: string[]): Promise<void> {
    await this.#write([update(Retarget, { id: this.retarget.id }, { deliveredHashes })]);
    Object.assign(this.retarget, { deliveredHashes });
  }

  async record(steps: readonly Step[], progress: Partial<Progress>): Promise<void> {
    if (steps.length === 0) return;
    const ids = { in: steps.map(({ id }) => id) };
    const touched = steps.filter(({ inFlight }) => inFlight).map(({ sceneId }) => sceneId);
    // Where times are coarse, a scene of the same size would not look changed to the indexer.
    const scenes = { id: { in: touched }, readState: { present: true }, exists: true };
    await this.#write([
      update(RetargetStep, { id: ids }, { ...progress, inFlight: false }),
      update(PathChange, { stepId: ids }, progress),
      update(File, scenes, { pending: 'READ' }),
      ...(await this.#checkOutsFollowing(steps, progress)),
    ]);
    for (const step of steps) Object.assign(step, progress, { inFlight: false });
  }

  async finish(steps: readonly Step[], users: readonly string[]): Promise<void> {
    const { id, activity, refusal } = this.retarget;
    const leftOut = await this.#store.count(PathChange, { retargetId: id, written: false });
    const isWhole = !refusal && leftOut === 0 && steps.every(({ written }) => written);
    const isAbsent = !steps.some(({ written }) => written);
    const applied = isWhole ? 'APPLIED' : isAbsent ? 'FAILED' : 'PARTLY_APPLIED';
    const state = activity === 'UNDO' && isAbsent ? 'UNDONE' : applied;
    await this.#write([update(Retarget, { id }, { state, users, activity: null, runner: null })]);
  }

  release(): void {
    clearInterval(this.#heartbeat);
    retire(this.#runner);
  }

  /** A file has moved once its original is removed, and is back once that is restored. */
  async #checkOutsFollowing(steps: readonly Step[], { written }: Partial<Progress>) {
    const changes: Change[] = [];
    let held: Set<string> | undefined;
    for (const { action, path, destination, written: was } of steps) {
      if (action !== 'REMOVE' || destination === null || (written ?? was) === was) continue;
      const [from, to] = written ? [path, destination] : [destination, path];
      held ??= new Set((await this.#store.find(CheckOut)).map((row) => row.path));
      if (held.has(from)) changes.push(...(await carryCheckOut(this.#store, this.user, from, to)));
    }
    return changes;
  }

  async #write(changes: readonly Change[]): Promise<void> {
    const mine = { id: this.retarget.id, runner: this.#runner };
    try {
      await this.#store.write([
        expectCount(Retarget, mine, 1),
        update(Retarget, mine, { heartbeatMs: Date.now() }),
        ...changes,
      ]);
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      throw new ScenetraceError('RETARGET_BUSY', `Another process has taken over ${mine.id}.`);
    }
  }
}
