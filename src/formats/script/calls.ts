import { pathInLiteral, tokenize, type Token } from './tokens.ts';

export interface Call {
  statement: 'FILE_IN' | 'INCLUDE';
  line: number;
  /** The start of the call, as written. */
  source: string;
  /** Null where the path is computed. */
  storedPath: string | null;
  strayEscape: boolean;
}

export interface ScriptCalls {
  calls: Call[];
  /** The line on which a string or a comment begins that never ends. */
  cutAt: number | null;
}

const MAX_SOURCE_LENGTH = 200;
/** More than a literal in any sensible number of parentheses takes. */
const LOOK_AHEAD = 64;

const STATEMENTS = new Map<string, Call['statement']>([
  ['filein', 'FILE_IN'],
  ['include', 'INCLUDE'],
]);
/** After these the word is a property or is being declared. */
const NOT_BEFORE_CALL = new Set(['.', 'fn', 'function', 'local', 'global']);
/** Code in a string, for `execute` or a callback. */
const CALL_IN_STRING = /\bfilein[ \t]*(?:\\?"|@|\()/i;

/** Every `fileIn` and `include` in a script, up to one more than `limit`. */
export function findCalls(
  text: string,
  limit: number,
  onLiteral?: (literal: Token) => void,
): ScriptCalls {
  const calls: Call[] = [];
  const stream = tokenize(text);
  const ahead: Token[] = [];
  const peek = (offset: number): Token | undefined => {
    while (ahead.length <= offset) {
      const { value } = stream.next();
      if (!value) break;
      ahead.push(value);
    }
    return ahead[offset];
  };

  let previous = '';
  for (let token = peek(0); token && calls.length <= limit; ahead.shift(), token = peek(0)) {
    if (token.kind === 'cut') return { calls, cutAt: token.line };
    const word = token.kind === 'name' ? token.text.replaceAll("'", '').toLowerCase() : token.text;
    const statement = token.kind === 'name' ? STATEMENTS.get(word) : undefined;
    if (statement && !NOT_BEFORE_CALL.has(previous)) {
      const literal = literalArgument(peek);
      if (literal) onLiteral?.(literal);
      if (literal || hasArgument(statement, peek(1)))
        calls.push(callAt(text, token, statement, literal));
    } else if (token.kind === 'string' && CALL_IN_STRING.test(token.text)) {
      calls.push(callAt(text, token, 'FILE_IN', null));
    }
    previous = word;
  }
  return { calls, cutAt: null };
}

/** The string that is the whole of the first argument, in any number of parentheses. */
function literalArgument(peek: (offset: number) => Token | undefined): Token | null {
  let literal: Token | null = null;
  let depth = 0;
  for (let offset = 1; offset < LOOK_AHEAD; offset++) {
    const token = peek(offset);
    if (literal && depth === 0) return token?.text === '+' ? null : literal;
    if (token?.kind === 'newline' && depth > 0) continue;
    if (token?.text === '(' && !literal) depth++;
    else if (token?.text === ')' && literal) depth--;
    else if (token?.kind === 'string' && !literal) literal = token;
    else break;
  }
  return null;
}

/** `include` takes no variable, and is a common name for one. */
function hasArgument(statement: Call['statement'], next: Token | undefined): boolean {
  if (next?.kind === 'string' || next?.kind === 'cut' || next?.text === '(') return true;
  return statement === 'FILE_IN' && (next?.kind === 'name' || /^[$:]/.test(next?.text ?? ''));
}

function callAt(
  text: string,
  { start, line }: Token,
  statement: Call['statement'],
  literal: Token | null,
): Call {
  const [source = ''] = text.slice(start, start + MAX_SOURCE_LENGTH).split('\n', 1);
  const value = literal && pathInLiteral(literal.text);
  return {
    statement,
    line,
    // The cut may fall inside a pair of surrogates.
    source: source.replace(/[\ud800-\udbff]$/, '').trim(),
    storedPath: value?.path ?? null,
    strayEscape: value?.strayEscape ?? false,
  };
}
