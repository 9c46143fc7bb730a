import { rewriteText } from '../documents/rewrite.ts';
import type { Syntax } from '../documents/syntax.ts';
import type { SourceFile } from '../format.ts';
import { findCalls } from './calls.ts';
import { pathInLiteral } from './tokens.ts';

/** As `DocumentFormat.rewrite`, for the literal paths of `fileIn` and `include`. */
export function rewriteScript(file: SourceFile, changes: ReadonlyMap<string, string>) {
  return rewriteText(file, changes, syntax);
}

const syntax: Syntax = {
  recognises: () => true,
  // Only the whole text tells code from comments and strings.
  lookahead: Number.MAX_SAFE_INTEGER,
  parser: (found) => (window) => {
    findCalls(window.text, Infinity, ({ text, start, line }) => {
      const isVerbatim = text.startsWith('@');
      found.path({
        role: 'include',
        storedPath: pathInLiteral(text).path,
        line,
        start: start + (isVerbatim ? 2 : 1),
        end: start + text.length - 1,
        spell: (path) => (isVerbatim ? path : path.replaceAll('\\', '\\\\')),
      });
    });
    return window.text.length;
  },
};
