import { File } from '../../graph/model/files.ts';
import { PathChange } from '../../graph/model/retargets.ts';
import {
  DependencyChange,
  FileHistory,
  type DependencyChangeRow,
} from '../../graph/model/history.ts';
import { historyLimit } from '../../graph/history/entries.ts';
import { builder, dateOf, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { rowsOf, type Listing, type PageArgs } from '../core/paging.ts';
import { FileType } from '../core/refs.ts';
import { historyListing, type HistoryItem, type HistoryListing } from './listing.ts';
import { fileOrDeleted } from './subject.ts';

type Change = Pick<DependencyChangeRow, 'change' | 'type' | 'fromPath' | 'toPath'>;

const HistoryEvent = describedEnum('HistoryEvent', 'What happened to a file.', {
  DEPENDENCIES_CHANGED: 'An index run found other references in the scene.',
  DELETED: 'An index run no longer found the scene.',
  RETURNED: 'An index run found it again; `changes` compares it with the scene that had left.',
  CHECKED_OUT: 'A user checked it out.',
  CHECKED_IN: 'A user checked it in.',
  CHECK_OUT_UNDONE: 'A user gave up their check-out.',
  CHECK_OUT_BROKEN: "A user ended someone else's check-out.",
  RETARGETED: 'A retarget, move or collect wrote or removed the file.',
  RETARGET_UNDONE: 'That was undone.',
});

const ChangeKind = describedEnum('DependencyChangeKind', 'How a reference changed.', {
  ADDED: 'The scene did not have it before.',
  REMOVED: 'The scene no longer has it.',
  REPATHED: 'The same asset id, or else the same type and file name, has another path.',
});

const ChangeConnection = connectionOf(
  builder.objectRef<Change>('DependencyChange').implement({
    description: 'One reference that was added, removed or repathed.',
    fields: (t) => ({
      kind: t.expose('change', { type: ChangeKind, description: 'Which of the three.' }),
      type: t.exposeString('type', { description: 'As stored: Bitmap, XRef, ...' }),
      from: t.exposeString('fromPath', {
        nullable: true,
        description: 'The stored path before; null when added.',
      }),
      to: t.exposeString('toPath', {
        nullable: true,
        description: 'The stored path after; null when removed.',
      }),
    }),
  }),
);

export const HistoryEntryType = builder.objectRef<HistoryItem>('HistoryEntry').implement({
  description: "One event in a file's past.",
  fields: (t) => ({
    event: t.expose('event', { type: HistoryEvent, description: 'What happened.' }),
    at: t.field({
      type: 'DateTime',
      description: 'When it was done; for what an index run found, when it was found.',
      resolve: ({ atMs }) => new Date(atMs),
    }),
    savedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'The modified time of the scene in which the changes were found.',
      resolve: ({ savedMs }) => dateOf(savedMs),
    }),
    path: t.exposeString('path', { description: "The file's path." }),
    file: t.field({
      type: FileType,
      nullable: true,
      description: 'Null when it was deleted and nothing names it.',
      resolve: ({ fileId }, _, { load }) => load.byId(File, fileId),
    }),
    user: t.exposeString('user', {
      nullable: true,
      description: 'Who did it; null for what an index run found.',
    }),
    comment: t.exposeString('comment', {
      nullable: true,
      description: "The user's comment, or what a retarget did.",
    }),
    holder: t.exposeString('holder', {
      nullable: true,
      description: 'Whose check-out was broken.',
    }),
    retargetId: t.id({
      nullable: true,
      description: 'For `retarget(id:)`.',
      resolve: ({ retargetId }) => retargetId,
    }),
    uncertain: t.exposeBoolean('uncertain', {
      description:
        'The scene was read only in part, then or before, so a reference may only seem to come or go.',
    }),
    changes: t.field({
      type: ChangeConnection,
      description: 'The references that changed.',
      args: pageArgs,
      resolve: (item, args, context) =>
        item.retargetId
          ? retargetChanges(context, item, args)
          : rowsOf(context, DependencyChange, ['entryId', item.id], args, { order: ['position'] }),
    }),
  }),
});

const HistoryConnection = connectionOf<typeof HistoryEntryType, HistoryListing>(HistoryEntryType);

builder.objectFields(HistoryConnection, (t) => ({
  path: t.string({
    description: 'The file whose history this is.',
    resolve: ({ subject }) => subject.path,
  }),
  firstIndexedAt: t.field({
    type: 'DateTime',
    nullable: true,
    description: 'When its references were first read. What it had then is not listed as added.',
    resolve: async ({ subject }, _, { load }) =>
      dateOf((await load.byId(FileHistory, subject.id))?.firstIndexedMs ?? null),
  }),
  trimmed: t.boolean({
    description: 'Whether older entries were dropped to keep to `historyLimit`.',
    resolve: async ({ subject }, _, { load }) =>
      (await load.byId(FileHistory, subject.id))?.trimmed ?? false,
  }),
}));

const HISTORY = 'Changes of its references, check-outs and retargets, newest first.';

builder.interfaceField(FileType, 'history', (t) =>
  t.field({
    type: HistoryConnection,
    description: HISTORY,
    args: pageArgs,
    resolve: (file, args, context) => historyListing(context, file, args),
  }),
);

builder.queryFields((t) => ({
  history: t.field({
    type: HistoryConnection,
    nullable: true,
    description: `${HISTORY} It also finds a deleted scene; null for a path that was never known.`,
    args: {
      path: t.arg.string({ required: true, description: 'In any spelling, as for `file`.' }),
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      const subject = await fileOrDeleted(context, args.path);
      return subject && historyListing(context, subject, args);
    },
  }),
  historyLimit: t.int({
    description: 'How many history entries the store keeps for each file.',
    resolve: async (_, __, { store }) => Math.min(await historyLimit(store), 2 ** 31 - 1),
  }),
}));

function retargetChanges(
  context: Context,
  { event, fileId, retargetId }: HistoryItem,
  args: PageArgs,
): Listing<Change> {
  const undone = event === 'RETARGET_UNDONE';
  const { page, count } = rowsOf(context, PathChange, ['sceneId', fileId], args, {
    where: { retargetId, or: [{ outcome: 'UNDONE' }, ...(undone ? [] : [{ written: true }])] },
    order: ['position'],
  });
  return {
    count,
    async page() {
      const { nodes, ...rest } = await page();
      return {
        ...rest,
        nodes: nodes.map(({ type, fromPath, toPath }) => {
          const paths = undone ? { fromPath: toPath, toPath: fromPath } : { fromPath, toPath };
          return { change: 'REPATHED', type, ...paths };
        }),
      };
    },
  };
}
