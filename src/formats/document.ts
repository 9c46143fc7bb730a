import type { Problem } from '../maxfile/problem.ts';
import type { Format, SourceFile } from './format.ts';

/** A file that is no scene and names other files, such as a MaterialX or an OBJ file. */
export interface DocumentFormat extends Format<'document', DocumentFacts> {
  /**
   * The file's bytes with other paths, in its own encoding and with every other byte as it was.
   * Nothing is written. `changes` maps a `storedPath` (in an image list, a line's path) to the new
   * path, which is absolute or relative to the document's folder. It is stored as given, less a
   * prefix that the document declares. The result has been read again and compared.
   *
   * Throws a `FormatError` that says why not: `NOT_REWRITABLE` for the file, `PATH_NOT_WRITABLE`
   * for a new path, `PATH_NOT_IN_DOCUMENT` for an old one. Absent where no file can be rewritten.
   */
  rewrite?(file: SourceFile, changes: ReadonlyMap<string, string>): Promise<Buffer>;
}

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
