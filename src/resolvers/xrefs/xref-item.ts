import {
  SceneObject,
  UsesXRef,
  XRefItem,
  type XRefItemRow,
} from '../../graph/model/contents/objects.ts';
import { File } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';

import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { nameLike } from '../core/filters.ts';
import { allRows, rowsOf, wholeListing } from '../core/paging.ts';
import { ReferenceType, SceneType } from '../core/refs.ts';
import { NAME_OR_GLOB } from '../objects/filters.ts';
import { folderArg, inFolder, sourcesOf, targetsOf } from '../objects/listings.ts';
import { SceneObjectConnection, SceneObjectType } from '../objects/refs.ts';
import { sourceOf, statusOf, takersOf, withStatus } from './sources.ts';

const XRefItemKind = describedEnum('XRefItemKind', 'What is taken from the source object.', {
  OBJECT: 'The object.',
  MATERIAL: 'Its material.',
  CONTROLLER: 'Its transform controller.',
});

const XRefItemStatus = describedEnum('XRefItemStatus', "Whether an item's source is there.", {
  FOUND: 'The file has an object of that name.',
  NO_SUCH_OBJECT: 'All objects of the file were read, and none has that name.',
  SOURCE_MISSING: 'The file is not found.',
  SOURCE_UNREAD: 'The file exists, but its objects are not known, or not all of them.',
});

export const XRefItemType = builder.objectRef<XRefItemRow>('XRefItem');
const XRefItemConnection = connectionOf(XRefItemType);

XRefItemType.implement({
  description: 'An XRef object, material or controller: one named item from another file.',
  fields: (t) => ({
    kind: t.expose('kind', { type: XRefItemKind, description: 'What it takes.' }),
    scene: t.field({
      type: SceneType,
      description: 'The scene that takes it.',
      resolve: ({ sceneId }, _, { load }) => load.linked(File, sceneId),
    }),
    reference: t.field({
      type: ReferenceType,
      description: 'The stored path of the source file.',
      resolve: ({ referenceId }, _, { load }) => load.linked(Reference, referenceId),
    }),
    sourceName: t.exposeString('sourceName', {
      description: 'The name of an object in the source file. Letter case counts.',
    }),
    source: t.field({
      type: SceneObjectType,
      nullable: true,
      description: 'Null when the source has no object of that name, or is missing or unread.',
      resolve: (item, _, context) => sourceOf(context, item),
    }),
    status: t.field({
      type: XRefItemStatus,
      description: 'Why `source` is null, if it is.',
      resolve: (item, _, context) => statusOf(context, item),
    }),
    proxy: t.field({
      type: XRefItemType,
      nullable: true,
      description: 'What stands in for an XRef object. Where a file keeps this is inferred.',
      resolve: ({ proxyId }, _, { load }) => load.byId(XRefItem, proxyId),
    }),
    isProxy: t.exposeBoolean('isProxy', { description: "Whether it is another item's `proxy`." }),
    objects: t.field({
      type: SceneObjectConnection,
      description: 'The objects of its own scene that use it.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        rowsOf(context, SceneObject, [sourcesOf(UsesXRef), id], args),
    }),
  }),
});

const filterArgs = (proxies: boolean) =>
  builder.args((t) => ({
    kind: t.field({ type: XRefItemKind, description: 'Only those of this kind.' }),
    status: t.field({ type: XRefItemStatus, description: 'Only those with this status.' }),
    sourceName: t.string({ description: `The name of the source object, ${NAME_OR_GLOB}` }),
    withProxies: t.boolean({ defaultValue: proxies, description: 'List proxies as items too.' }),
    ...pageArgs,
  }));

const whereOf = (args: {
  kind?: XRefItemRow['kind'] | null;
  sourceName?: string | null;
  withProxies?: boolean | null;
}) => ({
  kind: args.kind ?? undefined,
  sourceKey: nameLike(args.sourceName),
  isProxy: args.withProxies ? undefined : false,
});

builder.objectField(SceneType, 'xrefItems', (t) =>
  t.field({
    type: XRefItemConnection,
    description: 'Its XRef objects, materials and controllers.',
    args: filterArgs(false),
    resolve: ({ id }, args, context) => {
      const where = whereOf(args);
      if (!args.status) return rowsOf(context, XRefItem, ['sceneId', id], args, { where });
      return wholeListing(args, async () => {
        const items = await context.load.rows(XRefItem, 'sceneId', id, { where });
        const statuses = await Promise.all(items.map((item) => statusOf(context, item)));
        return items.filter((_, at) => statuses[at] === args.status);
      });
    },
  }),
);

builder.queryField('xrefItems', (t) =>
  t.field({
    type: XRefItemConnection,
    description: 'The XRef objects, materials and controllers of all scenes, grouped by scene.',
    args: { ...filterArgs(true), ...folderArg },
    resolve: async (_, args, context) => {
      const all = { ...whereOf(args), ...(await inFolder(context, args.folder)) };
      const where = args.status ? await withStatus(context, all, args.status) : all;
      return allRows(context, XRefItem, args, { where });
    },
  }),
);

builder.objectFields(SceneObjectType, (t) => ({
  xrefItems: t.field({
    type: [XRefItemType],
    description: 'What it takes from other files.',
    resolve: ({ id }, _, { load }) =>
      load.rows(XRefItem, targetsOf(UsesXRef), id, { where: { isProxy: false } }),
  }),
  takenBy: t.field({
    type: XRefItemConnection,
    description: 'The items and proxies of other scenes that take it, and break if it is renamed.',
    args: pageArgs,
    resolve: (object, args, context) => wholeListing(args, () => takersOf(context, object)),
  }),
}));
