import { isDeepStrictEqual } from 'node:util';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import { findEachInSlices } from '../../graph/store/memory.ts';
import { scan } from '../../graph/store/scan.ts';
import { updateAfterResolving, type FileUpdate } from '../resolve/file-update.ts';
import { topmostLoaders } from '../resolve/loaders.ts';
import type { ResolvedReference } from '../resolve/references.ts';
import type { Run } from '../run.ts';
import { Saver } from '../save/saver.ts';

/**
 * Once all xrefs are known, looks for the files that loaded scenes miss from the scenes that load
 * them. Only names that the index has are tried, so a library that simply lacks files costs little.
 */
export async function resolveForOpenScenes(
  run: Run,
  which: Where<FileRow> | undefined,
): Promise<void> {
  const { store } = run;
  const isLoaded = linked('sceneId', File, { has: related(DependsOn, 'toId') });
  const mayBeFound: Where<ReferenceRow>[] = [
    { has: related(File, 'nameKey', { exists: true }, 'nameKey') },
    { patternKey: { present: true } },
  ];
  const groups = await Promise.all([
    store.group(Reference, {
      by: ['sceneId'],
      where: { status: 'MISSING', has: isLoaded, or: mayBeFound },
    }),
    store.group(Reference, {
      by: ['sceneId'],
      where: { status: 'FOUND_ELSEWHERE', step: 'OPEN_SCENE' },
    }),
  ]);
  const ids = [...new Set(groups.flat().flatMap(({ key }) => key.sceneId ?? []))];
  if (ids.length === 0) return;

  const saver = new Saver(run);
  const where = { id: { in: ids }, pending: null, and: [which] };
  for await (const scenes of scan(store, File, { where, order: ['path'] }, 200)) {
    const stored = await findEachInSlices(
      store,
      Reference,
      'sceneId',
      scenes.map(({ id }) => id),
      { order: ['position'] },
    );
    const updates: FileUpdate[] = [];
    for (const [index, scene] of scenes.entries()) {
      const rows = stored[index] ?? [];
      const next = await updateAfterResolving(run, scene, rows, await topmostLoaders(store, scene));
      const isChange = ({ row }: ResolvedReference) =>
        row.step === 'OPEN_SCENE' || !isDeepStrictEqual(row, rows[row.position]);
      if (next.references.some(isChange)) updates.push(next);
    }
    await saver.save(updates);
  }
}
