export interface Token {
  /** `cut` is a string or a comment that the text ends in. */
  kind: 'name' | 'string' | 'newline' | 'other' | 'cut';
  /** As written. */
  text: string;
  start: number;
  line: number;
}

/** Blanks, a comment to the end of the line, or a backslash that continues the line. */
const SKIPPED = /[^\S\n]+|--[^\n]*|\\[^\S\n]*(?:--[^\n]*)?\n/y;
/** Words are bounded, since a match of millions of letters overflows the stack. */
const NAME = /[\p{L}_][\p{L}\p{N}_]{0,4096}|'[^'\n]{0,256}'/uy;
/** `#name`, a number, or a path of scene objects: in `$dummy/*` no comment begins. */
const OTHER = /#[\p{L}\p{N}_]{1,4096}|\d\w{0,4096}|\$[\p{L}\p{N}_*?/]{0,4096}|[^]/uy;

/** MAXScript, as far as is needed to tell code from comments and strings. One pass, no recursion. */
export function* tokenize(source: string): Generator<Token, undefined> {
  for (let start = 0, line = 1; start < source.length;) {
    const [kind, end] = tokenAt(source, start);
    const text = source.slice(start, end);
    if (kind) yield { kind, text, start, line };
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) line++;
    start = end;
  }
}

/**
 * A string literal's value. No file name holds a control character, so an escape that would give
 * one, as in "lib\tools.ms", stays as written and is reported.
 */
export function pathInLiteral(literal: string): { path: string; strayEscape: boolean } {
  if (literal.startsWith('@')) return { path: literal.slice(2, -1), strayEscape: false };
  let strayEscape = false;
  const path = literal
    .slice(1, -1)
    .replace(/\\(["\\*?%nrt]|x[\da-fA-F]+)/g, (written, escape: string) => {
      if ('"\\*?%'.includes(escape)) return escape;
      const code = parseInt(escape.slice(1), 16);
      if (code >= 0x20 && code < 0xd800) return String.fromCharCode(code);
      strayEscape = true;
      return written;
    });
  return { path, strayEscape };
}

/** A string literal's value, as `execute` would get it. */
export function literalValue(literal: string): string {
  if (literal.startsWith('@')) return literal.slice(2, -1);
  return literal.slice(1, -1).replace(/\\(["\\nrt]|x[\da-fA-F]{1,4})/g, (_, escape: string) => {
    if (escape.startsWith('x')) return String.fromCharCode(parseInt(escape.slice(1), 16));
    return { n: '\n', r: '\r', t: '\t' }[escape] ?? escape;
  });
}

function tokenAt(source: string, start: number): [kind: Token['kind'] | null, end: number] {
  const closed = (kind: 'string' | null, at: number, length: number): ReturnType<typeof tokenAt> =>
    at < 0 ? ['cut', source.length] : [kind, at + length];
  const endOf = (pattern: RegExp) => {
    pattern.lastIndex = start;
    return pattern.test(source) ? pattern.lastIndex : 0;
  };

  if (source[start] === '\n') return ['newline', start + 1];
  if (source[start] === '"') return closed('string', closingQuote(source, start + 1), 1);
  if (source.startsWith('@"', start)) return closed('string', source.indexOf('"', start + 2), 1);
  if (source.startsWith('/*', start)) return closed(null, source.indexOf('*/', start + 2), 2);
  const skipped = endOf(SKIPPED);
  if (skipped) return [null, skipped];
  const name = endOf(NAME);
  return name ? ['name', name] : ['other', endOf(OTHER)];
}

function closingQuote(source: string, from: number): number {
  for (let at = from; at < source.length; at++) {
    if (source[at] === '"') return at;
    if (source[at] === '\\') at++;
  }
  return -1;
}
