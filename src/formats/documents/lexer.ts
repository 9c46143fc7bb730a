import type { Findings, Site } from './findings.ts';
import { nextDot, OVERLAP } from './search-text.ts';
import { SyntaxFault, type Parser } from './syntax.ts';
import type { TextWindow } from './window.ts';

/** A string or a comment. */
export interface Span {
  /** Global. Matches its end, or in group 1 an escape to pass over. */
  end: RegExp;
  isComment?: boolean;
  /** A line end in it is an error. `end` must match that too. */
  isOneLine?: boolean;
  /** Sticky. Matches up to the end of one that `end` would misread. */
  exception?: RegExp;
}

export interface Grammar {
  /** Global. Matches the words and signs that matter, and what opens a span. */
  token: RegExp;
  spans: ReadonlyMap<string, Span>;
  /** What `token` passes over is code, where `a.rgb` names no file. */
  isCode?: boolean;
}

export interface Token {
  /** The quote that it began with. Empty for a word or a sign. */
  quote: string;
  /** Between the quotes, with its escapes. Of a very long string only the start. */
  text: string;
  /** Where `text` is in the window. */
  index: number;
  window: TextWindow;
}

export interface TokenReader {
  take(token: Token): void;
  /** At the end of the text. */
  finish?(line: number): void;
  /** Whether it ended well or not. */
  finally?(): void;
}

export const LINE_COMMENT: Span = { end: /\n|$/g, isComment: true };
export const BLOCK_COMMENT: Span = { end: /\*\//g, isComment: true };
export const C_STRING: Span = { end: /(\\\r?[^])|["\n]/g, isOneLine: true };
/** Renderers write Windows paths without escapes, so a folder's last backslash escapes nothing. */
export const RENDERER_STRING: Span = {
  end: /(\\")|"/g,
  exception: /[^"\n]{0,1024}\\(?="[ \t]*(?:[;,)}\r\n]|$))/y,
};

export function lineOf({ window, index }: Token): number {
  return window.lineAt(index);
}

export function siteOf(token: Token, role: string): Site {
  const start = token.window.offset + token.index;
  const { text } = token;
  return { role, storedPath: text, start, end: start + text.length, line: lineOf(token) };
}

/** Hands on tokens. Comments, very long strings and all other text are searched for names. */
export function lexer(grammar: Grammar, found: Findings, reader: TokenReader): Parser {
  /** One that goes on in the next window. */
  let long: { span: Span; line: number } | null = null;

  function readSpan(window: TextWindow, from: number, span: Span, quote: string): number {
    const { text, isLast } = window;
    const stop = isLast ? Infinity : text.length - OVERLAP;
    const { end, next, isClosed } = endOfSpan(text, from, stop, span);
    const line = () => long?.line ?? window.lineAt(from);
    if ((isLast && !isClosed) || (span.isOneLine && text[end] === '\n' && isClosed)) {
      throw new SyntaxFault(line(), `a ${span.isComment ? 'comment' : 'string'} never ends`);
    }
    const content = text.slice(from, isClosed ? end : text.length);
    if (span.isComment || long || !isClosed)
      found.search(content, span.isComment ? 'code' : 'value');
    if (!span.isComment && !long) reader.take({ quote, text: content, index: from, window });
    long = isClosed ? null : { span, line: line() };
    return next;
  }

  function readWindow(window: TextWindow): number {
    const { text, limit } = window;
    let at = long ? readSpan(window, 0, long.span, '') : 0;
    let dot = grammar.isCode ? Infinity : -1;
    while (at < limit && !long) {
      grammar.token.lastIndex = at;
      const { 0: word = '', index = text.length } = grammar.token.exec(text) ?? {};
      if (dot < at) dot = nextDot(text, at);
      if (dot < index) found.search(text.slice(at, Math.min(index, limit + OVERLAP)), 'code');
      if (index >= limit) return limit;
      at = index + word.length;
      const span = grammar.spans.get(word);
      if (span) at = readSpan(window, at, span, word);
      else reader.take({ quote: '', text: word, index, window });
      if (!span && at === text.length && !window.isLast) return at - OVERLAP;
    }
    return at;
  }

  return (window) => {
    let goesOn = false;
    try {
      const next = readWindow(window);
      if (window.isLast) reader.finish?.(window.lineAt(window.text.trimEnd().length));
      goesOn = !window.isLast;
      return next;
    } finally {
      if (!goesOn) reader.finally?.();
    }
  };
}

function endOfSpan(text: string, from: number, stop: number, { end, exception }: Span) {
  if (exception) {
    exception.lastIndex = from;
    if (exception.test(text)) {
      return { end: exception.lastIndex, next: exception.lastIndex + 1, isClosed: true };
    }
  }
  let at = (end.lastIndex = from);
  for (let match = end.exec(text); match && match.index < stop; match = end.exec(text)) {
    at = end.lastIndex;
    if (match[1] === undefined) return { end: match.index, next: at, isClosed: true };
  }
  return { end: text.length, next: Math.max(at, stop), isClosed: false };
}

const MAX_DEPTH = 1000;

/** The blocks that are open, each with what its format remembers of it. */
export class Blocks<Block> {
  readonly open: Block[] = [];

  push(token: Token, block: Block): void {
    if (this.open.push(block) <= MAX_DEPTH) return;
    throw new SyntaxFault(
      lineOf(token),
      `it has more than ${MAX_DEPTH} levels`,
      'DOCUMENT_TOO_LARGE',
    );
  }

  pop(token: Token): Block {
    const block = this.open.pop();
    if (block === undefined) throw new SyntaxFault(lineOf(token), `${token.text} closes nothing`);
    return block;
  }

  checkClosed(line: number): void {
    if (this.open.length > 0) throw new SyntaxFault(line, 'the file ends inside a block');
  }
}
