import { ScenetraceError } from '../../errors.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import { scan } from '../../graph/store/scan.ts';
import type { Where } from '../../graph/query/where.ts';
import { fold } from '../../text/fold.ts';
import type { ResolutionStatus } from '../../paths/types.ts';
import type { IndexedScene, Workspace } from './workspace.ts';

const SCENES_PER_PAGE = 200;

/** All that is given must hold. An empty list lets nothing through. */
export interface Scope {
  scenes?: Where<FileRow> | undefined;
  referenceIds?: readonly string[] | null | undefined;
  types?: readonly string[] | null | undefined;
  statuses?: readonly ResolutionStatus[] | null | undefined;
}

/** Each scene in the scope as it is on disk now, with those of its references that are in it too. */
export async function* scenesIn(workspace: Workspace, scope: Scope): AsyncGenerator<IndexedScene> {
  const chosen = scope.referenceIds && (await chosenReferences(workspace, scope.referenceIds));
  const types = scope.types?.map(fold);
  const isInScope = ({ id, typeKey, status }: ReferenceRow) =>
    (chosen?.has(id) ?? true) &&
    (types?.includes(typeKey) ?? true) &&
    (scope.statuses?.includes(status) ?? true);

  const id = chosen ? { in: [...chosen.values()].map(({ sceneId }) => sceneId) } : undefined;
  const where: Where<FileRow> = { kind: 'SCENE', exists: true, id, and: [scope.scenes] };
  for await (const files of scan(
    workspace.store,
    File,
    { where, order: ['path'] },
    SCENES_PER_PAGE,
  )) {
    for (const { file, references } of await workspace.current(files)) {
      if (chosen) checkStillMeant(file, references, chosen);
      if (file.exists) yield { file, references: references.filter(isInScope) };
    }
  }
}

async function chosenReferences({ store }: Workspace, ids: readonly string[]) {
  const rows = await store.findEach(Reference, 'id', ids);
  const unknown = ids.find((_, index) => !rows[index]?.length);
  if (unknown === undefined) return new Map(rows.flat().map((row) => [row.id, row]));
  throw new ScenetraceError('NOT_FOUND', `There is no reference with the id "${unknown}".`);
}

/** An id names a place in the table, which may hold another asset after a save. */
function checkStillMeant(scene: FileRow, now: ReferenceRow[], chosen: Map<string, ReferenceRow>) {
  for (const { sceneId, position, assetId, storedPath } of chosen.values()) {
    if (sceneId !== scene.id) continue;
    const row = now[position];
    if (row?.assetId === assetId && row.storedPath === storedPath) continue;
    const message = `${scene.path} has changed since it was indexed. Choose its references again.`;
    throw new ScenetraceError('CONFLICT', message);
  }
}
