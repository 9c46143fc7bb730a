import { Problem, type FileRow } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { related, whether } from '../../graph/query/where.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { oneFile } from '../core/filters.ts';
import { NodeType } from '../core/node.ts';
import { rowsOf } from '../core/paging.ts';
import { FileType, ReferenceConnection, SceneConnection, SceneType } from '../core/refs.ts';
import { fileFilterArgs, fileListing } from '../files/filters.ts';
import { referenceFilterArgs, referenceWhere } from '../references/filters.ts';

const ReadState = describedEnum('ReadState', "How much is known of a scene's dependencies.", {
  COMPLETE: 'All that it declares.',
  PARTIAL: 'There may be more; its problems say why.',
  STALE: 'It cannot be read now. The facts are from the last time that it could.',
  UNREADABLE: 'Nothing; its problems say why.',
});

SceneType.implement({
  description: 'A .max, .maxc, .mat or .chr file. A federation entity by id and by path.',
  interfaces: [FileType, NodeType],
  fields: (t) => ({
    readState: t.expose('readState', {
      type: ReadState,
      nullable: true,
      description: 'Null when it was never read: missing, or outside the indexed folders.',
    }),
    maxVersion: t.exposeString('maxVersion', {
      nullable: true,
      description: 'As users say it: 2024, 9.',
    }),
    release: t.exposeInt('release', { nullable: true, description: 'The 3ds Max release x 1000.' }),
    compressed: t.boolean({
      nullable: true,
      description: 'Whether it was saved with compression.',
      resolve: ({ compression, hasAssetTable }) =>
        hasAssetTable === null ? null : compression !== null,
    }),
    hasAssetTable: t.exposeBoolean('hasAssetTable', {
      nullable: true,
      description: 'False before 3ds Max 2010. Without one its paths cannot be retargeted.',
    }),
    projectFolder: t.exposeString('projectFolder', {
      nullable: true,
      description: 'The folder of the nearest .mxp file at or above it.',
    }),
    references: t.field({
      type: ReferenceConnection,
      description: 'In the order of the asset table.',
      args: { ...referenceFilterArgs, ...pageArgs },
      resolve: async ({ id }, args, context) =>
        rowsOf(context, Reference, ['sceneId', id], args, {
          where: await referenceWhere(context, args),
          order: ['position'],
        }),
    }),
  }),
});

builder.queryFields((t) => ({
  scene: t.field({
    type: SceneType,
    nullable: true,
    description: 'The scene at a path; null when the index has no scene there.',
    args: {
      path: t.arg.string({ required: true, description: 'In any spelling, as for `file`.' }),
    },
    resolve: async (_, { path }, context) => {
      const file = await oneFile(context, path);
      return file?.kind === 'SCENE' ? file : null;
    },
  }),
  scenes: t.field({
    type: SceneConnection,
    description: 'The scenes that exist; with `exists: false`, those that are named and missing.',
    args: {
      ...fileFilterArgs,
      maxVersion: t.arg.string({ description: 'Only those saved by this version: 2024, 9.' }),
      readStates: t.arg({ type: [ReadState], description: 'Only those in one of these states.' }),
      hasProblems: t.arg.boolean({
        description: 'Only those with problems, or only those without.',
      }),
      hasMissing: t.arg.boolean({
        description: 'Only those that name a missing file, or only those that do not.',
      }),
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      return fileListing(
        context,
        { ...args, exists: args.exists ?? true },
        { kind: 'SCENE', maxVersion: args.maxVersion ?? undefined },
        args.readStates ? { readState: { in: args.readStates } } : undefined,
        whether<FileRow>(args.hasProblems, {
          or: [{ readState: null }, { has: related(Problem, 'fileId') }],
        }),
        whether<FileRow>(args.hasMissing, {
          has: related(Reference, 'sceneId', { missingCount: { gt: 0 } }),
        }),
      );
    },
  }),
}));
