// Windows gives long names a second one of eight and three characters, as `WOODTE~1.JPG`, and some
// programs store that. Which file it was cannot be told on another volume.
const SHORT_NAME = /^(?=[^.]{3,8}(?:\.|$))([\w$!&'()-]{1,6})~\d+(?:\.(\w{1,3}))?$/;

/** Matches the folded names that a folded short name may stand for. Null for any other name. */
export function shortNamePattern(name: string): RegExp | null {
  const [, stem, extension] = SHORT_NAME.exec(name) ?? [];
  if (stem === undefined) return null;
  // From the fifth file with the same start on, four digits of a hash follow two letters.
  const start = /^.{1,2}(?=[\da-f]{4}$)/.exec(stem)?.[0] ?? stem;
  const letters = Array.from(start, (letter) => (letter === '_' ? '.' : `[${letter}]`));
  const end = extension === undefined ? '' : String.raw`\.${extension}[^.]*$`;
  return new RegExp(`^[ .]*${letters.join('[ .]*')}.*${end}`);
}
