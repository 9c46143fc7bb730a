import type { InputShapeFromFields } from '@pothos/core';
import { DependsOn, type FileRow } from '../../graph/model/files.ts';
import { ResolvesTo } from '../../graph/model/references.ts';
import type { Query } from '../../graph/query/query.ts';
import { related, type Where } from '../../graph/query/where.ts';
import { fold } from '../../text/fold.ts';
import { builder, describedEnum } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { containing, nameLike, underFolder } from '../core/filters.ts';

const FileOrder = describedEnum('FileOrder', 'How a list of files is sorted.', {
  PATH: 'By path.',
  LARGEST: 'By size, largest first; files without a size are left out.',
  NEWEST: 'By the time of the last change, newest first; missing files are left out.',
});

export const fileFilterArgs = builder.args((t) => ({
  name: t.string({ description: 'A file name, or a glob with `*` and `?`, in any letter case.' }),
  search: t.string({ description: 'Any part of the path, in any letter case.' }),
  folder: t.string({ description: 'Only files at any depth under this folder.' }),
  extensions: t.stringList({ description: 'Only files with one of these extensions.' }),
  exists: t.boolean({ description: 'Only files that exist, or only missing ones.' }),
  unused: t.boolean({
    description:
      'Only files in the indexed folders that nothing names, or only files that something does. ' +
      'See `summary.caveats` and `wantedBy` before trusting it.',
  }),
  orderBy: t.field({ type: FileOrder, description: 'By path unless given.' }),
}));

const isUsed: Where<FileRow> = {
  or: [{ has: related(ResolvesTo, 'toId') }, { has: related(DependsOn, 'toId') }],
};

export const isUnused: Where<FileRow> = {
  folderId: { present: true },
  companion: false,
  not: isUsed,
};

const orders = {
  PATH: { order: ['path'] },
  LARGEST: { order: ['-size', 'path'], where: { size: { present: true } } },
  NEWEST: { order: ['-modifiedMs', 'path'], where: { modifiedMs: { present: true } } },
} satisfies Record<string, Query<FileRow>>;

export async function fileSelection(
  context: Context,
  args: InputShapeFromFields<typeof fileFilterArgs>,
  ...more: (Where<FileRow> | undefined)[]
): Promise<Pick<Query<FileRow>, 'where' | 'order'>> {
  const { order, where: sortable }: Query<FileRow> = orders[args.orderBy ?? 'PATH'];
  const extensions = args.extensions?.map((extension) => fold(extension).replace(/^\*?\./, ''));
  const use = typeof args.unused === 'boolean' ? (args.unused ? isUnused : isUsed) : undefined;
  const where: Where<FileRow> = {
    nameKey: nameLike(args.name),
    pathKey: containing(args.search),
    extension: extensions && { in: extensions },
    exists: args.exists ?? undefined,
    and: [await underFolder(context, args.folder), sortable, ...more, use],
  };
  return { where, order };
}
