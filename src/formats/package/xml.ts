import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { messageOf } from '../../errors.ts';
import type { Problem } from '../../maxfile/problem.ts';

/** Names are in lower case; those of attributes begin with `@`. */
export type Element = Record<string, unknown>;

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  ignoreDeclaration: true,
  ignorePiTags: true,
  removeNSPrefix: true,
  parseTagValue: false,
  // Entities are never expanded by the parser: `attribute` reads those that XML itself defines.
  processEntities: false,
  transformTagName: (name) => name.toLowerCase(),
  transformAttributeName: (name) => name.toLowerCase(),
});

export function parseXml(text: string): { document: Element } | Problem {
  const refusal = (cause: string) => ({
    code: 'PACKAGE_NOT_XML',
    message: `The file is not usable XML: ${cause}`,
  });
  if (text.trim() === '') return refusal('it is empty.');
  if (text.includes('<!ENTITY')) return refusal('it defines entities, which are not read.');
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict !== true) {
    const skipped = text.slice(0, text.length - text.trimStart().length).split('\n').length - 1;
    return refusal(`line ${verdict.err.line + skipped}: ${verdict.err.msg.slice(0, 200)}`);
  }
  try {
    return { document: parser.parse(text) as Element };
  } catch (error) {
    return refusal(messageOf(error));
  }
}

export function children(parent: Element | undefined, name: string): Element[] {
  const found = parent?.[name.toLowerCase()];
  if (found === undefined) return [];
  // An element without attributes or children is parsed as its text.
  return [found].flat().map((child) => (typeof child === 'object' ? (child as Element) : {}));
}

/** Null when it is absent or empty. */
export function attribute(element: Element | undefined, name: string): string | null {
  const value = element?.[`@${name.toLowerCase()}`];
  if (typeof value !== 'string') return null;
  return (
    value.replace(/&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, unescaped).trim() || null
  );
}

function unescaped(written: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES[name] ?? written;
  const code = Number(`0${name.slice(1)}`);
  const isCharacter = code >= 9 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : written;
}
