import { BLOCKED_COMMANDS } from './blocked-commands.ts';
import { executedStrings, wordOf } from './executed-strings.ts';
import { tokenize, type Token } from './tokens.ts';

export interface UnsafeCall {
  /** As written. */
  command: string;
  effect: string;
  /** For code in a string, the line on which the string begins. */
  line: number;
}

/** Of code in a string in a string. No ordinary script comes near it. */
const MAX_NESTING = 8;
const LOOK_AHEAD = 64;
/** After these a word is being declared, or names a control. */
const DECLARES = new Set('fn function local global on button checkbox checkbutton'.split(' '));
const READ_ONLY = /^@?"r[tb]?"$/i;

/** The blocked commands in a script, by line. `globals` are the scene's persistent texts, by name. */
export function findUnsafeCalls(
  text: string,
  globals: ReadonlyMap<string, string> = new Map(),
): UnsafeCall[] {
  // Each text is searched once, as globals may run each other.
  const searched = new Set<string>();
  const search = (source: string, nesting: number): UnsafeCall[] => {
    if (searched.has(source)) return [];
    searched.add(source);
    if (nesting > MAX_NESTING)
      return [{ command: 'execute', effect: 'hides code in many layers of strings', line: 1 }];
    const tokens = [...tokenize(source)];
    const strings = executedStrings(tokens, globals);
    return [
      ...tokens.flatMap((_, at) => callAt(tokens, at) ?? []),
      ...strings.flatMap(({ text, line }) =>
        search(text, nesting + 1).map((call) => ({ ...call, line })),
      ),
    ];
  };
  return search(text, 0).sort((a, b) => a.line - b.line);
}

function callAt(tokens: readonly Token[], at: number): UnsafeCall | null {
  const token = tokens[at];
  if (token?.kind !== 'name') return null;
  const [previous, word, next, member] = [-1, 0, 1, 2].map((step) => wordOf(tokens[at + step]));
  if (previous === '.' || DECLARES.has(previous ?? '')) return null;
  if (next === '.') {
    const effect = BLOCKED_COMMANDS.get(`${word}.${member}`) ?? BLOCKED_COMMANDS.get(`${word}.*`);
    const command = `${token.text}.${tokens[at + 2]?.text ?? ''}`;
    return effect ? { command, effect, line: token.line } : null;
  }
  const effect = BLOCKED_COMMANDS.get(word ?? '');
  const isLabel = next === '=' || (next === ':' && member !== ':');
  if (!effect || isLabel || onlyReads(tokens, at)) return null;
  return { command: token.text, effect, line: token.line };
}

/** `openFile` reads unless a mode says otherwise; `fopen` always has one. */
function onlyReads(tokens: readonly Token[], at: number): boolean {
  const word = wordOf(tokens[at]);
  if (word !== 'openfile' && word !== 'fopen') return false;
  const operands: Token[] = [];
  let depth = 0;
  for (const token of tokens.slice(at + 1, at + LOOK_AHEAD)) {
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (depth < 0 || (depth === 0 && (token.kind === 'newline' || token.text === ';'))) break;
    if (depth === 0) operands.push(token);
  }
  if (word === 'fopen') return operands.some(({ text }) => READ_ONLY.test(text));
  const mode = operands.findIndex((token) => wordOf(token) === 'mode');
  return mode < 0 ? operands.length > 0 : READ_ONLY.test(operands[mode + 2]?.text ?? '');
}
