import type { Resolution } from '../../paths/types.ts';

/** For each file that goes somewhere else, its new path. */
export type Placement = ReadonlyMap<string, string>;

/** The files that a reference finds: its target and each tile or frame, but not a list's images. */
export function filesOf({ target, members, pattern, possible }: Resolution): string[] {
  const all = [target, ...(pattern === null ? [] : members), ...possible];
  return [...new Set(all.filter(({ entry }) => entry).map(({ path }) => path))];
}
