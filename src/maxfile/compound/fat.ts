import { FormatError } from '../problem.ts';
import type { SectorSpace } from './chain.ts';
import { corrupt, truncated } from './errors.ts';
import type { Header } from './header.ts';
import { HEADER_DIFAT_SLOTS, MAX_SECTOR } from './layout.ts';
import { readUpTo } from './source.ts';
import type { ByteRange, ByteSource, ReadRanges } from './types.ts';

const CACHED_SECTORS = 64;
/** The table of 32 GB in sectors of 4,096 bytes. */
const FETCHED_BYTES = 32 * 1024 * 1024;

/** The file's sectors and the table that chains them, read one sector at a time on demand. */
export class Fat implements SectorSpace {
  readonly sectorSize: number;
  readonly entriesPerSector: number;
  /** How many sectors the table has entries for. */
  readonly capacity: number;
  private readonly source: ByteSource;
  private readonly header: Header;
  private readonly difat: Buffer[] = [];
  private readonly difatSectors = new Set<number>();
  private readonly cache = new Map<number, Buffer>();
  private fetched: Promise<void> | undefined;
  private readonly fetchedSectors = new Map<number, Buffer>();
  private currentIndex = -1;
  private current: Buffer = Buffer.alloc(0);

  constructor(source: ByteSource, header: Header) {
    this.source = source;
    this.header = header;
    this.sectorSize = header.sectorSize;
    this.entriesPerSector = header.sectorSize / 4;
    this.capacity = header.fatSectorCount * this.entriesPerSector;
  }

  next(sector: number): number {
    if (sector >= this.capacity) throw corrupt(`sector ${sector} has no entry in the FAT`);
    const index = Math.floor(sector / this.entriesPerSector);
    if (index !== this.currentIndex) {
      this.current = this.load(index);
      this.currentIndex = index;
    }
    return entryAt(this.current, sector - index * this.entriesPerSector, 'the FAT');
  }

  /** Looks no further than the part of the table that is at hand. */
  neighboursAfter(sector: number, most: number): number {
    const table = this.current;
    const first = this.currentIndex * this.entriesPerSector;
    if (sector < first) return 0;
    const lastSound = Math.min(this.capacity - 1, this.header.sectorCount - 1, MAX_SECTOR);
    const end = Math.min(sector + most, first + (table.length >> 2), lastSound);
    let at = sector;
    while (at < end && table.readUInt32LE(4 * (at - first)) === at + 1) at++;
    return at - sector;
  }

  check(sector: number, owner: string): void {
    if (sector > MAX_SECTOR || sector >= this.capacity) {
      throw corrupt(`${owner} leads to sector ${sector}, which the FAT does not have`);
    }
    if (sector >= this.header.sectorCount) throw truncated(owner);
  }

  readInto(target: Uint8Array, offset: number): number {
    return this.source.readInto(target, this.sectorSize + offset);
  }

  /** Reads the whole table at once, where a read for each sector would wait too often. */
  fetch(readRanges: ReadRanges): Promise<void> {
    return (this.fetched ??= this.fetchTable(readRanges));
  }

  /** The sector that holds part `index` of the table. */
  fatSector(index: number): number {
    if (index < HEADER_DIFAT_SLOTS) return this.header.difat.readUInt32LE(index * 4);
    const slots = this.entriesPerSector - 1;
    const slot = index - HEADER_DIFAT_SLOTS;
    const part = Math.floor(slot / slots);
    let bytes = this.difat[part];
    while (!bytes) {
      this.loadNextDifatSector();
      bytes = this.difat[part];
    }
    return entryAt(bytes, slot % slots, 'the DIFAT');
  }

  private async fetchTable(readRanges: ReadRanges) {
    const { sectorSize } = this;
    const count = Math.min(this.header.fatSectorCount, FETCHED_BYTES / sectorSize);
    const ranges: (ByteRange & { index: number })[] = [];
    try {
      for (let index = 0; index < count; index++) {
        const sector = this.fatSector(index);
        this.check(sector, 'the FAT');
        const [position, last] = [(sector + 1) * sectorSize, ranges.at(-1)];
        if (last && last.position + last.length === position) last.length += sectorSize;
        else ranges.push({ position, length: sectorSize, index });
      }
    } catch (error) {
      // Damage is reported by the read that needs the damaged part.
      if (!(error instanceof FormatError)) throw error;
    }
    const parts = await readRanges(ranges);
    ranges.forEach(({ index }, at) => {
      const bytes = parts[at] as Buffer;
      for (let start = 0; start < bytes.length; start += sectorSize)
        this.fetchedSectors.set(index++, bytes.subarray(start, start + sectorSize));
    });
  }

  private loadNextDifatSector(): void {
    const last = this.difat.at(-1);
    const sector = last
      ? entryAt(last, this.entriesPerSector - 1, 'the DIFAT')
      : this.header.difatStart;
    if (this.difatSectors.has(sector)) throw corrupt('the DIFAT loops');
    this.difat.push(this.readSector(sector, 'the DIFAT'));
    this.difatSectors.add(sector);
  }

  private load(index: number): Buffer {
    let bytes = this.fetchedSectors.get(index) ?? this.cache.get(index);
    if (!bytes) {
      bytes = this.readSector(this.fatSector(index), 'the FAT');
      if (this.cache.size === CACHED_SECTORS) this.cache.clear();
      this.cache.set(index, bytes);
    }
    return bytes;
  }

  private readSector(sector: number, owner: string): Buffer {
    this.check(sector, owner);
    return readUpTo(this, sector * this.sectorSize, this.sectorSize);
  }
}

function entryAt(table: Buffer, index: number, owner: string): number {
  if (index * 4 + 4 > table.length) throw truncated(owner);
  return table.readUInt32LE(index * 4);
}
