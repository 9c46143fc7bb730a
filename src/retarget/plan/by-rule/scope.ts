import { documentsNeededBy } from '../../../analysis/dependencies/documents.ts';
import { ScenetraceError } from '../../../errors.ts';
import { DependsOn, File, type FileRow } from '../../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../../graph/model/references.ts';
import { linked, related, type Where } from '../../../graph/query/where.ts';
import { scan } from '../../../graph/store/scan.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import type { ResolutionStatus } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import type { Holder, StoredReference } from '../holder.ts';
import { isHolder } from '../load-holders.ts';
import type { Workspace } from '../workspace.ts';
import { PathChoice } from './path-choice.ts';

const FILES_PER_PAGE = 200;

/** All that is given must hold. An empty list lets nothing through. */
export interface Scope {
  /** The scenes, documents and image lists to change. */
  files?: Where<FileRow> | undefined;
  /** They were named one by one, so that a document among them is meant, whatever the rule. */
  areNamed?: boolean;
  /** Stored paths or file names. */
  paths?: readonly string[] | null | undefined;
  /** Stored paths, file names or ids to leave out. */
  except?: readonly string[] | null | undefined;
  /** Scenes and documents to leave out. */
  exceptFileIds?: readonly string[] | undefined;
  referenceIds?: readonly string[] | null | undefined;
  types?: readonly string[] | null | undefined;
  statuses?: readonly ResolutionStatus[] | null | undefined;
}

/**
 * Each file in the scope as it is on disk now, with those of its references that are in it too.
 * `withDocuments` adds the documents and image lists in the scope, and those that its scenes load.
 */
export async function* referencesIn(
  workspace: Workspace,
  scope: Scope,
  withDocuments: boolean,
): AsyncGenerator<{ holder: Holder; references: StoredReference[] }> {
  const { store } = workspace;
  const chosen = scope.referenceIds && (await chosenReferences(workspace, scope.referenceIds));
  const types = scope.types?.map(fold);
  const [wanted, leftOut] = [
    scope.paths && new PathChoice(scope.paths),
    new PathChoice(scope.except ?? []),
  ];
  const isInScope = (reference: StoredReference) =>
    // Both are asked, so that each knows which of its texts fit nothing.
    [wanted?.has(reference) ?? true, !leftOut.has(reference)].every(Boolean) &&
    (chosen?.has(reference.id) ?? true) &&
    (types?.includes(reference.typeKey) ?? true) &&
    (scope.statuses?.includes(reference.status) ?? true);

  const files =
    scope.files && withDocuments
      ? { or: [scope.files, { id: { in: await loadedBy(store, scope.files) } }] }
      : scope.files;
  const where: Where<FileRow> = {
    id: chosen ? { in: [...chosen.values()].map(({ sceneId }) => sceneId) } : undefined,
    not: { id: { in: scope.exceptFileIds ?? [] } },
    or: [
      { kind: 'SCENE' },
      ...(withDocuments || scope.areNamed ? [{ folderId: { present: true } }] : []),
    ],
    and: [isHolder, files],
  };
  for await (const page of scan(store, File, { where, order: ['path'] }, FILES_PER_PAGE)) {
    for (const holder of await workspace.current(page)) {
      if (chosen) checkStillMeant(holder, chosen);
      if (holder.file.exists) yield { holder, references: holder.references.filter(isInScope) };
    }
  }
  wanted?.checkAllFit();
  leftOut.checkAllFit();
}

async function loadedBy(store: GraphStore, files: Where<FileRow>): Promise<string[]> {
  const has = related(DependsOn, 'toId', { has: linked('fromId', File, files) });
  const lists = await store.find(File, { where: { extension: 'ifl', has } });
  return [...lists.map(({ id }) => id), ...(await documentsNeededBy(store, files))];
}

async function chosenReferences({ store }: Workspace, ids: readonly string[]) {
  const rows = await store.findEach(Reference, 'id', ids);
  const unknown = ids.find((_, index) => !rows[index]?.length);
  if (unknown === undefined) return new Map(rows.flat().map((row) => [row.id, row]));
  throw new ScenetraceError('NOT_FOUND', `There is no reference with the id "${unknown}".`);
}

/** An id names a place in the table, which may hold another asset after a save. */
function checkStillMeant(
  { file: scene, references: now }: Holder,
  chosen: Map<string, ReferenceRow>,
) {
  for (const { sceneId, position, assetId, storedPath } of chosen.values()) {
    if (sceneId !== scene.id) continue;
    const row = now[position];
    if (row?.assetId === assetId && row.storedPath === storedPath) continue;
    const message = `${scene.path} has changed since it was indexed. Choose its references again.`;
    throw new ScenetraceError('CONFLICT', message);
  }
}
