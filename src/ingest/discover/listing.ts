import { existsSync, stat, type Stats } from 'node:fs';
import { MANIFEST_SUFFIX } from '../../formats/manifest/file-name.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { callDisk } from '../../paths/io/call-disk.ts';
import { nullIfAbsent, type FolderItem } from '../../paths/io/calls.ts';
import { statAll } from '../../paths/io/stat-all.ts';
import { obstacleOf, twinsAmong } from '../../paths/listing.ts';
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
    error: null,
    status: null,
  });
  try {
    const [entries, stats] = await Promise.all([
      callDisk('list', [place.path]),
      callDisk('stat', [place.path]).catch(nullIfAbsent),
    ]);
    const status = stats && {
      identity: `${stats.device}:${stats.inode}`,
      changedMs: stats.changedMs,
    };
    return await fill({ ...empty(), status }, entries, isIgnored, only);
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

async function fill(
  listing: DirectoryListing,
  entries: FolderItem[],
  isIgnored: IgnoreTest,
  only?: ReadonlySet<string>,
): Promise<DirectoryListing> {
  const prefix = childPrefix(listing.path);
  const twins = twinsAmong(entries.map(({ name }) => name));
  const files: Pick<ListedFile, 'name' | 'path' | 'twin'>[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (isNeverWalked(entry.name) || (only && !only.has(entry.name))) continue;
    const place = { path: prefix + entry.name, twin: listing.twin || twins.has(entry.name) };
    const mayMatter =
      entry.name.includes('\ufffd') && (entry.kind !== 'file' || isSceneName(entry.name));
    if (mayMatter && !existsSync(place.path) && !isIgnored(place.path)) {
      listing.misspelt.push(place.path);
    } else if (entry.kind === 'folder') listing.directories.push(place);
    else if (isIgnored(place.path)) listing.ignoredFiles.push(entry.name);
    else if (entry.kind === 'link') listing.links.push(place.path);
    else if (entry.kind === 'file')
      files.push({ name: entry.name, path: place.path, twin: place.twin });
  }

  const stats = await statAll(files.map(({ path }) => path));
  files.forEach(({ name, path, twin }, index) => {
    const found = stats[index];
    if (!found) return;
    const { size, modifiedMs, changedMs } = found;
    listing.files.push({ name, path, twin, size, modifiedMs, changedMs });
  });
  return listing;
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
