import { checkCodePage } from '../text/decode.ts';
import { extensionOf } from '../text/extension.ts';
import { fold } from '../text/fold.ts';
import type { Disk } from './disk.ts';
import { findListedImages } from './image-list.ts';
import { joinPath, parentOf } from './local-path.ts';
import { findProject } from './project.ts';
import { Reach } from './reach.ts';
import { OWN_STEPS, Search, type SearchResult, type Surroundings } from './search.ts';
import { nameOf, parseStoredPath } from './stored-path.ts';
import { hasTokens } from './tokens.ts';
import type { Resolution, ResolverSettings, SceneResolution } from './types.ts';

export interface DeclaredAsset {
  type: string;
  storedPath: string;
}

const MAX_NOTES = 4;

let resolversMade = 0;

/** Finds the files that scenes name, as 3ds Max would. Answers are shared: do not change them. */
export class Resolver {
  readonly #settings: ResolverSettings;
  readonly #disk: Disk;
  readonly #reach: Reach;
  // Keeps apart the answers of resolvers that share a disk but not their settings.
  readonly #id = resolversMade++;

  constructor(settings: ResolverSettings, disk: Disk) {
    if (settings.codePage !== undefined) checkCodePage(settings.codePage);
    this.#settings = settings;
    this.#disk = disk;
    this.#reach = new Reach(settings, disk.platform);
  }

  async resolve(scenePath: string, assets: readonly DeclaredAsset[]): Promise<SceneResolution> {
    const disk = this.#disk;
    const sceneFolder = parentOf(scenePath);
    const project = await findProject(disk, sceneFolder, this.#settings);
    const { searchPaths } = this.#settings;
    const around = { disk, reach: this.#reach, sceneFolder, project, searchPaths };
    const search = new Search(around);
    const resolutions = assets.map((asset) =>
      disk.remember(
        `resolution\0${this.#id}\0${sceneFolder}\0${asset.type}\0${asset.storedPath}`,
        () => this.#resolveAsset(asset, search, around),
        // With its key, one takes about the memory of eight names in a listing.
        ({ members }) => 7 + members.length,
      ),
    );
    return {
      resolutions: await Promise.all(resolutions),
      projectFolder: project.folder,
      authorFolder: project.mxp?.authorFolder ?? null,
      problems: [...project.problems],
    };
  }

  async #resolveAsset(
    { type, storedPath }: DeclaredAsset,
    search: Search,
    around: Surroundings,
  ): Promise<Resolution> {
    const stored = parseStoredPath(storedPath);
    const name = nameOf(stored);
    let result: SearchResult;
    if (stored.kind === 'empty') result = emptyPath(around.sceneFolder);
    else result = await (isOutput(type) ? search.output(stored) : search.find(type, stored));

    const entry = result.entries[0] ?? null;
    const many = hasTokens(name);
    const isList =
      entry?.kind === 'file' && extensionOf(name) === 'ifl' && !many && !isOutput(type);
    const list = isList ? await findListedImages(entry, search, around, this.#settings) : null;
    const matches = many ? result.entries.map((each) => ({ path: each.path, entry: each })) : [];
    const notes = [...result.notes, ...(list?.notes ?? [])];
    if (entry?.kind === 'folder') notes.unshift('The path names a folder, not a file.');
    return {
      status: statusOf(type, result),
      step: result.step,
      target: { path: entry?.path ?? result.path, entry },
      members: list?.members ?? matches,
      pattern: many ? await this.#pattern(result, name) : null,
      note: summarise(notes),
      names: [...new Set([fold(name), ...(list?.names ?? [])])].filter((each) => each !== ''),
      problem: list?.problem ?? null,
    };
  }

  async #pattern({ path, entries }: SearchResult, name: string): Promise<string> {
    const folder = entries.length > 0 ? (await this.#disk.contents(parentOf(path))).path : null;
    return folder === null ? path : joinPath(folder, name);
  }
}

/** Whether assets of this type are written by the scene, not read. */
function isOutput(type: string): boolean {
  return ['renderoutput', 'videopost'].includes(fold(type));
}

function statusOf(type: string, { step }: SearchResult): Resolution['status'] {
  if (isOutput(type)) return 'OUTPUT';
  if (step === null) return 'MISSING';
  return OWN_STEPS.includes(step) ? 'OK' : 'FOUND_ELSEWHERE';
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
