// Each chunk's header says where the next one is, so a pass over thousands of meshes on a share
// waits for thousands of round trips in a row. Scouts cut the stream into lanes and walk them side
// by side. They only fetch: a wrong guess costs the real pass a read, and never changes a fact.
import type { ByteRange, ReadRanges } from '../compound/types.ts';
import { findChunk } from './find-chunk.ts';
import { Lane } from './lane.ts';
import type { SceneScanner } from './scanner.ts';

const MiB = 1024 * 1024;
const READS_AT_ONCE = 64;
/** Past this, only the lane that the real pass waits for goes on. */
const HELD_BYTES = 64 * MiB;

/** A probe is a read at a guess, in the hope of a chunk from which a lane can start. */
const PROBE_BYTES = 2048;
const PROBED = { share: 0.006, least: MiB, most: 16 * MiB };
/** A lane that is shorter than this is not worth a probe. */
const SPLIT = { share: 1 / 256, least: 128 * 1024 };
/** Its multiples spread evenly between 0 and 1. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export class Scouts {
  readonly #read: ReadRanges;
  readonly #newLane: (start: number, end: number) => Lane;
  /** In the order of the stream, without gaps. */
  readonly #lanes: Lane[];
  readonly #shortestSplit: number;
  #probesLeft: number;

  /** They begin where `scanner` is, and leave it untouched. */
  constructor(scanner: SceneScanner, size: number, read: ReadRanges) {
    this.#read = read;
    this.#newLane = (start, end) => new Lane(scanner.another(), start, end, size);
    this.#lanes = [this.#newLane(scanner.position, size)];
    this.#shortestSplit = Math.max(SPLIT.share * size, SPLIT.least);
    const probed = Math.min(Math.max(PROBED.share * size, PROBED.least), PROBED.most);
    this.#probesLeft = Math.floor(probed / PROBE_BYTES);
  }

  /** At least `needed` bytes from `position`, or null. Positions must ascend. */
  async bytesAt(position: number, needed: number): Promise<Buffer | null> {
    for (;;) {
      while ((this.#lanes[0]?.end ?? Infinity) <= position) this.#lanes.shift();
      const [lane] = this.#lanes;
      if (!lane) return null;
      if (lane.position <= position) await this.#round();
      else {
        const bytes = lane.bytesAt(position);
        return bytes && bytes.length >= needed ? bytes : null;
      }
    }
  }

  /** One round trip: a step of each lane, and probes in the room that is left. */
  async #round(): Promise<void> {
    const lanes = this.#lanesToStep();
    const probes = this.#probes(lanes);
    const results = await this.#read([...lanes.map(({ nextRead }) => nextRead), ...probes]);
    lanes.forEach((lane, index) => lane.advance(results[index] as Buffer));
    probes.forEach(({ position }, index) => {
      this.#split(position, results[lanes.length + index] as Buffer);
    });
  }

  /** The first, and then those with the longest way to go. */
  #lanesToStep(): Lane[] {
    const going = this.#lanes.filter(({ remaining }) => remaining > 0);
    let held = this.#lanes.reduce((sum, { heldBytes }) => sum + heldBytes, 0);
    const longest = going.slice(1).sort((a, b) => b.remaining - a.remaining);
    const fitting = longest.filter(({ nextRead }) => (held += nextRead.length) <= HELD_BYTES);
    return [...going.slice(0, 1), ...fitting.slice(0, READS_AT_ONCE - 1)];
  }

  #probes(stepping: readonly Lane[]): ByteRange[] {
    const long = stepping.filter(({ remaining }) => remaining > this.#shortestSplit);
    // A lane in which probes keep failing may be one large mesh.
    const worth = ({ remaining, probes }: Lane) => remaining / Math.cbrt(1 + probes);
    const probes: ByteRange[] = [];
    while (
      long.length > 0 &&
      this.#probesLeft > 0 &&
      stepping.length + probes.length < READS_AT_ONCE
    ) {
      const lane = long.reduce((best, each) => (worth(each) > worth(best) ? each : best));
      const part = 0.2 + 0.6 * ((this.#probesLeft-- * GOLDEN_RATIO) % 1);
      lane.probes++;
      probes.push({
        position: lane.position + Math.floor(part * lane.remaining),
        length: PROBE_BYTES,
      });
    }
    return probes;
  }

  #split(position: number, bytes: Buffer): void {
    const found = findChunk(bytes);
    const start = position + found;
    const index = this.#lanes.findIndex((lane) => lane.position < start && start < lane.end);
    const before = this.#lanes[index];
    if (found < 0 || !before) return;
    this.#lanes.splice(index + 1, 0, this.#newLane(start, before.end));
    before.end = start;
    before.probes = 0;
  }
}
