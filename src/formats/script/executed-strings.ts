import { literalValue, type Token } from './tokens.ts';

/** The strings of one expression, joined, and the variables in it. */
export interface StringCode {
  text: string;
  line: number;
  names: string[];
}

/** They compile a string, at once or when an event comes. */
const EXECUTORS = new Set(
  'execute safeexecute readexpr readvalue addscript setexpression'.split(' '),
);
/** A script controller's text. */
const CODE_PROPERTY = 'script';
const ENDS_EXPRESSION = new Set([';', 'then', 'else', 'do', 'catch']);

export const wordOf = (token: Token | undefined): string =>
  token?.kind === 'name' ? token.text.replaceAll("'", '').toLowerCase() : (token?.text ?? '');

/**
 * The strings that a script runs as code, also by way of variables. `globals` are the texts that
 * variables hold before it starts.
 */
export function executedStrings(
  tokens: readonly Token[],
  globals: ReadonlyMap<string, string>,
): StringCode[] {
  const { executed, assigned } = expressionsIn(tokens);
  const seen = new Set<string>();
  // The list grows while it is gone through.
  for (const { names, line } of executed) {
    for (const name of names) {
      if (seen.has(name)) continue;
      seen.add(name);
      for (const code of assigned.get(name) ?? []) executed.push(code);
      const text = globals.get(name);
      if (text) executed.push({ text, line, names: [] });
    }
  }
  return executed.filter(({ text }) => text !== '');
}

function expressionsIn(tokens: readonly Token[]) {
  const executed: StringCode[] = [];
  const assigned = new Map<string, StringCode[]>();
  const open: { code: StringCode; depth: number }[] = [];
  let [depth, previous] = [0, ''];

  tokens.forEach((token, at) => {
    const word = wordOf(token);
    if (token.kind === 'newline' && ['=', '+'].includes(previous)) return;
    if (word === '(') depth++;
    if (word === ')') depth--;
    const isEnd = token.kind === 'newline' || ENDS_EXPRESSION.has(word);
    while ((open.at(-1)?.depth ?? -Infinity) > depth - Number(isEnd)) open.pop();
    previous = word;

    const code = open.at(-1)?.code;
    if (code && token.kind === 'string') {
      if (code.text === '') code.line = token.line;
      code.text += literalValue(token.text);
    }
    if (token.kind !== 'name') return;
    code?.names.push(word);
    // Stands for the value that is put between two strings.
    if (code?.text) code.text += ' _ ';

    const [next, afterNext] = [wordOf(tokens[at + 1]), wordOf(tokens[at + 2])];
    const appends = next === '+' && afterNext === '=';
    const isAssigned = appends || (next === '=' && afterNext !== '=');
    if (!isAssigned && !EXECUTORS.has(word)) return;
    const earlier = appends ? assigned.get(word)?.at(-1) : undefined;
    const begun = earlier ?? { text: '', line: token.line, names: [] };
    open.push({ code: begun, depth });
    if (earlier) return;
    if (!isAssigned || (word === CODE_PROPERTY && wordOf(tokens[at - 1]) === '.'))
      executed.push(begun);
    else if (!assigned.get(word)?.push(begun)) assigned.set(word, [begun]);
  });
  return { executed, assigned };
}
