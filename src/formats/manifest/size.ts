import { FormatError } from '../../maxfile/problem.ts';

/** Bytes of a file, or characters of a stream. */
export const MAX_MANIFEST_SIZE = 4 * 2 ** 20;

export function checkSize(size: number): void {
  if (size > MAX_MANIFEST_SIZE)
    throw new FormatError('MANIFEST_INVALID', `it is over ${MAX_MANIFEST_SIZE / 2 ** 20} MiB`);
}
