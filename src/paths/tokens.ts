import { fold } from '../text/fold.ts';

const NUMBER = String.raw`-?\d{1,9}`;
const TILE = `_?u${NUMBER}_v${NUMBER}`;

const ANGLED: Record<string, string> = {
  '<udim>': String.raw`[1-9]\d{3}`,
  '<uvtile>': TILE,
  '<tile>': TILE,
  '<framenum>': NUMBER,
};

const ANGLED_TOKEN = /(<(?:udim|uvtile|tile|framenum)>)/;
const ANY_TOKEN = /(<(?:udim|uvtile|tile|framenum)>|\$\d?[uv])/;

// No real name has more, and each one multiplies the ways in which a match can fail.
const MAX_TOKENS = 4;
// No disk has a name near this long, and a far longer one is too large for a regular expression.
const MAX_NAME_LENGTH = 1024;

/** Whether a file name stands for many files, as `skin.<UDIM>.exr` does. */
export function hasTokens(name: string): boolean {
  return (
    name.length <= MAX_NAME_LENGTH && /[<$]/.test(name) && splitAtTokens(fold(name)).length > 1
  );
}

/** Whether the file is one that the name stands for, in any letter case. */
export function matchesPattern(patternName: string, fileName: string): boolean {
  return patternOf(patternName).test(fold(fileName));
}

/** Matches folded file names, for testing many against one pattern. */
export function patternOf(patternName: string): RegExp {
  const folded = fold(patternName);
  const parts = splitAtTokens(folded).map((part, at) =>
    at % 2 === 0 ? escape(part) : (ANGLED[part] ?? NUMBER),
  );
  // `$` is allowed in file names, so the name may also mean just itself.
  return new RegExp(`^(?:${parts.join('')}|${escape(folded)})$`);
}

/** Plain text at the even places, tokens at the odd ones. */
function splitAtTokens(folded: string): string[] {
  const hasBothAxes = /\$\d?u/.test(folded) && /\$\d?v/.test(folded);
  const parts = folded.split(hasBothAxes ? ANY_TOKEN : ANGLED_TOKEN);
  return parts.length > 2 * MAX_TOKENS + 1 ? [folded] : parts;
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
