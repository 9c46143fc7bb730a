export interface ByteRange {
  position: number;
  length: number;
}

/** A range comes short where the bytes end, or are lost. */
export type ReadRanges = (ranges: readonly ByteRange[]) => Promise<Buffer[]>;

/** Bytes that can be read at any position: a file on disk or a buffer. */
export interface ByteSource {
  readonly size: number;
  /** Fills `target` from `position`. Returns the count read, which is short only at the end. */
  readInto(target: Uint8Array, position: number): number;
  /** Not null while each read waits for a round trip, so that it pays to make many at once. */
  manyAtOnce?(): ReadRanges | null;
}

/** One stream of a compound file. A read of bytes that the file has lost throws `TRUNCATED`. */
export interface CompoundStream extends ByteSource {
  /** Storage names and the stream's own, joined by `/`. */
  readonly path: string;
  /** The whole stream. Throws `LIMIT_EXCEEDED` before allocating when it is over `maxBytes`. */
  readAll(maxBytes: number): Buffer;
}

export interface CompoundFile {
  readonly version: 3 | 4;
  readonly streams: readonly CompoundStream[];
  /** By path, in any letter case. */
  stream(path: string): CompoundStream | undefined;
  /** Whether the file ends before bytes that its streams own. Walks no long sector chain. */
  isTruncated(): boolean;
}
