// Placeholders in file names. A token is one whose meaning we know, such as a tile or a frame.
import { fold } from '../text/fold.ts';
import { wildcard } from '../text/wildcard.ts';
import { shortNamePattern } from './short-names.ts';

const NUMBER = String.raw`-?\d{1,16}`;
const UDIM = String.raw`[1-9]\d{3}`;
/** `1-10#` or `1-99x2@@@`, as a sequence of frames is written. */
const RANGE = /(?<=[._])\d{1,7}-\d{1,7}(?:x\d{1,3})?[#@]{1,16}(?=\.)/;
/** A longer range stands for any number. */
const MAX_RANGE = 2000;

/** How each is written, in lower case, and what it stands for. */
const TOKENS: [written: RegExp, means: string][] = [
  [/<udim>|\$?\{udim\}|\$udim(?![a-z])|%\(udim\)d|_mapid_/, UDIM],
  [/<(?:uv)?tile>|\{uvtile\}/, `_?u${NUMBER}_v${NUMBER}`],
  [/<[uv](?:tile(?::-?\d+)?)?>/, NUMBER],
  [
    /<(?:framenum|frame|f)\d{0,2}>|\$?\{(?:0\d)?frame\}|\$\{f\d?\}|\$(?:f\d?|\df)(?![a-z\d])/,
    NUMBER,
  ],
  // Not `%20d` or `%5d`, a bracket, in an escaped name.
  [/%[0.]\d\d?[diu]|%4?d(?![a-z])|(?<=[._-])%[1-9]d(?![a-z])/, NUMBER],
  [RANGE, NUMBER],
  // Not the `#` in `Map #3`, nor the `@` in `icon@2x`.
  [/#{2,16}|@{2,16}|#(?=\.)|(?<=[._])[#@](?=[._])/, NUMBER],
];
/** V-Ray's `$U` and `$V` count only together, as `$` is allowed in a name. */
const AXIS = /\$\d?[uv]/;

const anyOf = (patterns: RegExp[]) =>
  new RegExp(`(${patterns.map(({ source }) => source).join('|')})`, 'i');
const TOKEN = anyOf(TOKENS.map(([written]) => written));
const TOKEN_OR_AXIS = anyOf([...TOKENS.map(([written]) => written), AXIS]);
const MEANINGS = TOKENS.map(([{ source }, means]) => ({
  written: new RegExp(`^(?:${source})$`),
  means,
}));

/** No file on Windows has such a name. */
const NEVER_LITERAL = /<[^<>]*>|\*/;
const VARIABLE = /\$(?:env)?[({][^(){}]*[)}]|\$(?:env:)?[a-z]\w*|%[a-z_]\w+%|%\(\w+\)\w|%\d?[si]\b/;
/** But not a GUID, and not the `[1]` of a copy. */
const BRACKETED = /\{(?![\da-f-]{36}\})[^{}]*\}|\[(?!\d+\])[^[\]]*\]|@\w+@/;
/** `skin.UDIM.exr`, `a_%name.exr`, and Houdini's expressions. */
const UNMARKED = /(?<=[._])(?:\(?udim\)?(?=\.\w+$)|%(?![\da-f]{2})[a-z]{3,})|`[^`]+`/;
const UNKNOWN = anyOf([NEVER_LITERAL, VARIABLE, BRACKETED, UNMARKED]);
/** With `*` for each token. The signs around `[####]` may be part of the name, or not. */
const AROUND_TOKEN = /<[^<>]*\*[^<>]*>|\[\*\]|\{\*\}|`[^`]*\*[^`]*`/;
const MAY_HAVE_ANY = /[<$%#@{[*?`]|_mapid_|udim/i;

// No real name has more, and each one multiplies the ways in which a match can fail.
const MAX_TOKENS = 4;
// No disk has a name near this long, and a far longer one is too large for a regular expression.
const MAX_NAME_LENGTH = 1024;

/** Whether a file name stands for many files in a way that we know, as `skin.<UDIM>.exr` does. */
export function hasTokens(name: string): boolean {
  if (!mayHaveAny(name)) return false;
  const parts = splitAtTokens(fold(name));
  if (parts.length === 1 || parts.length > 2 * MAX_TOKENS + 1) return false;
  return !parts.some((part, at) => at % 2 === 0 && NEVER_LITERAL.test(part));
}

/** Whether it has something else that looks like a placeholder, as `<attr:skin>.png` does. */
export function hasUnknownPlaceholder(name: string): boolean {
  if (!mayHaveAny(name)) return false;
  const parts = splitAtTokens(fold(name));
  if (parts.length > 2 * MAX_TOKENS + 1 || AROUND_TOKEN.test(starred(parts))) return true;
  return parts.some((part, at) => at % 2 === 0 && UNKNOWN.test(part));
}

/** A short name counts too, and a `?`: it is what is left of a letter that a code page lacked. */
export function isPattern(name: string): boolean {
  if (name.includes('~') && shortNamePattern(fold(name))) return true;
  return hasTokens(name) || hasUnknownPlaceholder(name) || (mayHaveAny(name) && name.includes('?'));
}

/** Whether the file is one that the name stands for, in any letter case. */
export function matchesPattern(patternName: string, fileName: string): boolean {
  return patternOf(patternName).test(fold(fileName));
}

/** Matches the folded names of the files that a name's tokens stand for. */
export function patternOf(patternName: string): RegExp {
  const folded = fold(patternName);
  const parts = (hasTokens(folded) ? splitAtTokens(folded) : [folded]).map((part, at) =>
    at % 2 === 0
      ? escape(part)
      : // A token such as a single `#` has lost its neighbours here, and `$U` and `$V` are not listed.
        (framesOf(part) ?? MEANINGS.find(({ written }) => written.test(part))?.means ?? NUMBER),
  );
  // `$`, `#` and `%` are allowed in file names, so the name may also mean just itself.
  return new RegExp(`^(?:${parts.join('')}|${escape(folded)})$`);
}

/** What a range stands for; null for another token. */
function framesOf(token: string): string | null {
  const [start, first, last] = /^(\d+)-(\d+)/.exec(token) ?? [];
  if (start === undefined) return null;
  const length = Number(last) - Number(first) + 1;
  const frames =
    length > 0 && length <= MAX_RANGE
      ? Array.from({ length }, (_, at) => Number(first) + at)
      : [NUMBER];
  // The numbers may also be just a part of the name, before the frame.
  return `(?:0{0,16}(?:${frames.join('|')})|${start}${NUMBER})`;
}

/** Matches the folded names of all the files that a name could mean, whatever its placeholders. */
export function loosePatternOf(name: string): RegExp {
  const short = shortNamePattern(fold(name));
  if (short) return short;
  const isExact = !mayHaveAny(name) || (!hasUnknownPlaceholder(name) && !name.includes('?'));
  return isExact ? patternOf(name) : wildcard(globOf(name));
}

/** Gives those of many folded patterns that could mean a folded name, without trying them all. */
export function patternFinder(patterns: readonly string[]): (nameKey: string) => string[] {
  const byStart = new Map<string, { name: string; pattern?: RegExp }[]>();
  for (const name of patterns) {
    const start = literalStart(name);
    if (!byStart.get(start)?.push({ name })) byStart.set(start, [{ name }]);
  }
  const lengths = [...new Set([...byStart.keys()].map(({ length }) => length))];
  return (nameKey) => {
    const found: string[] = [];
    for (const length of lengths.filter((each) => each <= nameKey.length)) {
      for (const each of byStart.get(nameKey.slice(0, length)) ?? []) {
        if ((each.pattern ??= loosePatternOf(each.name)).test(nameKey)) found.push(each.name);
      }
    }
    return found;
  };
}

/** What the folded name of every file that a name could mean begins with. */
export function literalStart(name: string): string {
  return shortNamePattern(fold(name)) ? '' : (globOf(name).split(/[*?]/, 1)[0] ?? '');
}

/** Folded, with `*` for each placeholder. */
function globOf(name: string): string {
  return starred(starred(splitAtTokens(fold(name))).split(UNKNOWN));
}

function starred(parts: string[]): string {
  return parts.map((part, at) => (at % 2 === 0 ? part : '*')).join('');
}

/** False for `<attr:map>.png` and `####.exr`, which fit files of any name. */
export function hasLiteralStem(name: string): boolean {
  return /[\p{L}\p{N}]/u.test(globOf(name).replace(/\.[^.]*$/, ''));
}

/** The text before the first token, from there to the end of the last one, and the rest. */
export function aroundTokens(name: string): [start: string, tokens: string, end: string] {
  const [start = '', ...rest] = splitAtTokens(name);
  const end = rest.pop() ?? '';
  return [start, rest.join(''), end];
}

function mayHaveAny(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && MAY_HAVE_ANY.test(name);
}

/** Plain text at the even places, tokens at the odd ones. */
function splitAtTokens(name: string): string[] {
  return name.split(/\$\d?u/i.test(name) && /\$\d?v/i.test(name) ? TOKEN_OR_AXIS : TOKEN);
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
