import { referencesWanting } from '../../analysis/usage/unresolved-paths.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { builder, dateOf } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { oneFile } from '../core/filters.ts';
import { NodeType, registerNode } from '../core/node.ts';
import { offsetListing, rowsOf } from '../core/paging.ts';
import { FileConnection, FileType, ReferenceConnection } from '../core/refs.ts';
import { BY_SCENE } from '../references/filters.ts';
import { fileFilterArgs, fileListing } from './filters.ts';

const typeOf = ({ kind }: FileRow) => (kind === 'SCENE' ? 'Scene' : 'Asset');

registerNode(/^f[0-9a-f]+$/, File, typeOf);

FileType.implement({
  description: 'A file in an indexed folder, or one that a scene names, whether it exists or not.',
  interfaces: [NodeType],
  resolveType: typeOf,
  fields: (t) => ({
    path: t.exposeString('path', { description: 'Absolute, with forward slashes.' }),
    name: t.exposeString('name', { description: 'The last part of the path.' }),
    extension: t.exposeString('extension', { description: 'In lower case, without the dot.' }),
    exists: t.exposeBoolean('exists', { description: 'Whether the last index run found it.' }),
    indexed: t.boolean({
      description: 'Whether it was found in an indexed folder, rather than only named by a scene.',
      resolve: ({ folderId }) => folderId !== null,
    }),
    size: t.expose('size', {
      type: 'ByteCount',
      nullable: true,
      description: 'Null when it does not exist.',
    }),
    modifiedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it was last written.',
      resolve: ({ modifiedMs }) => dateOf(modifiedMs),
    }),
    usedBy: t.field({
      type: ReferenceConnection,
      description: 'The references that lead straight to it, also as a tile, a frame or an output.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, Reference, [through(ResolvesTo, 'toId', 'fromId'), id], args, {
          order: BY_SCENE,
        }),
    }),
    wantedBy: t.field({
      type: ReferenceConnection,
      description:
        'The references that may mean it: they miss a file, tile or listed image of its name, or ' +
        'found another while their own path was out of reach. `evidence` has these and more.',
      args: pageArgs,
      resolve: (file, args, { load, store }) => {
        const all = () => load.batched('wanted', file, referencesWanting(store));
        return offsetListing(
          args,
          async (offset, limit) => (await all()).slice(offset, offset + limit),
          async () => (await all()).length,
        );
      },
    }),
  }),
});

builder.queryFields((t) => ({
  file: t.field({
    type: FileType,
    nullable: true,
    description: 'The file at a path; null when the index does not know it.',
    args: {
      path: t.arg.string({
        required: true,
        description:
          'A local path, a stored path that the mappings cover, or an end of a path that only one file has.',
      }),
    },
    resolve: (_, { path }, context) => oneFile(context, path),
  }),
  files: t.field({
    type: FileConnection,
    description: 'Scenes and assets together, missing ones too.',
    args: { ...fileFilterArgs, ...pageArgs },
    resolve: async (_, args, context) => fileListing(context, args),
  }),
}));
