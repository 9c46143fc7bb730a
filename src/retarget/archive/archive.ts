import { createHash } from 'node:crypto';
import { Readable, type Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import {
  RetargetContent,
  type RetargetRow,
  type RetargetStepRow,
} from '../../graph/model/retargets.ts';
import { findById } from '../../graph/store/scan.ts';
import { hasFingerprint } from '../disk/fingerprint.ts';
import { CHANGED_SINCE_PLAN } from '../disk/patch-copy.ts';
import type { Guards } from '../guards/write-access.ts';
import { Failure, reasonOf, Refusal, type RetargetServices } from '../types.ts';
import { withMember } from './member.ts';
import { nameInDelivery, packingListsOf, type PackedFile } from './packing-list.ts';

/** Higher levels take several times as long on scenes, and gain a few percent. */
const DEFLATE_LEVEL = 3;

type Services = Pick<RetargetServices, 'store' | 'onPacking'>;

/** The copies of a collect and their packing list as a zip, read from the originals one by one. */
export class Archive {
  readonly #services: Services;
  readonly #guards: Guards;
  readonly #retarget: RetargetRow;
  readonly #steps: readonly RetargetStepRow[];

  constructor(
    services: Services,
    guards: Guards,
    retarget: RetargetRow,
    steps: readonly RetargetStepRow[],
  ) {
    this.#services = services;
    this.#guards = guards;
    this.#retarget = retarget;
    this.#steps = steps;
  }

  /** Refuses what can be told ahead of the first byte. Writing checks each file in full. */
  async check(): Promise<void> {
    for (const step of this.#steps) {
      await this.#naming(step, async () => {
        if (/\\|^[a-z]:/i.test(nameInDelivery(this.#retarget, step)))
          throw new Refusal('An archive cannot hold its name.');
        const { size, ctimeMs } = await this.#guards.readable(step.path);
        const isTouched = size !== step.size || ctimeMs >= this.#retarget.plannedMs;
        if (isTouched && !(await hasFingerprint(step.path, step.fingerprint)))
          throw new Refusal(CHANGED_SINCE_PLAN);
      });
    }
  }

  /** On any error `target` is destroyed without the zip's directory, so nothing takes it for whole. */
  async writeTo(target: Writable): Promise<void> {
    const zip = new ZipFile();
    const output = zip.outputStream as Readable;
    zip.on('error', (error: Error) => output.destroy(error));
    const stop = new AbortController();
    const filling = this.#fill(zip, stop.signal).catch((error: unknown) => {
      output.destroy(error as Error);
    });
    try {
      await pipeline(output, target);
    } finally {
      stop.abort();
      await filling;
      this.#services.onPacking?.(null);
    }
  }

  async #fill(zip: ZipFile, signal: AbortSignal): Promise<void> {
    const total = this.#steps.reduce((sum, { size }) => sum + (size ?? 0), 0);
    let done = 0;
    const count = (bytes: number) =>
      this.#services.onPacking?.({ done: Math.min((done += bytes), total), total });

    const files: PackedFile[] = [];
    for (const step of this.#steps) {
      signal.throwIfAborted();
      files.push(await this.#naming(step, () => this.#add(zip, step, signal, count)));
    }
    const mtime = new Date(this.#retarget.plannedMs);
    for (const { name, bytes } of packingListsOf(this.#retarget, files))
      zip.addBuffer(bytes, name, { mtime });
    zip.end();
  }

  async #add(
    zip: ZipFile,
    step: RetargetStepRow,
    signal: AbortSignal,
    count: (bytes: number) => void,
  ): Promise<PackedFile> {
    await this.#guards.readable(step.path);
    const content = await findById(this.#services.store, RetargetContent, step.id);
    const path = nameInDelivery(this.#retarget, step);
    return withMember(step, content ?? null, async ({ original, size, isCompressible, pieces }) => {
      const hash = createHash('sha256');
      async function* measured() {
        for await (const piece of pieces()) {
          hash.update(piece);
          count(piece.length);
          yield piece;
        }
      }
      const stream = Readable.from(measured(), { objectMode: false, signal });
      zip.addReadStream(stream, path, {
        size,
        mode: original.mode,
        mtime: content ? new Date(this.#retarget.plannedMs) : original.mtime,
        compressionLevel: isCompressible ? DEFLATE_LEVEL : 0,
      });
      await finished(stream);
      return { path, size, sha256: hash.digest('hex') };
    });
  }

  async #naming<T>({ path }: RetargetStepRow, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw new (error instanceof Refusal ? Refusal : Failure)(`${path}: ${reasonOf(error)}`);
    }
  }
}
