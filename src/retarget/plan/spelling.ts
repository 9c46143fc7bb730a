import { equivalentPaths, pathInFolders } from '../../paths/drives.ts';
import { isInside, parentOf, rootOf } from '../../paths/local-path.ts';
import { applyMappings, reverseMappings } from '../../paths/mappings.ts';
import {
  formatStoredPath,
  isRelative,
  parseStoredPath,
  relativeBetween,
  withLongPrefixOf,
} from '../../paths/stored-path.ts';
import type { Resolution } from '../../paths/types.ts';
import { variableIn } from '../../paths/variables.ts';
import { fold } from '../../text/fold.ts';
import type { StoredReference } from './holder.ts';
import type { Standpoint } from './view.ts';

/** The ways to write a local path so that Windows finds it, those most like `like` first. */
export function absoluteSpellings(local: string, at: Standpoint, like = ''): string[] {
  const { mappings, drives = [] } = at.settings;
  const model = parseStoredPath(like);
  const places = equivalentPaths(local, drives);
  const mapped = places.flatMap((place) => reverseMappings(place, mappings));
  const own = places
    .filter((place) => at.platform === 'win32' && applyMappings(place, mappings) === null)
    .map((place) => formatStoredPath(parseStoredPath(place)));
  const variable = isRelative(model) ? model.segments[0] : undefined;

  const ranked = [...new Set([...mapped, ...own])].map((text) => {
    const path = parseStoredPath(text);
    if (!isRelative(path)) {
      return fold(path.root) === fold(model.root)
        ? { text: formatStoredPath({ ...path, root: model.root }), rank: 1 }
        : { text, rank: 0 };
    }
    // A variable is set only where the scene already relies on it, and in the scene's own spelling.
    const [first = '', ...rest] = path.segments;
    const isSame =
      variable !== undefined && fold(variableIn(variable) ?? '') === fold(variableIn(first) ?? '?');
    return isSame
      ? { text: formatStoredPath({ ...path, segments: [variable, ...rest] }), rank: 1 }
      : { text, rank: -1 };
  });
  // A document that was written on this system may have its paths as they are.
  const isNative = at.kind !== 'scene' && at.platform === 'posix' && /^\/[^/]/.test(like);
  return [
    ...(isNative ? [local] : []),
    ...ranked.sort((a, b) => b.rank - a.rank).map(({ text }) => text),
  ];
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
  const { folders, drives = [] } = at.settings;
  const here = way(folder, pathInFolders(local, [rootOf(folder)], drives) ?? local);
  const starts = absoluteSpellings(folder, at).filter(
    (start) => !isRelative(parseStoredPath(start)),
  );
  if (starts.length > 0) {
    const ends = absoluteSpellings(local, at);
    const agrees = (from: string) =>
      ends.some((to) => fold(way(from, to) ?? '') === fold(here ?? ''));
    return starts.some(agrees) ? here : null;
  }
  const holdsBoth = (root: string) => isInside(root, folder) && isInside(root, local);
  return folders.some(holdsBoth) ? here : null;
}

/** Every sound way to write a local path in a file, in the style of `like` first. */
export async function spellings(local: string, at: Standpoint, like: string): Promise<string[]> {
  const project = await at.projectFolder();
  const bases = [...(project && isInside(project, local) ? [project] : []), parentOf(at.path)];
  const relative = bases.flatMap((base) => relativeSpelling(base, local, at) ?? []);
  const absolute = absoluteSpellings(local, at, like).map((path) => withLongPrefixOf(like, path));
  const isLikeRelative =
    isRelative(parseStoredPath(like)) && applyMappings(like, at.settings.mappings) === null;
  const all = isLikeRelative ? [...relative, ...absolute] : [...absolute, ...relative];
  return all.map((path) => withSlashesOf(like, path, at));
}

/** The first of the spellings that the resolver follows to `local`; one may be caught on the way. */
export async function leadingTo(
  local: string,
  reference: StoredReference,
  candidates: readonly string[],
  at: Standpoint,
): Promise<string | null> {
  for (const candidate of candidates) {
    if (fold(placeOf(await at.resolve(reference, candidate))) === fold(local)) return candidate;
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

/** Scenes and lists are read on Windows alone. A document keeps backslashes only if it has them. */
export function withSlashesOf(like: string, path: string, { kind }: Standpoint): string {
  return kind === 'document' && !like.includes('\\') ? path.replaceAll('\\', '/') : path;
}
