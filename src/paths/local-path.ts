// Local paths are absolute, with forward slashes: `/a/b`, `C:/a/b`, `//server/share/a`.
import { homedir } from 'node:os';
import { unquote } from '../text/unquote.ts';
import { normalSegments, parseStoredPath, unescapeUrl, withForwardSlashes } from './stored-path.ts';

const ROOT = /^(?:\/\/[^/]+(?:\/[^/]+)?|[a-z]:\/|\/)/i;

/**
 * A path as someone typed or pasted it, made absolute and normal. Accents stay as they came, since
 * the disk may spell them either way: compare with `fold`, and find the file with `Disk.locate`.
 */
export function toLocalPath(input: string, cwd: string = process.cwd()): string {
  const path = parseStoredPath(cleanPasted(input).replace(/^~(?=$|[\\/])/, () => homedir()));
  const base = withForwardSlashes(parseStoredPath(cwd));
  switch (path.kind) {
    case 'drive':
    case 'unc':
    case 'device':
    case 'url':
      return withForwardSlashes(path);
    case 'rooted':
      return joinPath(rootOf(base), path.segments.join('/'));
    case 'drive-relative':
      return joinPath(base.startsWith(path.root) ? base : `${path.root}/`, path.segments.join('/'));
    default:
      return joinPath(base, path.segments.join('/'));
  }
}

/** Without quotes, stray spaces, the direction marks of Windows' file properties, or `file://`. */
export function cleanPasted(input: string): string {
  const text = unquote(input.replace(/[\u200e\u200f\u202a-\u202e]/g, '')).trim();
  if (!/^file:\/\//i.test(text)) return text;
  const path = text.replace(/^file:(?:\/\/(?:localhost)?(?=\/))?/i, '');
  return unescapeUrl(path.replace(/^\/+(?=[a-z]:)/i, ''));
}

/** `/`, `C:/` or `//server/share`. */
export function rootOf(path: string): string {
  return ROOT.exec(path)?.[0] ?? '';
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** A root is its own parent. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), rootOf(path).length));
}

/** `..` in the parts climbs, but never out of the root. */
export function joinPath(folder: string, ...parts: string[]): string {
  const root = rootOf(folder);
  const segments = normalSegments([folder.slice(root.length), ...parts].join('/').split('/'), true);
  if (segments.length === 0) return root;
  return (root && childPrefix(root)) + segments.join('/');
}

/** Whether `path` is `folder` or lies under it, as both are spelled: fold them to ignore case. */
export function isInside(folder: string, path: string): boolean {
  return childPrefix(path).startsWith(childPrefix(folder));
}

/** What every path under the folder begins with. */
export function childPrefix(folder: string): string {
  return folder.endsWith('/') ? folder : `${folder}/`;
}
