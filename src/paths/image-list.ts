import { setImmediate } from 'node:timers/promises';
import { MAX_IFL_BYTES, parseIfl, type Ifl } from '../formats/image-list/ifl.ts';
import { assumedCodePage } from '../formats/text-file.ts';
import type { Problem } from '../maxfile/problem.ts';
import type { TextOptions } from '../text/decode.ts';
import { extensionOf } from '../text/extension.ts';
import { fold } from '../text/fold.ts';
import { parentOf } from './local-path.ts';
import { unreadable } from './project.ts';
import type { Reach } from './reach.ts';
import type { Attempt, Search, Surroundings } from './search.ts';
import { nameOf, parseStoredPath, type StoredPath } from './stored-path.ts';
import type { DiskEntry, Target } from './types.ts';

const LINES_AT_ONCE = 128;

export interface ListedImages {
  members: Target[];
  names: string[];
  notes: string[];
  problem: Problem | null;
}

/** Finds the images of an `.ifl`: from the list's own folder first, then like any bitmap. */
export async function findListedImages(
  list: DiskEntry,
  search: Search,
  around: Surroundings,
  options: TextOptions,
): Promise<ListedImages> {
  const ifl = await readList(list, around, options);
  if ('code' in ifl) return { members: [], names: [], notes: [], problem: ifl };

  const members = new Map<string, Target>();
  const names = new Set<string>();
  const notes = new Set<string>();
  let problem: Problem | null = null;
  const lines = [...new Set(ifl.images.map(({ path }) => path))];
  for await (const { line, name, result } of searchLines(lines, list, search, around)) {
    if (/[*?]/.test(name) || extensionOf(name) === 'ifl') problem ??= notFollowed(list, line);
    names.add(fold(name));
    for (const entry of result.entries) members.set(entry.path, { path: entry.path, entry });
    if (result.step !== null) continue;
    members.set(result.path, { path: result.path, entry: null });
    for (const note of result.notes) notes.add(note);
  }

  const missing = [...members.values()].filter(({ entry }) => entry === null).length;
  const count = missing > 0 ? [`Missing images in the list: ${missing} of ${members.size}.`] : [];
  // Where every image turned up, the assumed code page was the right one.
  if (missing > 0 && ifl.assumedCodePage) problem ??= assumedCodePage(list.path);
  return {
    members: [...members.values()],
    names: [...names],
    notes: [...count, ...notes],
    problem,
  };
}

/** In order. Many are under way, as each image that is there costs a round trip on a share. */
async function* searchLines(
  lines: string[],
  list: DiskEntry,
  search: Search,
  { reach, signal }: Surroundings,
) {
  const find = async (line: string) => {
    const stored = parseStoredPath(line);
    const result = await search.find('Bitmap', stored, placesOfLine(stored, list.path, reach));
    return { line, name: nameOf(stored), result };
  };
  for (let at = 0; at < lines.length; at += LINES_AT_ONCE) {
    // Answers from the cache never leave the thread to others.
    if (at > 0) await setImmediate(undefined, { signal });
    yield* await Promise.all(lines.slice(at, at + LINES_AT_ONCE).map(find));
  }
}

/** Where a line leads by itself, before the scene's own search takes over. */
export function placesOfLine(stored: StoredPath, listPath: string, reach: Reach): Attempt[] {
  const folder = parentOf(listPath);
  return [
    { step: 'STORED_PATH', ...reach.locate(stored, folder) },
    { step: 'SCENE_FOLDER', ...reach.join(folder, { ...stored, segments: [nameOf(stored)] }) },
  ];
}

function readList(
  list: DiskEntry,
  { disk }: Surroundings,
  options: TextOptions,
): Promise<Ifl | Problem> {
  const read = async () => {
    try {
      return parseIfl(await disk.read(list, MAX_IFL_BYTES + 1), options);
    } catch (error) {
      return unreadable(list.path, error, 'IFL_UNREADABLE');
    }
  };
  const weigh = (ifl: Ifl | Problem) => ('images' in ifl ? ifl.images.length : 0);
  return disk.remember(`ifl\0${options.codePage}\0${list.path}`, read, weigh);
}

function notFollowed(list: DiskEntry, line: string): Problem {
  return {
    code: 'IFL_PARTIAL',
    message: `${list.path} lists '${line}'. Wildcards and lists in a list are not followed.`,
  };
}
