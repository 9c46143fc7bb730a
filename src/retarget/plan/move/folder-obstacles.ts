import fs from 'node:fs/promises';
import { CheckOut } from '../../../graph/model/check-outs.ts';
import { scopesOf } from '../../../graph/model/folder-settings.ts';
import { Directory, type FolderRow } from '../../../graph/model/folders.ts';
import { folderIgnoreTest, type IgnoreTest } from '../../../ingest/discover/ignore.ts';
import { storeFileTest } from '../../../ingest/discover/store-files.ts';
import { joinPath } from '../../../paths/local-path.ts';
import { formatMapping } from '../../../paths/mappings.ts';
import { machineDrives } from '../../../paths/windows/machine-drives.ts';
import { isHeldBy } from '../../guards/check-outs.ts';
import type { Workspace } from '../workspace.ts';
import type { Destinations } from './destinations.ts';

const ignoreTests = new WeakMap<FolderRow, IgnoreTest>();

export function isIgnored(folder: FolderRow | undefined, path: string): boolean {
  if (!folder) return false;
  const test = ignoreTests.get(folder) ?? folderIgnoreTest(folder);
  ignoreTests.set(folder, test);
  return test(path);
}

/**
 * Why settings or drives hold a folder in its place, or null. They stand for drives and search
 * paths on workstations, which a move cannot change, so they are not quietly rewritten.
 */
export function whySettled(workspace: Workspace, destinations: Destinations): string | null {
  for (const folder of workspace.folders) {
    if (destinations.rootOf(folder.path))
      return `${folder.path} is itself an indexed folder. Index the folder above it first.`;
    for (const { path, mappings, searchPaths, maxFolders } of scopesOf(folder)) {
      const settings = [
        [path, `the settings for ${path}`],
        ...mappings.map((each) => [each.to, `the mapping ${formatMapping(each)}`]),
        ...searchPaths.map((each) => [each, `the search path ${each}`]),
        ...maxFolders.map((each) => [each, `the 3ds Max folder ${each}`]),
      ];
      for (const [place = '', what] of settings) {
        const root = destinations.rootOf(workspace.spelledAsIndexed(place));
        if (root)
          return `${root.from} cannot be moved while the store has ${what}. Index ${path} with --reset-settings and the settings that are to stay, then plan again.`;
      }
    }
  }
  for (const drive of machineDrives()) {
    const root = destinations.rootOf(workspace.spelledAsIndexed(drive.target));
    if (root)
      return `${root.from} cannot be moved while the drive ${drive.root} leads to ${drive.target}. Disconnect that drive, then plan again.`;
  }
  return null;
}

/** What else stops the move of the folders, once it is known what they hold. */
export async function whyHeld(
  { store, folders, now }: Workspace,
  destinations: Destinations,
  user: string | null,
): Promise<string | null> {
  if (destinations.roots.length === 0) return null;
  const isOfStore = storeFileTest(store);
  for (const [from, to] of destinations.files) {
    if (isOfStore(from)) return `${from} is the store, and cannot be moved while it is open.`;
    const was = isIgnored(now.folderOf(from), from);
    if (was !== isIgnored(now.folderOf(to), to))
      return `An ignore pattern keeps ${was ? from : to} out of the index, and not ${was ? to : from}. Index with patterns that fit both or neither.`;
  }
  // A check-out outlasts its file, and a share that is away looks like an empty folder.
  for (const checkOut of await store.find(CheckOut)) {
    if (destinations.rootOf(checkOut.path) && !isHeldBy(checkOut, user))
      return `${checkOut.path} is checked out by ${checkOut.user}.`;
  }
  for (const { path, error } of await store.find(Directory, { where: { away: true } }))
    if (destinations.rootOf(path)) return error;
  for (const { path } of folders) {
    if (!destinations.roots.some(({ from }) => now.folderOf(from)?.path === path)) continue;
    if (destinations.roots.some(({ to }) => now.folderOf(to)?.path === path)) continue;
    const paths = (await fs.readdir(path)).map((name) => joinPath(path, name));
    if (paths.every((each) => destinations.of(each) !== each))
      return `The indexed folder ${path} would be left empty, and taken for a share that is not mounted. Leave a file in it.`;
  }
  return null;
}
