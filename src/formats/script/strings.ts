import { folderNamesIn, isKnownExtension } from '../file-names.ts';
import { pathInLiteral, tokenize } from './tokens.ts';

const MAX_LENGTH = 260;
const MAX_DEPTH = 256;
const ENDS_SUM = new Set(['\n', ',', ';', '=', ':']);

/**
 * The folders that a script's strings name, and the names that it puts together, with `*` for what
 * is computed: `"frame_" + i + ".png"` gives `frame_*.png`. Some come more than once.
 */
export function* pathsInStrings(source: string): Generator<string> {
  /** What has been added up so far, and the same outside each open parenthesis. */
  let sum = '';
  const outer: string[] = [];
  let isAdded = false;
  for (const { kind, text } of tokenize(source)) {
    if (isAdded && kind === 'newline') continue;
    if (kind === 'string') {
      const { path, strayEscape } = pathInLiteral(text);
      // The backslash in "Done\n" does not make it a path.
      if (!strayEscape || /^[a-z]:\\/i.test(path)) yield* folderNamesIn(path);
      sum = ((isAdded ? sum : '') + path).slice(-MAX_LENGTH);
      if (isAdded && isName(sum)) yield sum;
    } else {
      if ((isAdded && !sum.endsWith('*')) || (text === '+' && sum === '')) sum += '*';
      if (text === '(' && outer.length < MAX_DEPTH) outer.push(sum);
      if (text === ')') sum = outer.pop() ?? '';
      else if (text === '(' || ENDS_SUM.has(text)) sum = '';
    }
    isAdded = text === '+';
  }
}

/** Not `*.png`, which says nothing of any one file. */
function isName(text: string): boolean {
  const [, stem = '', extension = ''] =
    /^(.*)\.(\w+)$/.exec(text.split(/[\\/]/).at(-1) ?? '') ?? [];
  return isKnownExtension(extension) && /[\p{L}\p{N}]/u.test(stem);
}
