import type { FilePatch } from '../../maxfile/compound/patch.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';

const PAGE_BYTES = 2 ** 16;

/** Reads as a copy of `source` would after the patch, and no copy is made. */
export function patchedSource(source: ByteSource, { size, writes }: FilePatch): ByteSource {
  const pages = new Map<number, number[]>();
  for (const [index, { position, bytes }] of writes.entries()) {
    for (const page of pagesOf(position, bytes.length)) {
      const indexes = pages.get(page) ?? [];
      indexes.push(index);
      pages.set(page, indexes);
    }
  }
  return {
    size,
    readInto(whole, start) {
      const target = whole.subarray(0, Math.max(0, size - start));
      target.fill(0, start < source.size ? source.readInto(target, start) : 0);
      const near = new Set(pagesOf(start, target.length).flatMap((page) => pages.get(page) ?? []));
      // Where writes overlap, the later one wins.
      for (const index of [...near].sort((a, b) => a - b)) {
        const { position, bytes } = writes[index] as FilePatch['writes'][number];
        const from = Math.max(position, start);
        const to = Math.min(position + bytes.length, start + target.length);
        if (from < to) target.set(bytes.subarray(from - position, to - position), from - start);
      }
      return target.length;
    },
  };
}

function pagesOf(position: number, length: number): number[] {
  const first = Math.floor(position / PAGE_BYTES);
  const end = Math.ceil((position + length) / PAGE_BYTES);
  return Array.from({ length: end - first }, (_, index) => first + index);
}
