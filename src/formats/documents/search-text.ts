import { fileNamesIn } from '../file-names.ts';
import type { Parser } from './syntax.ts';

/** A dot that is no decimal point. Geometry has none, and is passed over quickly. */
const DOT = /\.(?!\d+(?:e[-+]?\d|f\b))[\d_]{0,15}[a-z]/gi;
/** More than the longest name, even with escapes. */
export const OVERLAP = 2048;
/** What stands before a value in some syntax. A name may hold these signs too, so both forms count. */
const LEAD_INS = [
  /^(?:[^<>]*>)?(?:\s*<[^<>]*>)*\s*/,
  /^[^\\/=]*=\s*/,
  /^.*'/,
  /^[^\\/(]*\((?![^(]*\))/,
  /^.*[,;@](?=[^.])\s*/,
];

/** As `fileNamesIn`, and each name also without the markup and escapes that it may have. */
export function* namesInText(text: string, kind: 'value' | 'code'): Generator<string> {
  for (let from = 0; ;) {
    const dot = nextDot(text, from);
    if (dot === Infinity) return;
    const before = text.slice(Math.max(from, dot - OVERLAP), dot);
    const lineEnd = text.indexOf('\n', dot);
    from = lineEnd < 0 ? text.length : lineEnd;
    const line = before.slice(before.lastIndexOf('\n') + 1) + text.slice(dot, from);
    for (const name of fileNamesIn(line, kind)) {
      for (const form of new Set([name, unescaped(name)])) {
        const forms = new Set([form, ...LEAD_INS.map((leadIn) => form.replace(leadIn, ''))]);
        for (const trimmed of forms)
          if (/^[^.]|^\.\.?[\\/]/.test(trimmed) || trimmed === form) yield trimmed;
      }
    }
  }
}

/** The index of the next dot that could begin an extension. */
export function nextDot(text: string, from: number): number {
  DOT.lastIndex = from;
  return DOT.exec(text)?.index ?? Infinity;
}

/** Gives a whole text to `search`, in parts that cut no name. */
export function nameSearch(search: (text: string) => void): Parser {
  return ({ text, limit, isLast }) => {
    const lineEnd = isLast ? limit : text.indexOf('\n', limit);
    search(lineEnd < 0 ? text : text.slice(0, lineEnd));
    return lineEnd < 0 ? text.length - OVERLAP : lineEnd;
  };
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', apos: "'" };

/** Those of URLs, XML, JSON and C. */
export function unescaped(name: string): string {
  const character = (code: number) => (code <= 0x10ffff ? String.fromCodePoint(code) : '');
  return percentDecoded(name)
    .replace(/&(amp|lt|gt|apos);/g, (written, entity: string) => ENTITIES[entity] ?? written)
    .replace(/&#(\d+|x[\da-f]+);/gi, (_, code: string) => character(Number(`0${code}`)))
    .replace(/\\(?:u([\da-fA-F]{4})|([\\/]))/g, (_, code?: string, sign?: string) =>
      code ? character(parseInt(code, 16)) : (sign ?? ''),
    );
}

/** A percent sign that begins no escape is itself. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    const decoded = Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
    return /[\ufffd\p{Cc}]/u.test(decoded) ? escapes : decoded;
  });
}
