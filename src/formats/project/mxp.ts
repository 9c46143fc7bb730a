import { FormatError } from '../../maxfile/problem.ts';
import { decodeText, type TextOptions } from '../../text/decode.ts';
import { fold } from '../../text/fold.ts';
import { unquote } from '../../text/unquote.ts';

export const MAX_MXP_BYTES = 1024 * 1024;
const MAX_USER_PATHS = 10_000;

/** A project file. Its paths are as written: `.\` is the folder that holds it. */
export interface Mxp {
  /** Where the author kept the project. */
  authorFolder: string | null;
  bitmapPaths: string[];
  xrefPaths: string[];
  /** A user path has letters that were read in an assumed code page. */
  assumedCodePage: boolean;
}

export function parseMxp(bytes: Uint8Array, options?: TextOptions): Mxp {
  if (bytes.length > MAX_MXP_BYTES) {
    throw new FormatError('MXP_TOO_LARGE', `it is larger than ${MAX_MXP_BYTES} bytes`);
  }
  const { text, assumed } = decodeText(bytes, options);
  const sections = readSections(text);
  const [directories, bitmaps, xrefs] = ['directories', 'bitmapdirs', 'xreferencedirs'].map(
    (name) => sections.get(name),
  );
  // An empty file still marks its folder as a project.
  if (!directories && !bitmaps && !xrefs && text.trim() !== '') {
    throw new FormatError(
      'MXP_UNREADABLE',
      'it has no [Directories], [BitmapDirs] or [XReferenceDirs] section',
    );
  }
  const bitmapPaths = numberedPaths(bitmaps);
  const xrefPaths = numberedPaths(xrefs);
  return {
    authorFolder: directories?.get('projectfolder') || null,
    bitmapPaths,
    xrefPaths,
    assumedCodePage: assumed && /[^ -~]/.test([...bitmapPaths, ...xrefPaths].join('')),
  };
}

/** INI as Windows reads it: no escapes, no comment after a value, and the first of two keys wins. */
function readSections(text: string): Map<string, Map<string, string>> {
  const sections = new Map<string, Map<string, string>>();
  let section: Map<string, string> | undefined;
  for (const line of text.split('\n').map((raw) => raw.trim())) {
    const heading = /^\[([^\]]*)\]/.exec(line)?.[1];
    const equals = line.indexOf('=');
    if (heading !== undefined) {
      const name = fold(heading.trim());
      section = sections.get(name) ?? new Map();
      sections.set(name, section);
    } else if (section && equals > 0) {
      const key = fold(line.slice(0, equals).trim());
      if (!section.has(key)) section.set(key, unquote(line.slice(equals + 1)).trim());
    }
  }
  return sections;
}

function numberedPaths(section: Map<string, string> = new Map()): string[] {
  const entries = [...section].filter(([key, path]) => /^dir\d+$/.test(key) && path !== '');
  if (entries.length > MAX_USER_PATHS) {
    throw new FormatError('MXP_TOO_LARGE', `it has more than ${MAX_USER_PATHS} user paths`);
  }
  return entries
    .sort(([a], [b]) => Number(a.slice(3)) - Number(b.slice(3)))
    .map(([, path]) => path);
}
