// On Windows one file has several paths: `R:/job/a.png` is `//nas/art/job/a.png` where R: is mapped
// to that share. The graph keeps one of them, that of the indexed folder.
import { fold } from '../text/fold.ts';
import { childPrefix, isInside, joinPath, rootOf } from './local-path.ts';

/** A mapped or `subst` drive. Both are local paths. */
export interface Drive {
  root: string;
  target: string;
}

/** A `subst` drive may lead to another drive, and so round in a circle. */
const MAX_HOPS = 26;

/** Every path of the same place: this one, the one that no drive shortens, then the widest drive's. */
export function equivalentPaths(path: string, drives: readonly Drive[]): string[] {
  if (drives.length === 0) return [path];
  const full = withoutDrives(path, drives);
  const throughDrives = drives
    .flatMap(({ root }) => rebased(full, withoutDrives(root, drives), root) ?? [])
    .sort((a, b) => b.length - a.length);
  return [...new Set([path, full, ...throughDrives])];
}

/** The path as the folder that holds it is spelled, or null where none does. */
export function pathInFolders(
  path: string,
  folders: readonly string[],
  drives: readonly Drive[],
): string | null {
  if (folders.some((folder) => isInside(folder, path))) return path;
  if (rootOf(path) === '/') return null;
  const full = withoutDrives(path, drives);
  for (const folder of folders) {
    const inside = rebased(full, withoutDrives(folder, drives), folder);
    if (inside !== null) return inside;
  }
  return null;
}

/** In one of the folders, or else on the drive or share of one. Null for a path elsewhere. */
export function pathNearFolders(
  path: string,
  folders: readonly string[],
  drives: readonly Drive[],
): string | null {
  return (
    pathInFolders(path, folders, drives) ??
    // Of two roots that reach it, the same one wins for each spelling and each order of the folders.
    pathInFolders(withoutDrives(path, drives), folders.map(rootOf).sort(), drives)
  );
}

/** The one path under which the graph has a file, whichever of its paths is given. */
export function graphPath(
  path: string,
  folders: readonly string[],
  drives: readonly Drive[] = [],
): string {
  if (rootOf(path) === '/') return path;
  const near = pathNearFolders(path, folders, drives);
  if (near !== null) return near;
  const full = withoutDrives(path, drives);
  return equivalentPaths(full, drives).find((each) => !each.startsWith('//')) ?? full;
}

/** Whether `path` is `folder` or lies under it, through whichever drives. */
export function isInsideByAnyPath(folder: string, path: string, drives: readonly Drive[]): boolean {
  return pathInFolders(path, [folder], drives) !== null;
}

export function isOnShare(path: string, drives: readonly Drive[]): boolean {
  return withoutDrives(path, drives).startsWith('//');
}

export function withoutDrives(path: string, drives: readonly Drive[]): string {
  for (let hops = 0; hops < MAX_HOPS; hops++) {
    const [next] = drives.flatMap(({ root, target }) => rebased(path, root, target) ?? []);
    if (next === undefined) break;
    path = next;
  }
  return path;
}

/** `path` with `to` in place of `from`, in any letter case. Null if it does not begin so. */
function rebased(path: string, from: string, to: string): string | null {
  if (!isInside(fold(from), fold(path))) return null;
  return joinPath(to, ...path.split('/').slice(childPrefix(from).split('/').length - 1));
}
