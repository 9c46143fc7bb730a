import {
  NeedsPlugin,
  Plugin,
  PluginDescription,
  type NeedsPluginRow,
} from '../../graph/model/contents/plugins.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import type { Loaders } from '../core/loaders.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { SceneConnection, SceneType } from '../core/refs.ts';
import { SummaryType, countByValue, ValueCountType } from '../summary/summary.ts';
import { pluginIds } from '../objects/filters.ts';
import { scenesThrough } from '../objects/listings.ts';
import { PluginType } from '../objects/refs.ts';

export const PLUGIN_SEARCH =
  'Part of its file name or of a description. Only letters and digits count, so `V-Ray` is `vray`.';

PluginType.implement({
  description: 'A plug-in file that scenes need. It is known by its file name, in any language.',
  fields: (t) => ({
    fileName: t.exposeString('fileName', { description: 'In lower case.' }),
    description: t.string({
      description: 'One of its `descriptions`: the first in ASCII, if there is one.',
      resolve: async ({ id }, _, { load }) => {
        const texts = await descriptionsOf(load, id);
        return texts.find((text) => /^[ -~]+$/.test(text)) ?? texts[0] ?? '';
      },
    }),
    descriptions: t.stringList({
      description: 'How scenes have described it, in their languages and releases.',
      resolve: ({ id }, _, { load }) => descriptionsOf(load, id),
    }),
    scenes: t.field({
      type: SceneConnection,
      description: 'The scenes that have an instance of one of its classes themselves.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        scenesThrough(context, [NeedsPlugin, 'toId', 'fromId'], id, args),
    }),
  }),
});

const PluginUseType = builder.objectRef<NeedsPluginRow>('PluginUse').implement({
  description: 'A plug-in that one scene needs.',
  fields: (t) => ({
    plugin: t.field({
      type: PluginType,
      description: 'The plug-in.',
      resolve: ({ toId }, _, { load }) => load.linked(Plugin, toId),
    }),
    classNames: t.exposeStringList('classNames', {
      description: "Its classes that the scene has instances of, in the scene's language.",
    }),
  }),
});

const PluginConnection = connectionOf(PluginType);
const PluginUseConnection = connectionOf(PluginUseType);

const listArgs = builder.args((t) => ({
  search: t.string({ description: PLUGIN_SEARCH }),
  ...pageArgs,
}));

builder.objectField(SceneType, 'plugins', (t) =>
  t.field({
    type: PluginUseConnection,
    description: "The plug-ins that it needs itself, 3ds Max's own too, by file name.",
    args: listArgs,
    resolve: async ({ id }, args, context) =>
      rowsOf(context, NeedsPlugin, ['fromId', id], args, {
        where: { toId: await matching(context, args.search) },
      }),
  }),
);

builder.queryField('plugins', (t) =>
  t.field({
    type: PluginConnection,
    description: 'The plug-ins that any scene needs, by file name.',
    args: listArgs,
    resolve: async (_, args, context) =>
      allRows(context, Plugin, args, { where: { id: await matching(context, args.search) } }),
  }),
);

builder.objectField(SummaryType, 'plugins', (t) =>
  t.field({
    type: [ValueCountType],
    description: 'Scenes by the file name of each plug-in that they need.',
    resolve: async (_, _args, context) =>
      Promise.all(
        (await countByValue(context, NeedsPlugin, 'toId')).map(async ({ value, count }) => {
          return { value: (await context.load.linked(Plugin, value ?? '')).fileName, count };
        }),
      ),
  }),
);

async function matching(context: Context, search: string | null | undefined) {
  return search ? { in: await pluginIds(context, search) } : undefined;
}

async function descriptionsOf(load: Loaders, id: string): Promise<string[]> {
  const rows = await load.rows(PluginDescription, 'pluginId', id, { order: ['text'] });
  return rows.map(({ text }) => text);
}
