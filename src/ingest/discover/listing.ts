import { existsSync, stat, type Stats } from 'node:fs';
import { MANIFEST_SUFFIX } from '../../formats/manifest/file-name.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import type { FolderItem } from '../../paths/io/calls.ts';
import { listFolder } from '../../paths/io/list-folder.ts';
import { statAll } from '../../paths/io/stat-all.ts';
import type { Status } from '../../formats/file-status.ts';
import { causeOf, obstacleOf, twinsAmong } from '../../paths/listing.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import { isNeverWalked, type IgnoreTest } from './ignore.ts';

export interface Place {
  path: string;
  twin: boolean;
}

export interface ListedFile extends Place {
  name: string;
  size: number;
  modifiedMs: number;
  changedMs: number;
}

export interface FoundFile extends ListedFile {
  stamp: string;
}

/** One directory, as it is now. All lists are sorted. */
export interface DirectoryListing extends Place {
  files: ListedFile[];
  directories: Place[];
  links: string[];
  ignoredFiles: string[];
  /** Scenes and directories whose names are not UTF-8, which no path of ours can spell. */
  misspelt: string[];
  /** Listed, but closed to any question: each may be a file or a folder. */
  unexamined: { path: string; cause: string }[];
  /** Why it could not be read. Nothing else in the listing counts then. */
  error: string | null;
  /** Its device and inode, and when it was last changed; null where they are not known. */
  status: { identity: string; changedMs: number } | null;
}

/** Null when the directory is gone. `only` narrows it to some names. */
export async function listDirectory(
  place: Place,
  isIgnored: IgnoreTest,
  only?: ReadonlySet<string>,
): Promise<DirectoryListing | null> {
  const empty = (): DirectoryListing => ({
    path: place.path,
    twin: place.twin,
    files: [],
    directories: [],
    links: [],
    ignoredFiles: [],
    misspelt: [],
    unexamined: [],
    error: null,
    status: null,
  });
  try {
    const listing = empty();
    const files = sortOut(listing, await listFolder(place.path), isIgnored, only);
    const statuses = await statAll(files.map(({ path }) => path).concat(place.path));
    listing.files = withStatuses(files, statuses);
    const own = statuses[files.length];
    if (own) listing.status = { identity: `${own.device}:${own.inode}`, changedMs: own.changedMs };
    return listing;
  } catch (cause) {
    const error = obstacleOf(cause, `${place.path} could not be read`);
    return error === null ? null : { ...empty(), error };
  }
}

/** The change time counts too: copies and version control can bring back an old modified time. */
export function stampOf({
  size,
  mtimeMs,
  ctimeMs,
}: Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs'>): string {
  return `${size}:${Math.floor(mtimeMs * 1000)}:${Math.floor(ctimeMs * 1000)}`;
}

/** Changes with any of their stamps. From the numbers, as printing those costs more than a stat. */
export function digestOfFiles(files: readonly ListedFile[]): string {
  const numbers = new Float64Array(4 * files.length);
  files.forEach(({ size, modifiedMs, changedMs, twin }, index) => {
    numbers[4 * index] = size;
    numbers[4 * index + 1] = modifiedMs;
    numbers[4 * index + 2] = changedMs;
    numbers[4 * index + 3] = Number(twin);
  });
  return digest(files.map(({ name }) => name).join('/')) + digest(new Uint8Array(numbers.buffer));
}

export function withStamps(listed: readonly ListedFile[]): FoundFile[] {
  const files = listed.map((file) => ({
    stamp: stampOf({ size: file.size, mtimeMs: file.modifiedMs, ctimeMs: file.changedMs }),
    ...file,
  }));
  addManifestStamps(files);
  return files;
}

/** Null when the file is gone. The callback form costs half as much as the promise form. */
export function statIfPresent(path: string): Promise<Stats | null> {
  return new Promise((resolve, reject) => {
    stat(path, (error, stats) => {
      if (!error) resolve(stats);
      else if (obstacleOf(error, path) === null) resolve(null);
      else reject(error);
    });
  });
}

/** Puts all but the files into `listing`, and gives those, still without sizes and times. */
function sortOut(
  listing: DirectoryListing,
  entries: FolderItem[],
  isIgnored: IgnoreTest,
  only?: ReadonlySet<string>,
): ListedFile[] {
  const prefix = childPrefix(listing.path);
  const twins = twinsAmong(entries.map(({ name }) => name));
  const files: ListedFile[] = [];
  for (const { name, kind, failure } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (isNeverWalked(name) || (only && !only.has(name))) continue;
    const path = prefix + name;
    const twin = listing.twin || (twins.size > 0 && twins.has(name));
    const mayMatter = name.includes('\ufffd') && (kind !== 'file' || isSceneName(name));
    if (mayMatter && !existsSync(path) && !isIgnored(path)) listing.misspelt.push(path);
    else if (kind === 'folder') listing.directories.push({ path, twin });
    else if (isIgnored(path)) listing.ignoredFiles.push(name);
    else if (failure) listing.unexamined.push({ path, cause: causeOf(failure) });
    else if (kind === 'link') listing.links.push(path);
    else if (kind === 'file')
      files.push({ name, path, twin, size: 0, modifiedMs: NaN, changedMs: NaN });
  }
  return files;
}

/** Without those that are gone. They are changed in place, as a re-index makes one for each file. */
function withStatuses(files: ListedFile[], statuses: readonly (Status | null)[]): ListedFile[] {
  return files.filter((file, index) => {
    const found = statuses[index];
    if (!found) return false;
    file.size = found.size;
    file.modifiedMs = found.modifiedMs;
    file.changedMs = found.changedMs;
    return true;
  });
}

/** A manifest is read with its scene, so a change to it is a change to the scene. */
function addManifestStamps(files: FoundFile[]): void {
  const manifests = new Map<string, string>();
  for (const { path, stamp } of files) {
    const key = path.toLowerCase();
    if (key.endsWith(MANIFEST_SUFFIX)) manifests.set(key.slice(0, -MANIFEST_SUFFIX.length), stamp);
  }
  if (manifests.size === 0) return;
  for (const file of files) {
    const stamp = manifests.get(file.path.toLowerCase());
    if (stamp && isSceneName(file.path)) file.stamp += `+${stamp}`;
  }
}
