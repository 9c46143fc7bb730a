import { LONG_HEADER, SHORT_HEADER, chunkAt, unsizedChunk, unsizedHeaderAt } from '../chunks.ts';
import { limits } from '../limits.ts';
import { FormatError } from '../problem.ts';
import { isLargeMesh, type Policies } from './keep.ts';
import { KeptItems, PEEKED_BYTES } from './kept-items.ts';

/** Open containers: the stream's own is level 0, an item level 1. */
const ITEM = 1;

/**
 * One forward pass over `Scene`. Whoever drives it supplies `needed` bytes or more from `position`,
 * which jumps over the leaves that are not read.
 */
export class SceneScanner {
  position = 0;
  needed = LONG_HEADER;
  /** Where the stream's container ends; unknown before the first bytes, and in a zstd save. */
  end = Infinity;
  readonly kept: KeptItems;

  private readonly ends = new Float64Array(limits.chunkDepth);
  private readonly ids = new Uint16Array(limits.chunkDepth);
  private readonly policies: Policies;
  private level = -1;
  private isUnsized = false;

  constructor(policies: Policies, codePage: number | null = null) {
    this.kept = new KeptItems(policies, codePage);
    this.policies = policies;
  }

  /** One that wants the same bytes, and can run side by side with this one. */
  another(): SceneScanner {
    return new SceneScanner(this.policies);
  }

  get isDone(): boolean {
    return this.position >= this.end;
  }

  /** How long the stream is at least, by the headers so far. */
  get claimedSize(): number {
    if (this.end < Infinity) return this.end;
    return this.level < ITEM ? this.position : (this.ends[ITEM] as number);
  }

  /** Reads as far as it can in `bytes`, which begin at `position`. */
  consume(bytes: Buffer): void {
    const base = this.position;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.kept.begin(bytes, view);
    let at = this.level < 0 ? this.open(bytes) : 0;
    for (;;) {
      if (at < bytes.length) at = this.consumeCommon(view, base, at);
      while (this.level > 0 && base + at === this.ends[this.level]) this.level--;
      const room = (this.ends[this.level] as number) - base - at;
      this.needed = Math.min(room, LONG_HEADER + PEEKED_BYTES);
      if (room === 0 || at + this.needed > bytes.length) break;
      if (this.isUnsized && unsizedHeaderAt(bytes, at)) throw unsizedChunk(base + at);

      const chunk = chunkAt(bytes, at);
      if (!chunk || chunk.end - at > room || this.level + 1 === limits.chunkDepth) {
        this.giveUpOnParent(base + at);
        at += room;
      } else if (
        chunk.isContainer &&
        this.level === ITEM &&
        isLargeMesh(chunk.id, chunk.end - at)
      ) {
        at = chunk.end;
      } else if (chunk.isContainer) {
        this.enter(chunk.id, base + chunk.end);
        at = chunk.start;
      } else if (this.takeLeaf(chunk.id, chunk.start, chunk.end)) {
        at = chunk.end;
      } else {
        this.needed = chunk.end - at;
        break;
      }
    }
    this.position = base + at;
  }

  /** Reads the last bytes of a stream whose size has only now become known. */
  finish(rest: Buffer, size: number): void {
    if (this.level < 0) {
      this.consume(rest);
      rest = rest.subarray(this.position);
    }
    if (!this.isUnsized || this.claimedSize > size) return;
    this.ends[0] = this.end = size;
    this.consume(rest);
  }

  /**
   * The same for the chunks that are sound, have a short header and lie wholly in `bytes`. That is
   * nearly all of them, and takes only small integers. Returns where the first other one begins.
   */
  private consumeCommon(view: DataView, base: number, from: number): number {
    const { ends } = this;
    const available = view.byteLength;
    let at = from | 0;
    for (;;) {
      const parentEnd = (ends[this.level] as number) - base;
      if (parentEnd === at && this.level > 0) {
        this.level--;
        continue;
      }
      const end = parentEnd < available ? parentEnd | 0 : available;
      if (at + SHORT_HEADER > end || this.level + 1 === limits.chunkDepth) return at;
      do {
        const marked = view.getInt32(at + 2, true);
        const size = marked & 0x7fffffff;
        if (size < SHORT_HEADER || size > end - at) return at;
        const id = view.getUint16(at, true);
        if (marked < 0) {
          if (this.level === ITEM && isLargeMesh(id, size)) return at;
          this.enter(id, base + at + size);
          at += SHORT_HEADER;
          break;
        }
        this.takeLeaf(id, at + SHORT_HEADER, (at += size));
      } while (at + SHORT_HEADER <= end);
    }
  }

  private enter(id: number, end: number): void {
    if (this.level < ITEM) this.kept.beginItem(id);
    this.ends[++this.level] = end;
    this.ids[this.level] = id;
  }

  /** False where the leaf is to be read and is not all there yet. */
  private takeLeaf(id: number, start: number, end: number): boolean {
    const { level, ids, kept } = this;
    if (level === ITEM) return kept.takeOuter(id, start, end);
    if (level > ITEM) {
      return kept.takeInner(id, start, end, ids[level] as number, ids[ITEM + 1] as number, level);
    }
    kept.beginItem(id);
    return true;
  }

  private open(bytes: Buffer): number {
    const unsized = unsizedHeaderAt(bytes, 0);
    this.isUnsized = unsized === LONG_HEADER;
    const chunk = this.isUnsized
      ? { isContainer: true, start: unsized, end: Infinity }
      : chunkAt(bytes, 0);
    if (!chunk || (!chunk.isContainer && chunk.end > chunk.start)) {
      throw new FormatError('BAD_CHUNK', 'It does not begin with a container of objects.');
    }
    this.level = 0;
    this.ends[0] = this.end = chunk.end;
    return chunk.start;
  }

  /** Inside an item, the parent's size says where to go on. Between items nothing does. */
  private giveUpOnParent(position: number): void {
    if (this.level < ITEM) {
      throw new FormatError('BAD_CHUNK', `The chunk at byte ${position} does not fit its parent.`);
    }
    this.kept.markDamaged();
  }
}
