import { fold } from '../text/fold.ts';
import { unquote } from '../text/unquote.ts';

export type StoredPathKind =
  | 'drive' // C:\maps\a.png
  | 'unc' // \\server\share\a.png
  | 'rooted' // \maps\a.png
  | 'drive-relative' // C:a.png
  | 'relative' // ..\maps\a.png
  | 'name' // a.png
  | 'url' // https://host/a.png
  | 'device' // \\.\pipe\a
  | 'empty';

/** A path as a scene stores it. It means the same on every machine, unlike one of `node:path`. */
export interface StoredPath {
  kind: StoredPathKind;
  /** With forward slashes: `C:/`, `//server/share/`, `/`, `C:`, `https://host/` or nothing. */
  root: string;
  /** Without `.`; only a path that has no absolute root can begin with `..`. */
  segments: string[];
}

/** Reads either slash, quotes, `\\?\` and `\\?\UNC\`. `..` never leaves a drive or a share. */
export function parseStoredPath(text: string): StoredPath {
  const spaced = unquote(text).replaceAll('\\', '/').trimEnd();
  const path = spaced
    .trimStart()
    .replace(/^\/[/?]\?\/UNC\//i, '//')
    .replace(/^\/[/?]\?\/(?=[a-z]:)/i, '')
    .replace(/^\/\?\?\//, '//?/');
  if (path === '') return { kind: 'empty', root: '', segments: [] };

  if (/^[a-z]:/i.test(path)) {
    const letter = path.slice(0, 2).toUpperCase();
    return path.length === 2 || path[2] === '/'
      ? withSegments('drive', `${letter}/`, path.slice(2))
      : withSegments('drive-relative', letter, path.slice(2));
  }
  const network = /^\/\/([^/]+)\/*([^/]*)/.exec(path);
  if (network) {
    const [prefix, host, share] = network;
    const kind = host === '.' || host === '?' ? 'device' : 'unc';
    if (!share || /^\.\.?$/.test(share)) {
      return withSegments(kind, `//${host}/`, path.slice(prefix.length));
    }
    return withSegments(kind, `//${host}/${share}/`, path.slice(prefix.length));
  }
  if (path.startsWith('/')) return withSegments('rooted', '/', path);
  const url = /^[a-z][a-z\d+.-]+:\/\/[^/]*/i.exec(path);
  if (url) return withSegments('url', `${url[0]}/`, path.slice(url[0].length));
  // A file's name may begin with a space.
  return withSegments(/\/|^\.\.?$/.test(spaced) ? 'relative' : 'name', '', spaced);
}

/** As Windows reads it, with backslashes. */
export function formatStoredPath(path: StoredPath): string {
  const text = withForwardSlashes(path);
  return path.kind === 'url' ? text : text.replaceAll('/', '\\');
}

/** Whether it begins with `\\?\`, which lifts Windows' limit of 259 characters. */
export function hasLongPrefix(text: string): boolean {
  return /^[\\/]{2}\?[\\/]/.test(unquote(text).trimStart());
}

/** A path on a drive or share, with the prefix `\\?\` if `like` has it. */
export function withLongPrefixOf(like: string, text: string): string {
  if (!hasLongPrefix(like)) return text;
  const path = parseStoredPath(text);
  if (path.kind === 'drive') return `\\\\?\\${formatStoredPath(path)}`;
  return path.kind === 'unc' ? `\\\\?\\UNC${formatStoredPath(path).slice(1)}` : text;
}

export function withForwardSlashes({ kind, root, segments }: StoredPath): string {
  if (segments.length > 0) return root + segments.join('/');
  if (kind === 'relative') return '.';
  return root.startsWith('//') ? root.slice(0, -1) : root;
}

/** Stands for a file whose stored path, not a relative one, leads nowhere on this machine. */
export function placeholderOf(path: StoredPath): string {
  if (path.kind !== 'drive-relative') return withForwardSlashes(path);
  return withForwardSlashes(withSegments('drive', `${path.root}/`, path.segments.join('/')));
}

/** The file name in a stored path; empty when it has none. */
export function storedName(text: string): string {
  return nameOf(parseStoredPath(text));
}

export function nameOf(path: StoredPath): string {
  const written = path.segments.at(-1) ?? '';
  const isEscaped = path.kind === 'url' && /^file:/i.test(path.root);
  const last = isEscaped ? unescapeUrl(written).replace(/^.*[\\/]/s, '') : written;
  return last === '..' ? '' : last;
}

export function unescapeUrl(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A per cent sign that escapes nothing is part of the name.
    return text;
  }
}

export function isRelative(path: StoredPath): boolean {
  return path.kind === 'relative' || path.kind === 'name';
}

export function isAbsolute(path: StoredPath): boolean {
  return path.kind === 'drive' || path.kind === 'unc' || path.kind === 'rooted';
}

/** The segments after `prefix`, or null when it is none: whole segments, in any letter case. */
export function segmentsAfter(prefix: StoredPath, path: StoredPath): string[] | null {
  if (prefix.kind === 'empty') return null;
  let segments = path.segments;
  if (fold(prefix.root) !== fold(path.root)) {
    // `\\server` covers each of its shares.
    if (prefix.kind !== 'unc' || !fold(path.root).startsWith(fold(prefix.root))) return null;
    segments = [path.root.slice(0, -1).split('/')[3] ?? '', ...segments];
  }
  const count = prefix.segments.length;
  if (sharedLength(prefix.segments, segments) < count || segments[count] === '..') return null;
  return segments.slice(count);
}

/** `path` with more segments after it. */
export function appendSegments(path: StoredPath, segments: readonly string[]): StoredPath {
  if (segments.length === 0) return path;
  return parseStoredPath(path.root + [...path.segments, ...segments].join('/'));
}

/** The way from a folder to a path. Null where there is none: across drives or shares. */
export function relativeBetween(folder: StoredPath, path: StoredPath): StoredPath | null {
  if (!isAbsolute(folder) || fold(folder.root) !== fold(path.root)) return null;
  const shared = sharedLength(folder.segments, path.segments);
  const up = folder.segments.slice(shared).map(() => '..');
  return { kind: 'relative', root: '', segments: [...up, ...path.segments.slice(shared)] };
}

/** How many leading segments are equal, in any letter case. */
export function sharedLength(a: readonly string[], b: readonly string[]): number {
  const different = a.findIndex((name, at) => at >= b.length || fold(name) !== fold(b[at] ?? ''));
  return different < 0 ? a.length : different;
}

/** Drops `.` and empty segments, and lets `..` climb: past the start only if that is no root. */
export function normalSegments(segments: readonly string[], hasRoot: boolean): string[] {
  const normal: string[] = [];
  for (const segment of segments) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') normal.push(segment);
    else if (normal.length > 0 && normal.at(-1) !== '..') normal.pop();
    else if (!hasRoot) normal.push(segment);
  }
  return normal;
}

function withSegments(kind: StoredPathKind, root: string, rest: string): StoredPath {
  return { kind, root, segments: normalSegments(rest.split('/'), root.endsWith('/')) };
}

/** Windows drops the dots and spaces at the end of a name. */
export function asWindowsReads(name: string): string {
  let end = name.length;
  while (name[end - 1] === '.' || name[end - 1] === ' ') end--;
  return end === 0 ? name : name.slice(0, end);
}
