import { corrupt, truncated } from './errors.ts';
import { END_OF_CHAIN, FREE_SECTOR } from './layout.ts';
import { SectorSet } from './sector-set.ts';
import { lastAtOrBefore } from './sorted.ts';
import type { ByteRange } from './types.ts';

/** Numbered sectors and the table that links them: the file's own, or the mini stream's. */
export interface SectorSpace {
  readonly sectorSize: number;
  next(sector: number): number;
  /** How many sound links to the very next sector follow this one, up to `most`. May say fewer. */
  neighboursAfter?(sector: number, most: number): number;
  /** Throws when there is no such sector. */
  check(sector: number, owner: string): void;
  /** `offset` counts from the start of sector 0. */
  readInto(target: Uint8Array, offset: number): number;
}

/** `count` neighbouring sectors from `sector`, which is number `index` in its chain. */
interface Run {
  sector: number;
  index: number;
  count: number;
}

/** A chain of sectors, followed only as far as it is read and kept as runs of neighbours. */
export class Chain {
  private readonly space: SectorSpace;
  private readonly start: number;
  private readonly owner: string;
  private readonly runs: Run[] = [];
  private length = 0;
  private last = -1;
  /** Made at the first step backwards: a chain that only ascends cannot loop. */
  private visited: SectorSet | undefined;

  /** `owner` names the chain in errors. */
  constructor(space: SectorSpace, start: number, owner: string) {
    this.space = space;
    this.start = start;
    this.owner = owner;
  }

  /** Whether the chain has at least `count` sectors. */
  reaches(count: number): boolean {
    while (this.length < count) {
      const sector = this.length === 0 ? this.start : this.space.next(this.last);
      if (sector === END_OF_CHAIN) return false;
      this.append(sector);
      if (!this.visited) this.extendRun(count - this.length);
    }
    return true;
  }

  sectorAt(index: number): number {
    const run = this.runAt(index);
    return run.sector + index - run.index;
  }

  /** Fills all of `target`, with one read for each run. */
  read(target: Uint8Array, position: number): void {
    let done = 0;
    for (const extent of this.extents({ position, length: target.length })) {
      const part = target.subarray(done, (done += extent.length));
      if (this.space.readInto(part, extent.position) < part.length) throw truncated(this.owner);
    }
  }

  /** Where these bytes of the chain lie, counted from the start of sector 0. */
  extents({ position, length }: ByteRange): ByteRange[] {
    const { sectorSize } = this.space;
    const extents: ByteRange[] = [];
    const end = position + length;
    if (length > 0) this.reaches(Math.ceil(end / sectorSize));
    for (let at = position; at < end;) {
      const run = this.runAt(Math.floor(at / sectorSize));
      const stop = Math.min(end, (run.index + run.count) * sectorSize);
      extents.push({ position: (run.sector - run.index) * sectorSize + at, length: stop - at });
      at = stop;
    }
    return extents;
  }

  private runAt(index: number): Run {
    const run =
      this.reaches(index + 1) && this.runs[lastAtOrBefore(this.runs, index, (run) => run.index)];
    if (!run) throw corrupt(`${this.owner} has fewer sectors than it needs`);
    return run;
  }

  private append(sector: number): void {
    checkLink(this.space, sector, this.owner);
    if (sector <= this.last) this.visited ??= this.sectorsSoFar();
    if (this.visited && !this.visited.add(sector)) throw corrupt(`${this.owner} loops`);
    const run = this.runs.at(-1);
    if (run && sector === this.last + 1) run.count++;
    else this.runs.push({ sector, index: this.length, count: 1 });
    this.last = sector;
    this.length++;
  }

  /** Geometry lies in runs of many thousands of sectors, which this passes over in one loop. */
  private extendRun(most: number): void {
    const run = this.runs.at(-1);
    if (!run || most <= 0) return;
    const count = this.space.neighboursAfter?.(this.last, most) ?? 0;
    run.count += count;
    this.last += count;
    this.length += count;
  }

  private sectorsSoFar(): SectorSet {
    const sectors = new SectorSet();
    for (const { sector, count } of this.runs) {
      for (let step = 0; step < count; step++) sectors.add(sector + step);
    }
    return sectors;
  }
}

/** Throws unless a chain may lead to `sector`. */
export function checkLink(space: SectorSpace, sector: number, owner: string): void {
  if (sector === FREE_SECTOR) throw corrupt(`${owner} includes a sector marked as free`);
  space.check(sector, owner);
}
