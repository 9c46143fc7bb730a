import { CustomAttribute, HasScript } from '../../graph/model/contents/attributes.ts';
import { CustomStream } from '../../graph/model/contents/details.ts';
import { Material, SceneObject } from '../../graph/model/contents/objects.ts';
import { NeedsPlugin, UsesClass } from '../../graph/model/contents/plugins.ts';
import { related, type Related } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { nameLike } from '../core/filters.ts';
import { badInput } from '../core/paging.ts';
import { SceneConnection } from '../core/refs.ts';
import { fileListing } from '../files/filters.ts';
import {
  AttributeFilterType,
  attributeWhere,
  classIds,
  NAME_OR_GLOB,
  pluginIds,
} from '../objects/filters.ts';
import { PLUGIN_SEARCH } from '../plugins/plugin.ts';
import { scriptIds } from '../scripts/script.ts';

builder.queryField('scenesWith', (t) =>
  t.field({
    type: SceneConnection,
    description:
      'The scenes that themselves have all that is given, by path. Their `impact` gives the scenes that bring them in.',
    args: {
      attribute: t.arg({ type: AttributeFilterType, description: 'A custom attribute.' }),
      object: t.arg.string({ description: `The name of an object, ${NAME_OR_GLOB}` }),
      material: t.arg.string({ description: `The name of a material or a map, ${NAME_OR_GLOB}` }),
      plugin: t.arg.string({ description: `A plug-in that it needs. ${PLUGIN_SEARCH}` }),
      className: t.arg.string({ description: `The name of one of its classes, ${NAME_OR_GLOB}` }),
      renderer: t.arg.string({ description: `The name of its renderer, ${NAME_OR_GLOB}` }),
      script: t.arg.string({ description: 'Any part of a script, in any letter case.' }),
      stream: t.arg.string({ description: `The name of a custom stream, ${NAME_OR_GLOB}` }),
      name: t.arg.string({ description: `The scene's file name, ${NAME_OR_GLOB}` }),
      folder: t.arg.string({ description: 'Only scenes at any depth under this folder.' }),
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      const { attribute, object, material, plugin, className, renderer, script, stream } = args;
      const classUse = async (name: string, isRenderer?: true) =>
        related(UsesClass, 'fromId', { toId: { in: await classIds(context, name) }, isRenderer });
      const wanted: (Related | null | undefined | '')[] = [
        attribute && related(CustomAttribute, 'sceneId', attributeWhere(attribute)),
        object && related(SceneObject, 'sceneId', { nameKey: nameLike(object) }),
        material && related(Material, 'sceneId', { nameKey: nameLike(material) }),
        stream && related(CustomStream, 'sceneId', { nameKey: nameLike(stream) }),
        script && related(HasScript, 'fromId', { toId: { in: await scriptIds(context, script) } }),
        plugin &&
          related(NeedsPlugin, 'fromId', { toId: { in: await pluginIds(context, plugin) } }),
        className && (await classUse(className)),
        renderer && (await classUse(renderer, true)),
      ];
      const conditions = wanted.flatMap((has) => (has ? [{ has }] : []));
      if (conditions.length === 0) {
        throw badInput(
          '`scenesWith` needs something to look for, such as `plugin` or `attribute`.',
        );
      }
      const { name, folder, first, after } = args;
      return fileListing(context, { name, folder, first, after }, ...conditions);
    },
  }),
);
