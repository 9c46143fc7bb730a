import { LRUCache } from 'lru-cache';
import { isSceneName } from '../../../formats/scene/index.ts';
import { standInProblem } from '../../../maxfile/stand-in.ts';
import { isPacked } from '../../../graph/model/contents/pack/layout.ts';
import { ContentPack, type ContentPackRow } from '../../../graph/model/contents/pack/pack.ts';
import { UnpackedContents } from '../../../graph/model/contents/pack/unpack.ts';
import { fileId } from '../../../graph/model/ids.ts';
import type { Kind } from '../../../graph/query/kind.ts';
import type { FileFacts, Reading, ReadTask } from '../../../ingest/read/reading.ts';
import type { Problem } from '../../../maxfile/problem.ts';
import type { Disk } from '../../../paths/disk.ts';
import { causeOf } from '../../../paths/listing.ts';
import { baseName } from '../../../paths/local-path.ts';
import type { DiskEntry } from '../../../paths/types.ts';

export interface Facts extends FileFacts {
  /** Why it only stands in for the real file. Nothing else is known of it then. */
  placeholder: Problem | null;
}

export type Read = (task: ReadTask, size: number) => Promise<Reading>;

const HEAD_BYTES = 64;
const NOTHING: Facts = { fields: {}, problems: [], references: [], rows: {}, placeholder: null };

const unpacked = new WeakMap<object, UnpackedContents>();

export function rowsOf<R>({ rows }: Facts, kind: Kind<R>): readonly R[] {
  const pack = rows[ContentPack.name]?.[0] as ContentPackRow | undefined;
  if (!pack || !isPacked(kind)) return (rows[kind.name] ?? []) as R[];
  const contents = unpacked.get(pack) ?? new UnpackedContents(pack);
  unpacked.set(pack, contents);
  return contents.rows(kind);
}

/** Reads files as an index run does, and keeps the facts of the latest for other scenes. */
export class FactsReader {
  readonly #disk: Disk;
  readonly #read: Read;
  readonly #scenes = new LRUCache<string, Promise<Facts>>({ max: 200 });
  readonly #others = new LRUCache<string, Promise<Facts>>({ max: 50_000 });

  constructor(disk: Disk, read: Read) {
    this.#disk = disk;
    this.#read = read;
  }

  of(entry: DiskEntry, codePage: string | null): Promise<Facts> {
    const cache = isSceneName(entry.path) ? this.#scenes : this.#others;
    const key = `${codePage}\0${entry.path}`;
    const facts = cache.get(key) ?? this.#readNow(entry, codePage);
    cache.set(key, facts);
    return facts;
  }

  async #readNow(entry: DiskEntry, codePage: string | null): Promise<Facts> {
    const { path, twin, size } = entry;
    try {
      const placeholder = standInProblem(Buffer.from(await this.#disk.read(entry, HEAD_BYTES)));
      if (placeholder) return { ...NOTHING, placeholder };
    } catch (error) {
      const message = `The file could not be read: ${causeOf(error)}.`;
      return { ...NOTHING, problems: [{ code: 'IO_ERROR', message }] };
    }
    const task = { id: fileId(path, twin), path, name: baseName(path), codePage };
    const reading = await this.#read(task, size);
    if (reading.outcome === 'unreadable') return { ...NOTHING, problems: [reading.problem] };
    return { ...reading, placeholder: null };
  }
}
