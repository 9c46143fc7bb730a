import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { ScenetraceError } from '../../errors.ts';
import { childPrefix, cleanPasted, toLocalPath } from '../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../paths/stored-path.ts';
import { variableIn } from '../../paths/variables.ts';
import { expandPattern } from './expand-pattern.ts';

/**
 * A typed path as the API takes it: made absolute where it means something from the working
 * folder, and otherwise left for the mappings. With `keepName`, a bare name stays one.
 */
export function pathArgument(input: string, { keepName = false } = {}): string {
  const [only = input, ...others] = keepName ? [input] : expandPattern(input);
  if (others.length === 0) return plainPath(only, keepName);
  throw new ScenetraceError(
    'AMBIGUOUS_PATH',
    `"${input}" fits both ${only} and ${others[0]}, and only one path can be given here.`,
  );
}

/** For a command that takes several: a pattern stands for all that it fits. */
export function pathArguments(inputs: readonly string[]): string[] {
  return inputs.flatMap(expandPattern).map((input) => plainPath(input, false));
}

/** A relative path starts at the working folder, as with `mv`. A slash at its end stays. */
export function newPathArgument(input: string): string {
  const text = cleanPasted(input);
  const path = parseStoredPath(text);
  if (!isRelative(path) || variableIn(path.segments[0] ?? '')) return text;
  return /[\\/]$/.test(text) ? childPrefix(toLocalPath(text)) : toLocalPath(text);
}

function plainPath(input: string, keepName: boolean): string {
  // On Linux a backslash may be part of a name.
  if (sep === '/' && input.includes('\\') && existsSync(input)) return realpathSync(input);
  const text = cleanPasted(input);
  const { kind } = parseStoredPath(text);
  const fromHere = /^(\.\.?|~)([\\/]|$)/.test(text);
  if (!fromHere && !['relative', 'rooted', ...(keepName ? [] : ['name'])].includes(kind))
    return input;
  const local = toLocalPath(text);
  if (existsSync(local)) return toLocalPath(realpathSync(local));
  return fromHere ? local : input;
}
