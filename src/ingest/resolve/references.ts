import { isImageName } from '../../formats/image/index.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { fileRow, withinKeyLimit } from '../../graph/model/file-rows.ts';
import type { DependsOnRow, FileRow } from '../../graph/model/files.ts';
import type { ReferenceRow, ResolvesTo } from '../../graph/model/references.ts';
import type { RowOf } from '../../graph/query/kind.ts';
import { shortWays, WHOLE_SCENE } from '../../graph/traversal/shown/ways.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { isInside } from '../../paths/local-path.ts';
import { isNeeded, type Resolution, type SceneResolution, type Target } from '../../paths/types.ts';
import { fold } from '../../text/fold.ts';
import type { DeclaredReference } from '../read/reading.ts';
import type { Run } from '../run.ts';

/** A reference with the files that it leads to, and the edges to them. */
export interface ResolvedReference {
  row: ReferenceRow;
  files: FileRow[];
  resolvesTo: RowOf<typeof ResolvesTo>[];
  dependsOn: DependsOnRow[];
}

export interface ResolvedScene {
  fields: Pick<FileRow, 'projectFolder' | 'authorFolder' | 'userPaths'>;
  references: ResolvedReference[];
  problems: Problem[];
}

export async function resolveReferences(
  run: Run,
  scene: FileRow,
  declared: readonly DeclaredReference[],
  /** The topmost scenes that load this one. */
  openScenes: readonly FileRow[] = [],
): Promise<ResolvedScene> {
  const own = await run.resolvers.at(scene).resolver.resolve(scene.path, declared);
  const { projectFolder, authorFolder, problems } = own;
  const resolutions = await withOpenScenes(run, declared, own.resolutions, openScenes);
  const userPaths = indexedUserPaths(run, own);
  return {
    fields: { projectFolder, authorFolder, userPaths: userPaths.length > 0 ? userPaths : null },
    references: declared.flatMap((reference, index) => {
      const resolution = resolutions[index];
      return resolution ? [resolvedReference(reference, resolution)] : [];
    }),
    problems: [...problems, ...resolutions.flatMap(({ problem }) => problem ?? [])],
  };
}

// The scenes of one project are given the same list.
const knownUserPaths = new WeakMap<string[], string[]>();

/** Those that lie outside the project, and in an indexed folder. */
function indexedUserPaths(run: Run, { userPaths, projectFolder }: SceneResolution): string[] {
  if (userPaths.length === 0) return userPaths;
  let paths = knownUserPaths.get(userPaths);
  if (!paths) {
    paths = userPaths.filter(
      (path) =>
        !isInside(fold(projectFolder ?? ''), fold(path)) &&
        run.folders.some((folder) => isInside(fold(folder.path), fold(path))),
    );
    knownUserPaths.set(userPaths, paths);
  }
  return paths;
}

function resolvedReference(declared: DeclaredReference, resolution: Resolution): ResolvedReference {
  const { status, step, note, pattern } = resolution;
  const files = filesOf(resolution);
  const inputs = status === 'OUTPUT' ? [] : files;
  const { id, sceneId, nested, active, activeNested, shownBy } = declared;
  return {
    // Written out, as a spread that adds fields is many times slower, and there may be millions.
    row: {
      id,
      sceneId,
      scenePath: declared.scenePath,
      position: declared.position,
      origin: declared.origin,
      assetId: declared.assetId,
      type: declared.type,
      typeKey: declared.typeKey,
      storedPath: declared.storedPath,
      storedKey: declared.storedKey,
      storedFolder: declared.storedFolder,
      nameKey: declared.nameKey,
      lastFoundPath: declared.lastFoundPath,
      nested,
      active,
      activeNested,
      status,
      step,
      note,
      targetId: files[0].id,
      patternKey: pattern === null ? null : withinKeyLimit(fold(pattern)),
      missingCount: isNeeded(status) ? inputs.filter((file) => !file.exists).length : 0,
      role: declared.role,
      shownBy,
    },
    files,
    resolvesTo: files.map((file) => ({ fromId: id, toId: file.id })),
    dependsOn: inputs.map((file) => ({
      fromId: sceneId,
      toId: file.id,
      sourceId: id,
      toScene: isSceneName(file.name),
      wholeScene: shownBy === WHOLE_SCENE || null,
      shortWays: shortWays(shownBy),
      nested,
      active,
      activeNested,
    })),
  };
}

// Scenes of one folder that store the same path are given the same resolution.
const knownFiles = new WeakMap<Resolution, [FileRow, ...FileRow[]]>();

/** The target first, and each file once. */
export function filesOf(resolution: Resolution): [FileRow, ...FileRow[]] {
  let files = knownFiles.get(resolution);
  if (!files) {
    const target = targetRow(resolution.target);
    const members = new Map(resolution.members.map(targetRow).map((file) => [file.id, file]));
    members.delete(target.id);
    knownFiles.set(resolution, (files = [target, ...members.values()]));
  }
  return files;
}

/** The row for a file that no walk has found; one that a walk has found keeps its own. */
export function targetRow({ path, entry }: Target): FileRow {
  const row = fileRow(entry ? path : withinKeyLimit(path), entry);
  if (entry?.kind === 'folder') return { ...row, kind: 'ASSET', size: null };
  // Outside the indexed folders only the header of a used image is read.
  return entry && isImageName(row.name) ? { ...row, pending: 'READ' } : row;
}

/** 3ds Max searches from the scene that is open. A file that each of those finds is not missing. */
async function withOpenScenes(
  run: Run,
  declared: readonly DeclaredReference[],
  own: Resolution[],
  openScenes: readonly FileRow[],
): Promise<Resolution[]> {
  const resolutions = [...own];
  for (const [index, reference] of openScenes.length > 0 ? declared.entries() : []) {
    if (own[index]?.status !== 'MISSING') continue;
    const found = await foundByAll(run, reference, openScenes);
    const [first] = openScenes;
    if (!found || !first) continue;
    const note = `It is found only when a scene that loads this one is open, such as ${first.path}.`;
    resolutions[index] = { ...found, status: 'FOUND_ELSEWHERE', step: 'OPEN_SCENE', note };
  }
  return resolutions;
}

/** Each open scene may find a file of its own. All of them become members. */
async function foundByAll(
  run: Run,
  reference: DeclaredReference,
  openScenes: readonly FileRow[],
): Promise<Resolution | null> {
  const all: Resolution[] = [];
  for (const scene of openScenes) {
    const {
      resolutions: [found],
    } = await run.resolvers.at(scene).resolver.resolve(scene.path, [reference]);
    // An xref that finds the open scene itself loads nothing.
    if (!found?.target.entry || found.target.path === scene.path) return null;
    all.push(found);
  }
  return all[0]
    ? { ...all[0], members: all.flatMap(({ target, members }) => [target, ...members]) }
    : null;
}
