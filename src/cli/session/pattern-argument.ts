import { existsSync } from 'node:fs';
import { childPrefix, cleanPasted, toLocalPath } from '../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../paths/stored-path.ts';
import { variableIn } from '../../paths/variables.ts';
import { pathArgument } from './path-argument.ts';

/** A relative pattern starts at the working folder, as in a shell. Null for what is no pattern. */
export function patternArgument(input: string): string | null {
  const text = cleanPasted(input);
  const path = parseStoredPath(text);
  const first = path.segments.findIndex((name) => /[*?]/.test(name));
  if (first < 0 || existsSync(text)) return null;
  if (!isRelative(path) || variableIn(path.segments[0] ?? '')) return input;
  const start = toLocalPath(path.segments.slice(0, first).join('/') || '.');
  return childPrefix(pathArgument(start)) + path.segments.slice(first).join('/');
}
