import type { Writable } from 'node:stream';
import { ScenetraceError } from '../../errors.ts';
import { Folder } from '../../graph/model/folders.ts';
import { RetargetStep } from '../../graph/model/retargets.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { baseName } from '../../paths/local-path.ts';
import { Archive } from '../archive/archive.ts';
import { Guards } from '../guards/write-access.ts';
import { badInput, Failure, Refusal } from '../types.ts';
import { loadRetarget } from './lookup.ts';

export interface Download {
  fileName: string;
  writeTo(target: Writable): Promise<void>;
}

/** The archive of any collect, applied or not. It reads only indexed files, and writes nothing. */
export async function openDownload(store: GraphStore, id: string): Promise<Download> {
  const row = await loadRetarget(store, id);
  if (row.deliveredTo === null) throw badInput(`${row.id} is no collect with a packing list.`);
  if (row.refusal !== null) throw badInput(`${row.id} was refused: ${row.refusal}`);
  const all = await store.find(RetargetStep, {
    where: { retargetId: row.id },
    order: ['position'],
  });
  // A file that the plan refused has no fingerprint. An outcome may also be that of an apply.
  const steps = all.filter(({ fingerprint }) => fingerprint !== null);
  const guards = new Guards(store, await store.find(Folder), null, false);
  if (!steps.every(({ path }) => guards.isIndexed(path))) {
    const message = `${row.id} has files outside the indexed folders, which only the command line may read.`;
    throw new ScenetraceError('NOT_INDEXED', message);
  }
  const archive = new Archive({ store }, guards, row, steps);
  await archive.check().catch(asConflict);
  return {
    fileName: baseName(row.deliveredTo).replace(/(\.zip)?$/i, '.zip'),
    writeTo: (target) => archive.writeTo(target).catch(asConflict),
  };
}

function asConflict(error: unknown): never {
  const isAboutFile = error instanceof Refusal || error instanceof Failure;
  throw isAboutFile ? new ScenetraceError('CONFLICT', error.message) : error;
}
