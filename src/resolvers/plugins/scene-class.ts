import {
  Plugin,
  SceneClass,
  UsesClass,
  type UsesClassRow,
} from '../../graph/model/contents/plugins.ts';
import { linked } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { nameLike } from '../core/filters.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { SceneConnection, SceneType } from '../core/refs.ts';
import { NAME_OR_GLOB } from '../objects/filters.ts';
import { scenesThrough, targetsOf } from '../objects/listings.ts';
import { PluginType, SceneClassType } from '../objects/refs.ts';

SceneClassType.implement({
  description: 'A class under one of its names. Translations share `classId` and `superclassId`.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'In the language that the scene was saved in.' }),
    classId: t.exposeString('classId', {
      description: 'Both halves in hex, as in `0x0095c723,0x00015666`.',
    }),
    superclassId: t.string({
      description: 'In hex, as in `0x810`.',
      resolve: ({ superclass }) => `0x${superclass.toString(16)}`,
    }),
    category: t.exposeString('category', {
      description: 'The superclass in a word: GEOMETRY, LIGHT, MODIFIER, MAP, ... or OTHER.',
    }),
    scripted: t.exposeBoolean('scripted', { description: 'Whether a script defines it.' }),
    plugin: t.field({
      type: PluginType,
      nullable: true,
      description: 'Null when it is built in or scripted.',
      resolve: ({ pluginId }, _, { load }) => load.byId(Plugin, pluginId),
    }),
    scenes: t.field({
      type: SceneConnection,
      description: 'The scenes that have it under this name. `scenesWith` finds all translations.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        scenesThrough(context, [UsesClass, 'toId', 'fromId'], id, args),
    }),
  }),
});

const ClassUseType = builder.objectRef<UsesClassRow>('ClassUse').implement({
  description: 'A class that one scene has instances of.',
  fields: (t) => ({
    sceneClass: t.field({
      type: SceneClassType,
      description: 'The class.',
      resolve: ({ toId }, _, { load }) => load.linked(SceneClass, toId),
    }),
    instances: t.exposeInt('instances', { description: 'How many the scene has.' }),
  }),
});

const SceneClassConnection = connectionOf(SceneClassType);
const ClassUseConnection = connectionOf(ClassUseType);

const listArgs = builder.args((t) => ({
  name: t.string({ description: `Its name, ${NAME_OR_GLOB}` }),
  category: t.string({ description: 'Only those of this `category`.' }),
  scripted: t.boolean({ description: 'Only scripted classes, or only the others.' }),
  ...pageArgs,
}));

const whereOf = (args: {
  name?: string | null;
  category?: string | null;
  scripted?: boolean | null;
}) => ({
  nameKey: nameLike(args.name),
  category: args.category?.toUpperCase(),
  scripted: args.scripted ?? undefined,
});

builder.objectFields(SceneType, (t) => ({
  classes: t.field({
    type: ClassUseConnection,
    description:
      "The classes that it has instances of, most first, without 3ds Max's plumbing. `plugins` names that too.",
    args: listArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, UsesClass, ['fromId', id], args, {
        where: { has: linked('toId', SceneClass, whereOf(args)) },
        order: ['-instances'],
      }),
  }),
  renderer: t.field({
    type: SceneClassType,
    nullable: true,
    description: 'Its production renderer.',
    resolve: async ({ id }, _, { load }) =>
      (await load.rows(SceneClass, targetsOf(UsesClass, { isRenderer: true }), id))[0],
  }),
}));

builder.queryField('classes', (t) =>
  t.field({
    type: SceneClassConnection,
    description: 'The `classes` of all scenes, by name.',
    args: listArgs,
    resolve: (_, args, context) =>
      allRows(context, SceneClass, args, { where: whereOf(args), order: ['nameKey'] }),
  }),
);
