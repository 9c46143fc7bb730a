import { Material, SceneObject, SkinnedTo } from '../../graph/model/contents/objects.ts';
import { SceneClass } from '../../graph/model/contents/plugins.ts';
import { File } from '../../graph/model/files.ts';
import { builder } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { NodeType, registerNode } from '../core/node.ts';
import { rowsOf } from '../core/paging.ts';
import { SceneType } from '../core/refs.ts';
import { sourcesOf, targetsOf } from './listings.ts';
import { MaterialType, SceneClassType, SceneObjectConnection, SceneObjectType } from './refs.ts';

registerNode(/^f[0-9a-f]+\.o\d+$/, SceneObject, () => 'SceneObject');

const ModifierType = builder.objectRef<{ name: string; classId: string }>('Modifier').implement({
  description: "One entry of an object's modifier stack.",
  fields: (t) => ({
    name: t.exposeString('name', { description: "The name that it was given, or its class's." }),
    sceneClass: t.field({
      type: SceneClassType,
      nullable: true,
      description: 'Its class.',
      resolve: ({ classId }, _, { load }) => load.byId(SceneClass, classId),
    }),
  }),
});

const UserPropertyType = builder
  .objectRef<{ name: string; value: string | null }>('UserProperty')
  .implement({
    description: "One line of an object's user properties.",
    fields: (t) => ({
      name: t.exposeString('name', { description: 'What comes before the first `=`.' }),
      value: t.exposeString('value', { nullable: true, description: 'Null without a `=`.' }),
    }),
  });

SceneObjectType.implement({
  description: 'A node of a scene. Its id lasts until the scene is saved again.',
  interfaces: [NodeType],
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Several objects of a scene may have one name.' }),
    namespace: t.exposeString('namespace', {
      nullable: true,
      description: '`hero` for `hero:Spine`: all that comes before the last colon.',
    }),
    scene: t.field({
      type: SceneType,
      description: 'The scene that it is saved in.',
      resolve: ({ sceneId }, _, { load }) => load.linked(File, sceneId),
    }),
    className: t.string({
      nullable: true,
      description: 'The name of `sceneClass`.',
      resolve: async ({ classId }, _, { load }) => (await load.byId(SceneClass, classId))?.name,
    }),
    sceneClass: t.field({
      type: SceneClassType,
      nullable: true,
      description: 'The class of its base object, under any modifiers.',
      resolve: ({ classId }, _, { load }) => load.byId(SceneClass, classId),
    }),
    parent: t.field({
      type: SceneObjectType,
      nullable: true,
      description: "Null directly under the scene's root.",
      resolve: ({ parentId }, _, { load }) => load.byId(SceneObject, parentId),
    }),
    children: t.field({
      type: SceneObjectConnection,
      description: 'The objects directly under it.',
      args: pageArgs,
      resolve: ({ id }, args, context) => rowsOf(context, SceneObject, ['parentId', id], args),
    }),
    layer: t.exposeString('layer', { nullable: true, description: 'The name of its layer.' }),
    modifiers: t.field({
      type: [ModifierType],
      description: 'Top first.',
      resolve: ({ modifiers, modifierClassIds }) =>
        (modifiers ?? []).map((name, at) => ({ name, classId: modifierClassIds?.[at] ?? '' })),
    }),
    userPropertyText: t.exposeString('userProperties', {
      nullable: true,
      description: 'The text of the User Defined tab, as it is.',
    }),
    userProperties: t.field({
      type: [UserPropertyType],
      description: 'The lines of that text.',
      resolve: ({ userProperties }) => propertiesOf(userProperties ?? ''),
    }),
    material: t.field({
      type: MaterialType,
      nullable: true,
      description: 'The material that is assigned to it.',
      resolve: ({ materialId }, _, { load }) => load.byId(Material, materialId),
    }),
    skinned: t.exposeBoolean('skinned', {
      description: 'Whether it has a Skin, even one without bones.',
    }),
    bones: t.field({
      type: [SceneObjectType],
      description: 'The bones of its Skin modifiers.',
      resolve: ({ id }, _, { load }) => load.rows(SceneObject, targetsOf(SkinnedTo), id),
    }),
    skinnedObjects: t.field({
      type: SceneObjectConnection,
      description: 'The objects whose Skin has it as a bone.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, SceneObject, [sourcesOf(SkinnedTo), id], args),
    }),
  }),
});

function propertiesOf(text: string) {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
  return lines.map((line) => {
    const at = line.indexOf('=');
    if (at < 0) return { name: line.trim(), value: null };
    return { name: line.slice(0, at).trim(), value: line.slice(at + 1).trim() };
  });
}
