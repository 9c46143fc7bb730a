import { readFile } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { fold } from '../../text/fold.ts';
import { parseIfl } from '../../formats/image-list/ifl.ts';
import { baseName, parentOf } from '../../paths/local-path.ts';
import { Reach } from '../../paths/reach.ts';
import { nameOf, parseStoredPath } from '../../paths/stored-path.ts';
import { decodeText } from '../../text/decode.ts';
import type { Resolution } from '../../paths/types.ts';
import { hashBytes } from '../disk/fingerprint.ts';
import { Refusal } from '../types.ts';
import type { NewContent } from './plan.ts';
import type { Standpoint } from './workspace.ts';

/** Whether the reference leads to an `.ifl` whose images are known. */
export function isImageList({ pattern, members }: Resolution): boolean {
  return pattern === null && members.length > 0;
}

/**
 * An `.ifl` with new paths for its images, or null when none changes. `respell` gets each line's
 * path with the file that it leads to. Frame counts, comments, line ends and the encoding stay.
 */
export async function rewriteList(
  list: Resolution,
  at: Standpoint,
  respell: (line: string, image: string) => string,
): Promise<NewContent | null> {
  const bytes = await readFile(list.target.path);
  const { encoding } = decodeText(bytes, at.settings);
  const text = iconv.decode(bytes, encoding, { stripBOM: false });
  const imageOf = imageFinder(list, at);
  const next = text.replace(/[^\r\n\ufeff]+/g, (line) => {
    const path = pathIn(line);
    const image = path && imageOf(path);
    if (!path || !image) return line;
    const spelled = respell(path, image);
    const needsQuotes = spelled.includes(';') && !line.trimStart().startsWith('"');
    return line.replace(path, () => (needsQuotes ? `"${spelled}"` : spelled));
  });
  if (next === text) return null;

  const encode = (value: string) => iconv.encode(value, encoding, { addBOM: false });
  const content = encode(next);
  if (
    !encode(text).equals(bytes) ||
    iconv.decode(content, encoding, { stripBOM: false }) !== next
  ) {
    throw new Refusal(`The list's encoding, ${encoding}, cannot hold the new paths.`);
  }
  return { stream: null, oldDigest: hashBytes(bytes), content };
}

/** Where a line leads by itself, from a list in this folder. */
export function placeOfLine(line: string, listFolder: string, at: Standpoint): string {
  return new Reach(at.settings, at.platform).locate(parseStoredPath(line), listFolder).path;
}

function imageFinder({ target, members }: Resolution, at: Standpoint) {
  const images = members.filter(({ entry }) => entry).map(({ path }) => path);
  const byPath = new Map(images.map((path) => [fold(path), path]));
  const byName = new Map<string, string | null>();
  for (const path of images) {
    const name = fold(baseName(path));
    byName.set(name, byName.has(name) ? null : path);
  }
  return (line: string) =>
    byPath.get(fold(placeOfLine(line, parentOf(target.path), at))) ??
    byName.get(fold(nameOf(parseStoredPath(line))));
}

function pathIn(line: string): string | undefined {
  try {
    return parseIfl(Buffer.from(line)).images[0]?.path;
  } catch {
    // A comment, or padding.
    return undefined;
  }
}
