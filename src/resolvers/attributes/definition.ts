import {
  AttributeDefinition,
  CustomAttribute,
  Script,
} from '../../graph/model/contents/attributes.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { nameLike } from '../core/filters.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { SceneConnection } from '../core/refs.ts';
import { NAME_OR_GLOB } from '../objects/filters.ts';
import { scenesThrough } from '../objects/listings.ts';
import { CustomAttributeConnection, DefinitionType } from '../objects/refs.ts';

const DefinitionKind = describedEnum('DefinitionKind', 'What a scripted class defines.', {
  ATTRIBUTE: 'A custom attribute.',
  MODIFIER: 'A scripted modifier.',
  PLUGIN: 'Another scripted plug-in: an object, a material.',
});

DefinitionType.implement({
  description: 'A scripted class. It is stored once for all the scenes that have the same source.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'As its source names it.' }),
    kind: t.expose('kind', { type: DefinitionKind, description: 'What it defines.' }),
    classId: t.exposeString('classId', {
      nullable: true,
      description: 'Null for an attribute without an `attribID`, whose id differs between scenes.',
    }),
    source: t.string({
      nullable: true,
      description: 'Its MAXScript text. Scenes keep that of attributes only.',
      resolve: async ({ scriptId }, _, { load }) => (await load.byId(Script, scriptId))?.text,
    }),
    attributes: t.field({
      type: CustomAttributeConnection,
      description: 'Its instances, grouped by scene.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, CustomAttribute, ['definitionId', id], args),
    }),
    scenes: t.field({
      type: SceneConnection,
      description: 'The scenes that have an instance.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        scenesThrough(context, [CustomAttribute, 'definitionId', 'sceneId'], id, args),
    }),
  }),
});

const DefinitionConnection = connectionOf(DefinitionType);

builder.queryField('attributeDefinitions', (t) =>
  t.field({
    type: DefinitionConnection,
    description: 'The definitions that scenes have instances of, by name.',
    args: {
      name: t.arg.string({ description: `Its name, ${NAME_OR_GLOB}` }),
      kind: t.arg({ type: DefinitionKind, description: 'Only those of this kind.' }),
      ...pageArgs,
    },
    resolve: (_, args, context) =>
      allRows(context, AttributeDefinition, args, {
        where: { nameKey: nameLike(args.name), kind: args.kind ?? undefined },
        order: ['nameKey'],
      }),
  }),
);
