import { File } from '../../graph/model/files.ts';
import { CheckOut, type CheckOutRow } from '../../graph/model/check-outs.ts';
import type { HistoryEntryRow } from '../../graph/model/history.ts';
import { checkOut, isSameUser, release } from '../../graph/history/check-outs.ts';
import { userArg } from '../core/acting-user.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { writing } from '../core/context.ts';
import { oneFile } from '../core/filters.ts';
import { allRows, badInput } from '../core/paging.ts';
import { FileType } from '../core/refs.ts';
import { refreshFile, signatureOf } from './lock-requests.ts';
import { HistoryEntryType } from '../history/history.ts';
import { fileOrDeleted, unknownFile } from '../history/subject.ts';

const CheckOutType = builder.objectRef<CheckOutRow>('CheckOut').implement({
  description:
    "A user's advisory lock on a file. A retarget refuses the file; nothing on disk is locked.",
  fields: (t) => ({
    path: t.exposeString('path', { description: "The file's path." }),
    file: t.field({
      type: FileType,
      nullable: true,
      description: 'Null when it was deleted and nothing names it.',
      resolve: ({ fileId }, _, { load }) => load.byId(File, fileId),
    }),
    user: t.exposeString('user', { description: 'Who has it.' }),
    comment: t.exposeString('comment', { nullable: true, description: 'What for.' }),
    since: t.field({
      type: 'DateTime',
      description: 'When it was checked out.',
      resolve: ({ sinceMs }) => new Date(sinceMs),
    }),
  }),
});

const CheckInType = builder
  .objectRef<{ entry: HistoryEntryRow; note: string | null }>('CheckIn')
  .implement({
    description: 'The result of a check-in.',
    fields: (t) => ({
      entry: t.expose('entry', {
        type: HistoryEntryType,
        description: 'What the history says of it.',
      }),
      refreshed: t.boolean({
        description: 'Whether the file was indexed again.',
        resolve: ({ note }) => note === null,
      }),
      note: t.exposeString('note', { nullable: true, description: 'Why it was not.' }),
    }),
  });

const CheckOutConnection = connectionOf(CheckOutType);

builder.interfaceField(FileType, 'checkOut', (t) =>
  t.field({
    type: CheckOutType,
    nullable: true,
    description: 'Who has it checked out; null when nobody has.',
    resolve: async ({ id }, _, { load }) => (await load.rows(CheckOut, 'fileId', id))[0],
  }),
);

builder.queryField('checkOuts', (t) =>
  t.field({
    type: CheckOutConnection,
    description: 'The files that are checked out, by path.',
    args: {
      user: t.arg.string({ description: "Only this user's, in any letter case." }),
      ...pageArgs,
    },
    resolve: async (_, { user, ...args }, context) => {
      const holders = user ? await context.store.group(CheckOut, { by: ['user'] }) : [];
      const spellings = holders
        .map(({ key }) => key.user ?? '')
        .filter((name) => isSameUser(name, user?.trim() ?? ''));
      return allRows(context, CheckOut, args, {
        where: user ? { user: { in: spellings } } : {},
        order: ['path'],
      });
    },
  }),
);

const lockArgs = builder.args((t) => ({
  path: t.string({ required: true, description: 'In any spelling, as for `file`.' }),
  ...userArg,
}));

builder.mutationFields((t) => ({
  checkOut: t.field({
    type: CheckOutType,
    description:
      'Locks a file under your name. Fails with CHECKED_OUT while anyone has it, you too.',
    args: { ...lockArgs, comment: t.arg.string({ description: 'What for; others see it.' }) },
    resolve: (_, args, context) =>
      writing(context, async () => {
        const signature = signatureOf(context, args);
        const file = (await oneFile(context, args.path)) ?? unknownFile(args.path);
        return checkOut(context.store, file, signature);
      }),
  }),
  checkIn: t.field({
    type: CheckInType,
    description:
      'Ends your check-out, puts the comment in the history, and indexes the file again.',
    args: {
      ...lockArgs,
      comment: t.arg.string({ required: true, description: 'What was changed.' }),
    },
    resolve: (_, args, context) =>
      writing(context, async () => {
        const signature = signatureOf(context, args);
        if (signature.comment === null) throw badInput('A check-in needs a comment.');
        const file = (await fileOrDeleted(context, args.path)) ?? unknownFile(args.path);
        const entry = await release(context.store, file, 'CHECKED_IN', signature);
        return { entry, note: await refreshFile(context, file) };
      }),
  }),
  undoCheckOut: t.field({
    type: HistoryEntryType,
    description: 'Ends a check-out without a check-in. The file on disk stays as it is.',
    args: {
      ...lockArgs,
      comment: t.arg.string({ description: 'Why.' }),
      force: t.arg.boolean({
        defaultValue: false,
        description: "Break another user's check-out. The history records both names.",
      }),
    },
    resolve: (_, args, context) =>
      writing(context, async () => {
        const signature = signatureOf(context, args);
        const file = (await fileOrDeleted(context, args.path)) ?? unknownFile(args.path);
        return release(context.store, file, 'CHECK_OUT_UNDONE', signature, {
          force: args.force ?? false,
        });
      }),
  }),
}));
