import { MAX_MXP_BYTES, parseMxp, type Mxp } from '../formats/project/mxp.ts';
import { assumedCodePage } from '../formats/text-file.ts';
import { FormatError, type Problem } from '../maxfile/problem.ts';
import type { TextOptions } from '../text/decode.ts';
import { extensionOf } from '../text/extension.ts';
import { compareNames, fold } from '../text/fold.ts';
import type { Disk } from './disk.ts';
import { causeOf } from './listing.ts';
import { baseName, joinPath, parentOf } from './local-path.ts';

export interface Project {
  /** Null when no folder at or above holds an `.mxp`. */
  folder: string | null;
  /** Null also when the project file cannot be read. */
  mxp: Mxp | null;
  problems: Problem[];
  /** Folders on the way up that could not be listed, and so may hide a project file. */
  obstacles: string[];
}

/** The project of the nearest `.mxp` at or above a folder. */
export function findProject(disk: Disk, folder: string, options: TextOptions): Promise<Project> {
  return disk.remember(`project\0${options.codePage}\0${folder}`, async () => {
    const { items, obstacles } = await disk.contents(folder);
    // macOS leaves a `._` file beside each file that it copies to a share.
    const names = items
      .filter(({ name, kind }) => kind !== 'folder' && extensionOf(name) === 'mxp')
      .map(({ name }) => name)
      .filter((name) => !name.startsWith('._'));
    if (names.length > 0) return readProject(disk, folder, names, options);
    if (parentOf(folder) === folder) return { folder: null, mxp: null, problems: [], obstacles };
    const above = await findProject(disk, parentOf(folder), options);
    return { ...above, obstacles: [...obstacles, ...above.obstacles] };
  });
}

async function readProject(
  disk: Disk,
  folder: string,
  names: string[],
  options: TextOptions,
): Promise<Project> {
  // 3ds Max names the project file after its folder.
  const isOwn = (name: string) => Number(fold(name) === fold(`${baseName(folder)}.mxp`));
  const problems: Problem[] = [];
  for (const name of names.sort((a, b) => isOwn(b) - isOwn(a) || compareNames(a, b))) {
    const path = joinPath(folder, name);
    try {
      const entry = await disk.locate(path);
      if (entry?.kind !== 'file') throw new Error('it does not lead to a file');
      const mxp = parseMxp(await disk.read(entry, MAX_MXP_BYTES + 1), options);
      if (mxp.assumedCodePage) problems.push(assumedCodePage(path));
      return { folder, mxp, problems, obstacles: [] };
    } catch (error) {
      problems.push(unreadable(path, error, 'MXP_UNREADABLE'));
    }
  }
  return { folder, mxp: null, problems, obstacles: [] };
}

export function unreadable(path: string, error: unknown, code: string): Problem {
  return {
    code: error instanceof FormatError ? error.code : code,
    message: `${path} could not be read: ${causeOf(error)}.`,
  };
}
