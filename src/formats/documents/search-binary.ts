import { isUtf8 } from 'node:buffer';
import { readUpTo } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { decodeText } from '../../text/decode.ts';
import { isKnownExtension } from '../file-names.ts';
import { overLimit, type Findings } from './findings.ts';

/** Searched at each end of a binary file. Tables of names lie before or after the geometry. */
export const END_BYTES = 8 * 1024 * 1024;

const MAX_NAME = 260;
/** In one part of a file, counting repeats. */
const MAX_FINDS = 200_000;
const DOTTED = /\.([a-z\d]{2,16})/gi;
const OUTSIDE_NAME = /[^ !#-{}~\u0080-\uffff]/;
const PLAIN = /[\w ./\\:<>#$%{}()-]/;
const TEXTURE = /^(?:png|jpe?g|tiff?|tga|exr|dds|bmp|hdr|psd)$/i;

export function searchEnds(source: ByteSource, found: Findings, codePage: string | null): void {
  // The second part begins a little early, for a name that the first one cuts.
  const tail = Math.max(END_BYTES - 2 * MAX_NAME, source.size - END_BYTES);
  for (const start of source.size > END_BYTES ? [0, tail] : [0]) {
    searchBytes(readUpTo(source, start, END_BYTES), found, codePage);
  }
}

/** Finds 8-bit and UTF-16 names among other data. */
export function searchBytes(bytes: Buffer, found: Findings, codePage: string | null): void {
  for (const name of namesAmongData(bytes.toString('latin1'))) {
    found.name(decodeName(Buffer.from(name, 'latin1'), codePage));
  }
  for (const start of [0, 1]) {
    for (const name of namesAmongData(bytes.toString('utf16le', start))) found.name(name);
  }
}

export function decodeName(bytes: Buffer, codePage: string | null): string {
  return isUtf8(bytes)
    ? bytes.toString()
    : decodeText(bytes, { codePage: codePage ?? undefined }).text;
}

function* namesAmongData(data: string): Generator<string> {
  let [plain, lastDot, finds] = [0, 0, 0];
  for (const { 1: letters = '', index: dot } of data.matchAll(DOTTED)) {
    // Where the plain text before the dot begins. Each character is looked at once.
    let back = dot;
    while (back > lastDot && PLAIN.test(data[back - 1] ?? '')) back--;
    plain = Math.max(back === lastDot ? plain : back, dot - MAX_NAME);
    lastDot = dot;
    const extensions = likelyExtensions(letters, data.slice(plain, dot), {
      before: data.charCodeAt(plain - 1) || 0,
      after: data.charCodeAt(dot + 1 + letters.length) || 0,
    });
    if (extensions.length === 0) continue;
    if (++finds > MAX_FINDS) throw overLimit(`${MAX_FINDS} file names`);
    let start = plain;
    while (start > 0 && dot - start < MAX_NAME && !OUTSIDE_NAME.test(data.charAt(start - 1)))
      start--;
    // A length, or other data, may stick to the start.
    const hasFolder = /[\\/]/.test(data.slice(plain, dot));
    const isLength = (at: number) => Math.abs(data.charCodeAt(at) - (dot + 4 - at)) <= 4;
    const starts = [start, plain].flatMap((at) => (hasFolder && !isLength(at) ? at : [at, at + 1]));
    for (const from of new Set(starts)) {
      const stem = data.slice(from, dot).trimStart();
      if (stem !== '') yield* extensions.map((extension) => `${stem}.${extension}`);
    }
  }
}

/**
 * Geometry spells a dot and a short extension by chance about once in a megabyte. So the shorter
 * the extension, the more it takes: plain text before it, or a string's ends around it.
 */
function likelyExtensions(letters: string, stem: string, ends: { before: number; after: number }) {
  const isEnded = ends.after === 0;
  const found: string[] = [];
  for (let length = 2; length <= Math.min(letters.length, 8); length++) {
    const extension = letters.slice(0, length);
    if (!isKnownExtension(extension)) continue;
    const isWhole = length === letters.length;
    const isOneCase = [extension.toLowerCase(), extension.toUpperCase()].includes(extension);
    const isLikely =
      length === 2
        ? isOneCase && (stem.length >= 8 || (isWhole && isEnded && stem.length >= 3))
        : stem.length >= 5 ||
          (isOneCase && (length > 3 || TEXTURE.test(extension))) ||
          (isOneCase && isWhole && (isEnded || (ends.before < 32 && stem.length > 1)));
    if (isLikely) found.push(extension);
  }
  // A byte of data can make `.mtlx` of `.mtl`, but not before a NUL.
  if (found.includes(letters)) return isEnded ? [letters] : found;
  const isPath = ends.after < 32 && stem.length >= 12 && /[\\/]/.test(stem);
  return isPath && /[a-z]/i.test(letters) ? [...found, letters] : found;
}
