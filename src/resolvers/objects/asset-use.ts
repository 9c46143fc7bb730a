import { AssetUse, Material, type AssetUseRow } from '../../graph/model/contents/objects.ts';
import { Reference } from '../../graph/model/references.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { rowsOf } from '../core/paging.ts';
import { ReferenceType } from '../core/refs.ts';
import { objectsByKeys } from './listings.ts';
import { MaterialType, SceneObjectConnection } from './refs.ts';

export const AssetPlace = describedEnum('AssetPlace', 'Where in a scene a file is used.', {
  OBJECT_MATERIAL: 'In the material of objects.',
  OBJECT: 'By objects otherwise: a modifier, a light, an XRef object, a container.',
  XREF_SCENE: 'As an XRef scene.',
  ENVIRONMENT: 'In the environment or an effect.',
  RENDERER: 'By the renderer, its output or a render element.',
  MATERIAL_EDITOR: 'In the material editor.',
  SLATE_EDITOR: 'In a view of the Slate material editor.',
  MATERIAL_LIST: "In the scene's list of materials, and nowhere else.",
  MATERIAL_LIBRARY: 'In a material of this library.',
  SETTINGS: "By the sound track or the file's settings.",
  NOTHING: 'Nowhere: the whole file was read, and nothing names the record.',
  OTHER: 'The bytes do not establish where. It may well be used.',
});

const AssetUseType = builder.objectRef<AssetUseRow>('AssetUse').implement({
  description: 'One place in a scene where a file is used.',
  fields: (t) => ({
    place: t.expose('place', { type: AssetPlace, description: 'What it serves.' }),
    map: t.field({
      type: MaterialType,
      nullable: true,
      description: 'The map that holds the file.',
      resolve: ({ mapId }, _, { load }) => load.byId(Material, mapId),
    }),
    material: t.field({
      type: MaterialType,
      nullable: true,
      description: "The nearest material above it. An object's own material may be further up.",
      resolve: ({ materialId }, _, { load }) => load.byId(Material, materialId),
    }),
    objects: t.field({
      type: SceneObjectConnection,
      description: 'The objects that use the file in this way.',
      args: pageArgs,
      resolve: async ({ referenceId, objectKeys }, args, context) => {
        const { sceneId } = await context.load.linked(Reference, referenceId);
        return objectsByKeys(context, sceneId, objectKeys, args);
      },
    }),
  }),
});

const AssetUseConnection = connectionOf(AssetUseType);

builder.objectField(ReferenceType, 'uses', (t) =>
  t.field({
    type: AssetUseConnection,
    description:
      'Where its scene uses the file: one for each place, map and material. None when only a manifest names it.',
    args: {
      place: t.arg({ type: AssetPlace, description: 'Only those of this place.' }),
      ...pageArgs,
    },
    resolve: ({ id }, args, context) =>
      rowsOf(context, AssetUse, ['referenceId', id], args, {
        where: { place: args.place ?? undefined },
      }),
  }),
);
