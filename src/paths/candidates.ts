import { compareNames } from '../text/fold.ts';
import { parentOf } from './local-path.ts';
import { parseStoredPath, relativeBetween, sharedLength, type StoredPath } from './stored-path.ts';

export interface RankedCandidate {
  path: string;
  /** Higher is better. Nothing tells two with the same score apart: they are ambiguous. */
  score: number;
}

const PLACE = 1000;

/**
 * Orders files that have a missing file's name: by how many of the stored path's last folders they
 * share, then by how few folders lead up from the scene, then by how few lead down again.
 */
export function rankCandidates(
  storedPath: string,
  scenePath: string,
  paths: readonly string[],
): RankedCandidate[] {
  const stored = parseStoredPath(storedPath);
  const sceneFolder = parseStoredPath(parentOf(scenePath));
  return paths
    .map((path) => {
      const local = parseStoredPath(path);
      const score = sharedFolders(stored, local) * PLACE * PLACE + nearness(sceneFolder, local);
      return { path, score };
    })
    .sort((a, b) => b.score - a.score || compareNames(a.path, b.path));
}

/** How many folders just above the file name are the same in both. */
export function sharedFolders(a: StoredPath, b: StoredPath): number {
  return sharedLength(a.segments.slice(0, -1).reverse(), b.segments.slice(0, -1).reverse());
}

function nearness(folder: StoredPath, path: StoredPath): number {
  const way = relativeBetween(folder, path)?.segments;
  if (!way) return 0;
  const up = way.lastIndexOf('..') + 1;
  const closeness = (steps: number) => Math.max(PLACE - 1 - steps, 1);
  return closeness(up) * PLACE + closeness(way.length - up);
}
