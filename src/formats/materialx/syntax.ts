import type { Findings } from '../documents/findings.ts';
import { xmlSyntax, type XmlElement } from '../documents/xml.ts';

/** The libraries that come with every program that reads MaterialX. */
const STANDARD_LIBRARY =
  /(?:^|[\\/])(?:libraries[\\/]|(?:stdlib|pbrlib|nprlib|bxdf)[\\/_]|mx_\w+\.mtlx$)|_defs\.mtlx$/i;
const TOKEN = /\[([^[\]]+)\]/g;

type Tokens = Map<XmlElement | null, Map<string, string>>;

export const materialXSyntax = xmlSyntax(/<materialx[\s>/]/i, (elements, found) => {
  const tokens: Tokens = new Map();
  for (const token of elements.filter(({ name }) => name === 'token')) {
    const [name, value] = [textOf(token, 'name'), textOf(token, 'value')];
    if (name === undefined || value === undefined) continue;
    tokens.set(
      token.parent,
      (tokens.get(token.parent) ?? new Map<string, string>()).set(name, value),
    );
  }
  for (const element of elements) {
    const { name, attributes } = element;
    if (name === 'include') {
      const href = attributes.get('href');
      href?.follow({ role: 'include', searchedByHost: STANDARD_LIBRARY.test(href.text) });
    } else if (name === 'implementation') {
      attributes.get('file')?.follow({ role: 'implementation', searchedByHost: true });
    } else if (name !== 'token' && textOf(element, 'type')?.toLowerCase() === 'filename') {
      followFileName(element, tokens, found);
    }
  }
});

function followFileName(element: XmlElement, tokens: Tokens, found: Findings): void {
  const value = element.attributes.get('value') ?? element.attributes.get('default');
  if (!value) return;
  // The nearest prefix counts, and is joined without a separator.
  const prefix = nearest(element, (scope) => textOf(scope, 'fileprefix')) ?? '';
  const filled = value.text
    .slice(0, 2048)
    .replace(
      TOKEN,
      (written, token: string) =>
        nearest(element, (scope) => tokens.get(scope)?.get(token))?.slice(0, 2048) ?? written,
    );
  // An instance or a variant may give a token another value.
  const open = value.text.replace(TOKEN, '*');
  if (open !== value.text) found.pattern(prefix + open);
  value.follow({
    role: textOf(element, 'name') ?? element.name,
    prefix,
    places: [prefix + filled],
  });
}

function nearest(element: XmlElement, look: (scope: XmlElement) => string | undefined) {
  for (let scope: XmlElement | null = element; scope; scope = scope.parent) {
    const value = look(scope);
    if (value !== undefined) return value;
  }
  return undefined;
}

function textOf(element: XmlElement, attribute: string): string | undefined {
  return element.attributes.get(attribute)?.text;
}
