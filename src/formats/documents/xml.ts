import sax from 'sax';
import type { Findings, Site } from './findings.ts';
import { SyntaxFault, type Syntax } from './syntax.ts';

/** Material files are small, and are parsed whole. A larger one is searched for names. */
const MAX_XML_LENGTH = 16 * 2 ** 20;
const MAX_DEPTH = 256;
const MAX_BARE_AMPERSANDS = 10_000;
const MAX_ELEMENTS = 500_000;

/** An attribute's value or an element's text. */
export interface XmlValue {
  text: string;
  /** Takes it as a path, so that it is not searched for names. */
  follow(site: Pick<Site, 'role'> & Partial<Site>): void;
}

/** Names are in lower case, without a namespace prefix. */
export interface XmlElement {
  name: string;
  parent: XmlElement | null;
  attributes: Map<string, XmlValue>;
  content: XmlValue | null;
}

/** `visit` gets all elements in document order; after a syntax error, those before it. */
export function xmlSyntax(
  root: RegExp,
  visit: (elements: XmlElement[], found: Findings) => void,
): Syntax {
  return {
    recognises: (head) => head.trimStart().startsWith('<') && root.test(head),
    lookahead: MAX_XML_LENGTH / 2,
    parser: (found) => (window) => {
      const { text } = window;
      if (text.length > MAX_XML_LENGTH) throw tooLarge(1, `${MAX_XML_LENGTH} characters`);
      const elements: XmlElement[] = [];
      const unclaimed = new Set<XmlValue>();
      const value: MakeValue = (content, start, end, isCdata = false) => {
        const line = window.lineAt(start);
        const made: XmlValue = {
          text: content,
          follow(site) {
            unclaimed.delete(made);
            const spell = isCdata ? String : escaping(text.slice(start, end), text[end] ?? '');
            found.path({ storedPath: content, start, end, line, spell, ...site });
          },
        };
        if (content.includes('.')) unclaimed.add(made);
        return made;
      };
      try {
        readElements(text, elements, value, found, (index) => window.lineAt(index));
      } finally {
        visit(elements, found);
        for (const rest of unclaimed) found.search(rest.text);
      }
      return text.length;
    },
  };
}

type MakeValue = (content: string, start: number, end: number, isCdata?: boolean) => XmlValue;

function readElements(
  text: string,
  elements: XmlElement[],
  value: MakeValue,
  found: Findings,
  lineAt: (index: number) => number,
): void {
  const parser = sax.parser(true, { position: true });
  const line = () => lineAt(Math.min(parser.position, text.length));
  const local = (name: string) => name.slice(name.indexOf(':') + 1).toLowerCase();
  const open: XmlElement[] = [];
  let contentStart = 0;
  let ampersands = 0;
  parser.onerror = (error) => {
    const [cause = ''] = error.message.split('\n');
    // Exporters write the & of a folder's name bare, and the programs' own parsers take it.
    const isAmpersand = /^Invalid character (?:entity|in entity name)/.test(cause);
    if (isAmpersand && ++ampersands <= MAX_BARE_AMPERSANDS) return void parser.resume();
    throw new SyntaxFault(line(), `the XML is not well formed (${cause.slice(0, 100)})`);
  };
  parser.onopentagstart = ({ name }) => {
    const parent = open.at(-1) ?? null;
    const element = { name: local(name), parent, attributes: new Map(), content: null };
    if (open.push(element) > MAX_DEPTH) throw tooLarge(line(), `${MAX_DEPTH} levels`);
    if (elements.push(element) > MAX_ELEMENTS) throw tooLarge(line(), `${MAX_ELEMENTS} elements`);
  };
  parser.onattribute = (attribute) => {
    const end = parser.position - 1;
    const start = text.lastIndexOf(text[end] ?? '', end - 1) + 1;
    if (attribute.name.startsWith('xmlns')) return;
    open.at(-1)?.attributes.set(local(attribute.name), value(attribute.value, start, end));
  };
  parser.onopentag = () => (contentStart = parser.position);
  let content = '';
  parser.ontext = parser.oncdata = (part) => (content += part);
  parser.oncomment = (comment) => found.search(comment, 'code');
  parser.onclosetag = () => {
    const element = open.pop();
    const trimmed = content.trim();
    content = '';
    if (!element || trimmed === '') return;
    if (element !== elements.at(-1)) return found.search(trimmed);
    const raw = text.slice(contentStart, parser.startTagPosition - 1);
    const start = contentStart + raw.length - raw.trimStart().length;
    const end = start + raw.trim().length;
    element.content = /^<!\[CDATA\[.*\]\]>$/s.test(raw.trim())
      ? value(trimmed, start + 9, end - 3, true)
      : value(trimmed, start, end);
  };
  parser.write(text).close();
}

/** MaterialX writes the brackets of `<UDIM>` bare. A file that does so goes on doing it. */
function escaping(old: string, delimiter: string): (path: string) => string {
  const escapes: Record<string, string> = { '&': '&amp;' };
  if (!old.includes('<') || delimiter === '<') Object.assign(escapes, { '<': '&lt;', '>': '&gt;' });
  if (delimiter === '"') escapes['"'] = '&quot;';
  if (delimiter === "'") escapes["'"] = '&apos;';
  return (path) => path.replace(/[&<>"']/g, (sign) => escapes[sign] ?? sign);
}

function tooLarge(line: number, what: string): SyntaxFault {
  return new SyntaxFault(line, `the XML has more than ${what}`, 'DOCUMENT_TOO_LARGE');
}
