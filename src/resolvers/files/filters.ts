import type { InputShapeFromFields } from '@pothos/core';
import { sceneKinds } from '../../analysis/files/scene-kinds.ts';
import { isReferenced, type Usage } from '../../analysis/usage/verdict.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { ResolvesTo } from '../../graph/model/references.ts';
import type { Query } from '../../graph/query/query.ts';
import { related, whether, type Where } from '../../graph/query/where.ts';
import { fold } from '../../text/fold.ts';
import { builder, describedEnum } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { verdictsOf } from '../core/reader.ts';
import { containing, nameLike, underFolder } from '../core/filters.ts';
import { allRows, testedRows, type Listing, type PageArgs } from '../core/paging.ts';
import { VerdictType } from './verdict.ts';

const FileOrder = describedEnum('FileOrder', 'How a list of files is sorted.', {
  PATH: 'By path.',
  LARGEST: 'By size, largest first; files without a size are left out.',
  NEWEST: 'By the time of the last change, newest first; missing files are left out.',
});

export const SCENE_KINDS =
  'Only the kinds of files that scenes use, such as images and caches, and no source code; or only the others.';

export const fileFilterArgs = builder.args((t) => ({
  name: t.string({ description: 'A file name, or a glob with `*` and `?`, in any letter case.' }),
  search: t.string({ description: 'Any part of the path, in any letter case.' }),
  folder: t.string({ description: 'Only files at any depth under this folder.' }),
  extensions: t.stringList({ description: 'Only files with one of these extensions.' }),
  exists: t.boolean({ description: 'Only files that exist, or only missing ones.' }),
  unused: t.boolean({
    description:
      'Only files in the indexed folders that nothing names, or only files that a path leads to. ' +
      'The first list includes those in doubt by `wantedBy` or `summary.caveats`: `verdicts` tells them apart.',
  }),
  verdicts: t.field({ type: [VerdictType], description: 'Only files with one of these verdicts.' }),
  sceneKinds: t.boolean({ description: SCENE_KINDS }),
  orderBy: t.field({ type: FileOrder, description: 'By path unless given.' }),
}));

const hasUser: Where<FileRow> = {
  or: [{ has: related(ResolvesTo, 'toId') }, { has: related(DependsOn, 'toId') }],
};

/** What `unused: true` lists is among these, and passes `isUnnamed`. */
export const mayBeUnused: Where<FileRow> = {
  folderId: { present: true },
  companion: false,
  not: hasUser,
};

/** Released programs learn of the other doubts from `wantedBy` and the caveats, and of no more. */
export function isUnnamed({ evidence }: Usage): boolean {
  return evidence.every(
    ({ kind, referenceId }) =>
      kind === 'NOT_READ' ||
      kind === 'COMPUTED_INCLUDE' ||
      (referenceId !== null && (kind === 'UNRESOLVED_PATH' || kind === 'PLACEHOLDER')),
  );
}

const orders = {
  PATH: { order: ['path'] },
  LARGEST: { order: ['-size', 'path'], where: { size: { present: true } } },
  NEWEST: { order: ['-modifiedMs', 'path'], where: { modifiedMs: { present: true } } },
} satisfies Record<string, Query<FileRow>>;

export async function fileListing(
  context: Context,
  args: InputShapeFromFields<typeof fileFilterArgs> & PageArgs,
  ...more: (Where<FileRow> | undefined)[]
): Promise<Listing<FileRow>> {
  const { unused, verdicts } = args;
  const { order, where: sortable }: Query<FileRow> = orders[args.orderBy ?? 'PATH'];

  const use = typeof unused === 'boolean' ? (unused ? mayBeUnused : hasUser) : undefined;
  // The store settles USED by itself. Only the evidence tells the other two apart.
  const [used, possibly, not] = (['USED', 'POSSIBLY_USED', 'NOT_USED'] as const).map(
    (verdict) => verdicts?.includes(verdict) ?? true,
  );
  const or = [...(used ? [isReferenced] : []), ...(possibly || not ? [{ not: isReferenced }] : [])];
  const where: Where<FileRow> = {
    pathKey: containing(args.search),
    exists: args.exists ?? undefined,
    and: [
      await filesLike(context, args),
      sortable,
      ...more,
      use,
      or.length < 2 ? { or } : undefined,
    ],
  };
  if (!unused && possibly === not) return allRows(context, File, args, { where, order });
  return testedRows(context, File, args, { where, order }, (files) =>
    filesThat(
      context,
      files,
      (usage) => (verdicts?.includes(usage.verdict) ?? true) && (!unused || isUnnamed(usage)),
    ),
  );
}

export async function filesLike(
  context: Context,
  args: Pick<
    InputShapeFromFields<typeof fileFilterArgs>,
    'name' | 'folder' | 'extensions' | 'sceneKinds'
  >,
): Promise<Where<FileRow>> {
  const extensions = args.extensions?.map((extension) => fold(extension).replace(/^\*?\./, ''));
  const kinds =
    typeof args.sceneKinds === 'boolean'
      ? await context.load.once('scene kinds', () => sceneKinds(context.store))
      : {};
  return {
    nameKey: nameLike(args.name),
    extension: extensions && { in: extensions },
    and: [await underFolder(context, args.folder), whether<FileRow>(args.sceneKinds, kinds)],
  };
}

/** Past the loaders, which would keep every file of a long scan until the request ends. */
async function filesThat(
  context: Context,
  files: readonly FileRow[],
  test: (usage: Usage) => boolean,
): Promise<FileRow[]> {
  const usages = await (await verdictsOf(context)).of(files);
  return files.filter((_, index) => test(usages[index] as Usage));
}
