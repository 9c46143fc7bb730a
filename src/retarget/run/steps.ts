import fs from 'node:fs/promises';
import type { Stats } from 'node:fs';
import { stampOf, statIfPresent } from '../../ingest/discover/listing.ts';
import { hashFile } from '../../paths/hash-file.ts';
import { parentOf } from '../../paths/local-path.ts';
import { accessOf } from '../disk/access/access.ts';
import { copyForWriting, flushFolder, makeFolders, placeNew, rename } from '../disk/durable.ts';
import { hasFingerprint, hashIfPresent } from '../disk/fingerprint.ts';
import { withLock } from '../disk/lock.ts';
import { CHANGED_SINCE_PLAN, patchCopy, unpatchCopy } from '../disk/patch-copy.ts';
import { seal } from '../disk/seal.ts';
import type { Guards } from '../guards/write-access.ts';
import { creates, Failure, Refusal } from '../types.ts';
import type { Journal, Step } from './journal.ts';

export const SAVED_SINCE = 'The file has changed since the retarget: it was saved again.';

/** The file that a step replaces, creates or removes. */
export function targetOf(step: Step): string {
  return creates(step) ? placeOfCopy(step) : step.path;
}

/** Does the steps that write content. Each takes effect by one rename or link, after the journal has it. */
export class StepWriter {
  readonly #journal: Journal;
  readonly #guards: Guards;
  readonly #copies: Map<string, Step>;

  constructor(journal: Journal, guards: Guards, steps: readonly Step[]) {
    this.#journal = journal;
    this.#guards = guards;
    const copies = steps.filter(({ action }) => action === 'COPY');
    this.#copies = new Map(copies.map((step) => [step.path, step]));
  }

  /** Throws what `apply` would refuse, and writes nothing. */
  async checkApply(step: Step): Promise<void> {
    await this.#guardApply(step);
    await checkAsPlanned(step);
  }

  async checkUndo(step: Step): Promise<void> {
    await this.#guardUndo(step);
    // A move brings the original back first.
    if (this.#journal.retarget.kind === 'COLLECT') await checkOriginalStays(step);
    const { hashAfter } = step.action === 'REMOVE' ? this.#copyOf(step) : step;
    if ((await hashFile(step.destination ?? step.path)) !== hashAfter) {
      throw new Refusal(SAVED_SINCE);
    }
  }

  async apply(step: Step): Promise<void> {
    await this.#guardApply(step);
    await this.#locked(step, async (temporary) => {
      const stats = await this.#guardApply(step);
      if (step.action !== 'REMOVE') return this.#writeNew(step, stats, temporary);
      const { hashBefore, hashAfter } = this.#copyOf(step);
      if ((await hashIfPresent(placeOfCopy(step))) !== hashAfter) {
        throw new Refusal(`Its copy at ${step.destination} has changed.`);
      }
      if ((await hashFile(step.path)) !== hashBefore) throw new Refusal(CHANGED_SINCE_PLAN);
      await this.#remove(step, stats, temporary);
    });
  }

  async undo(step: Step): Promise<void> {
    await this.#guardUndo(step);
    await this.#locked(step, async (temporary) => {
      const stats = await this.#guardUndo(step);
      if (step.action !== 'COPY') return this.#writeOld(step, stats, temporary);
      if ((await hashFile(targetOf(step))) !== step.hashAfter) throw new Refusal(SAVED_SINCE);
      await checkOriginalStays(step);
      await this.#remove(step, stats, temporary);
    });
  }

  /** Whether a step that was cut short is on disk; null where the file was saved again since. */
  async isOnDisk(step: Step): Promise<boolean | null> {
    const look = async () => {
      const hash = await hashIfPresent(targetOf(step));
      if (step.action === 'REMOVE') return hash === null;
      if (hash === step.hashAfter) return true;
      return hash === (step.action === 'COPY' ? null : step.hashBefore) ? false : null;
    };
    // The lock keeps the process that began the step from finishing it behind our back.
    const hasFolder = await statIfPresent(parentOf(targetOf(step)));
    return hasFolder ? withLock(targetOf(step), look) : look();
  }

  async #guardApply(step: Step): Promise<Stats> {
    if (step.action !== 'COPY') return this.#guards.writable(step.path);
    await this.#guards.creatable(targetOf(step));
    return this.#guards.readable(step.path);
  }

  async #guardUndo(step: Step): Promise<Stats> {
    if (step.action !== 'REMOVE') {
      return this.#guards.writable(targetOf(step), step.action === 'COPY');
    }
    await this.#guards.creatable(step.path);
    return this.#guards.readable(placeOfCopy(step));
  }

  async #locked(step: Step, work: (temporary: string) => Promise<void>): Promise<void> {
    const folder = parentOf(targetOf(step));
    await makeFolders(folder);
    await withLock(targetOf(step), async (scratch) => {
      await work(`${scratch}/new`);
      await flushFolder(folder);
    });
  }

  async #writeNew(step: Step, stats: Stats, temporary: string): Promise<void> {
    await copyForWriting(step.path, temporary);
    const hashBefore = await hashFile(temporary);
    await checkAsPlanned(step, hashBefore);
    const content = await this.#journal.contentOf(step);
    const undoPatch = content ? await patchCopy(step.path, temporary, content) : undefined;
    const hashAfter = content ? await hashFile(temporary) : hashBefore;
    const isNewFile = this.#journal.retarget.kind === 'COLLECT';
    const access = isNewFile ? null : await accessOf(step.path, stats);
    await seal(temporary, { original: stats, access, modifiedMs: content ? null : stats.mtimeMs });
    const facts = { hashBefore, hashAfter, modifiedMsBefore: stats.mtimeMs, sameFile: null };
    await this.#journal.intend(step, facts, undoPatch);

    const check = () => checkUntouched(step.path, stats);
    if (step.action === 'EDIT') return rename(temporary, step.path, check);
    await check();
    await placeNew(temporary, targetOf(step));
  }

  async #writeOld(step: Step, stats: Stats, temporary: string): Promise<void> {
    const written = step.action === 'REMOVE' ? this.#copyOf(step) : step;
    await copyForWriting(targetOf(written), temporary);
    if ((await hashFile(temporary)) !== written.hashAfter) throw new Refusal(SAVED_SINCE);
    const undoPatch = (await this.#journal.contentOf(written))?.undoPatch;
    if (undoPatch) await unpatchCopy(temporary, undoPatch);
    if ((await hashFile(temporary)) !== written.hashBefore) {
      throw new Failure('The journal does not give back the bytes that the file had.');
    }
    const access = await accessOf(targetOf(written), stats);
    const modifiedMs = written.modifiedMsBefore ?? (undoPatch ? null : stats.mtimeMs);
    await seal(temporary, { original: stats, access, modifiedMs });
    await this.#journal.intend(step);

    if (step.action === 'REMOVE') return placeNew(temporary, step.path);
    await rename(temporary, step.path, () => checkUntouched(step.path, stats));
  }

  /** Into the lock's folder, which goes with the lock: that fails if the lock was broken. */
  async #remove(step: Step, stats: Stats, temporary: string): Promise<void> {
    await this.#journal.intend(step);
    await rename(targetOf(step), temporary, () => checkUntouched(targetOf(step), stats));
  }

  #copyOf({ path }: Step): Step {
    const copy = this.#copies.get(path);
    if (!copy) throw new Error(`The journal removes ${path} without copying it.`);
    return copy;
  }
}

export function placeOfCopy({ id, destination }: Step): string {
  if (destination === null) throw new Error(`The step ${id} has no destination.`);
  return destination;
}

/** A step that was rolled back knows its file's hash, which tells more than the plan's fingerprint. */
async function checkAsPlanned(step: Step, hash?: string): Promise<void> {
  const isSame = step.hashBefore
    ? step.hashBefore === (hash ?? (await hashFile(step.path)))
    : await hasFingerprint(step.path, step.fingerprint, hash);
  if (!isSame) throw new Refusal(CHANGED_SINCE_PLAN);
}

async function checkOriginalStays({ path }: Step): Promise<void> {
  if (await statIfPresent(path)) return;
  throw new Refusal(`Its original ${path} has gone, so the copy may be the only one.`);
}

/** 3ds Max knows nothing of our lock, so look once more at the last moment. */
async function checkUntouched(path: string, before: Stats): Promise<void> {
  const now = await fs.lstat(path);
  if (now.ino === before.ino && stampOf(now) === stampOf(before)) return;
  throw new Refusal('The file has changed while it was being retargeted.');
}
