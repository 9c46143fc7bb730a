import { AssetUse, HasInput, Material, SceneObject } from '../../graph/model/contents/objects.ts';
import { SceneClass } from '../../graph/model/contents/plugins.ts';
import { File } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { nameLike } from '../core/filters.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { ReferenceType, SceneType } from '../core/refs.ts';
import { NAME_OR_GLOB } from './filters.ts';
import { folderArg, inFolder, sourcesOf, targetsOf } from './listings.ts';
import { MaterialType, SceneClassType, SceneObjectConnection } from './refs.ts';

const MaterialKind = describedEnum('MaterialKind', 'What a Material is.', {
  MATERIAL: 'A material.',
  MAP: 'A map.',
});

const MaterialConnection = connectionOf(MaterialType);

MaterialType.implement({
  description: 'A material or a map.',
  fields: (t) => ({
    kind: t.expose('kind', { type: MaterialKind, description: 'Which of the two.' }),
    name: t.exposeString('name', { nullable: true, description: 'Null when it has none.' }),
    sceneClass: t.field({
      type: SceneClassType,
      nullable: true,
      description: 'Its class.',
      resolve: ({ classId }, _, { load }) => load.byId(SceneClass, classId),
    }),
    scene: t.field({
      type: SceneType,
      description: 'The scene or library that has it.',
      resolve: ({ sceneId }, _, { load }) => load.linked(File, sceneId),
    }),
    inputs: t.field({
      type: MaterialConnection,
      description: 'The sub-materials and maps directly under it.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, Material, [targetsOf(HasInput), id], args),
    }),
    inputOf: t.field({
      type: MaterialConnection,
      description: 'The materials and maps directly above it.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, Material, [sourcesOf(HasInput), id], args),
    }),
    objects: t.field({
      type: SceneObjectConnection,
      description: 'The objects that it is itself assigned to.',
      args: pageArgs,
      resolve: ({ id }, args, context) => rowsOf(context, SceneObject, ['materialId', id], args),
    }),
    references: t.field({
      type: [ReferenceType],
      description: 'The files that a map holds itself. Empty for a material.',
      resolve: ({ id }, _, { load }) =>
        load.rows(Reference, through(AssetUse, 'mapId', 'referenceId'), id, {
          order: ['position'],
        }),
    }),
  }),
});

const filterArgs = builder.args((t) => ({
  name: t.string({ description: `Its name, ${NAME_OR_GLOB}` }),
  kind: t.field({ type: MaterialKind, description: 'Only materials, or only maps.' }),
  ...pageArgs,
}));

builder.objectField(SceneType, 'materials', (t) =>
  t.field({
    type: MaterialConnection,
    description:
      'The materials and maps that are on an object or hold a file, with all under them; of a library, all.',
    args: filterArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, Material, ['sceneId', id], args, {
        where: { nameKey: nameLike(args.name), kind: args.kind ?? undefined },
      }),
  }),
);

builder.queryField('materials', (t) =>
  t.field({
    type: MaterialConnection,
    description: 'The `materials` of all scenes, grouped by scene.',
    args: { ...filterArgs, ...folderArg },
    resolve: async (_, args, context) => {
      const own = { nameKey: nameLike(args.name), kind: args.kind ?? undefined };
      const where = { ...own, ...(await inFolder(context, args.folder)) };
      return allRows(context, Material, args, { where });
    },
  }),
);
