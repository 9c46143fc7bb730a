import { cleanPasted } from './local-path.ts';
import { applyEveryMapping } from './mappings.ts';
import { asWindowsReads, isRelative, parseStoredPath, placeholderOf } from './stored-path.ts';
import type { Mapping } from './types.ts';

export type Spellings =
  /** A bare file name. */
  | { name: string }
  /** The end of a path, in whole segments with forward slashes: `maps/wood.jpg`. */
  | { suffix: string }
  /** Local paths, best first. */
  | { paths: string[] };

/** What a path argument may mean. Nothing is folded, and the disk is not asked. */
export function spellingsOf(input: string, mappings: readonly Mapping[]): Spellings {
  const path = parseStoredPath(cleanPasted(input));
  const mapped = applyEveryMapping(path, mappings);
  if (path.kind === 'empty') return { paths: [] };
  // On Linux a name may hold a backslash, and a file's own `path` must lead back to it.
  const literal = /^\/[^/\\].*\\/s.test(input) ? [input] : [];
  if (!isRelative(path)) {
    const typed = [...mapped, placeholderOf(path)];
    const trimmed = typed.map((each) => each.split('/').map(asWindowsReads).join('/'));
    return { paths: [...new Set([...typed, ...trimmed, ...literal])] };
  }
  if (mapped.length > 0) return { paths: mapped };
  const segments = path.segments.filter((segment) => segment !== '..');
  if (segments.length > 1) return { suffix: segments.join('/') };
  return segments[0] === undefined ? { paths: [] } : { name: segments[0] };
}
