import picomatch from 'picomatch';
import { scopesOf } from '../../graph/model/folder-settings.ts';
import type { FolderRow } from '../../graph/model/folders.ts';
import { pathInFolders } from '../../paths/drives.ts';
import { childPrefix, isInside } from '../../paths/local-path.ts';
import { parseStoredPath, withForwardSlashes } from '../../paths/stored-path.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { fold } from '../../text/fold.ts';

/** At the top of an indexed folder. Files wait there until someone deletes them. */
export const QUARANTINE_FOLDER = '_scenetrace-quarantine';

/** Version control's own storage, recycle bins, snapshots and our own: nobody opens scenes there. */
const NEVER_WALKED = new Set([
  '.git',
  '.svn',
  '.hg',
  '.plastic',
  '.scenetrace',
  QUARANTINE_FOLDER,
  '$recycle.bin',
  'system volume information',
  // In the root of a drive. Windows holds them so that even their size cannot be asked for.
  'pagefile.sys',
  'hiberfil.sys',
  'swapfile.sys',
  'dumpstack.log.tmp',
  '#recycle',
  '#snapshot',
  '@eadir',
  '.snapshot',
  '.trash',
  '.trashes',
]);

/** Also macOS's `._shot.max`, which holds attributes and no scene. */
export function isNeverWalked(name: string): boolean {
  return NEVER_WALKED.has(name.toLowerCase()) || name.startsWith('._');
}

/** Whether a path is one that the user's patterns keep out, or lies in such a directory. */
export type IgnoreTest = (path: string) => boolean;

/** As in .gitignore: a pattern without a slash fits at any depth. Letter case does not count. */
export function ignoreTest(root: string, patterns: readonly string[]): IgnoreTest {
  const prefix = fold(childPrefix(root));
  const globs = patterns
    .map((pattern) =>
      fold(spelledLike(root, pattern.trim())).replaceAll('\\', '/').replace(/\/+$/, ''),
    )
    .filter((pattern) => pattern !== '')
    .map((pattern) => {
      if (pattern.startsWith(prefix)) return pattern.slice(prefix.length);
      return pattern.includes('/') ? pattern.replace(/^\.?\//, '') : `**/${pattern}`;
    });
  if (globs.length === 0) return () => false;

  const matches = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true, nonegate: true, noextglob: true },
  );
  return (path) => {
    const key = fold(path);
    return matches(key.startsWith(prefix) ? key.slice(prefix.length) : key.replace(/^\/+/, ''));
  };
}

/** A whole path may come through another drive or share than the folder's, or begin with `\\?\`. */
function spelledLike(root: string, pattern: string): string {
  const path = parseStoredPath(pattern);
  if (path.kind !== 'drive' && path.kind !== 'unc') return pattern;
  return pathInFolders(withForwardSlashes(path), [root], machineDrives()) ?? pattern;
}

/** Each pattern counts from the folder that it was given for, and only there. */
export function folderIgnoreTest(folder: FolderRow): IgnoreTest {
  const [own, ...inner] = scopesOf(folder);
  const isLeftOut = ignoreTest(own.path, own.ignore);
  const others = inner.map(({ path, ignore }) => ({ root: path, test: ignoreTest(path, ignore) }));
  return (path) =>
    isLeftOut(path) || others.some(({ root, test }) => isInside(root, path) && test(path));
}
