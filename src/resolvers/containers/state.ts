import {
  DefinedBy,
  type ContainerRow,
  type DefinitionRole,
  type FactOrigin,
} from '../../graph/model/contents/containers.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import type { Loaders } from '../core/loaders.ts';

export const DEFINITIONS = ['DEFINITION', 'LOCAL', 'SOURCE'] as const;

/** Its references in these roles, each at its position. */
export async function referencesOf(
  load: Loaders,
  { id }: ContainerRow,
  roles: readonly DefinitionRole[],
): Promise<{ position: number; reference: ReferenceRow }[]> {
  const edges = await load.rows(DefinedBy, 'fromId', id, { order: ['position'] });
  return Promise.all(
    edges
      .filter(({ role }) => roles.includes(role))
      .map(async ({ position, toId }) => ({
        position,
        reference: await load.linked(Reference, toId),
      })),
  );
}

export async function lockFileOf(load: Loaders, { pathKey }: FileRow): Promise<FileRow | null> {
  const locks = await load.rows(File, 'pathKey', `${pathKey}.lock`, { where: { exists: true } });
  return locks[0] ?? null;
}

export async function lockOf(load: Loaders, container: ContainerRow) {
  const files = await filesOf(load, container, DEFINITIONS);
  const locks = await Promise.all(files.map((file) => lockFileOf(load, file)));
  const file = locks.find((lock) => lock !== null) ?? null;
  // A lock file is seen only where a walk has been.
  const wasLookedFor = files.every(({ folderId }) => folderId !== null);
  return { file, locked: file !== null || (wasLookedFor ? false : null) };
}

/** An update is due if it was at the save, or if what it inherits was saved after its scene. */
export async function updateOf(
  load: Loaders,
  container: ContainerRow,
): Promise<{ needed: boolean; origin: FactOrigin } | null> {
  const [scene, sources] = await Promise.all([
    load.linked(File, container.sceneId),
    filesOf(load, container, ['DEFINITION', 'SOURCE']),
  ]);
  if (container.updateNeeded) return { needed: true, origin: 'DECLARED' };
  if (sources.some(({ modifiedMs }) => (modifiedMs ?? 0) > (scene.modifiedMs ?? Infinity))) {
    return { needed: true, origin: 'INFERRED' };
  }
  if (sources.some(({ exists }) => !exists)) return null;
  return { needed: false, origin: container.updateNeeded === null ? 'INFERRED' : 'DECLARED' };
}

async function filesOf(load: Loaders, container: ContainerRow, roles: readonly DefinitionRole[]) {
  const references = await referencesOf(load, container, roles);
  return Promise.all(references.map(({ reference }) => load.linked(File, reference.targetId)));
}
