import type { Problem } from '../maxfile/problem.ts';
import type { Format } from './format.ts';

/** A file that is no scene and names other files, such as a MaterialX or an OBJ file. */
export type DocumentFormat = Format<'document', DocumentFacts>;

/**
 * `FOLLOWED`: its syntax is understood, and `paths` has what it loads. `NAMES_ONLY`: it is not, or
 * not all of it, and was searched for names. `UNREAD`: it could not be looked into, so it may use
 * any file.
 */
export type DocumentCoverage = 'FOLLOWED' | 'NAMES_ONLY' | 'UNREAD';

export interface DocumentFacts {
  coverage: DocumentCoverage;
  paths: DocumentPath[];
  /** Other text in it that looks like a file's name, as `fileNamesIn` gives it. */
  names: string[];
  problems: Problem[];
}

export interface DocumentPath {
  /** What the format calls it: `sublayer`, `map_Kd`, `include`. */
  role: string;
  /** Without the format's quotes and escapes. Placeholders and variables stay. */
  storedPath: string;
  /**
   * Where the format looks for it, in order, each absolute or relative to the document's folder.
   * Prefixes and search paths that the document declares are applied.
   */
  places: string[];
  /** The program has search paths of its own, so finding it nowhere does not make it missing. */
  searchedByHost: boolean;
  /** 1-based; null in a binary file. */
  line: number | null;
}
