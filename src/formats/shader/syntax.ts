import * as lex from '../documents/lexer.ts';
import type { Syntax } from '../documents/syntax.ts';

const GRAMMAR: lex.Grammar = {
  token: /'\\?"'|"|\/[/*]|#[ \t]{0,80}include\b[ \t]{0,80}(?:<[^>\n]{1,1024}>)?/gi,
  spans: new Map([
    ['"', lex.C_STRING],
    ['//', lex.LINE_COMMENT],
    ['/*', lex.BLOCK_COMMENT],
  ]),
  isCode: true,
};

const SOURCE =
  /^[ \t]*(?:\/[/*]|#[ \t]*(?:include|define|version|pragma|if)|(?:shader|surface|displacement|volume|technique\d*|uniform|struct|void|float[\dx]*|vec\d|texture\w*|sampler\w*)[ \t]+\w)/im;
/** Those that come with OSL, and with MaterialX's shaders for it. */
const STANDARD_HEADER = /^(?:stdosl|oslutil|color[24]|vector[24]|matrix33|mx_funcs|stdcycles)\.h$/i;
const FORMATTED = /%[\d.]{0,8}[sdi]/g;

export const shaderSyntax: Syntax = {
  recognises: (head) => SOURCE.test(head),
  parser(found) {
    // Where the text of an include's string begins.
    let includeAt = -1;
    return lex.lexer(GRAMMAR, found, {
      take(token) {
        const { text, index, window } = token;
        if (token.quote && window.offset + index === includeAt) {
          // The preprocessor knows no escapes here.
          const searchedByHost = STANDARD_HEADER.test(text);
          found.path({ ...lex.siteOf(token, 'include'), searchedByHost });
        } else if (token.quote) {
          found.search(text);
          const open = text.replace(FORMATTED, '*').replace(/^(?=[_-])/, '*');
          if (open !== text && /\.[a-z]{2,4}$/i.test(open))
            found.pattern(open.replaceAll('\\\\', '\\'));
        } else if (text.endsWith('>')) {
          const start = text.indexOf('<') + 1;
          const name = { ...token, text: text.slice(start, -1), index: index + start };
          found.path({ ...lex.siteOf(name, 'include'), searchedByHost: true });
        } else if (text.startsWith('#')) {
          includeAt = window.offset + index + text.length + 1;
          // A macro gives the name, which is then among the strings.
          if (window.text[index + text.length] !== '"') found.fallShort('NAMES_ONLY');
        }
      },
    });
  },
};
