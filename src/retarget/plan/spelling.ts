import { fold } from '../../text/fold.ts';
import { isInside, parentOf } from '../../paths/local-path.ts';
import { applyMappings, reverseMappings } from '../../paths/mappings.ts';
import {
  formatStoredPath,
  isRelative,
  parseStoredPath,
  relativeBetween,
} from '../../paths/stored-path.ts';
import type { Resolution } from '../../paths/types.ts';
import type { Standpoint } from './workspace.ts';

/** The ways to write a local path so that Windows finds it, those on the root of `like` first. */
export function absoluteSpellings(local: string, at: Standpoint, like = ''): string[] {
  const { mappings } = at.settings;
  const isOwn = at.platform === 'win32' && applyMappings(local, mappings) === null;
  const own = isOwn ? [formatStoredPath(parseStoredPath(local))] : [];
  const rootOf = (path: string) => fold(parseStoredPath(path).root);
  const isLike = (path: string) => Number(rootOf(path) === rootOf(like));
  return [...reverseMappings(local, mappings), ...own].sort((a, b) => isLike(b) - isLike(a));
}

/**
 * The way from a folder to a local path, or null where Windows may not have one. Two drives can be
 * neighbours on this machine, so the mappings decide. Where they do not cover the start, the way
 * holds only within one indexed folder.
 */
export function relativeSpelling(folder: string, local: string, at: Standpoint): string | null {
  const way = (from: string, to: string) => {
    const path = relativeBetween(parseStoredPath(from), parseStoredPath(to));
    return path && formatStoredPath(path);
  };
  const here = way(folder, local);
  const starts = absoluteSpellings(folder, at);
  if (starts.length > 0) {
    const ends = absoluteSpellings(local, at);
    const agrees = (from: string) =>
      ends.some((to) => fold(way(from, to) ?? '') === fold(here ?? ''));
    return starts.some(agrees) ? here : null;
  }
  const holdsBoth = (root: string) => isInside(root, folder) && isInside(root, local);
  return at.settings.folders.some(holdsBoth) ? here : null;
}

/** Every sound way to write a local path in a scene, in the style of `like` first. */
export async function spellings(local: string, at: Standpoint, like: string): Promise<string[]> {
  const project = await at.projectFolder();
  const bases = [...(project && isInside(project, local) ? [project] : []), parentOf(at.path)];
  const relative = bases.flatMap((base) => relativeSpelling(base, local, at) ?? []);
  const absolute = absoluteSpellings(local, at, like);
  return isRelative(parseStoredPath(like))
    ? [...relative, ...absolute]
    : [...absolute, ...relative];
}

/** The first of the spellings that the resolver follows to `local`; one may be caught on the way. */
export async function leadingTo(
  local: string,
  type: string,
  candidates: readonly string[],
  at: Standpoint,
): Promise<string | null> {
  for (const candidate of candidates) {
    if (fold(placeOf(await at.resolve(type, candidate))) === fold(local)) return candidate;
  }
  return null;
}

/** The local path that a reference stands for, with its tokens. */
export function placeOf({ pattern, target }: Resolution): string {
  return pattern ?? target.path;
}

export function noSpelling(local: string): string {
  return `No mapping leads to ${local}, and no relative path is sure to on Windows. Index with a mapping that covers it.`;
}
