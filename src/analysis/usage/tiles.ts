import { File, type FileRow } from '../../graph/model/files.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';

const LATER_TILE = /(?<=[._])1(?!000|001)\d{3}(?=\.\w+$)/;

/** A map may store `skin.1001.exr`, and be told by a setting of its own to load every UDIM tile. */
export function laterTiles(
  store: GraphStore,
  inUse: (files: readonly FileRow[]) => Promise<boolean[]>,
): EvidenceSource {
  return async (files) => {
    const keys = files.map(({ pathKey }) =>
      LATER_TILE.test(pathKey) ? pathKey.replace(LATER_TILE, '1001') : null,
    );
    const distinct = [...new Set(keys)].filter((key) => key !== null);
    const firsts = (await store.findEach(File, 'pathKey', distinct)).flat();
    const flags = await inUse(firsts);
    const used = new Map(firsts.filter((_, at) => flags[at]).map((file) => [file.pathKey, file]));
    return keys.map((key) => {
      const first = used.get(key ?? '');
      const how = 'is in use, and may stand for all its tiles or frames';
      return first ? [evidenceBy('COMPANION', first, null, how)] : [];
    });
  };
}
