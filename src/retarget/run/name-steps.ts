import fs from 'node:fs/promises';
import { formatOf } from '../../formats/registry.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';
import { makeFolders } from '../disk/durable.ts';
import { hasFingerprint } from '../disk/fingerprint.ts';
import { makeFolderLike, makeLinkLike } from '../disk/folders-and-links.ts';
import { withLock } from '../disk/lock.ts';
import { addName, areSameFile, dropName, entryAt, renameToFree } from '../disk/names.ts';
import { CHANGED_SINCE_PLAN } from '../disk/patch-copy.ts';
import type { Guards } from '../guards/write-access.ts';
import { codeOf, creates, Failure, Refusal, removes } from '../types.ts';
import type { Step } from './journal.ts';
import { placeOfCopy, SAVED_SINCE, targetOf } from './steps.ts';

/** The two ends of a step lie on different volumes, so the file must be copied after all. */
export class OtherVolume extends Failure {}

/**
 * Does the steps that write no content: those of folders and links, and of a file that moves
 * unchanged on one volume. Its COPY is a second name and its REMOVE drops the first. Without hard
 * links the first of the two steps renames it, and the second finds its work done.
 */
export class NameWriter {
  /** By the path that is moved. */
  readonly #copies: Map<string, Step>;
  readonly #removals: Map<string, Step>;
  readonly #withContent: ReadonlySet<string>;
  /** The files that this run gave a second name. */
  readonly #linked = new Set<Step>();

  constructor(steps: readonly Step[], withContent: ReadonlySet<string>) {
    const byPath = (some: Step[]) => new Map(some.map((step) => [step.path, step]));
    this.#copies = byPath(steps.filter(creates));
    this.#removals = byPath(steps.filter(removes));
    this.#withContent = withContent;
  }

  /** Whether a step is one of these. What is not yet on disk is tried as one. */
  takes(step: Step): boolean {
    if (step.action !== 'COPY' && step.action !== 'REMOVE') return step.action !== 'EDIT';
    const copy = this.#copies.get(step.path);
    if (!copy) return false;
    if (copy.written || copy.inFlight) return copy.sameFile === true;
    const isMoved = this.#removals.get(step.path)?.destination === copy.destination;
    return isMoved && !this.#withContent.has(copy.id);
  }

  /** What the journal must have before a step is applied. */
  async factsOf({ action, path }: Step): Promise<Partial<Step>> {
    if (action === 'COPY') return { sameFile: true };
    return action === 'COPY_FOLDER' ? { modifiedMsBefore: (await fs.stat(path)).mtimeMs } : {};
  }

  /** Throws what `apply` would refuse, and writes nothing. */
  async checkApply(step: Step, guards: Guards): Promise<void> {
    const { action, path } = step;
    if (creates(step)) await guards.creatable(targetOf(step));
    if (action === 'COPY') {
      await guards.readable(path);
      if (!(await hasFingerprint(path, step.fingerprint))) throw new Refusal(CHANGED_SINCE_PLAN);
    } else if (action === 'REMOVE') {
      const wasRenamed = this.#copies.get(path)?.written && !(await entryAt(path));
      await (wasRenamed ? guards.readable(placeOfCopy(step)) : guards.writable(path));
    } else await guards.removable(path);

    if (action === 'REMOVE_LINK') await checkLink(path, step, CHANGED_SINCE_PLAN);
    if (action !== 'REMOVE_FOLDER') return;
    const inside = (await fs.readdir(path)).map((name) => joinPath(path, name));
    const late = inside.find((each) => !this.#removals.has(each));
    if (late) throw new Refusal(`${late} has come since the plan was made. Plan again.`);
  }

  /** Ahead of a whole undo, which takes back nothing if a file has changed. */
  async checkUndo(step: Step, guards: Guards): Promise<void> {
    await this.guardUndo(step, guards);
    const place = placeOfCopy(step);
    if (step.action === 'REMOVE' && !(await hasFingerprint(place, step.fingerprint)))
      throw new Refusal(SAVED_SINCE);
  }

  async guardUndo(step: Step, guards: Guards): Promise<void> {
    const { action, path } = step;
    const place = placeOfCopy(step);
    if (action === 'REMOVE_FOLDER' && (await entryAt(path))?.isDirectory()) return;
    if (removes(step)) await guards.creatable(path);
    if (action === 'REMOVE') await guards.readable(place);
    if (!creates(step) || !(await entryAt(place))) return;
    await (action === 'COPY' ? guards.writable(place, true) : guards.removable(place));
    if (action === 'COPY_LINK') await checkLink(place, step, 'The link has changed since.');
  }

  async apply(step: Step): Promise<void> {
    const { action, path } = step;
    const place = placeOfCopy(step);
    if (action === 'COPY_FOLDER') return makeFolderLike(path, place);
    if (action === 'COPY_LINK') return makeLinkLike(path, place, step.linkTarget ?? '');
    if (action === 'REMOVE_FOLDER') return fs.rmdir(path);
    if (action === 'REMOVE_LINK') return fs.unlink(path);
    if (action === 'REMOVE') {
      if (await entryAt(path)) await unlessRewritten(path, () => dropName(path, place));
      return;
    }
    const how = await addName(path, place);
    if (how === 'other volume') throw new OtherVolume();
    if (how === 'linked') this.#linked.add(step);
  }

  async undo(step: Step): Promise<void> {
    const { action, path } = step;
    const place = placeOfCopy(step);
    if (action === 'REMOVE_LINK') return makeLinkLike(place, path, step.linkTarget ?? '');
    if (action === 'REMOVE_FOLDER') {
      if (!(await entryAt(path))) await makeFolderLike(place, path);
    } else if (action === 'REMOVE') {
      if ((await addName(place, path)) === 'other volume')
        throw new Refusal(`${place} and ${path} are no longer on one volume.`);
    } else if (await entryAt(place)) await this.#takeBack(step, place);
  }

  /** Whether a step that was cut short is on disk; null where another file has the name. */
  async isOnDisk(step: Step): Promise<boolean | null> {
    const isThere = (await entryAt(targetOf(step))) !== null;
    if (removes(step)) return !isThere;
    if (!isThere || step.action !== 'COPY' || !(await entryAt(step.path))) return isThere;
    return (await areSameFile(step.path, targetOf(step))) || null;
  }

  async #takeBack(step: Step, place: string): Promise<void> {
    const { action, path } = step;
    if (action === 'COPY_LINK') return fs.unlink(place);
    if (action === 'COPY_FOLDER') {
      return fs.rmdir(place).catch((error: unknown) => {
        // It stays for what someone has put in it since.
        if (codeOf(error) !== 'ENOTEMPTY') throw error;
      });
    }
    if (!(await entryAt(path))) {
      await makeFolders(parentOf(path));
      return renameToFree(place, path);
    }
    // A save has replaced the original during this run, and meant to be rid of the old content.
    if (this.#linked.has(step) && (await hasFingerprint(place, step.fingerprint)))
      return fs.unlink(place);
    await unlessRewritten(place, () => dropName(place, path));
  }
}

async function checkLink(path: string, { linkTarget }: Step, otherwise: string): Promise<void> {
  if ((await fs.readlink(path)) !== linkTarget) throw new Refusal(otherwise);
}

/** A lock costs ten calls to the disk, so it is taken only where another retarget could write. */
function unlessRewritten(path: string, work: () => Promise<void>): Promise<void> {
  const format = formatOf(baseName(path));
  const isRewritable =
    format?.kind === 'document' ? format.rewrite : format && format.kind !== 'image';
  return isRewritable ? withLock(path, work) : work();
}
