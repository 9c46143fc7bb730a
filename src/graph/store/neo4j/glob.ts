/**
 * A glob as a Java regular expression. The text between two stars is matched at its first place
 * and never tried again (an atomic group), so the time is at most the product of the two lengths.
 */
export function globPattern(glob: string): string {
  const [first, ...others] = glob.split(/\*+/).map(literal);
  const last = others.pop();
  const middle = others.map((part) => `(?>.*?${part})`).join('');
  return `(?s)${first}${middle}${last === undefined ? '' : `.*${last}`}`;
}

/** What every match starts with, for an index to seek. */
export function globPrefix(glob: string): string {
  return glob.split(/[*?]/, 1)[0] ?? '';
}

function literal(part: string): string {
  return part.replace(/\W/gu, (character) =>
    character === '?' ? '.' : `\\x{${character.codePointAt(0)?.toString(16)}}`,
  );
}
