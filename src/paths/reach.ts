import { graphPath, pathNearFolders, type Drive } from './drives.ts';
import type { FileSystem } from './file-system.ts';
import { fold } from '../text/fold.ts';
import { joinPath, rootOf } from './local-path.ts';
import { applyMappings } from './mappings.ts';
import {
  formatStoredPath,
  isRelative,
  parseStoredPath,
  placeholderOf,
  type StoredPath,
} from './stored-path.ts';
import type { ResolverSettings } from './types.ts';

export interface Location {
  /** The local path; with a `barrier`, only a placeholder. */
  path: string;
  /** Why it must not or cannot be looked up on this machine. */
  barrier: string | null;
}

/**
 * Decides what a path written by someone else means on this machine. Merely looking at a share
 * makes Windows sign in to its host, so only hosts that the user has named, or has mapped a
 * drive to, are in reach.
 */
export class Reach {
  readonly #mappings: ResolverSettings['mappings'];
  readonly #folders: readonly string[];
  readonly #drives: readonly Drive[];
  readonly #platform: FileSystem['platform'];
  readonly #hosts: Set<string | null>;

  constructor(settings: ResolverSettings, platform: FileSystem['platform']) {
    this.#mappings = settings.mappings;
    this.#folders = settings.folders;
    this.#drives = settings.drives ?? [];
    this.#platform = platform;
    const mapped = settings.mappings.flatMap(({ from, to }) => [from, to]);
    const connected = this.#drives.map(({ target }) => target);
    const named = [...mapped, ...connected, ...settings.searchPaths, ...settings.folders];
    this.#hosts = new Set(named.map((path) => this.#hostOf(placeholderOf(parseStoredPath(path)))));
  }

  /** Whether the path needs no folder to start from. A mapping can make `%MAPS%\a.png` so. */
  standsAlone(stored: StoredPath): boolean {
    return !isRelative(stored) || applyMappings(stored, this.#mappings) !== null;
  }

  /** Where a stored path leads from `base`, a folder that is already in reach. */
  locate(stored: StoredPath, base: string): Location {
    const mapped = applyMappings(stored, this.#mappings);
    if (mapped !== null) return this.#absolute(mapped, base);
    if (isRelative(stored)) return this.join(base, stored);
    // On Windows a path without a drive starts at the root of the current one.
    if (stored.kind === 'rooted')
      return this.#absolute(joinPath(rootOf(base), stored.segments.join('/')), base);
    const [path, barrier] = [placeholderOf(stored), this.#barrierOf(stored)];
    return barrier === null ? this.#absolute(path, base) : { path, barrier };
  }

  join(base: string, relative: StoredPath): Location {
    const joined = joinPath(base, relative.segments.join('/'));
    const path = pathNearFolders(joined, this.#folders, this.#drives) ?? joined;
    return { path, barrier: this.#hostBarrier(path, base) };
  }

  #absolute(spelled: string, base: string): Location {
    const path = graphPath(spelled, this.#folders, this.#drives);
    return { path, barrier: this.#hostBarrier(path, base) };
  }

  #barrierOf(stored: StoredPath): string | null {
    if (stored.kind === 'url') return 'The path is a URL, which is never fetched.';
    if (stored.kind === 'device') return 'The path names a device, which is never opened.';
    if (stored.kind === 'drive-relative') {
      return `The path depends on the current folder of drive ${stored.root}, which is not known.`;
    }
    if (this.#platform === 'win32') return null;
    const root = formatStoredPath({ ...stored, segments: [] });
    const contact = stored.kind === 'unc' ? '; its host was not contacted' : '';
    return `No mapping covers this path on ${root}${contact}.`;
  }

  #hostBarrier(path: string, base: string): string | null {
    const host = this.#hostOf(path);
    if (host === null || this.#hosts.has(host) || host === this.#hostOf(base)) return null;
    return `The host ${host} was not contacted: no mapping, search path or indexed folder names it.`;
  }

  #hostOf(path: string): string | null {
    // On Linux and macOS, the automounter contacts HOST for a look at /net/HOST.
    const host = (this.#platform === 'win32' ? /^\/\/([^/]+)/ : /^\/net\/([^/]+)/i).exec(path)?.[1];
    return host === undefined ? null : fold(host);
  }
}
