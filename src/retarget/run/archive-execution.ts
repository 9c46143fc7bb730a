import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import { Writable } from 'node:stream';
import { ScenetraceError } from '../../errors.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import { statIfPresent } from '../../ingest/discover/listing.ts';
import { parentOf } from '../../paths/local-path.ts';
import { Archive } from '../archive/archive.ts';
import { flushFolder, makeFolders, placeNew, rename } from '../disk/durable.ts';
import { hashIfPresent } from '../disk/fingerprint.ts';
import { clearStaleLock, withLock } from '../disk/lock.ts';
import { Guards } from '../guards/write-access.ts';
import { refreshIndexed } from '../refresh.ts';
import { reasonOf, Refusal, type RetargetServices } from '../types.ts';
import type { Journal, Step } from './journal.ts';

/** One apply or undo of a collect into an archive. All its steps take effect by one link. */
export class ArchiveExecution {
  readonly #services: RetargetServices;
  readonly #folders: readonly FolderRow[];
  readonly #journal: Journal;
  readonly #guards: Guards;
  readonly #path: string;

  constructor(services: RetargetServices, folders: readonly FolderRow[], journal: Journal) {
    this.#services = services;
    this.#folders = folders;
    this.#journal = journal;
    this.#guards = new Guards(services.store, folders, journal.user, journal.retarget.outside);
    this.#path = journal.retarget.deliveredTo ?? '';
  }

  async run(): Promise<void> {
    const { activity, newFolders } = this.#journal.retarget;
    const isApply = activity === 'APPLY';
    const steps = await this.#journal.steps();
    const open = steps.filter(({ written, outcome }) =>
      isApply ? !written && outcome !== 'REFUSED' : written,
    );
    if (open.length > 0) await this.#journal.record(open, await this.#attempt(open, isApply));

    if (!steps.some(({ written }) => written)) {
      for (const folder of newFolders.toSorted().reverse()) await fs.rmdir(folder).catch(() => {});
    }
    await refreshIndexed(this.#services.indexer, this.#folders, [this.#path]);
    await this.#journal.finish(steps, []);
  }

  async #attempt(steps: Step[], isApply: boolean) {
    const done = { written: isApply, outcome: isApply ? 'DONE' : 'UNDONE', reason: null } as const;
    try {
      await clearStaleLock(this.#path);
      await (isApply ? this.#write(steps) : this.#remove(steps));
      return done;
    } catch (error) {
      const reason = `${isApply ? 'Not applied' : 'Not undone'}: ${reasonOf(error)}`;
      if (error instanceof Refusal) return { outcome: 'REFUSED', reason } as const;
      // A share may report an error for a link or a rename that it has done.
      const isOnDisk = await this.#isOnDisk().catch((cause: unknown) => {
        const message = `Cannot tell yet whether ${this.#path} is there: ${reasonOf(cause)}`;
        throw new ScenetraceError('RETARGET_INTERRUPTED', message);
      });
      return isOnDisk === isApply ? done : ({ outcome: 'FAILED', reason } as const);
    }
  }

  async #isOnDisk(): Promise<boolean> {
    const [hash] = this.#journal.retarget.deliveredHashes ?? [];
    return hash !== undefined && hash === (await hashIfPresent(this.#path));
  }

  async #write(steps: Step[]): Promise<void> {
    if (await this.#isOnDisk()) return;
    const archive = new Archive(this.#services, this.#guards, this.#journal.retarget, steps);
    await this.#guards.creatable(this.#path);
    await archive.check();
    await makeFolders(parentOf(this.#path));
    await withLock(this.#path, async (scratch) => {
      const temporary = `${scratch}/new`;
      await this.#journal.intendDelivery([await writeFlushed(archive, temporary)]);
      await placeNew(temporary, this.#path);
      await flushFolder(parentOf(this.#path));
    });
  }

  /** An archive that was sent away leaves nothing to undo. */
  async #remove(steps: Step[]): Promise<void> {
    if (!(await statIfPresent(this.#path))) return;
    await this.#guards.writable(this.#path, true);
    for (const { path } of steps) {
      if (await statIfPresent(path)) continue;
      throw new Refusal(`${path} has gone, so the archive may have the only copy.`);
    }
    await withLock(this.#path, async (scratch) => {
      await rename(this.#path, `${scratch}/old`, async () => {
        if (!(await this.#isOnDisk())) throw new Refusal(`${this.#path} has changed since.`);
      });
      await flushFolder(parentOf(this.#path));
    });
  }
}

/** Gives the file's SHA-256. */
async function writeFlushed(archive: Archive, path: string): Promise<string> {
  const hash = createHash('sha256');
  const file = await fs.open(path, 'wx');
  try {
    await archive.writeTo(
      new Writable({
        highWaterMark: 2 ** 20,
        writev(chunks, next) {
          const bytes = Buffer.concat(chunks.map(({ chunk }) => chunk as Buffer));
          hash.update(bytes);
          file.appendFile(bytes).then(() => next(), next);
        },
      }),
    );
    await file.sync();
  } finally {
    await file.close();
  }
  return hash.digest('hex');
}
