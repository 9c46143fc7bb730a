import { formats } from '../../formats/registry.ts';
import { DocumentReference } from '../../graph/model/documents.ts';
import { takenBy } from '../../graph/model/file-rows.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Directory } from '../../graph/model/folders.ts';
import { Mention } from '../../graph/model/mentions.ts';
import { removeFacts } from '../../graph/model/ownership.ts';
import { Reference } from '../../graph/model/references.ts';
import { update } from '../../graph/query/change.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { childPrefix } from '../../paths/local-path.ts';
import type { ReaderPool } from '../read/workers/pool.ts';
import type { Run } from '../run.ts';
import { writeAnySize } from './large-writes.ts';
import { resolveForOpenScenes } from './open-scenes.ts';
import { readPending, resolvePending } from './pending.ts';

const FILES_PER_WRITE = 500;

/** Text often names its own file, which must not keep a file read that nothing else names. */
const isReadAnyway: Where<FileRow> = {
  or: [takenBy(formats), { has: related(DependsOn, 'toId') }],
};

/** A path leads to it, or it is indexed and may be meant. */
const isNamed: Where<FileRow> = {
  or: [
    { has: related(DependsOn, 'toId') },
    {
      folderId: { present: true },
      or: [
        { has: related(Reference, 'nameKey', { not: { status: 'OUTPUT' } }, 'nameKey') },
        { has: related(DocumentReference, 'nameKey', {}, 'nameKey') },
        {
          has: related(
            Mention,
            'nameKey',
            {
              or: [{ not: { source: 'DOCUMENT' } }, { has: linked('fileId', File, isReadAnyway) }],
            },
            'nameKey',
          ),
        },
      ],
    },
  ],
};

/**
 * Reads the files that count only once something names them: those outside the indexed folders,
 * and those of an unknown kind. Each may name more, to any depth.
 */
export async function followToTheEnd(
  run: Run,
  pool: ReaderPool,
  away: readonly string[],
): Promise<void> {
  const reachable = notUnder(away);
  const outside = { folderId: null, and: [reachable] };
  const { scenesRead, scenesResolved, removed } = run.report;
  if (scenesRead + scenesResolved + removed > 0 || run.folder.unfinished)
    await resolveForOpenScenes(run, reachable);
  await resolvePending(run, pool, outside);

  const unread: Where<FileRow> = {
    kind: 'ASSET',
    coverage: null,
    pending: null,
    exists: true,
    size: { present: true },
    and: [reachable, { not: takenBy(formats.filter(({ kind }) => kind !== 'document')) }, isNamed],
  };
  await readPending(run, pool, outside);
  while ((await run.store.find(File, { where: unread, limit: 1 })).length > 0) {
    await run.write([update(File, unread, { pending: 'READ' })]);
    await readPending(run, pool, {
      folderId: { present: true },
      and: [reachable, { not: takenBy(formats) }],
    });
    await readPending(run, pool, outside);
  }
  await dropUnusedDocuments(run.store);
}

/** What was read only because it was named goes when it no longer is, or is gone. */
export async function dropUnusedDocuments(store: GraphStore): Promise<void> {
  const where: Where<FileRow> = {
    or: [
      {
        coverage: { present: true },
        kind: 'ASSET',
        and: [{ or: [{ folderId: null }, { not: takenBy(formats) }] }, { not: isNamed }],
      },
      {
        folderId: null,
        exists: false,
        or: [{ has: related(DocumentReference, 'fileId') }, { has: related(Mention, 'fileId') }],
      },
    ],
  };
  for (;;) {
    const files = await store.find(File, { where, limit: FILES_PER_WRITE });
    const ids = files.length > 0 ? files.map(({ id }) => id) : await cutOffCycles(store);
    if (ids.length === 0) return;
    const unread = update(File, { id: { in: ids } }, { coverage: null, pending: null });
    await writeAnySize(store, [...removeFacts(ids), unread]);
  }
}

/** Outside documents that no indexed file leads to any more, though they still name each other. */
async function cutOffCycles(store: GraphStore): Promise<string[]> {
  const fromIndexed = { has: linked('fromId', File, { folderId: { present: true } }) };
  const inner = await store.find(File, {
    where: {
      coverage: { present: true },
      folderId: null,
      not: { has: related(DependsOn, 'toId', fromIndexed) },
    },
  });
  const ids = inner.map(({ id }) => id);
  const edges = await store.findEach(DependsOn, 'toId', ids);
  const cutOff = new Set(ids);
  for (let size = Infinity; cutOff.size < size;) {
    size = cutOff.size;
    for (const { fromId, toId } of edges.flat()) if (!cutOff.has(fromId)) cutOff.delete(toId);
  }
  return [...cutOff];
}

export async function awayDirectories(store: GraphStore): Promise<string[]> {
  const rows = await store.find(Directory, { where: { error: { present: true }, away: true } });
  return rows.map(({ path }) => path);
}

export function notUnder(folders: readonly string[]): Where<FileRow> | undefined {
  if (folders.length === 0) return undefined;
  return { not: { or: folders.map((path) => ({ path: { prefix: childPrefix(path) } })) } };
}
