import { builder } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { NodeType } from '../core/node.ts';
import { AssetConnection, AssetType, FileType } from '../core/refs.ts';
import { fileFilterArgs, fileListing } from './filters.ts';

AssetType.implement({
  description: 'A file that is not in the scene format. A federation entity by id and by path.',
  interfaces: [FileType, NodeType],
});

builder.queryField('assets', (t) =>
  t.field({
    type: AssetConnection,
    description: 'The files that are not scenes, missing ones too.',
    args: { ...fileFilterArgs, ...pageArgs },
    resolve: async (_, args, context) => fileListing(context, args, { kind: 'ASSET' }),
  }),
);
