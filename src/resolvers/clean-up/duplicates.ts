import {
  findDuplicates,
  type DuplicateGroup,
  type Duplicates,
} from '../../analysis/duplicates/find.ts';
import { DependsOn, type FileRow } from '../../graph/model/files.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { offsetListing, type Listing } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { FileType } from '../core/refs.ts';
import { filesLike, SCENE_KINDS } from '../files/filters.ts';

const DuplicateGroupType = builder.objectRef<DuplicateGroup>('DuplicateGroup').implement({
  description: 'Files with the same content.',
  fields: (t) => ({
    hash: t.exposeString('hash', { description: 'The SHA-256 of that content, in hex.' }),
    size: t.expose('size', { type: 'ByteCount', description: 'Of each file.' }),
    wastedBytes: t.expose('wastedBytes', {
      type: 'ByteCount',
      description: 'What keeping only one would free. Hard links waste nothing.',
    }),
    files: t.expose('files', { type: [FileType], description: 'By path.' }),
    suggestedKeep: t.field({
      type: FileType,
      description: 'The one that most paths lead to, so that a merge changes the fewest scenes.',
      resolve: async ({ files }, _, { load }) => {
        const counts = await Promise.all(files.map(({ id }) => load.count(DependsOn, 'toId', id)));
        return files[counts.indexOf(counts.reduce((a, b) => Math.max(a, b)))] as FileRow;
      },
    }),
  }),
});

const DuplicateGroupConnection = connectionOf<
  typeof DuplicateGroupType,
  Listing<DuplicateGroup> & Duplicates
>(DuplicateGroupType);

builder.objectFields(DuplicateGroupConnection, (t) => ({
  wastedBytes: t.field({
    type: 'ByteCount',
    description: 'Of all pages.',
    resolve: ({ groups }) => groups.reduce((sum, { wastedBytes }) => sum + wastedBytes, 0),
  }),
  caveats: t.expose('problems', {
    type: [ProblemType],
    description: 'The files that could not be compared.',
  }),
}));

builder.queryField('duplicates', (t) =>
  t.field({
    type: DuplicateGroupConnection,
    description:
      'Indexed files of equal content, the most wasteful first. It reads from the disk those of equal size that it has not read before.',
    args: {
      folder: t.arg.string({ description: 'Only files at any depth under this folder.' }),
      name: t.arg.string({
        description: 'A file name, or a glob with `*` and `?`, in any letter case.',
      }),
      extensions: t.arg.stringList({ description: 'Only files with one of these extensions.' }),
      sceneKinds: t.arg.boolean({ description: SCENE_KINDS }),
      minSize: t.arg({
        type: 'ByteCount',
        description: 'Only files of at least this size. Empty ones never count.',
      }),
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      const where = { size: { gte: args.minSize ?? 1 }, and: [await filesLike(context, args)] };
      const found = await context.load.once(['duplicates', where], () =>
        findDuplicates(context.store, where),
      );
      const { groups } = found;
      return {
        ...found,
        ...offsetListing(
          args,
          async (offset, limit) => groups.slice(offset, offset + limit),
          async () => groups.length,
        ),
      };
    },
  }),
);
