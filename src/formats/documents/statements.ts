import type { Findings, Site } from './findings.ts';
import { OVERLAP } from './search-text.ts';
import type { Parser } from './syntax.ts';
import { MAX_TOKEN_LENGTH } from './window.ts';

/** A line of a Wavefront file, with the lines that continue it. */
export interface Statement {
  keyword: string;
  /** What follows the keyword, trimmed. */
  rest: string;
  /** Reports the part of `rest` from `start` to `end` as a path. */
  path(start: number, end: number, options?: Partial<Site>): void;
}

/**
 * `lineStart` matches the line end before each line that is worth a look. What `take` answers
 * false to is searched for names.
 */
export function statements(
  found: Findings,
  lineStart: RegExp,
  take: (statement: Statement) => boolean,
): Parser {
  let isAtLine = true;
  let isInLongLine = false;
  return (window) => {
    const { text, limit, offset } = window;
    let at = 0;
    while (at < limit) {
      if (!isAtLine && !isInLongLine) {
        lineStart.lastIndex = at;
        const next = lineStart.exec(text)?.index ?? limit;
        if (next >= limit) return limit;
        at = next + 1;
      }
      const start = at;
      at = endOfStatement(text, start);
      const line = text.slice(start, at);
      isAtLine = false;
      if (isInLongLine || line.length >= MAX_TOKEN_LENGTH) {
        found.search(line, 'code');
        isInLongLine = at === text.length && !window.isLast;
        if (isInLongLine) return at - OVERLAP;
        continue;
      }
      const joined = line.replace(/\\\r?\n/g, (continuation) => ' '.repeat(continuation.length));
      const [lead = '', keyword = ''] = /^\s*(\S*)\s*/.exec(joined) ?? [];
      const rest = joined.slice(lead.length).trimEnd();
      const path: Statement['path'] = (from, to, options) => {
        const quotes = /^".*"$/.test(rest.slice(from, to)) ? 1 : 0;
        const base = offset + start + lead.length;
        found.path({
          role: keyword,
          storedPath: rest.slice(from + quotes, to - quotes),
          start: base + from + quotes,
          end: base + to - quotes,
          line: window.lineAt(start),
          ...options,
        });
      };
      if (!take({ keyword: keyword.toLowerCase(), rest, path })) {
        const isKeyword = /^\w+$/.test(keyword);
        found.search(isKeyword ? rest : joined.replace(/^\s*#/, ''), 'code');
      } else if (rest.endsWith('\\')) {
        found.search(rest, 'code');
      }
    }
    return at;
  };
}

/** Exporters end lines with a folder's backslash, so only one after a space continues a line. */
function endOfStatement(text: string, start: number): number {
  const isComment = /^[ \t]*#/.test(text.slice(start, start + 40));
  for (let end = text.indexOf('\n', start); end >= 0; end = text.indexOf('\n', end + 1)) {
    const last = text[end - 1] === '\r' ? end - 2 : end - 1;
    const isContinued = text[last] === '\\' && /[ \t]/.test(text[last - 1] ?? '');
    if (isComment || !isContinued || last < start) return end;
  }
  return text.length;
}

/** A `#` begins a comment only after a whole name, since 3ds Max writes `Map #3.png`. */
export function withoutComment(rest: string, found: Findings): string {
  const comment = /(\.[a-z]\w{1,7}"?)\s+#/i.exec(rest);
  if (!comment) return rest;
  found.search(rest, 'code');
  return rest.slice(0, comment.index + (comment[1]?.length ?? 0));
}
