import type { Problem } from '../maxfile/problem.ts';
import { decodeText, type DecodedText } from '../text/decode.ts';
import type { SourceFile } from './format.ts';
import { bytesOf } from './open-source.ts';

/** Of a path in a script or a package. A store could not index a much longer one. */
export const MAX_PATH_LENGTH = 1024;

const MIB = 1024 * 1024;

/** A script's or a package's text, or why it has none. */
export async function readText(file: SourceFile, maxMiB: number): Promise<DecodedText | Problem> {
  const pieces: Buffer[] = [];
  for await (const piece of bytesOf(file, 0, maxMiB * MIB + 1)) pieces.push(piece);
  const bytes = Buffer.concat(pieces);
  if (bytes.length > maxMiB * MIB) {
    return {
      code: 'TOO_LARGE',
      message: `The file is larger than ${maxMiB} MiB, and was not read.`,
    };
  }
  const decoded = decodeText(bytes, { codePage: file.codePage ?? undefined });
  if (decoded.text.startsWith('version https://git-lfs.')) {
    return {
      code: 'GIT_LFS_POINTER',
      message: 'The file is a Git LFS pointer. Run "git lfs pull".',
    };
  }
  return decoded.text.includes('\0')
    ? { code: 'NOT_TEXT', message: 'The file holds binary data, not text.' }
    : decoded;
}

export function assumedCodePage(path: string): Problem {
  return {
    code: 'CODE_PAGE_ASSUMED',
    message: `${path} is not Unicode and was read as Windows-1252. Set the code page that it was saved in, or save it as UTF-8.`,
  };
}
