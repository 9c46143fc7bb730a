import { SceneObject, UsesAsset } from '../../graph/model/contents/objects.ts';
import { UsesClass } from '../../graph/model/contents/plugins.ts';
import { Reference } from '../../graph/model/references.ts';
import { related } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { ReferenceConnection, ReferenceType, SceneType } from '../core/refs.ts';
import { classIds, objectFilterArgs, objectWhere } from './filters.ts';
import { folderArg, inFolder, sourcesOf, targetsOf } from './listings.ts';
import { SceneObjectConnection, SceneObjectType } from './refs.ts';

builder.objectField(SceneType, 'objects', (t) =>
  t.field({
    type: SceneObjectConnection,
    description: 'Its own nodes, in the order of the file. Those of XRef scenes are under `root`.',
    args: { ...objectFilterArgs, ...pageArgs },
    resolve: async ({ id }, args, context) =>
      rowsOf(context, SceneObject, ['sceneId', id], args, {
        where: await objectWhere(context, args),
      }),
  }),
);

builder.objectField(ReferenceType, 'objects', (t) =>
  t.field({
    type: SceneObjectConnection,
    description: 'The objects that use the file, through their material or otherwise.',
    args: { ...objectFilterArgs, ...pageArgs },
    resolve: async ({ id }, args, context) =>
      rowsOf(context, SceneObject, [sourcesOf(UsesAsset), id], args, {
        where: await objectWhere(context, args),
      }),
  }),
);

builder.objectField(SceneObjectType, 'references', (t) =>
  t.field({
    type: ReferenceConnection,
    description: 'The files that it uses, through its material or otherwise.',
    args: pageArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, Reference, [targetsOf(UsesAsset), id], args, { order: ['position'] }),
  }),
);

builder.queryField('objects', (t) =>
  t.field({
    type: SceneObjectConnection,
    description: 'The objects of all scenes, grouped by scene.',
    args: { ...objectFilterArgs, ...folderArg, ...pageArgs },
    resolve: async (_, args, context) => {
      // Objects have no index by class, but scenes have.
      const toId = args.className ? { in: await classIds(context, args.className) } : undefined;
      const where = {
        and: [await objectWhere(context, args), await inFolder(context, args.folder)],
        has: toId && related(UsesClass, 'fromId', { toId }, 'sceneId'),
      };
      return allRows(context, SceneObject, args, { where });
    },
  }),
);
