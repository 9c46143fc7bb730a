import { FormatError, type Problem } from '../../maxfile/problem.ts';
import type { DocumentCoverage, DocumentFacts, DocumentPath } from '../document.ts';
import { MAX_PATH_LENGTH } from '../text-file.ts';
import { namesInText } from './search-text.ts';

/** Distinct ones, in one document. */
const MAX_PATHS = 100_000;
const MAX_NAMES = 100_000;
/** Of all paths, places and names together. */
const MAX_CHARACTERS = 32_000_000;

/** Where a path stands in the text. */
export interface Site {
  role: string;
  storedPath: string;
  line: number | null;
  /** In characters of the whole text. */
  start: number;
  end: number;
  /** What to put there for another path. As it is, if absent. */
  spell?: (path: string) => string;
  /** The format allows no backslash, so a new path gets slashes. */
  slashesOnly?: boolean;
  /** What the format puts before the stored path. */
  prefix?: string;
  /** The stored path after its prefix, if absent. */
  places?: string[];
  searchedByHost?: boolean;
}

/** What a reader has found so far. Past a limit it throws `LIMIT_EXCEEDED`. */
export class Findings {
  coverage: DocumentCoverage = 'FOLLOWED';
  readonly problems: Problem[] = [];
  /** Every occurrence. Kept only for rewriting. */
  readonly sites: Site[] | null;
  readonly #paths = new Map<string, DocumentPath>();
  readonly #names = new Set<string>();
  #characters = 0;

  constructor({ keepSites = false } = {}) {
    this.sites = keepSites ? [] : null;
  }

  get paths(): DocumentPath[] {
    return [...this.#paths.values()];
  }

  path(site: Site): void {
    const { role, storedPath, line, prefix = '', searchedByHost = false } = site;
    const places = site.places ?? [prefix + storedPath];
    if (storedPath.trim() === '') return;
    if (![storedPath, ...places].every(couldBePath)) {
      this.search(storedPath);
      const what = `has a control character or more than ${MAX_PATH_LENGTH} characters`;
      const message = `A path${line === null ? '' : ` on line ${line}`} ${what}, and was not followed.`;
      return this.fallShort('NAMES_ONLY', { code: 'DOCUMENT_BAD_PATH', message });
    }
    this.sites?.push(site);
    const key = [role, storedPath, ...places].join('\n');
    if (this.#paths.has(key)) return;
    if (this.#paths.size === MAX_PATHS) throw overLimit(`${MAX_PATHS} paths`);
    this.#count(key);
    this.#paths.set(copy(key), {
      role: copy(role.slice(0, 100)),
      storedPath: copy(storedPath),
      places: places.map(copy),
      searchedByHost,
      line,
    });
  }

  name(name: string): void {
    if (this.#names.has(name) || !couldBePath(name)) return;
    if (this.#names.size === MAX_NAMES) throw overLimit(`${MAX_NAMES} file names`);
    this.#count(name);
    this.#names.add(copy(name));
  }

  /** A name with `*` for its unknown parts. One that would match most files says nothing. */
  pattern(name: string): void {
    const stem =
      name
        .slice(-MAX_PATH_LENGTH)
        .split(/[\\/]/)
        .at(-1)
        ?.replace(/\.[^.]*$/, '') ?? '';
    if (/[\p{L}\p{N}]/u.test(stem)) this.name(name);
  }

  /** For search paths and variables, which a document may declare after their use. */
  relocate(placesOf: (path: DocumentPath) => string[]): void {
    for (const path of this.#paths.values()) {
      const places = [...new Set(placesOf(path))].filter(couldBePath);
      this.#count(places.join());
      if (places.length > 0) path.places = places.map(copy);
    }
  }

  /** Takes what looks like a file's name in a value, or in comments and other `code`. */
  search(text: string, kind: 'value' | 'code' = 'value'): void {
    for (const name of namesInText(text, kind)) this.name(name);
  }

  /** Each kind of problem is told once. */
  fallShort(coverage: 'NAMES_ONLY' | 'UNREAD', problem?: Problem): void {
    if (this.coverage !== 'UNREAD') this.coverage = coverage;
    if (!problem || this.problems.some(({ code }) => code === problem.code)) return;
    this.problems.push({ code: problem.code, message: problem.message });
  }

  facts(): DocumentFacts {
    const { coverage, paths, problems } = this;
    const followed = new Set(paths.map(({ storedPath }) => storedPath));
    const names = [...this.#names].filter((name) => !followed.has(name));
    return { coverage, paths, names, problems };
  }

  #count(text: string): void {
    this.#characters += text.length;
    if (this.#characters > MAX_CHARACTERS) throw overLimit(`${MAX_CHARACTERS} characters of paths`);
  }
}

function couldBePath(text: string): boolean {
  return text.length <= MAX_PATH_LENGTH && !/\p{Cc}/u.test(text);
}

export function overLimit(what: string): FormatError {
  const message = `The file has more than ${what}, and the rest was not read.`;
  return new FormatError('LIMIT_EXCEEDED', message);
}

/** A slice would keep the whole window that it was cut from in memory. */
export function copy(text: string): string {
  return Buffer.from(text).toString();
}
