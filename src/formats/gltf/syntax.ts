import type { Findings } from '../documents/findings.ts';
import * as lex from '../documents/lexer.ts';
import { percentDecoded } from '../documents/search-text.ts';
import { SyntaxFault, type Syntax } from '../documents/syntax.ts';

// A JSON library would hold each string whole, and an embedded buffer can have gigabytes.
const GRAMMAR: lex.Grammar = { token: /["{}[\]:,]/g, spans: new Map([['"', lex.C_STRING]]) };
const ROLES = new Map([
  ['images', 'image'],
  ['buffers', 'buffer'],
]);
const MAX_DECODED = 16 * 1024;

export const gltfSyntax: Syntax = {
  recognises: (head) => /^\s*\{\s*["}]/.test(head),
  parser(found) {
    const blocks = new lex.Blocks<{ sign: string; key: string }>();
    let key = '';
    let isKeyNext = false;
    return lex.lexer(GRAMMAR, found, {
      take(token) {
        const { text } = token;
        if (token.quote) {
          if (/^data:/i.test(text)) return;
          const value = unescaped(text);
          if (isKeyNext) key = value.slice(0, 100).toLowerCase();
          if (isKeyNext || key !== 'uri' || blocks.open.some((block) => block.key === 'extras')) {
            // Bones are named `hand.L`.
            found.search(value, isKeyNext || key === 'name' ? 'code' : 'value');
          } else {
            followUri(token, value, ROLES.get(blocks.open[1]?.key ?? '') ?? 'uri', found);
          }
        } else if (text === '{' || text === '[') {
          blocks.push(token, { sign: text, key });
          [key, isKeyNext] = ['', text === '{'];
        } else if (text === '}' || text === ']') {
          if (blocks.pop(token).sign !== (text === '}' ? '{' : '[')) {
            throw new SyntaxFault(lex.lineOf(token), `${text} closes the wrong bracket`);
          }
          key = '';
        } else {
          isKeyNext = text === ',' && blocks.open.at(-1)?.sign === '{';
        }
      },
      finish: (line) => blocks.checkClosed(line),
    });
  },
};

function unescaped(text: string): string {
  if (!text.includes('\\') || text.length > MAX_DECODED) return text;
  try {
    return JSON.parse(`"${text}"`) as string;
  } catch {
    // A Windows path that was pasted in by hand.
    return text;
  }
}

function followUri(token: lex.Token, uri: string, role: string, found: Findings): void {
  const local = uri
    .replace(/^file:(?:\/\/(?:localhost)?(?=\/))?/i, '')
    .replace(/^\/(?=[a-z]:)/i, '');
  const storedPath = percentDecoded(local);
  // Some exporters escape nothing, and a query or a fragment is no part of a name.
  const places = [storedPath, local, percentDecoded(local.replace(/[?#].*/s, ''))];
  // Letters past ASCII may be escaped or not, and stay as the file has them.
  const special = /%[89a-f][\da-f]/i.test(uri) ? /[^\w./:~-]/gu : /[^\w./:~\P{ASCII}-]/gu;
  found.path({
    ...lex.siteOf(token, role),
    storedPath,
    places: [...new Set(places)].filter(Boolean),
    searchedByHost: /^[a-z][a-z\d+.-]+:/i.test(local),
    slashesOnly: true,
    spell: (path) =>
      path.replace(special, (sign) =>
        Buffer.from(sign).toString('hex').toUpperCase().replace(/../g, '%$&'),
      ),
  });
}
