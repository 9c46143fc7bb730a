import { fold } from '../text/fold.ts';
import { equivalentPaths, withoutDrives, type Drive } from './drives.ts';
import { baseName, cleanPasted, joinPath, toLocalPath } from './local-path.ts';
import {
  appendSegments,
  formatStoredPath,
  isAbsolute,
  parseStoredPath,
  segmentsAfter,
  withForwardSlashes,
  type StoredPath,
} from './stored-path.ts';
import type { Mapping } from './types.ts';
import { variableIn, withUniformVariables } from './variables.ts';

/** Reads `FROM=TO`, as in `P:\=/mnt/projects`. A relative `TO` starts at `cwd`. */
export function parseMapping(text: string, cwd?: string): Mapping {
  const refuse = (cause: string) =>
    new Error(`The mapping '${text}' ${cause}. Write FROM=TO in quotes, as in 'P:\\=/mnt/p'.`);
  const sides = /^\s*("[^"]*"\s*=.*|'[^']*'\s*=.*)$/.test(text) ? text : cleanPasted(text);
  // Either side may hold `=` in a folder's name: the one before an absolute path divides them.
  const beforeAbsolute = sides.search(/=\s*["']?(?:[\\/]|[a-z]:)/i);
  const equals = beforeAbsolute >= 0 ? beforeAbsolute : sides.indexOf('=');
  if (equals < 0) throw refuse('has no "="');
  const from = parseStoredPath(cleanPasted(sides.slice(0, equals)));
  const to = cleanPasted(sides.slice(equals + 1));
  if (from.kind === 'empty') throw refuse('has no stored prefix before "="');
  if (to === '') throw refuse('has no local folder after "="');
  if (!isAbsolute(from) && !variableIn(from.segments[0] ?? '')) {
    throw refuse('must begin with a drive, a share, another absolute path or a variable');
  }
  if (['url', 'device'].includes(parseStoredPath(to).kind)) throw refuse('must lead to a folder');
  return { from: formatStoredPath(from), to: toLocalPath(to, cwd) };
}

export function formatMapping({ from, to }: Mapping): string {
  return `${from}=${to}`;
}

/** An added mapping replaces an old one with the same `from`, however that is spelled. */
export function mergeMappings(old: readonly Mapping[], added: readonly Mapping[]): Mapping[] {
  const byPrefix = new Map<string, Mapping>();
  for (const mapping of [...old, ...added]) {
    byPrefix.set(fold(formatStoredPath(withUniformVariables(prefixOf(mapping)))), mapping);
  }
  return [...byPrefix.values()];
}

/**
 * A mapping of a share also holds for the drives that lead there and have none of their own. The
 * reverse would be a guess: to map a drive may say that it is not this machine's.
 */
export function withDrivesOfShares(
  mappings: readonly Mapping[],
  drives: readonly Drive[],
): Mapping[] {
  const shares = mappings.map(prefixOf).filter(({ kind }) => kind === 'unc');
  const prefixes = new Set([
    ...drives.map(({ root }) => root),
    ...shares.flatMap((share) => equivalentPaths(withForwardSlashes(share), drives)),
  ]);
  const implied = [...prefixes].flatMap((prefix) => {
    const onShare = withoutDrives(prefix, drives);
    const isOpen = onShare.startsWith('//') && applyMappings(prefix, mappings) === null;
    const to = isOpen ? applyMappings(onShare, mappings) : null;
    return to === null ? [] : { from: formatStoredPath(parseStoredPath(prefix)), to };
  });
  return [...mappings, ...implied];
}

/** The local path by the longest prefix that fits, or null when none does. */
export function applyMappings(
  stored: string | StoredPath,
  mappings: readonly Mapping[],
): string | null {
  return applyEveryMapping(stored, mappings)[0] ?? null;
}

/** The local path by each mapping that fits, the longest prefix first. */
export function applyEveryMapping(
  stored: string | StoredPath,
  mappings: readonly Mapping[],
): string[] {
  const path = typeof stored === 'string' ? parseStoredPath(stored) : stored;
  return fitting(path, mappings, prefixOf).map(({ mapping, rest }) =>
    joinPath(mapping.to, rest.join('/')),
  );
}

/**
 * The stored paths, as Windows reads them, that the mappings lead to this local path: the longest
 * local folder first, then in the mappings' order.
 */
export function reverseMappings(local: string, mappings: readonly Mapping[]): string[] {
  return (
    fitting(parseStoredPath(local), mappings, ({ to }) => parseStoredPath(to))
      .map(({ mapping, rest }) => formatStoredPath(appendSegments(prefixOf(mapping), rest)))
      // A longer prefix may lead that spelling somewhere else.
      .filter((stored) => fold(applyMappings(stored, mappings) ?? '') === fold(local))
  );
}

function fitting(
  path: StoredPath,
  mappings: readonly Mapping[],
  side: (mapping: Mapping) => StoredPath,
): { mapping: Mapping; rest: string[] }[] {
  const uniform = withUniformVariables(path);
  return mappings
    .flatMap((mapping) => {
      const length = segmentsAfter(withUniformVariables(side(mapping)), uniform)?.length;
      if (length === undefined) return [];
      // Past the prefix, each name stays as it is written.
      const names = [baseName(path.root.slice(0, -1)), ...path.segments];
      return [{ mapping, rest: names.slice(names.length - length) }];
    })
    .sort((a, b) => a.rest.length - b.rest.length);
}

const prefixes = new WeakMap<Mapping, StoredPath>();

function prefixOf(mapping: Mapping): StoredPath {
  let prefix = prefixes.get(mapping);
  if (!prefix) prefixes.set(mapping, (prefix = parseStoredPath(mapping.from)));
  return prefix;
}
