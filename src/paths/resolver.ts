import type { DocumentPath } from '../formats/document.ts';
import type { Mxp } from '../formats/project/mxp.ts';
import { checkCodePage } from '../text/decode.ts';
import { extensionOf } from '../text/extension.ts';
import { fold } from '../text/fold.ts';
import type { Disk } from './disk.ts';
import { findListedImages, placesOfLine } from './image-list.ts';
import { pathInInstallation } from './installation.ts';
import { baseName, isInside, joinPath, parentOf } from './local-path.ts';
import { findProject, type Project } from './project.ts';
import { Reach, type Location } from './reach.ts';
import { locateUserPaths } from './search-folders.ts';
import { OWN_STEPS, Search, type Attempt, type SearchResult, type Surroundings } from './search.ts';
import { isAbsolute, nameOf, parseStoredPath, type StoredPath } from './stored-path.ts';
import { hasTokens, hasUnknownPlaceholder, isPattern, loosePatternOf } from './tokens.ts';
import type {
  DiskEntry,
  Resolution,
  ResolutionStatus,
  ResolverSettings,
  SceneResolution,
  Target,
} from './types.ts';

export interface DeclaredAsset {
  type: string;
  storedPath: string;
  /** Where the type does not tell: the scene only writes it, or loads without it. */
  role?: 'OUTPUT' | 'OPTIONAL' | null;
}

let resolversMade = 0;

/** Finds the files that scenes and documents name. Answers are shared: do not change them. */
export class Resolver {
  readonly #settings: ResolverSettings;
  readonly #disk: Disk;
  readonly #reach: Reach;
  readonly #signal: AbortSignal | undefined;
  // Keeps apart the answers of resolvers that share a disk but not their settings.
  readonly #id = resolversMade++;
  readonly #userPaths = new WeakMap<Mxp, string[]>();

  constructor(settings: ResolverSettings, disk: Disk, signal?: AbortSignal) {
    if (settings.codePage !== undefined) checkCodePage(settings.codePage);
    this.#settings = settings;
    this.#disk = disk;
    this.#signal = signal;
    this.#reach = new Reach(settings, disk.platform);
  }

  /** As 3ds Max would, with the scene at `scenePath` open. */
  async resolve(scenePath: string, assets: readonly DeclaredAsset[]): Promise<SceneResolution> {
    const sceneFolder = parentOf(scenePath);
    const project = await findProject(this.#disk, sceneFolder, this.#settings);
    const around = this.#surroundings(sceneFolder, project);
    const search = new Search(around);
    const resolutions = assets.map((asset) =>
      this.#disk.remember(
        `resolution\0${this.#id}\0${sceneFolder}\0${asset.type}\0${asset.role ?? ''}\0${asset.storedPath}`,
        () => this.#resolveAsset(asset, search, around),
        // With its key, one takes about the memory of eight names in a listing.
        ({ members, possible }) => 7 + members.length + possible.length,
      ),
    );
    return {
      resolutions: await Promise.all(resolutions),
      projectFolder: project.folder,
      authorFolder: project.mxp?.authorFolder ?? null,
      userPaths: this.#userPathsOf(project),
      problems: [...project.problems],
    };
  }

  /** At the places that the document's format gives, and then in the search paths. */
  async resolveInDocument(
    documentPath: string,
    {
      storedPath,
      places,
      searchedByHost,
    }: Pick<DocumentPath, 'storedPath' | 'searchedByHost'> & { places: readonly string[] },
  ): Promise<Resolution> {
    const [reach, folder] = [this.#reach, parentOf(documentPath)];
    const search = new Search(this.#surroundings(folder, NO_PROJECT));
    const all = (places.length > 0 ? places : [storedPath]).map(parseStoredPath);
    const [stored = parseStoredPath(storedPath)] = all;
    const own = all.map((path): Attempt => ({
      step: 'STORED_PATH',
      ...reach.locate(path, folder),
    }));
    const relative = all.filter((path) => !reach.standsAlone(path));
    const result = await search.findAt([...own, ...(await search.inSearchPaths(relative))]);
    const found = await this.#resolution(stored, result);
    if (found.status !== 'MISSING') return found;
    const loose = hasUnknownPlaceholder(nameOf(stored)) ? loosePatternOf(nameOf(stored)) : null;
    const attempts = [...own, ...(await search.inSearchPaths(relative, () => loose))];
    const other = await this.#notFound(found, 'Other', stored, search, attempts);
    if (other.status !== 'MISSING' || !searchedByHost) return other;
    return noted(other, 'UNDETERMINED', 'The program that reads it has search paths of its own.');
  }

  /** Where a relative path, taken literally, is worth a look under the search paths. */
  inSearchPaths(path: StoredPath): Promise<Location[]> {
    return new Search(this.#surroundings('', NO_PROJECT)).inSearchPaths([path], () => null);
  }

  /** One line of an image list that the scene at `scenePath` loads. */
  async resolveInList(scenePath: string, listPath: string, line: string): Promise<Resolution> {
    const folder = parentOf(scenePath);
    const search = new Search(
      this.#surroundings(folder, await findProject(this.#disk, folder, this.#settings)),
    );
    const stored = parseStoredPath(line);
    return this.#resolution(
      stored,
      await search.find('Bitmap', stored, placesOfLine(stored, listPath, this.#reach)),
    );
  }

  #surroundings(sceneFolder: string, project: Project): Surroundings {
    const { searchPaths } = this.#settings;
    return {
      disk: this.#disk,
      reach: this.#reach,
      sceneFolder,
      project,
      searchPaths,
      settingsId: this.#id,
      signal: this.#signal,
    };
  }

  #userPathsOf({ mxp, folder }: Project): string[] {
    if (!mxp || folder === null) return [];
    let paths = this.#userPaths.get(mxp);
    if (!paths) {
      paths = locateUserPaths(this.#reach, [...mxp.bitmapPaths, ...mxp.xrefPaths], folder).flatMap(
        ({ path, barrier }) => (barrier === null ? path : []),
      );
      this.#userPaths.set(mxp, paths);
    }
    return paths;
  }

  async #resolveAsset(
    asset: DeclaredAsset,
    search: Search,
    around: Surroundings,
  ): Promise<Resolution> {
    const { type, storedPath, role } = asset;
    const stored = parseStoredPath(storedPath);
    const isOutput = role === 'OUTPUT' || ['renderoutput', 'videopost'].includes(fold(type));
    let result: SearchResult;
    if (stored.kind === 'empty') result = emptyPath(around.sceneFolder);
    else result = await (isOutput ? search.output(stored) : search.find(type, stored));

    // A project file that cannot be read may list a user path that comes first.
    const isDoubtful = around.project.problems.length > 0 && !OWN_STEPS.includes(result.step);
    if (isDoubtful) result.notes.push("The project's user paths are not known.");
    const found = await this.#resolution(stored, result);
    if (isOutput) return { ...found, status: 'OUTPUT' };
    if (found.status === 'MISSING') {
      const other = await this.#notFound(found, type, stored, search);
      if (other.status !== 'MISSING' || role !== 'OPTIONAL') return other;
      return noted(other, 'NOT_NEEDED', 'The scene carries what it needs of this file.');
    }
    const { entry } = found.target;
    if (entry?.kind !== 'file' || extensionOf(nameOf(stored)) !== 'ifl' || found.pattern !== null)
      return found;
    const { members, names, notes, problem } = await findListedImages(
      entry,
      search,
      around,
      this.#settings,
    );
    const note = summarise([...result.notes, ...notes]);
    return {
      ...found,
      members,
      note,
      problem,
      names: [...new Set([...found.names, ...names])].filter(Boolean),
    };
  }

  async #resolution(stored: StoredPath, result: SearchResult): Promise<Resolution> {
    const { step, path, entries, notes } = result;
    const [name, entry = null] = [nameOf(stored), entries[0]];
    const isLiteral = entry !== null && fold(baseName(entry.path)) === fold(name);
    const many = !isLiteral && (entry ? hasTokens(name) : isPattern(name));
    const folder = many && entry ? (await this.#disk.contents(parentOf(path))).path : null;
    return {
      status: step === null ? 'MISSING' : OWN_STEPS.includes(step) ? 'OK' : 'FOUND_ELSEWHERE',
      step,
      target: { path: entry?.path ?? path, entry },
      members: many ? entries.map(targetOf) : [],
      possible: [],
      pattern: many ? (folder === null ? path : joinPath(folder, name)) : null,
      note: summarise(
        entry?.kind === 'folder' ? ['The path names a folder, not a file.', ...notes] : notes,
      ),
      names: name === '' ? [] : [fold(name)],
      problem: null,
    };
  }

  /** Not all that the search does not find is missing. */
  async #notFound(
    missing: Resolution,
    type: string,
    stored: StoredPath,
    search: Search,
    first?: Attempt[],
  ): Promise<Resolution> {
    const { path } = missing.target;
    const away = this.#settings.away?.find((folder) => isInside(fold(folder), fold(path)));
    if (away) return noted(missing, 'UNDETERMINED', `It leads into ${away}, which is away.`);

    const inside = pathInInstallation(stored);
    if (inside && (!isAbsolute(stored) || !(await this.#isStudios(path, inside))))
      return this.#inInstallation(missing, stored, inside, search);

    const name = nameOf(stored);
    const possible = hasUnknownPlaceholder(name) ? await search.couldMean(type, stored, first) : [];
    if (possible.length === 0 && !(await search.hasUnknownFolder(stored, first))) return missing;
    const note =
      'It has a placeholder that is filled in only when the scene is loaded or rendered.';
    return { ...noted(missing, 'UNDETERMINED', note), possible: possible.map(targetOf) };
  }

  /** Whether it leads into an indexed folder, and no 3ds Max is installed above `inside`. */
  async #isStudios(path: string, inside: readonly string[]): Promise<boolean> {
    const { folders, maxFolders = [] } = this.#settings;
    const holdsIt = (folder: string) => isInside(fold(folder), fold(path));
    if (!folders.some(holdsIt) || maxFolders.some(holdsIt)) return false;
    const top = inside.reduce((below) => parentOf(below), path);
    const program = joinPath(top, '3dsmax.exe');
    const isIndexed = folders.some((folder) => isInside(fold(folder), fold(program)));
    return !isIndexed || !(await this.#disk.locate(program));
  }

  async #inInstallation(
    missing: Resolution,
    stored: StoredPath,
    inside: string[],
    search: Search,
  ): Promise<Resolution> {
    const { maxFolders = [] } = this.#settings;
    // Autodesk's material library is installed apart from 3ds Max.
    if (maxFolders.length === 0 || fold(inside[0] ?? '') === 'materials') {
      return {
        ...missing,
        status: 'INSTALLATION',
        note: 'It comes with 3ds Max, and was not checked.',
      };
    }
    const result = await search.findAt(
      maxFolders.map((folder) => ({
        step: 'INSTALLATION',
        path: joinPath(folder, ...inside),
        barrier: null,
      })),
    );
    if (result.step !== null)
      return { ...(await this.#resolution(stored, result)), status: 'INSTALLATION' };
    return {
      ...missing,
      note: `It leads into a 3ds Max installation, and ${maxFolders.join(', ')} does not have it.`,
    };
  }
}

const NO_PROJECT: Project = { folder: null, mxp: null, problems: [], obstacles: [] };
const MAX_NOTES = 4;

function targetOf(entry: DiskEntry): Target {
  return { path: entry.path, entry };
}

function noted(resolution: Resolution, status: ResolutionStatus, note: string): Resolution {
  return { ...resolution, status, note: [note, resolution.note].filter(Boolean).join(' ') };
}

function emptyPath(sceneFolder: string): SearchResult {
  // No file on Windows can have this name.
  const path = joinPath(sceneFolder, '<empty>');
  return { step: null, path, entries: [], notes: ['The stored path is empty.'] };
}

function summarise(notes: string[]): string | null {
  const distinct = [...new Set(notes)];
  const more = distinct.length > MAX_NOTES ? [`And ${distinct.length - MAX_NOTES} more.`] : [];
  return [...distinct.slice(0, MAX_NOTES), ...more].join(' ') || null;
}
