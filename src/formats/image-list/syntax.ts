import { SyntaxFault, type Syntax } from '../documents/syntax.ts';
import { MAX_TOKEN_LENGTH } from '../documents/window.ts';
import { readLine } from './ifl.ts';

export const imageListSyntax: Syntax = {
  recognises: () => true,
  parser: (found) => (window) => {
    for (const { 0: text, index } of window.text.matchAll(/[^\r\n]+/g)) {
      if (index >= window.limit) return index;
      const line = window.lineAt(index);
      if (text.length >= MAX_TOKEN_LENGTH) throw new SyntaxFault(line, 'it is too long');
      const { path } = readLine(text.trim());
      const start = window.offset + index + text.indexOf(path);
      const isQuoted = text.trimStart().startsWith('"');
      const spell = (next: string) => (next.includes(';') && !isQuoted ? `"${next}"` : next);
      found.path({ role: 'image', storedPath: path, start, end: start + path.length, line, spell });
    }
    return window.text.length;
  },
};
