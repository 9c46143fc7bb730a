import fs from 'node:fs/promises';
import type { FolderRow } from '../../graph/model/folders.ts';
import { parentOf } from '../../paths/local-path.ts';
import { fewAtOnce } from '../disk/few-at-once.ts';
import { setModified } from '../disk/folders-and-links.ts';
import { clearStaleLock } from '../disk/lock.ts';
import { checkKeptFile } from '../guards/kept-file.ts';
import { checkNoOtherUsers, knownUsers } from '../guards/users.ts';
import { Guards } from '../guards/write-access.ts';
import { refreshIndexed } from '../refresh.ts';
import { creates, removes, type RetargetServices } from '../types.ts';
import type { Journal, Step } from './journal.ts';
import { packingListPaths, removePackingLists, writePackingLists } from './packing-lists.ts';
import { Runner } from './runner.ts';
import { setbackOf, type Setback } from './setback.ts';
import { targetOf } from './steps.ts';

/** One apply or undo, from wherever the journal says that it stands. */
export class Execution {
  readonly #services: RetargetServices;
  readonly #folders: readonly FolderRow[];
  readonly #journal: Journal;
  readonly #steps: readonly Step[];
  readonly #runner: Runner;

  constructor(
    services: RetargetServices,
    folders: FolderRow[],
    journal: Journal,
    steps: Step[],
    withContent: Set<string>,
  ) {
    this.#services = services;
    this.#folders = folders;
    this.#journal = journal;
    this.#steps = steps;
    const guards = new Guards(services.store, folders, journal.user, journal.retarget.outside);
    this.#runner = new Runner(journal, guards, steps, withContent);
  }

  async run(isResumed: boolean): Promise<void> {
    const { activity, kind, newFolders } = this.#journal.retarget;
    const steps = this.#steps;
    if (isResumed) {
      await fewAtOnce(steps, (step) => setbackOf(() => clearStaleLock(targetOf(step))));
      for (const step of steps) if (step.inFlight) await this.#runner.settle(step);
    }

    const open = steps.filter(({ written, outcome }) => !written && outcome !== 'REFUSED');
    if (kind !== 'RETARGET') await (activity === 'UNDO' ? this.#undoAll() : this.#applyAll(open));
    else if (activity === 'UNDO') await this.#eachByItself(this.#written(), false);
    else await this.#eachByItself(open, true);

    if (this.#written().length === 0) {
      await setbackOf(() => removePackingLists(this.#journal));
      for (const folder of newFolders.toSorted().reverse()) await fs.rmdir(folder).catch(() => {});
    }
    await this.#keepFolderTimes();
    // A folder stands for all that is in it.
    const targets = new Set([...steps.map(targetOf), ...packingListPaths(this.#journal.retarget)]);
    const outermost = [...targets].filter((path) => !targets.has(parentOf(path)));
    await refreshIndexed(this.#services.indexer, this.#folders, outermost);
    await this.#journal.finish(steps, await this.#knownUsers());
  }

  /** A scene that finds a new file by no doing of its own must not stand in the way of the undo. */
  async #knownUsers(): Promise<readonly string[]> {
    const { activity, users } = this.#journal.retarget;
    if (activity === 'UNDO') return users;
    const copies = this.#written().filter(creates);
    const now = await knownUsers(this.#services.store, copies.map(targetOf));
    return [...new Set([...users, ...now.map(({ key }) => key)])];
  }

  async #eachByItself(steps: readonly Step[], written: boolean): Promise<void> {
    for (const step of steps) {
      const setback = await this.#runner.alone(step, written);
      if (!setback) continue;
      const reason = written ? setback.reason : `Not undone: ${setback.reason}`;
      await this.#journal.record([step], { outcome: setback.outcome, reason });
    }
  }

  /**
   * A move or a collect happens whole: it is checked first, and rolled back if a step fails. No
   * step is marked before that: after a kill, the rest would go on without it.
   */
  async #applyAll(open: Step[]): Promise<void> {
    const setback =
      (open.length > 0 ? await this.#checkAndRun(open, true) : null) ??
      (await setbackOf(() => writePackingLists(this.#journal, this.#steps)));
    if (!setback) return;

    const begun = this.#written();
    await this.#runner.inTurn(begun, false);
    const others = [...new Set([...open, ...begun])].filter(({ written }) => !written);
    await this.#blame(others, setback, 'Not applied');
  }

  async #undoAll(): Promise<void> {
    const setback = await this.#checkAndRun(this.#written(), false);
    if (setback) await this.#blame(this.#written(), setback, 'Not undone');
  }

  async #checkAndRun(steps: Step[], written: boolean): Promise<Setback | null> {
    const leaving = steps.filter(written ? removes : creates).map(targetOf);
    return (
      (await this.#runner.check(steps, written)) ??
      (await setbackOf(() => this.#checkUsers(leaving))) ??
      (await this.#runner.inTurn(steps, written))
    );
  }

  async #checkUsers(leaving: string[]): Promise<void> {
    if (leaving.length === 0) return;
    const { store, indexer } = this.#services;
    const { retarget } = this.#journal;
    const everywhere = this.#folders.map(({ path }) => path);
    await refreshIndexed(indexer, this.#folders, everywhere);
    const targets = this.#steps.map(targetOf);
    if (retarget.activity === 'APPLY') await checkKeptFile(retarget, targets);
    await checkNoOtherUsers(store, leaving, new Set([...retarget.users, ...targets]), retarget);
  }

  /** Last of all, since each file that comes or goes sets its folder's time. */
  async #keepFolderTimes(): Promise<void> {
    const count = this.#written().length;
    const hasMoved = count === this.#steps.length && this.#journal.retarget.activity === 'APPLY';
    if (count > 0 && !hasMoved) return;
    await fewAtOnce(this.#steps, async (step) => {
      const { action, path, modifiedMsBefore } = step;
      if (action !== 'COPY_FOLDER' || modifiedMsBefore === null) return;
      await setbackOf(() => setModified(hasMoved ? targetOf(step) : path, modifiedMsBefore));
    });
  }

  async #blame(steps: Step[], { outcome, reason, step }: Setback, verdict: string): Promise<void> {
    const cause = step
      ? `${verdict}, because of ${targetOf(step)}: ${reason}`
      : `${verdict}: ${reason}`;
    await this.#journal.record(steps, { outcome, reason: cause });
  }

  /** Last first. In this order every scene finds its files, wherever an undo stops. */
  #written(): Step[] {
    return this.#steps.filter(({ written }) => written).reverse();
  }
}
