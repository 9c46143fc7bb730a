import { extensionOf } from '../text/extension.ts';
import { fold } from '../text/fold.ts';
import type { Found } from './disk-snapshot.ts';
import type { Disk } from './disk.ts';
import { fewOf } from './folder-index.ts';
import { baseName, joinPath, parentOf } from './local-path.ts';
import type { Project } from './project.ts';
import type { Location, Reach } from './reach.ts';
import { locateUserPaths, SearchFolders } from './search-folders.ts';
import { isRelative, nameOf, type StoredPath } from './stored-path.ts';
import { foldersHolding, indexSubfolders, type SubfolderIndex } from './subfolders.ts';
import {
  hasTokens,
  hasUnknownPlaceholder,
  literalStart,
  loosePatternOf,
  patternOf,
} from './tokens.ts';
import type { DiskEntry, ResolutionStep } from './types.ts';
import { variableIn } from './variables.ts';

export interface Attempt extends Location {
  step: ResolutionStep;
}

export interface SearchResult {
  /** Null when nothing was found. */
  step: ResolutionStep | null;
  /** The path at which it was found, or else where it belongs. */
  path: string;
  /** One, or every match of a name with tokens. */
  entries: DiskEntry[];
  notes: string[];
}

export interface Surroundings {
  disk: Disk;
  reach: Reach;
  sceneFolder: string;
  project: Project;
  searchPaths: readonly string[];
  /** The same for all that have the same `reach` and `searchPaths`, and for no others. */
  settingsId: number;
  /** Ends the search for the images of a long list, with an `AbortError`. */
  signal?: AbortSignal | undefined;
}

/** The steps at which the stored path itself, and not just its file name, leads to the file. */
export const OWN_STEPS: readonly (ResolutionStep | null)[] = [
  'STORED_PATH',
  'PROJECT_RELATIVE',
  'SCENE_RELATIVE',
];

type FolderList = 'bitmapPaths' | 'xrefPaths' | 'searchPaths';

/** 3ds Max's search for the files of one scene. */
export class Search {
  readonly #around: Surroundings;
  // Held here, so that a cache that is small or expires never costs one walk for each map.
  #subfolders: Promise<SubfolderIndex> | undefined;
  readonly #folders = new Map<FolderList, Promise<SearchFolders>>();

  constructor(around: Surroundings) {
    this.#around = around;
  }

  /** The first hit in the search order. `first` replaces the places that the path itself names. */
  async find(type: string, stored: StoredPath, first?: Attempt[]): Promise<SearchResult> {
    const own = first ?? this.#ownPlaces(stored);
    const notes: string[] = [];
    let hit = await this.#firstHit(own, notes);
    if (!hit) {
      for await (const places of this.#otherPlaces(type, stored, tokenPatternOf(nameOf(stored)))) {
        if ((hit = await this.#firstHit(places, notes))) break;
      }
    }
    hit ??= await this.#firstHit(await this.#subfolderPlaces(nameOf(stored), notes), notes);
    if (hit) return hit;
    const path = await this.#home(stored, own);
    return { step: null, path, entries: [], notes: [...notes, ...this.#around.project.obstacles] };
  }

  /** The first hit among these places and no others. */
  async findAt(attempts: readonly Attempt[]): Promise<SearchResult> {
    const notes: string[] = [];
    const hit = await this.#firstHit(attempts, notes);
    return hit ?? { step: null, path: attempts[0]?.path ?? '', entries: [], notes };
  }

  /** Where these relative paths lead from the search paths; each path from all of them in turn. */
  async inSearchPaths(
    paths: readonly StoredPath[],
    patternFor = tokenPatternOf,
  ): Promise<Attempt[]> {
    const all = paths.map((path) =>
      this.#placesIn('searchPaths', [path], patternFor(nameOf(path))),
    );
    return (await Promise.all(all)).flat();
  }

  /** The files that a name with an unknown placeholder could mean, in the first place that has any. */
  async couldMean(type: string, stored: StoredPath, first?: Attempt[]): Promise<DiskEntry[]> {
    const [pattern, start] = [loosePatternOf(nameOf(stored)), literalStart(nameOf(stored))];
    const places = first ? [...first] : this.#ownPlaces(stored);
    if (!first)
      for await (const more of this.#otherPlaces(type, stored, pattern)) places.push(...more);
    for (const { path, barrier } of places) {
      if (barrier !== null) continue;
      const { entries } = await this.#around.disk.match(parentOf(path), pattern, start);
      const files = entries.filter(({ kind }) => kind === 'file');
      if (files.length > 0) return files;
    }
    return [];
  }

  /** Whether a folder on the way is a placeholder, so that the file could not be looked for. */
  async hasUnknownFolder(stored: StoredPath, first?: Attempt[]): Promise<boolean> {
    // A variable at the start wants a mapping, like a drive.
    if (
      isRelative(stored) &&
      variableIn(stored.segments[0] ?? '') &&
      !this.#around.reach.standsAlone(stored)
    )
      return false;
    for (const { path, barrier } of first ?? this.#ownPlaces(stored)) {
      const names = parentOf(path).split('/');
      const at = names.findLastIndex((name) => hasTokens(name) || hasUnknownPlaceholder(name));
      if (barrier !== null || at < 0 || !/[<$%*]|##|@@/.test(names[at] ?? '')) continue;
      const { disk } = this.#around;
      if (!(await disk.locate(names.slice(0, at + 1).join('/')))) return true;
    }
    return false;
  }

  /** Where the scene writes an output, and what is there now. */
  async output(stored: StoredPath): Promise<SearchResult> {
    const own = this.#ownPlaces(stored).slice(0, 1);
    const entries = (await this.#firstHit(own, []))?.entries ?? [];
    return { step: null, path: await this.#home(stored, own), entries, notes: [] };
  }

  #ownPlaces(stored: StoredPath): Attempt[] {
    const { reach, sceneFolder, project } = this.#around;
    if (reach.standsAlone(stored)) {
      return [{ step: 'STORED_PATH', ...reach.locate(stored, sceneFolder) }];
    }
    const byScene: Attempt = { step: 'SCENE_RELATIVE', ...reach.join(sceneFolder, stored) };
    if (project.folder === null) return [byScene];
    return [{ step: 'PROJECT_RELATIVE', ...reach.join(project.folder, stored) }, byScene];
  }

  /** Step by step, so that a hit spares the later steps their listings. */
  async *#otherPlaces(
    type: string,
    stored: StoredPath,
    pattern: RegExp | null,
  ): AsyncGenerator<Attempt[]> {
    const { reach, sceneFolder } = this.#around;
    if (nameOf(stored) === '') return;
    const name: StoredPath = { kind: 'name', root: '', segments: [nameOf(stored)] };
    const tail = reach.standsAlone(stored) ? name : stored;
    yield [{ step: 'SCENE_FOLDER', ...reach.join(sceneFolder, name) }];
    const userPaths = userPathsFor(type, stored);
    if (userPaths) yield this.#placesIn(userPaths, [tail], pattern);
    yield this.#placesIn('searchPaths', tail.segments.length > 1 ? [tail, name] : [tail], pattern);
  }

  async #placesIn(
    list: FolderList,
    tails: readonly StoredPath[],
    pattern: RegExp | null,
  ): Promise<Attempt[]> {
    const { disk, reach, sceneFolder, project, searchPaths, settingsId } = this.#around;
    const isOwn = list === 'searchPaths';
    const paths = isOwn ? searchPaths : (project.mxp?.[list] ?? []);
    if (paths.length === 0) return [];
    let folders = this.#folders.get(list);
    if (!folders) {
      const base = isOwn ? '' : (project.folder ?? sceneFolder);
      const locations = () =>
        isOwn
          ? paths.map((path) => ({ path, barrier: null }))
          : locateUserPaths(reach, paths, base);
      folders = disk.remember(
        `${list}\0${settingsId}\0${base}`,
        () => SearchFolders.of(disk, reach, locations()),
        ({ weight }) => weight,
      );
      this.#folders.set(list, folders);
    }
    const step = isOwn ? 'SEARCH_PATH' : 'USER_PATH';
    return (await (await folders).places(tails, pattern)).map((place) => ({ step, ...place }));
  }

  async #subfolderPlaces(name: string, notes: string[]): Promise<Attempt[]> {
    if (name === '') return [];
    const { disk, sceneFolder } = this.#around;
    const index = await (this.#subfolders ??= indexSubfolders(disk, sceneFolder));
    notes.push(...fewOf(index.obstacles));
    return foldersHolding(index, name).map((folder) => ({
      step: 'SCENE_SUBFOLDER',
      path: joinPath(folder, name),
      barrier: null,
    }));
  }

  async #firstHit(attempts: Iterable<Attempt>, notes: string[]): Promise<SearchResult | null> {
    for (const { step, path, barrier } of attempts) {
      if (barrier !== null) {
        notes.push(barrier);
        continue;
      }
      const found = await this.#lookAt(path, OWN_STEPS.includes(step));
      if (found.entries.length > 0) return { step, path, entries: found.entries, notes };
      notes.push(...found.obstacles);
    }
    return null;
  }

  async #lookAt(path: string, folderCounts: boolean): Promise<Found> {
    const { disk } = this.#around;
    const name = baseName(path);
    const many = hasTokens(name);
    const found = await (many
      ? disk.match(parentOf(path), patternOf(name), literalStart(name))
      : disk.find(path));
    const files = found.entries.filter(({ kind }) => kind === 'file');
    if (many) {
      const literal = files.find((file) => fold(baseName(file.path)) === fold(name));
      return { ...found, entries: literal ? [literal] : files };
    }
    const entries = files.length === 0 && folderCounts ? found.entries : files;
    return { ...found, entries: entries.slice(0, 1) };
  }

  /** Where a missing file belongs: of a relative path's two places, one whose folder exists. */
  async #home(stored: StoredPath, own: Attempt[]): Promise<string> {
    const [first, second] = own;
    if (!first || second?.step !== 'SCENE_RELATIVE') return first?.path ?? '';
    if (stored.kind === 'name') return second.path;
    const hasFolder = async ({ path, barrier }: Attempt) =>
      barrier === null && (await this.#around.disk.contents(parentOf(path))).path !== null;
    return !(await hasFolder(first)) && (await hasFolder(second)) ? second.path : first.path;
  }
}

function tokenPatternOf(name: string): RegExp | null {
  return hasTokens(name) ? patternOf(name) : null;
}

function userPathsFor(type: string, stored: StoredPath): FolderList | null {
  // Photometric files are sought where bitmaps are.
  const isLikeBitmap =
    ['bitmap', 'photometric'].includes(fold(type)) ||
    ['ies', 'cibse', 'ltli'].includes(extensionOf(nameOf(stored)));
  if (isLikeBitmap) return 'bitmapPaths';
  return fold(type) === 'xref' ? 'xrefPaths' : null;
}
