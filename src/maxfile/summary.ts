import { limitExceeded, limits } from './limits.ts';
import { badSummary, propertyOffsets, wordAt } from './property-set.ts';
import { UTF16_CODE_PAGE, codePageText } from './text.ts';

/** The groups of the document summary that we use. */
export interface Summary {
  codePage: number | null;
  meshTotals: string[];
  sceneTotals: string[];
  /** Bare file names. */
  dependencies: string[];
  /** The section that users and scripts fill, as it is stored; empty where there is none. */
  customProperties: Buffer;
}

export const SUMMARY_STREAM = '\x05DocumentSummaryInformation';

const SECTION_COUNT_AT = 24;
const SECOND_OFFSET_AT = 64;
const CODE_PAGE = 1;
const HEADINGS = 12;
const STRINGS = 13;
const WIDE_STRING = 0x1f;
/** General, mesh totals, scene totals, dependencies. Headings are translated, so order decides. */
const GROUPS = 4;

export function decodeSummary(bytes: Buffer): Summary {
  const offsets = propertyOffsets(bytes);
  const codePageAt = offsets.get(CODE_PAGE);
  // Its 16 bits are all that some files have of it.
  const isNamed = codePageAt !== undefined && codePageAt + 6 <= bytes.length;
  const codePage = isNamed ? bytes.readUInt16LE(codePageAt + 4) : null;
  const headings = offsets.get(HEADINGS);
  const strings = offsets.get(STRINGS);
  const [, meshTotals = [], sceneTotals = [], dependencies = []] =
    headings === undefined || strings === undefined
      ? []
      : readGroups(bytes, strings, groupSizes(bytes, headings), codePage ?? 1252);
  const custom =
    wordAt(bytes, SECTION_COUNT_AT) > 1 ? wordAt(bytes, SECOND_OFFSET_AT) : bytes.length;
  return {
    codePage,
    meshTotals,
    sceneTotals,
    dependencies,
    customProperties: bytes.subarray(custom),
  };
}

function groupSizes(bytes: Buffer, property: number): number[] {
  const sizes: number[] = [];
  const count = Math.min(wordAt(bytes, property + 4) >>> 1, GROUPS);
  for (let at = property + 8; sizes.length < count; at += 8) {
    at = pastPadding(bytes, stringEnd(bytes, at + 4, wordAt(bytes, at) === WIDE_STRING));
    sizes.push(wordAt(bytes, at + 4));
  }
  return sizes;
}

function readGroups(bytes: Buffer, property: number, sizes: number[], codePage: number) {
  const isWide = (wordAt(bytes, property) & 0xff) === WIDE_STRING;
  const needed = sizes.reduce((sum, size) => sum + size, 0);
  if (needed > wordAt(bytes, property + 4)) throw badSummary();
  if (needed > limits.listItems) throw limitExceeded('summary lines', limits.listItems);
  let at = property + 8;
  return sizes.map((length) =>
    Array.from({ length }, () => {
      const end = stringEnd(bytes, at, isWide);
      const text = codePageText(bytes, at + 4, end, isWide ? UTF16_CODE_PAGE : codePage);
      at = pastPadding(bytes, end);
      return text;
    }),
  );
}

function stringEnd(bytes: Buffer, at: number, isWide: boolean): number {
  const end = at + 4 + wordAt(bytes, at) * (isWide ? 2 : 1);
  if (end > bytes.length) throw badSummary();
  return end;
}

/** 3ds Max pads each string to four bytes. Other programs that edit properties do not. */
function pastPadding(bytes: Buffer, end: number): number {
  return end % 4 !== 0 && bytes[end] === 0 ? end + 4 - (end % 4) : end;
}
