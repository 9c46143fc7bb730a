const NOT_ASCII = /[\u0080-\uffff]/;
const LONG_TEXT = 1024;
const JOINER = '\u034f';
/** More accents on one letter than any language has. */
const PILE_OF_MARKS = /(?:(?!\u034f)\p{M}){64}(?=(?!\u034f)\p{M})/gu;

/**
 * The one key by which names and paths are compared: composed accents, lower case. As on Windows,
 * a letter only ever equals one other letter, whatever its neighbours: `ß` is not `ss`.
 */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  if (text.length <= LONG_TEXT) return foldLetters(composed(text));
  // In pieces, so that a long script does not become millions of small strings at once.
  return composed(text)
    .replace(/[^]{1,1024}/gu, foldLetters)
    .normalize('NFC');
}

/** NFC. Sorting a pile of accents takes quadratic time, so a joiner breaks it up (UAX #15). */
export function composed(text: string): string {
  const safe = text.length > LONG_TEXT ? text.replace(PILE_OF_MARKS, `$&${JOINER}`) : text;
  return safe.normalize('NFC');
}

/** Orders names the same way on every machine: by their key, then by their spelling. */
export function compareNames(a: string, b: string): number {
  return compareText(fold(a), fold(b)) || compareText(a, b);
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function foldLetters(text: string): string {
  let folded = '';
  for (const letter of text) folded += foldLetter(letter);
  return folded.normalize('NFC');
}

function foldLetter(letter: string): string {
  if (letter < '\u0080') return letter.toLowerCase();
  // Through upper case, so that both Greek sigmas meet. The Turkish dotless i stays apart from i.
  const upper = letter.toUpperCase();
  const lower = (upper.length === letter.length ? upper : letter).toLowerCase();
  return lower.length === letter.length && lower >= '\u0080' ? lower : letter;
}
