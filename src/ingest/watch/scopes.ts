import { DocumentReference } from '../../graph/model/documents.ts';
import { File } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { patternsMatching } from '../../graph/store/patterns.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { childPrefix, isInside } from '../../paths/local-path.ts';
import { fold } from '../../text/fold.ts';
import { steersSearches } from '../discover/outside.ts';
import type { DirectoryChange } from './backlog.ts';
import type { Coverage } from './coverage.ts';

/** Past this, walking the whole folder is about as quick. */
const MAX_PATHS = 500;

/** What to look at again in each indexed folder. No paths means only what lies outside it. */
export class Scopes {
  readonly #paths = new Map<string, Set<string>>();

  get isEmpty(): boolean {
    return this.#paths.size === 0;
  }

  add(folder: string, path?: string): void {
    const paths = this.#paths.get(folder) ?? new Set<string>();
    if (path !== undefined && !paths.has(folder)) paths.add(path);
    const isWhole = path !== undefined && (path === folder || !isInside(folder, path));
    this.#paths.set(folder, isWhole || paths.size > MAX_PATHS ? new Set([folder]) : paths);
  }

  /** Turns events into paths, and drops those outside the folders that concern no scene. */
  async addChanges(store: GraphStore, coverage: Coverage, all: readonly DirectoryChange[]) {
    for (const { directory, names } of all) {
      const paths = names ? [...names].map((name) => childPrefix(directory) + name) : [directory];
      const owner = coverage.walked.get(directory);
      if (owner !== undefined) {
        // One file stands for all of its directory, which a run lists whole.
        const file = paths.find((path) => !coverage.walked.has(path));
        for (const path of paths)
          if (path === file || coverage.walked.has(path)) this.add(owner, path);
      }
      for (const path of names ? paths : []) {
        for (const folder of coverage.approaches.get(fold(path)) ?? []) this.add(folder, folder);
      }
      const lookers = coverage.outside.get(directory);
      if (lookers && (!names || (await concernScenes(store, [...names].map(fold))))) {
        for (const folder of lookers) this.add(folder);
      }
    }
  }

  take(): [folder: string, paths: string[]][] {
    const taken = [...this.#paths].map(([folder, paths]): [string, string[]] => [
      folder,
      [...paths],
    ]);
    this.#paths.clear();
    return taken;
  }
}

/** Searches pass through busy places, such as a home folder on the way up to a project file. */
async function concernScenes(store: GraphStore, nameKeys: string[]): Promise<boolean> {
  if (nameKeys.some(steersSearches)) return true;
  const named = { where: { nameKey: { in: nameKeys } }, limit: 1 };
  if ((await store.find(Reference, named)).length > 0) return true;
  if ((await store.find(File, named)).length > 0) return true;
  return (
    (await patternsMatching(store, Reference, nameKeys)).length +
      (await patternsMatching(store, DocumentReference, nameKeys)).length >
    0
  );
}
