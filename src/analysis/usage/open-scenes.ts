// 3ds Max searches from the scene that is open, also for a file that an xref'd scene names.
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { isInside, joinPath, parentOf } from '../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../paths/stored-path.ts';
import { fold } from '../../text/fold.ts';
import { byName } from './by-name.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';
import { possibleLoaders } from './possible-loaders.ts';
import { UNRESOLVED } from './unresolved-paths.ts';

const FOUND_BY_SEARCH: Where<ReferenceRow> = {
  step: { present: true },
  not: { step: { in: ['STORED_PATH', 'INSTALLATION'] } },
};

/** Found by a step that depends on where the search starts, in a scene that another may load. */
function dependsOnStart(wantedNames: readonly string[]): Where<ReferenceRow> {
  const or = [{ has: related(DependsOn, 'toId') }, { nameKey: { in: wantedNames } }];
  return { ...FOUND_BY_SEARCH, has: linked('sceneId', File, { or }) };
}

export function foundFromOpenScenes(store: GraphStore): EvidenceSource {
  const finders = lazy(async () => {
    const where = { ...UNRESOLVED, nameKey: { suffix: '.max' } };
    const groups = await store.group(Reference, { by: ['nameKey'], where });
    const wantedNames = groups.flatMap(({ key }) => key.nameKey ?? []);
    return {
      named: byName(store, Reference, dependsOnStart(wantedNames)),
      loadersOf: possibleLoaders(store, new Set(wantedNames)),
    };
  });
  const loaders = new Map<string, FileRow[]>();
  const searched = byName(store, Reference, FOUND_BY_SEARCH, 1);
  return async (files) => {
    // Most files have no such reference, and `finders` goes through all that are unresolved.
    if ((await searched(files)).every((rows) => rows.length === 0)) return files.map(() => []);
    const { named, loadersOf } = await finders();
    const all = (await named(files)).map((rows, index) =>
      rows.filter((row) => !isOwnHit(row, files[index] as FileRow)),
    );
    const unknown = [...new Set(all.flat().map(({ sceneId }) => sceneId))].filter(
      (id) => !loaders.has(id),
    );
    if (unknown.length > 0) {
      const found = await loadersOf(unknown);
      unknown.forEach((id, index) => loaders.set(id, found[index] ?? []));
    }
    return files.map((file, index) =>
      (all[index] ?? []).flatMap((reference) => {
        const { id, sceneId, scenePath, storedPath } = reference;
        const open = loaders.get(sceneId)?.find((scene) => mayFind(scene, reference, file));
        if (!open) return [];
        const how = `stores ${storedPath}, which may find it when ${open.path} is the open scene`;
        return evidenceBy('OPEN_SCENE', { id: sceneId, path: scenePath }, storedPath, how, id);
      }),
    );
  };
}

function isOwnHit({ step, targetId, patternKey }: ReferenceRow, file: FileRow): boolean {
  return (
    step !== 'OPEN_SCENE' &&
    (targetId === file.id || parentOf(patternKey ?? '') === fold(file.directory))
  );
}

/** From the store alone, and so a little wider than the search itself. */
function mayFind(open: FileRow, reference: ReferenceRow, file: FileRow): boolean {
  // From the same folder the search ends where it does now.
  if (open.directory === parentOf(reference.scenePath)) return false;
  const stored = parseStoredPath(reference.storedPath);
  const starts = [open.directory, open.projectFolder, ...(open.userPaths ?? [])].filter(
    (path) => path !== null,
  );
  const folders = isRelative(stored) ? stored.segments.slice(0, -1) : [];
  // A path from the project holds for every scene of that project.
  const isSettled =
    reference.step === 'PROJECT_RELATIVE' &&
    open.projectFolder !== null &&
    isInside(open.projectFolder, reference.scenePath);
  return (
    reference.targetId === file.id ||
    (!isSettled &&
      starts.some(
        (start) =>
          isInside(fold(start), file.pathKey) ||
          fold(joinPath(start, ...folders)) === fold(file.directory),
      ))
  );
}
