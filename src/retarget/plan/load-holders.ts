import { MAX_IFL_BYTES, parseIfl } from '../../formats/image-list/ifl.ts';
import { DocumentReference, type DocumentReferenceRow } from '../../graph/model/documents.ts';
import { storedNameKey } from '../../graph/model/file-rows.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { fileId, partId } from '../../graph/model/ids.ts';
import { Reference } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { realFileSystem } from '../../paths/file-system.ts';
import { fold } from '../../text/fold.ts';
import { reasonOf } from '../types.ts';
import type { Holder, StoredReference } from './holder.ts';
import type { Standpoint, View } from './view.ts';

/** The files that store paths which a plan can follow. */
export const isHolder: Where<FileRow> = {
  exists: true,
  or: [{ kind: 'SCENE' }, { extension: 'ifl' }, { has: related(DocumentReference, 'fileId') }],
};

export async function loadHolders(
  store: GraphStore,
  files: readonly FileRow[],
  view: View,
): Promise<Holder[]> {
  const ids = files.map(({ id }) => id);
  const others = files.filter(({ kind }) => kind !== 'SCENE').map(({ id }) => id);
  const [references, paths, users] = await Promise.all([
    store.findEach(Reference, 'sceneId', ids, { order: ['position'] }),
    store.findEach(DocumentReference, 'fileId', others, { order: ['position'] }),
    store.findEach(File, through(DependsOn, 'toId', 'fromId'), others, {
      where: { folderId: { present: true } },
      order: ['-kind', 'path'],
      limit: 1,
    }),
  ]);
  const holders: Holder[] = [];
  let other = 0;
  for (const [index, file] of files.entries()) {
    if (file.kind === 'SCENE') {
      holders.push({ kind: 'scene', file, references: references[index] ?? [], user: null });
      continue;
    }
    const [rows = [], [user = null] = []] = [paths[other], users[other++]];
    holders.push(
      file.extension === 'ifl'
        ? await listHolder(file, user, view)
        : {
            kind: 'document',
            file,
            user,
            references: rows.map((row) => documentReference(file, row)),
          },
    );
  }
  return holders;
}

function documentReference(file: FileRow, row: DocumentReferenceRow): StoredReference {
  const { id, position, role, status, targetId } = row;
  const plain = plainReference(file, role, row.places[0] ?? row.storedPath);
  return { ...plain, id, position, origin: 'DOCUMENT', status, targetId, written: row };
}

/** The graph has only where a list's lines lead, so the lines are read from the disk. */
async function listHolder(file: FileRow, user: FileRow | null, view: View): Promise<Holder> {
  const holder: Holder = { kind: 'list', file, user, references: [] };
  const at = view.of(holder);
  for (const [position, line] of [...new Set(await linesOf(file, at))].entries()) {
    const plain = plainReference(file, 'Bitmap', line);
    const { status, target } = await at.resolve(plain);
    const id = partId(file.id, 'line', position);
    holder.references.push({
      ...plain,
      id,
      position,
      origin: 'IMAGE_LIST',
      status,
      targetId: fileId(target.path),
    });
  }
  return holder;
}

async function linesOf({ path }: FileRow, at: Standpoint): Promise<string[]> {
  try {
    return parseIfl(await realFileSystem.read(path, MAX_IFL_BYTES + 1), at.settings).images.map(
      (image) => image.path,
    );
  } catch (error) {
    // The index has the problem, and the verdicts tell of it.
    reasonOf(error);
    return [];
  }
}

export function plainReference(file: FileRow, type: string, storedPath: string) {
  const names = { type, typeKey: fold(type), storedPath, nameKey: storedNameKey(storedPath) };
  return {
    ...names,
    sceneId: file.id,
    scenePath: file.path,
    assetId: null,
    role: null,
    nested: true,
  };
}
