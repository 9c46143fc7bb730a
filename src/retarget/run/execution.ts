import fs from 'node:fs/promises';
import { ScenetraceError } from '../../errors.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import { clearStaleLock } from '../disk/lock.ts';
import { checkNoOtherUsers, knownUsers } from '../guards/users.ts';
import { Guards } from '../guards/write-access.ts';
import { refreshIndexed } from '../refresh.ts';
import { reasonOf, Refusal, type RetargetServices } from '../types.ts';
import type { Journal, Step } from './journal.ts';
import { StepWriter, targetOf } from './steps.ts';

interface Setback {
  outcome: 'REFUSED' | 'FAILED';
  reason: string;
  step?: Step;
}

/** One apply or undo, from wherever the journal says that it stands. */
export class Execution {
  readonly #services: RetargetServices;
  readonly #folders: readonly FolderRow[];
  readonly #journal: Journal;
  readonly #steps: readonly Step[];
  readonly #writer: StepWriter;

  constructor(services: RetargetServices, folders: FolderRow[], journal: Journal, steps: Step[]) {
    this.#services = services;
    this.#folders = folders;
    this.#journal = journal;
    this.#steps = steps;
    this.#writer = new StepWriter(
      journal,
      new Guards(services.store, folders, journal.user, journal.retarget.outside),
      steps,
    );
  }

  async run(isResumed: boolean): Promise<void> {
    const { activity, kind, newFolders } = this.#journal.retarget;
    const steps = this.#steps;
    for (const step of isResumed ? steps : []) {
      if (step.inFlight) await this.#settle(step);
      else await setbackOf(() => clearStaleLock(targetOf(step)));
    }

    const open = steps.filter(({ written, outcome }) => !written && outcome !== 'REFUSED');
    if (kind !== 'RETARGET') await (activity === 'UNDO' ? this.#undoAll() : this.#applyAll(open));
    else if (activity === 'UNDO') for (const step of this.#written()) await this.#undo(step);
    else for (const step of open) await this.#apply(step);

    if (this.#written().length === 0) {
      for (const folder of newFolders.toSorted().reverse()) await fs.rmdir(folder).catch(() => {});
    }
    await refreshIndexed(this.#services.indexer, this.#folders, steps.map(targetOf));
    await this.#journal.finish(steps, await this.#knownUsers());
  }

  /** A scene that finds a new file by no doing of its own must not stand in the way of the undo. */
  async #knownUsers(): Promise<readonly string[]> {
    const { activity, users } = this.#journal.retarget;
    if (activity === 'UNDO') return users;
    const copies = this.#written().filter(({ action }) => action === 'COPY');
    const now = await knownUsers(this.#services.store, copies.map(targetOf));
    return [...new Set([...users, ...now.map(({ key }) => key)])];
  }

  /** A move or a collect happens whole: it is checked first, and rolled back if a step fails. */
  async #applyAll(open: Step[]): Promise<void> {
    if (open.length === 0) return;
    let setback = await this.#checkAll(open, 'REMOVE', (step) => this.#writer.checkApply(step));
    for (const step of open) setback ??= await this.#apply(step);
    if (!setback) return;

    const begun = this.#written();
    await this.#undoUntilSetback();
    const others = [...new Set([...open, ...begun])].filter(({ written }) => !written);
    await this.#blame(others, setback, 'Not applied');
  }

  async #undoAll(): Promise<void> {
    const written = this.#written();
    const setback =
      (await this.#checkAll(written, 'COPY', (step) =>
        this.#inOrder(step, () => this.#writer.checkUndo(step)),
      )) ?? (await this.#undoUntilSetback());
    if (setback) await this.#blame(this.#written(), setback, 'Not undone');
  }

  /** In this order every scene finds its files, wherever it stops. */
  async #undoUntilSetback(): Promise<Setback | null> {
    let setback: Setback | null = null;
    for (const step of this.#written()) setback ??= await this.#undo(step);
    return setback;
  }

  async #checkAll(steps: Step[], removing: Step['action'], check: (step: Step) => Promise<void>) {
    for (const step of steps) {
      const setback = await setbackOf(() => check(step), step);
      if (setback) return setback;
    }
    const leaving = steps.filter(({ action }) => action === removing).map(targetOf);
    return leaving.length === 0 ? null : setbackOf(() => this.#checkUsers(leaving));
  }

  async #checkUsers(leaving: string[]): Promise<void> {
    const { store, indexer } = this.#services;
    const { retarget } = this.#journal;
    const everywhere = this.#folders.map(({ path }) => path);
    await refreshIndexed(indexer, this.#folders, everywhere);
    await checkNoOtherUsers(
      store,
      leaving,
      new Set([...retarget.users, ...this.#steps.map(targetOf)]),
      retarget,
    );
  }

  async #blame(steps: Step[], { outcome, reason, step }: Setback, verdict: string): Promise<void> {
    const cause = step
      ? `${verdict}, because of ${targetOf(step)}: ${reason}`
      : `${verdict}: ${reason}`;
    await this.#journal.record(steps, { outcome, reason: cause });
  }

  #apply(step: Step): Promise<Setback | null> {
    return this.#attempt(step, true, () => this.#writer.apply(step));
  }

  #undo(step: Step): Promise<Setback | null> {
    return this.#attempt(step, false, () => this.#inOrder(step, () => this.#writer.undo(step)));
  }

  /** Where a later retarget has the file, a refusal to undo says so. */
  async #inOrder(step: Step, undo: () => Promise<void>): Promise<void> {
    try {
      await undo();
    } catch (error) {
      const later = error instanceof Refusal && (await this.#journal.laterWriterOf(step));
      throw later ? new Refusal(`A later retarget changed the file. Undo ${later} first.`) : error;
    }
  }

  async #attempt(step: Step, written: boolean, work: () => Promise<void>) {
    const setback = await setbackOf(work, step);
    if (!setback) {
      await this.#journal.record([step], progressOf(written));
      return null;
    }
    // A share may report an error for a rename that it has done.
    if (step.inFlight && setback.outcome === 'FAILED') await this.#settle(step);
    if (step.written === written) return null;
    // Were one step of a move marked as refused and a kill came next, the rest would go on without it.
    if (this.#journal.retarget.kind !== 'RETARGET') return setback;
    const reason = written ? setback.reason : `Not undone: ${setback.reason}`;
    await this.#journal.record([step], { outcome: setback.outcome, reason });
    return setback;
  }

  /** Brings the journal in line with the disk. If the disk cannot tell, the work stays open. */
  async #settle(step: Step): Promise<void> {
    const written = await this.#writer.isOnDisk(step).catch((error: unknown) => {
      const message = `Cannot tell yet whether ${targetOf(step)} was written: ${reasonOf(error)}`;
      throw new ScenetraceError('RETARGET_INTERRUPTED', message);
    });
    // A file that was saved since fails its hash at the next step, and is refused there.
    if (written === null || written === step.written) {
      return this.#journal.record([step], { written: step.written });
    }
    await this.#journal.record([step], progressOf(written));
  }

  /** Last first. */
  #written(): Step[] {
    return this.#steps.filter(({ written }) => written).reverse();
  }
}

function progressOf(written: boolean) {
  return { written, outcome: written ? 'DONE' : 'UNDONE', reason: null } as const;
}

async function setbackOf(work: () => Promise<void>, step?: Step): Promise<Setback | null> {
  try {
    await work();
    return null;
  } catch (error) {
    return {
      outcome: error instanceof Refusal ? 'REFUSED' : 'FAILED',
      reason: reasonOf(error),
      step,
    };
  }
}
