import { readUpTo } from '../../maxfile/compound/source.ts';
import type { DocumentFacts } from '../document.ts';
import { readDocument, type OpenDocument } from '../documents/read.ts';
import { decodeName, END_BYTES, searchEnds } from '../documents/search-binary.ts';
import type { SourceFile } from '../format.ts';
import { searchDocument } from '../searched/read-searched.ts';

const MAGIC = 'Kaydara FBX Binary  \0';
const FIRST_RECORD = 27;
/** From this version on, a record's three numbers have 8 bytes each. */
const WIDE_VERSION = 7500;
const WINDOW_BYTES = 64 * 1024;
const SCALAR_BYTES: Record<string, number> = { B: 1, C: 1, Z: 1, Y: 2, I: 4, F: 4, D: 8, L: 8 };
const ARRAYS = 'bcifdl';

class Damaged extends Error {}

export function readFbx(file: SourceFile): Promise<DocumentFacts> {
  return readDocument(file, async (document) => {
    const { head, source, found } = document;
    if (head.toString('latin1', 0, MAGIC.length) !== MAGIC) return searchDocument(document);
    found.fallShort('NAMES_ONLY');
    try {
      searchRecords(document);
    } catch (error) {
      if (!(error instanceof Damaged)) throw error;
      searchEnds(source, found, file.codePage);
      const message = 'The FBX file is damaged or cut off.';
      const coverage = source.size > 2 * END_BYTES ? 'UNREAD' : 'NAMES_ONLY';
      found.fallShort(coverage, { code: 'DOCUMENT_DAMAGED', message });
    }
  });
}

/** Reads the strings, and seeks over arrays and embedded files. Children follow their record. */
function searchRecords({ source, found, file }: OpenDocument): void {
  let window: Buffer = Buffer.alloc(0);
  let windowStart = 0;
  /** The index in `window` of bytes that are then all in it. */
  const load = (position: number, length: number) => {
    if (position + length > source.size) throw new Damaged();
    if (position < windowStart || position + length > windowStart + window.length) {
      window = readUpTo(source, (windowStart = position), Math.max(length, WINDOW_BYTES));
      if (window.length < length) throw new Damaged();
    }
    return position - windowStart;
  };
  const number = (position: number, bytes: number) => {
    const index = load(position, bytes);
    return window.readUIntLE(index, Math.min(bytes, 6));
  };

  const searchProperties = (start: number, end: number) => {
    for (let at = start; at < end;) {
      const type = String.fromCharCode(number(at++, 1));
      if (type === 'S' || type === 'R') {
        const length = number(at, 4);
        // A longer string is an embedded file.
        if (type === 'S' && length <= END_BYTES) {
          const index = load(at + 4, length);
          const text = window.subarray(index, index + length);
          // An object's name is followed by a NUL and its class, and may be `hand.L`.
          if (text.includes('.'))
            found.search(decodeName(text, file.codePage), text.includes(0) ? 'code' : 'value');
        }
        at += 4 + length;
      } else {
        at += ARRAYS.includes(type) ? 12 + number(at + 8, 4) : (SCALAR_BYTES[type] ?? Infinity);
      }
      if (at > end) throw new Damaged();
    }
  };

  const width = number(FIRST_RECORD - 4, 4) >= WIDE_VERSION ? 8 : 4;
  for (let at = FIRST_RECORD, outermostEnd = at; ;) {
    const end = number(at, width);
    // An empty record ends each list of children, and the file.
    if (end === 0 && at >= outermostEnd) return;
    const properties = at + 3 * width + 1 + number(at + 3 * width, 1);
    at = properties + number(at + 2 * width, width);
    outermostEnd = Math.max(outermostEnd, end);
    searchProperties(properties, at);
  }
}
