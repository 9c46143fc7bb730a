import type { FileRow } from '../../graph/model/files.ts';
import { folderHolding, scopesAt } from '../../graph/model/folder-settings.ts';
import { isInside, joinPath, parentOf } from '../../paths/local-path.ts';
import { parseStoredPath } from '../../paths/stored-path.ts';
import type { SoughtFile } from './candidates.ts';
import type { Clues } from './match-clues.ts';
import {
  branchTo,
  hasFolder,
  isDistinctive,
  isProjectPart,
  likelyProject,
} from './project-layout.ts';

/** Where a file lies as seen from a scene: in its project, in another, or in neither. */
export interface MatchPlace {
  isOwn: boolean;
  /** In a part of the project where such files are kept. */
  isUsual: boolean;
  otherProject: string | null;
  /** The folders that lead down to it, from the nearest one above both. */
  names: string[];
}

export async function placeOfMatch(
  clues: Clues,
  { scenePath, storedPath }: SoughtFile,
  projectFolder: string | null,
  file: FileRow,
): Promise<MatchPlace> {
  const directory = parentOf(scenePath);
  const { base, names } = branchTo(directory, file.directory);
  const declared = await clues.projectAbove(file.directory);
  if (declared !== null && !isInside(declared, directory))
    return { isOwn: false, isUsual: false, otherProject: declared, names };
  const project = projectFolder ?? (await clues.projectAbove(directory));
  if (project !== null && isInside(project, file.path))
    return { isOwn: true, isUsual: true, otherProject: null, names };

  const folder = folderHolding(await clues.folders(), scenePath);
  const root = (folder && scopesAt(folder, scenePath).at(-1)?.path) ?? directory;
  const [branch] = names;
  const [ownBranch] = branchTo(base, directory).names;
  const isPart = branch === undefined || isProjectPart(branch);
  // As `work/bolt` lies beside `work/acme`.
  const isNextDoor = !isPart && ownBranch !== undefined && isDistinctive(ownBranch);
  const isOther =
    !isPart &&
    ((isNextDoor && hasFolder(parseStoredPath(storedPath).segments, ownBranch)) ||
      (await clues.holdsScenes(joinPath(base, branch))));
  const guessed = likelyProject(directory, root);
  return {
    isOwn:
      !isOther &&
      project === null &&
      isInside(guessed, file.path) &&
      !(isNextDoor && base !== guessed),
    isUsual: isPart || names.length === 1,
    otherProject: isOther ? joinPath(base, branch) : null,
    names,
  };
}
