import { ScenetraceError } from '../../errors.ts';
import { parentOf } from '../../paths/local-path.ts';
import { flushFolder, makeFolders } from '../disk/durable.ts';
import { fewAtOnce } from '../disk/few-at-once.ts';
import type { Guards } from '../guards/write-access.ts';
import { creates, reasonOf, Refusal } from '../types.ts';
import type { Journal, Step } from './journal.ts';
import { NameWriter, OtherVolume } from './name-steps.ts';
import { firstSetback, setbackOf, type Setback } from './setback.ts';
import { StepWriter, targetOf } from './steps.ts';

/** Steps that write no content share their journal entries and flushes, this many at a time. */
const BATCH_SIZE = 500;

/** Applies and undoes steps, and keeps the journal in step with the disk. */
export class Runner {
  readonly #journal: Journal;
  readonly #guards: Guards;
  readonly #contents: StepWriter;
  readonly #names: NameWriter;

  constructor(journal: Journal, guards: Guards, steps: readonly Step[], withContent: Set<string>) {
    this.#journal = journal;
    this.#guards = guards;
    this.#contents = new StepWriter(journal, guards, steps);
    this.#names = new NameWriter(steps, withContent);
  }

  /** What would stop the steps from becoming `written`, or not written. It writes nothing. */
  check(steps: readonly Step[], written: boolean): Promise<Setback | null> {
    const guards = this.#guards.remembering();
    return firstSetback(steps, (step) => {
      const writer = this.#names.takes(step) ? this.#names : this.#contents;
      return written
        ? writer.checkApply(step, guards)
        : this.#inOrder(step, () => writer.checkUndo(step, guards));
    });
  }

  /** In order, up to the first setback. */
  async inTurn(steps: readonly Step[], written: boolean): Promise<Setback | null> {
    for (let at = 0; at < steps.length;) {
      const batch = this.#batchAt(steps, at);
      const setback = await (batch.length > 0
        ? this.#together(batch, written)
        : this.alone(steps[at] as Step, written));
      if (setback) return setback;
      at += Math.max(batch.length, 1);
    }
    return null;
  }

  /** A step that writes content. */
  async alone(step: Step, written: boolean): Promise<Setback | null> {
    const setback = await setbackOf(
      () =>
        written ? this.#contents.apply(step) : this.#inOrder(step, () => this.#contents.undo(step)),
      step,
    );
    if (!setback) await this.#journal.record([step], progressOf(written));
    return setback && this.#unlessDone(step, setback, written);
  }

  /** Brings the journal in line with the disk. If the disk cannot tell, the work stays open. */
  async settle(step: Step): Promise<void> {
    const writer = this.#names.takes(step) ? this.#names : this.#contents;
    const written = await writer.isOnDisk(step).catch((error: unknown) => {
      const message = `Cannot tell yet whether ${targetOf(step)} was written: ${reasonOf(error)}`;
      throw new ScenetraceError('RETARGET_INTERRUPTED', message);
    });
    // A file that was saved since fails its hash at the next step, and is refused there.
    if (written === null || written === step.written) {
      return this.#journal.record([step], { written: step.written });
    }
    await this.#journal.record([step], progressOf(written));
  }

  #batchAt(steps: readonly Step[], start: number): Step[] {
    const batch: Step[] = [];
    for (const step of steps.slice(start, start + BATCH_SIZE)) {
      if (step.action !== steps[start]?.action || !this.#names.takes(step)) break;
      batch.push(step);
    }
    return batch;
  }

  async #together(steps: Step[], written: boolean): Promise<Setback | null> {
    const [names, guards] = [this.#names, this.#guards.remembering()];
    const facts = new Map<Step, Partial<Step>>();
    const refused = await firstSetback(steps, async (step) => {
      if (!written) return this.#inOrder(step, () => names.guardUndo(step, guards));
      await names.checkApply(step, guards);
      facts.set(step, await names.factsOf(step));
    });
    if (refused) return refused;

    await this.#journal.intendAll(steps, facts);
    const { done, toCopy, setbacks } = await this.#write(steps, written);
    const folders = [...new Set(done.map((step) => parentOf(targetOf(step))))];
    // The change is made by now, and a folder that has gone needs no flush.
    await fewAtOnce(folders, (folder) => setbackOf(() => flushFolder(folder)));
    await this.#journal.record(done, progressOf(written));

    let first: Setback | null = null;
    for (const [step, setback] of setbacks) {
      const lasting = await this.#unlessDone(step, setback, written);
      first ??= lasting;
    }
    const left = steps.filter(({ inFlight }) => inFlight);
    await this.#journal.record(left, { written: !written });
    for (const step of toCopy) first ??= await this.alone(step, written);
    // A failure that proved to be none has stopped the rest.
    const skipped = steps.filter((step) => step.written !== written);
    return first ?? this.inTurn(skipped, written);
  }

  async #write(steps: readonly Step[], written: boolean) {
    const [done, toCopy]: [Step[], Step[]] = [[], []];
    const setbacks = new Map<Step, Setback>();
    const made = new Map<string, Promise<void>>();
    const write = async (step: Step) => {
      const folder = parentOf(targetOf(step));
      if (creates(step) === written) {
        if (!made.has(folder)) made.set(folder, makeFolders(folder));
        await made.get(folder);
      }
      try {
        await (written ? this.#names.apply(step) : this.#names.undo(step));
        done.push(step);
      } catch (error) {
        if (!(error instanceof OtherVolume)) throw error;
        toCopy.push(step);
      }
    };
    await fewAtOnce(
      steps,
      async (step) => {
        const setback = setbacks.size > 0 ? null : await setbackOf(() => write(step), step);
        if (setback) setbacks.set(step, setback);
      },
      // Folders lie in each other.
      steps[0]?.action.endsWith('_FOLDER') ? 1 : undefined,
    );
    return { done, toCopy, setbacks };
  }

  /** A share may report an error for a rename that it has done. */
  async #unlessDone(step: Step, setback: Setback, written: boolean): Promise<Setback | null> {
    if (step.inFlight && setback.outcome === 'FAILED') await this.settle(step);
    return step.written === written ? null : setback;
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
}

function progressOf(written: boolean) {
  return { written, outcome: written ? 'DONE' : 'UNDONE', reason: null } as const;
}
