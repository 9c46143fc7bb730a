import { constants } from 'node:buffer';
import { FormatError } from '../problem.ts';
import { Chain } from './chain.ts';
import type { Container } from './container.ts';
import { type DirectoryEntry, streamLabel } from './directory.ts';
import { overLimit, truncated } from './errors.ts';
import type { Fat } from './fat.ts';
import { MINI_CUTOFF } from './layout.ts';
import type { ByteRange, CompoundStream, ReadRanges } from './types.ts';

export function openStream(container: Container, entry: DirectoryEntry): CompoundStream {
  const { path, size } = entry;
  const chain = chainOf(container, entry);
  return {
    path,
    size,
    manyAtOnce() {
      const read = size >= MINI_CUTOFF && container.source.manyAtOnce?.();
      return read ? (ranges) => readRanges(read, container.fat, chain, size, ranges) : null;
    },
    readInto(target, position) {
      if (!Number.isInteger(position) || position < 0) {
        throw new RangeError(`Cannot read ${streamLabel(path)} at position ${position}.`);
      }
      const count = Math.max(0, Math.min(target.length, size - position));
      chain.read(target.subarray(0, count), position);
      return count;
    },
    readAll(maxBytes) {
      const limit = Math.min(maxBytes, constants.MAX_LENGTH);
      if (size > limit) throw overLimit(`${streamLabel(path)} has ${size} bytes, over ${limit}`);
      if (size > container.source.size) throw truncated(streamLabel(path));
      const bytes = Buffer.allocUnsafe(size);
      chain.read(bytes, 0);
      return bytes;
    },
  };
}

/** For a stream in the file's own sectors. Damage is left for `readInto` to report. */
async function readRanges(
  read: ReadRanges,
  fat: Fat,
  chain: Chain,
  size: number,
  ranges: readonly ByteRange[],
): Promise<Buffer[]> {
  await fat.fetch(read);
  const extents = ranges.map(({ position, length }) => {
    try {
      return chain.extents({ position, length: Math.min(length, size - position) });
    } catch (error) {
      if (error instanceof FormatError) return [];
      throw error;
    }
  });
  const parts = await read(
    extents.flat().map(({ position, length }) => ({ position: fat.sectorSize + position, length })),
  );
  let taken = 0;
  return extents.map((wanted) => {
    const got = parts.slice(taken, (taken += wanted.length));
    const short = got.findIndex(({ length }, at) => length !== wanted[at]?.length);
    return Buffer.concat(short < 0 ? got : got.slice(0, short + 1));
  });
}

export function chainOf({ fat, miniFat }: Container, entry: DirectoryEntry): Chain {
  return new Chain(entry.size < MINI_CUTOFF ? miniFat : fat, entry.start, streamLabel(entry.path));
}
