import { CustomAttribute } from '../../graph/model/contents/attributes.ts';
import {
  Holds,
  SceneObject,
  WeakReference,
  type WeakReferenceRow,
} from '../../graph/model/contents/objects.ts';
import { File } from '../../graph/model/files.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { SceneType } from '../core/refs.ts';
import { folderArg, inFolder, sourcesOf, targetsOf } from '../objects/listings.ts';
import { CustomAttributeType, SceneObjectConnection, SceneObjectType } from '../objects/refs.ts';

const MonitorKind = describedEnum('MonitorKind', 'The class of a weak reference.', {
  NODE_TRANSFORM_MONITOR: 'A NodeTransformMonitor.',
  NODE_MONITOR: 'A NodeMonitor.',
});

const WeakReferenceType = builder.objectRef<WeakReferenceRow>('WeakReference').implement({
  description: 'A monitor: it points at an object, and stays when the object is deleted.',
  fields: (t) => ({
    kind: t.expose('kind', { type: MonitorKind, description: 'Its class.' }),
    scene: t.field({
      type: SceneType,
      description: 'The scene that has it.',
      resolve: ({ sceneId }, _, { load }) => load.linked(File, sceneId),
    }),
    parameter: t.exposeString('parameter', {
      nullable: true,
      description: 'The scripted parameter that holds it.',
    }),
    index: t.exposeInt('index', {
      nullable: true,
      description: 'Its place in a scripted table, 1-based as scripts count it.',
    }),
    target: t.field({
      type: SceneObjectType,
      nullable: true,
      description: 'The object that it points at.',
      resolve: ({ targetId }, _, { load }) => load.byId(SceneObject, targetId),
    }),
    dangling: t.exposeBoolean('dangling', {
      description: 'Whether a scripted parameter holds it and it points at nothing.',
    }),
    holderName: t.exposeString('holderName', {
      nullable: true,
      description: 'The name of the class that holds it, scripted or not.',
    }),
    attribute: t.field({
      type: CustomAttributeType,
      nullable: true,
      description: 'The custom attribute or scripted modifier that holds it.',
      resolve: ({ attributeId }, _, { load }) => load.byId(CustomAttribute, attributeId),
    }),
    holders: t.field({
      type: SceneObjectConnection,
      description:
        'The objects that its holder belongs to. None for a controller that more than two share.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, SceneObject, [sourcesOf(Holds), id], args),
    }),
  }),
});

const WeakReferenceConnection = connectionOf(WeakReferenceType);

const listArgs = builder.args((t) => ({
  dangling: t.boolean({ description: 'Only those that dangle, or only those that do not.' }),
  ...pageArgs,
}));

builder.objectFields(SceneObjectType, (t) => ({
  weakReferences: t.field({
    type: [WeakReferenceType],
    description:
      'The monitors that its attributes, modifiers, base object and own controllers hold.',
    resolve: ({ id }, _, { load }) => load.rows(WeakReference, targetsOf(Holds), id),
  }),
  watchedBy: t.field({
    type: WeakReferenceConnection,
    description: 'The monitors that point at it, and are left empty if it is deleted.',
    args: pageArgs,
    resolve: ({ id }, args, context) => rowsOf(context, WeakReference, ['targetId', id], args),
  }),
}));

builder.objectField(SceneType, 'weakReferences', (t) =>
  t.field({
    type: WeakReferenceConnection,
    description: 'Its monitors, without the empty ones that built-in classes routinely keep.',
    args: listArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, WeakReference, ['sceneId', id], args, {
        where: { dangling: args.dangling ?? undefined },
      }),
  }),
);

builder.queryField('weakReferences', (t) =>
  t.field({
    type: WeakReferenceConnection,
    description: 'The `weakReferences` of all scenes, grouped by scene.',
    args: { ...listArgs, ...folderArg },
    resolve: async (_, args, context) => {
      const dangling = args.dangling ?? undefined;
      const where = { dangling, ...(await inFolder(context, args.folder)) };
      return allRows(context, WeakReference, args, { where });
    },
  }),
);
