import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface TextOptions {
  /** For text that is not Unicode: `1251`, `shift_jis`. Windows-1252 if absent. */
  codePage?: string | number | undefined;
}

export interface DecodedText {
  /** Without a byte-order mark; every line ends in `\n`. */
  text: string;
  encoding: string;
  /** The bytes are not Unicode and no code page was given: letters past ASCII may be wrong. */
  assumed: boolean;
}

const DEFAULT_CODE_PAGE = 'windows-1252';

// UTF-32LE's mark begins like UTF-16LE's, so it comes first.
const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];

/** Decodes a text file, however it was saved. */
export function decodeText(bytes: Uint8Array, options: TextOptions = {}): DecodedText {
  const codePage = options.codePage === undefined ? null : checkCodePage(options.codePage);
  const [marked, mark = []] =
    MARKS.find(([, start]) => start.every((byte, at) => bytes[at] === byte)) ?? [];
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).subarray(mark.length);
  // A script that appends in its code page leaves UTF-8's mark on text that no longer is UTF-8.
  const wide = marked === 'utf-8' ? null : (marked ?? unmarkedUtf16(body));
  const known = wide ?? (isUtf8(body) ? 'utf-8' : codePage);
  const encoding = known ?? DEFAULT_CODE_PAGE;
  const text = withoutPadding(iconv.decode(body, encoding)).replace(
    /\r+\n?|[\u2028\u2029]/g,
    (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)),
  );
  return { text, encoding, assumed: known === null };
}

/** The name of a code page; throws when there is no such one. */
export function checkCodePage(codePage: string | number): string {
  const given = String(codePage).trim().toLowerCase();
  const name = given === '65001' ? 'utf-8' : /^\d+$/.test(given) ? `cp${given}` : given;
  if (iconv.encodingExists(name)) return name;
  throw new Error(
    `Unknown code page '${codePage}'. Give a Windows number or a name, such as 1251 or shift_jis.`,
  );
}

/** Every ASCII letter in UTF-16 has a zero byte, on the side that tells the byte order. */
function unmarkedUtf16(bytes: Uint8Array): string | null {
  const length = Math.min(bytes.findLastIndex((byte) => byte !== 0) + 1, 4096);
  let even = 0;
  let odd = 0;
  for (let at = 0; at < length; at++) {
    if (bytes[at] !== 0) continue;
    if (at % 2 === 0) even++;
    else odd++;
  }
  if (Math.abs(even - odd) * 32 <= length) return null;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Drops the NULs and the DOS end-of-file mark that some programs leave at the end. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  return text.slice(0, end);
}
