import { isSceneName } from '../../../formats/scene/index.ts';
import { walk } from '../../../ingest/discover/walk.ts';
import { baseName } from '../../../paths/local-path.ts';
import type { DiskEntry } from '../../../paths/types.ts';
import type { Places } from './places.ts';

export interface FoundScenes {
  scenes: DiskEntry[];
  /** Where there may be more. */
  obstacles: { path: string; message: string }[];
}

/** The files under a folder that are named like scenes, as an index run would find them. */
export async function findScenes(root: DiskEntry, places: Places): Promise<FoundScenes> {
  const found: FoundScenes = { scenes: [], obstacles: [] };
  const hindered = (path: string, message: string) => found.obstacles.push({ path, message });
  const isIgnored = places.ignoreTest(root.path);
  const visits = walk([root], {
    root: root.path,
    disk: places.diskFor(places.settingsAt(root.path)),
    isIgnored,
    enters: (path) => !isIgnored(path),
    followsLinks: true,
  });
  for await (const visit of visits) {
    const { path, error, files, directories, links, targets, misspelt, unexamined } = visit;
    if (error) hindered(path, error);
    else if (places.away.includes(path) && files.length + directories.length === 0)
      hindered(path, 'It looks like the mount point of a share that is not mounted.');
    for (const each of misspelt) hindered(each, 'Its name is not UTF-8, so it cannot be opened.');
    for (const each of unexamined) hindered(each.path, `It could not be read (${each.cause}).`);
    links.forEach((link, at) => {
      const mayHoldScenes = isSceneName(link) || !baseName(link).includes('.');
      if (!targets[at] && mayHoldScenes) hindered(link, 'It is a link that cannot be followed.');
    });
    for (const file of files)
      if (isSceneName(file.name)) found.scenes.push({ ...file, kind: 'file' });
  }
  return found;
}
