import {
  AttributeDefinition,
  Carries,
  CustomAttribute,
  Parameter,
  type ParameterRow,
} from '../../graph/model/contents/attributes.ts';
import { Material, SceneObject } from '../../graph/model/contents/objects.ts';
import { File } from '../../graph/model/files.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { SceneType } from '../core/refs.ts';
import { attributeFilterArgs, attributeWhere } from '../objects/filters.ts';
import { folderArg, inFolder, sourcesOf, targetsOf } from '../objects/listings.ts';
import {
  CustomAttributeConnection,
  CustomAttributeType,
  DefinitionType,
  MaterialType,
  SceneObjectConnection,
  SceneObjectType,
} from '../objects/refs.ts';

const AttributeOwner = describedEnum('AttributeOwner', 'What carries a custom attribute.', {
  OBJECT: 'A node itself.',
  BASE_OBJECT: "A node's base object.",
  MODIFIER: 'A modifier. A scripted modifier is its own owner.',
  MATERIAL: 'A material or a map.',
  ROOT: "The scene's root node.",
  SCENE: 'The scene itself, where leftovers of merged files gather.',
  OTHER: 'Something else, or nothing that the bytes establish.',
});

const ParameterType = builder.objectRef<ParameterRow>('Parameter').implement({
  description: 'One value of a custom attribute or a scripted modifier.',
  fields: (t) => ({
    name: t.string({
      description: 'Empty where the scene does not give it.',
      resolve: ({ name }) => name ?? '',
    }),
    type: t.exposeString('type', {
      description: 'As MAXScript names it: `float`, `string`, `maxObjectTab`; or `unknown`.',
    }),
    value: t.field({
      type: 'JSON',
      nullable: true,
      description:
        'A list for a table, a colour, a point or a matrix; a name for a node, a material or a map. Null when empty, animated or not finite.',
      resolve: ({ text, number, flag, items }) =>
        items ? items.map((item): unknown => JSON.parse(item)) : (text ?? number ?? flag),
    }),
    animated: t.exposeBoolean('animated', { description: 'Whether a controller gives its value.' }),
  }),
});

CustomAttributeType.implement({
  description:
    "A custom attribute, or the parameters of a scripted modifier or plug-in. A scene's instances that are alike are one.",
  fields: (t) => ({
    definition: t.field({
      type: DefinitionType,
      description: 'What it is an instance of.',
      resolve: ({ definitionId }, _, { load }) => load.linked(AttributeDefinition, definitionId),
    }),
    parameters: t.field({
      type: [ParameterType],
      description: 'In the order of the definition.',
      resolve: ({ id }, _, { load }) =>
        load.rows(Parameter, 'attributeId', id, { where: { isItem: false } }),
    }),
    scene: t.field({
      type: SceneType,
      description: 'The scene that has it.',
      resolve: ({ sceneId }, _, { load }) => load.linked(File, sceneId),
    }),
    owner: t.expose('ownerKind', { type: AttributeOwner, description: 'What carries it.' }),
    ownerName: t.exposeString('ownerName', {
      nullable: true,
      description: 'The name of the modifier, material or map that carries it.',
    }),
    material: t.field({
      type: MaterialType,
      nullable: true,
      description: "The material or map that carries it, if that is among the scene's `materials`.",
      resolve: ({ materialId }, _, { load }) => load.byId(Material, materialId),
    }),
    objects: t.field({
      type: SceneObjectConnection,
      description: 'The objects that have it on themselves, a modifier or their base object.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, SceneObject, [sourcesOf(Carries), id], args),
    }),
    copies: t.exposeInt('copies', { description: 'How many instances it stands for.' }),
  }),
});

const listArgs = builder.args((t) => ({
  ...attributeFilterArgs,
  owners: t.field({ type: [AttributeOwner], description: 'Only those that one of these carries.' }),
  ...pageArgs,
}));

builder.objectField(SceneObjectType, 'customAttributes', (t) =>
  t.field({
    type: [CustomAttributeType],
    description:
      "On the node, its modifiers and its base object; a scripted modifier's own parameters too.",
    args: attributeFilterArgs,
    resolve: ({ id }, args, { load }) =>
      load.rows(CustomAttribute, targetsOf(Carries), id, { where: attributeWhere(args) }),
  }),
);

builder.objectField(SceneType, 'customAttributes', (t) =>
  t.field({
    type: CustomAttributeConnection,
    description: 'All that it has, whatever carries them.',
    args: listArgs,
    resolve: ({ id }, args, context) => {
      const ownerKind = args.owners ? { in: args.owners } : undefined;
      const where = { ...attributeWhere(args), ownerKind };
      return rowsOf(context, CustomAttribute, ['sceneId', id], args, { where });
    },
  }),
);

builder.queryField('customAttributes', (t) =>
  t.field({
    type: CustomAttributeConnection,
    description: 'The custom attributes and scripted modifiers of all scenes, grouped by scene.',
    args: { ...listArgs, ...folderArg },
    resolve: async (_, args, context) => {
      const ownerKind = args.owners ? { in: args.owners } : undefined;
      const where = {
        and: [attributeWhere(args), await inFolder(context, args.folder)],
        ownerKind,
      };
      return allRows(context, CustomAttribute, args, { where });
    },
  }),
);
