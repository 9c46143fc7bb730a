import { allMappings } from '../../graph/model/folder-settings.ts';
import { Folder } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { equivalentPaths } from '../../paths/drives.ts';
import { reverseMappings } from '../../paths/mappings.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { fold } from '../../text/fold.ts';

/** Gives the whole paths by which a text may name a folder: folded, with forward slashes. */
export async function wholePaths(store: GraphStore): Promise<(folder: string) => string[]> {
  const mappings = allMappings(await store.find(Folder, { order: ['path'] }));
  const known = new Map<string, string[]>();
  return (folder) => {
    let paths = known.get(folder);
    if (!paths) {
      const places = equivalentPaths(folder, machineDrives());
      // One at a time, since two indexed folders may each have their own `P:\`.
      const mapped = places.flatMap((place) =>
        mappings.flatMap((mapping) => reverseMappings(place, [mapping])),
      );
      paths = [...new Set([...places, ...mapped].map((path) => fold(path).replaceAll('\\', '/')))];
      known.set(folder, paths);
    }
    return paths;
  };
}
