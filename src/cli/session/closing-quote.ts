import { ScenetraceError } from '../../errors.ts';

const FREE_TEXT = ['-m', '--comment', '--accept'];
/** The first quote ends a word, as no quote that was meant does. A query has a brace before it. */
const SWALLOWED = /^([^"{]*[^"{\s])"(\s.*)?$/s;

/**
 * Windows reads `\"` as a plain quote, so `"P:\Job\"` arrives as `P:\Job"`, joined with all that
 * follows it. At the end of the line the backslash is put back. What followed cannot be divided
 * again with certainty, so that is refused.
 */
export function withClosingQuotesFixed(args: readonly string[]): string[] {
  return args.map((arg, index) => {
    const [, path, rest] = SWALLOWED.exec(arg) ?? [];
    const isText = FREE_TEXT.some((flag) => args[index - 1] === flag || arg.startsWith(`${flag}=`));
    if (path === undefined || isText) return arg;
    if (!rest?.trim()) return `${path}\\`;
    throw new ScenetraceError(
      'BAD_USAGE',
      `Windows read the \\" at the end of "${path}\\" as part of the path, and joined "${rest.trim()}" to it. ` +
        `Write the last backslash twice: "${path}\\\\".`,
    );
  });
}
