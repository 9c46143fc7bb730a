import pLimit from 'p-limit';
import { isSceneName } from '../../../formats/scene/index.ts';
import type { Problem } from '../../../maxfile/problem.ts';
import { parentOf } from '../../../paths/local-path.ts';
import { isNeeded, type DiskEntry } from '../../../paths/types.ts';
import { extensionOf } from '../../../text/extension.ts';
import type { Facts, FactsReader } from './facts.ts';
import { usesOfAsset, usesOfScene, type PathUse } from './path-uses.ts';
import type { Places } from './places.ts';

export interface LoadedFile {
  path: string;
  size: number;
  facts: Facts;
  uses: PathUse[];
  /** Of reading it and of following its paths. */
  problems: Problem[];
  /** Null for the open scene. */
  loadedBy: LoadedFile | null;
}

/** All that 3ds Max loads when a scene is opened, by path. The scene comes first. */
export type LoadedFiles = ReadonlyMap<string, LoadedFile>;

interface Waiting {
  entry: DiskEntry;
  loadedBy: LoadedFile | null;
}

const FILES_AT_ONCE = 16;

export async function loadScene(
  scene: DiskEntry,
  places: Places,
  reader: FactsReader,
): Promise<LoadedFiles> {
  const place = places.at(parentOf(scene.path));
  const codePage = place.settings.codePage?.toString() ?? null;
  const inTurn = pLimit(FILES_AT_ONCE);

  async function load({ entry, loadedBy }: Waiting, isShown: boolean): Promise<LoadedFile> {
    const { path, size } = entry;
    let facts = await reader.of(entry, codePage);
    // The scene's own search has followed the lines of its image list.
    if (extensionOf(path) === 'ifl' && isSceneName(loadedBy?.path ?? ''))
      facts = { ...facts, fields: {}, rows: {} };
    const { uses, problems } = await (isSceneName(path)
      ? usesOfScene(path, facts, scene.path, places)
      : usesOfAsset(path, facts, place));
    for (const use of uses) use.isShown &&= isShown;
    return { path, size, facts, uses, problems: [...facts.problems, ...problems], loadedBy };
  }

  const files = new Map<string, LoadedFile>();
  const notShown: Waiting[] = [];
  async function loadFrom(starts: Waiting[], isShown: boolean): Promise<void> {
    for (let level = starts; level.length > 0;) {
      const fresh = new Map<string, Waiting>();
      for (const each of level) {
        const { path } = each.entry;
        if (!files.has(path) && !fresh.has(path)) fresh.set(path, each);
      }
      level = [];
      const loading = [...fresh.values()].map((each) => inTurn(load, each, isShown));
      for (const file of await Promise.all(loading)) {
        files.set(file.path, file);
        for (const use of file.uses.filter(({ status }) => isNeeded(status))) {
          const list = use.isShown === isShown ? level : notShown;
          for (const { entry } of use.targets)
            if (entry?.kind === 'file') list.push({ entry, loadedBy: file });
        }
      }
    }
  }
  // What is shown goes first, so that a file that is loaded both ways counts as shown.
  await loadFrom([{ entry: scene, loadedBy: null }], true);
  await loadFrom(notShown, false);
  return files;
}

/** From the open scene down to the file. */
export function chainTo(file: LoadedFile): string[] {
  const chain: string[] = [];
  for (let step: LoadedFile | null = file; step; step = step.loadedBy) chain.push(step.path);
  return chain.reverse();
}
