import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { cleanPasted, toLocalPath } from '../../paths/local-path.ts';
import { parseStoredPath } from '../../paths/stored-path.ts';

/**
 * A typed path as the API takes it: made absolute where it means something from the working
 * folder, and otherwise left for the mappings. With `keepName`, a bare name stays one.
 */
export function pathArgument(input: string, { keepName = false } = {}): string {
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
