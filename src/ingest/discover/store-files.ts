import { existsSync, realpathSync } from 'node:fs';
import type { GraphStore } from '../../graph/store/store.ts';
import { fold } from '../../text/fold.ts';
import { equivalentPaths } from '../../paths/drives.ts';
import { toLocalPath } from '../../paths/local-path.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';

const SUFFIXES = ['', '-wal', '-shm', '-journal'];

/** Tells the files of a SQLite store, which would otherwise change with every run that saw them. */
export function storeFileTest({ engine, location }: GraphStore): (path: string) => boolean {
  if (engine !== 'sqlite' || !existsSync(location)) return () => false;
  const spellings = equivalentPaths(toLocalPath(realpathSync(location)), machineDrives());
  const paths = spellings.flatMap((path) => SUFFIXES.map((suffix) => path + suffix));
  const [lengths, keys] = [new Set(paths.map(({ length }) => length)), new Set(paths.map(fold))];
  // It is asked of every file in a walk, and folding is slow.
  return (path) => lengths.has(path.length) && keys.has(fold(path));
}
