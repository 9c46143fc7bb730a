import {
  Alias,
  Directory,
  Folder,
  SearchedDirectory,
  type FolderRow,
} from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { Disk } from '../../paths/disk.ts';
import { fold } from '../../text/fold.ts';
import { baseName, childPrefix, isInside, parentOf } from '../../paths/local-path.ts';

/** Where changes matter, and to which indexed folders. Those are named by their paths. */
export interface Coverage {
  folders: FolderRow[];
  /** Each directory that a folder's walk visits, behind links too. */
  walked: Map<string, string>;
  /** Other directories that exist, in which a file or folder is awaited or used. */
  outside: Map<string, Set<string>>;
  /** Folded paths on the way to any of those: when one comes or goes, so does all under it. */
  approaches: Map<string, Set<string>>;
}

/** The indexed folders that hold these paths; with null, all of them. */
export async function watchedFolders(store: GraphStore, paths: readonly string[] | null) {
  const folders = await store.find(Folder, { order: ['path'] });
  return folders.filter((folder) => paths?.some((path) => isInside(folder.path, path)) ?? true);
}

/** The store knows from the last run where that looked, so no second walk is needed. */
export async function coverageOf(
  store: GraphStore,
  folders: FolderRow[],
  withOutside: boolean,
): Promise<Coverage> {
  const coverage: Coverage = {
    folders,
    walked: new Map(),
    outside: new Map(),
    approaches: new Map(),
  };
  const disk = new Disk();
  for (const { id, path: root } of folders) {
    const where = { folderId: id };
    const [directories, aliases, searched] = await Promise.all([
      store.find(Directory, { where }),
      store.find(Alias, { where }),
      // Grouping leaves their listings in the store.
      store.group(SearchedDirectory, { by: ['path'], where }),
    ]);
    for (const { path } of [{ path: root }, ...directories]) coverage.walked.set(path, root);
    if (!withOutside) continue;

    const linked = aliases.map(({ realPath }) => realPath).filter((path) => !isInside(root, path));
    const tops = [root, ...linked];
    for (const path of tops) addApproach(coverage, path, root);
    const sought = [...tops.map(parentOf), ...searched.flatMap(({ key }) => key.path ?? [])];
    await Promise.all([...new Set(sought)].map((path) => addOutside(coverage, disk, path, root)));
  }
  return coverage;
}

/** A directory that does not exist is awaited in the nearest one above it that does. */
async function addOutside(coverage: Coverage, disk: Disk, path: string, root: string) {
  addApproach(coverage, path, root);
  for (let [at, next] = [path, '']; ; [at, next] = [parentOf(at), baseName(at)]) {
    const entry = await disk.locate(at);
    if (entry?.kind === 'folder') {
      addTo(coverage.outside, entry.path, root);
      return addApproach(coverage, next ? childPrefix(entry.path) + next : entry.path, root);
    }
    if (at === parentOf(at)) return;
  }
}

function addApproach({ approaches }: Coverage, path: string, root: string): void {
  for (let at = fold(path); at !== parentOf(at); at = parentOf(at)) addTo(approaches, at, root);
}

function addTo(map: Map<string, Set<string>>, key: string, value: string): void {
  map.set(key, (map.get(key) ?? new Set<string>()).add(value));
}
