import { isUtf8 } from 'node:buffer';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { FormatError } from '../../maxfile/problem.ts';
import { checkCodePage, decodeText } from '../../text/decode.ts';
import type { SourceFile } from '../format.ts';
import { bytesOf } from '../open-source.ts';
import { overLimit } from './findings.ts';

const PIECE_BYTES = 256 * 1024;
/** What a file's kind and encoding are told from. */
export const HEAD_BYTES = 64 * 1024;
/** Past the first 64 MiB. Real geometry shrinks to a tenth or so. */
const MAX_INFLATION = 200;

export interface Encoding {
  name: string;
  /** Nothing says that it is this one. */
  assumed: boolean;
}

/** Thrown by `decoded`, so that the reading can begin again in a code page. */
export class NotUtf8 extends Error {}

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export async function* inflatedBytesOf(file: SourceFile): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  // Errors reach the loop below.
  const stream: Readable = pipeline(bytesOf(file), gunzip, () => {});
  let size = 0;
  try {
    for await (const piece of stream as AsyncIterable<Buffer>) {
      size += piece.length;
      if (size > 2 ** 26 + MAX_INFLATION * gunzip.bytesWritten) {
        throw overLimit(`${MAX_INFLATION} times its size in compressed data`);
      }
      yield piece;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new FormatError('BAD_COMPRESSION', 'The gzip data is damaged or cut off.');
  }
}

/** The first text, or null for binary data; and the encoding to try first. */
export function sniff(head: Buffer): { text: string | null; encoding: Encoding } {
  const { text, encoding } = decodeText(head);
  const name = /^utf-(16|32)/.test(encoding) ? encoding : 'utf-8';
  // Binary data with zeros in step passes for UTF-16, but is full of control characters.
  const controls = text.match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0;
  const isText = !text.includes('\0') && controls <= 2 + text.length / 100;
  return { text: isText ? text : null, encoding: { name, assumed: false } };
}

/** The encoding other than Unicode that an XML file says it has. */
export function declaredEncoding(head: string): Encoding | null {
  const name = /^\s*<\?xml[^>]{0,80}encoding=["']([\w-]+)/i.exec(head)?.[1] ?? '';
  const isCodePage = /^(?:iso|windows|cp|shift|euc|gb|big5|koi|latin)/i.test(name);
  return isCodePage && iconv.encodingExists(name) ? { name, assumed: false } : null;
}

/** For text that turned out not to be UTF-8. */
export function codePageOf(file: SourceFile, head: string): Encoding {
  const declared = declaredEncoding(head);
  if (declared) return declared;
  return { name: checkCodePage(file.codePage ?? 'windows-1252'), assumed: file.codePage === null };
}

/** Without a byte-order mark. With `mustBeUtf8`, other bytes throw `NotUtf8`. */
export async function* decoded(
  bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
  encoding: string,
  mustBeUtf8: boolean,
): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding, { stripBOM: false });
  let held: Buffer = Buffer.alloc(0);
  let isFirst = true;
  for await (let piece of bytes) {
    if (isFirst) piece = piece.subarray(markLength(piece));
    isFirst = false;
    if (!mustBeUtf8) {
      yield decoder.write(piece);
      continue;
    }
    const joined = held.length > 0 ? Buffer.concat([held, piece]) : piece;
    // The last character may go on in the next piece.
    let end = joined.length;
    while (end > joined.length - 3 && (joined[end - 1] ?? 0) >> 6 === 2) end--;
    if ((joined[end - 1] ?? 0) >= 0xc0) end--;
    held = joined.subarray(end);
    yield utf8(joined.subarray(0, end));
  }
  yield mustBeUtf8 ? utf8(held) : (decoder.end() ?? '');
}

function utf8(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw new NotUtf8();
  return bytes.toString();
}

export function markLength(bytes: Buffer): number {
  const mark = /^(?:fffe0000|0000feff|fffe|feff|efbbbf)/.exec(bytes.toString('hex', 0, 4));
  return (mark?.[0].length ?? 0) / 2;
}
