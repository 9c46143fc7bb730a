import { File, type FileRow } from '../../graph/model/files.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { aroundInnerFrame } from '../../paths/companions.ts';
import { evidenceBy, type Evidence, type EvidenceSource } from './evidence.ts';

const UDIM = /(?<=[._])1(?!000)\d{3}(?=\.\w+$)/;
const UV_TILE = /(?<=[._])u\d{1,2}_v\d{1,2}(?=\.\w+$)/;

type InUse = (files: readonly FileRow[]) => Promise<boolean[]>;

/** A map may store `skin.1001.exr`, and be told by a setting of its own to load every UDIM tile. */
export function laterTiles(store: GraphStore, inUse: InUse): EvidenceSource {
  return async (files) => {
    const keys = files.map(({ pathKey }) => firstTilesOf(pathKey));
    const distinct = [...new Set(keys.flat())];
    const firsts = (await store.findEach(File, 'pathKey', distinct)).flat();
    const flags = await inUse(firsts);
    const used = new Map(firsts.filter((_, at) => flags[at]).map((file) => [file.pathKey, file]));
    return keys.map((some) => some.flatMap((key) => standingFor(used.get(key))));
  };
}

/** The frames of a cache whose number is not at the end of the name. */
export function innerFrames(store: GraphStore, inUse: InUse): EvidenceSource {
  const keyOf = ({ directory, nameKey }: FileRow) => {
    const rest = aroundInnerFrame(nameKey);
    return rest && `${directory}/${rest}`;
  };
  const listed = new Set<string>();
  const used = new Map<string | null, FileRow>();
  return async (files) => {
    const directories = new Set(files.filter(keyOf).map(({ directory }) => directory));
    const unknown = [...directories].filter((path) => !listed.has(path));
    if (unknown.length > 0) {
      const found = await store.findEach(File, 'directory', unknown, { order: ['path'] });
      const frames = found.flat().filter(keyOf);
      const flags = await inUse(frames);
      frames.forEach((frame, at) => {
        if (flags[at] && !used.has(keyOf(frame))) used.set(keyOf(frame), frame);
      });
      for (const path of unknown) listed.add(path);
    }
    return files.map((file) => {
      const first = used.get(keyOf(file));
      return first?.id === file.id ? [] : standingFor(first);
    });
  };
}

/** Some programs count tiles from 0, and some from 1. */
function firstTilesOf(pathKey: string): string[] {
  return [
    pathKey.replace(UDIM, '1001'),
    pathKey.replace(UV_TILE, 'u0_v0'),
    pathKey.replace(UV_TILE, 'u1_v1'),
  ].filter((key) => key !== pathKey);
}

function standingFor(first: FileRow | undefined): Evidence[] {
  const how = 'is in use, and may stand for all its tiles or frames';
  return first ? [evidenceBy('COMPANION', first, null, how)] : [];
}
