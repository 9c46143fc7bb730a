import { libraryCaveats } from '../../analysis/usage/caveats.ts';
import { DependsOn, File, type DependsOnRow, type FileRow } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import type { FieldName, Kind } from '../../graph/query/kind.ts';
import type { Group } from '../../graph/query/query.ts';
import { related, type Where } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { groupsOf } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { FileType } from '../core/refs.ts';
import { isUnused } from '../files/filters.ts';
import { referenceFilterArgs, referenceWhere } from '../references/filters.ts';

export const ValueCountType = builder
  .objectRef<{ value: string | null; count: number }>('Tally')
  .implement({
    description: 'How many have one value.',
    fields: (t) => ({
      value: t.exposeString('value', {
        nullable: true,
        description: 'Null where it is not known.',
      }),
      count: t.exposeInt('count', { description: 'How many.' }),
    }),
  });

/** Each value of a text field with its count, largest first. */
export async function countByValue<R>(
  { store }: Context,
  kind: Kind<R>,
  field: FieldName<R>,
  where?: Where<R>,
) {
  const groups = await store.group(kind, { by: [field], where });
  return groups.map(({ key, count }) => ({ value: key[field] as string | null, count }));
}

const FileUsageConnection = connectionOf(
  builder.objectRef<Group<DependsOnRow>>('FileUsage').implement({
    description: 'A file and how many files need it.',
    fields: (t) => ({
      file: t.field({
        type: FileType,
        description: 'The file.',
        resolve: ({ key }, _, { load }) => load.linked(File, key.toId ?? ''),
      }),
      userCount: t.exposeInt('count', { description: 'How many files name it directly.' }),
    }),
  }),
);

const StoredFolderConnection = connectionOf(
  builder.objectRef<Group<ReferenceRow>>('StoredFolder').implement({
    description: 'A folder as scenes store it, and how many references name a file in it.',
    fields: (t) => ({
      path: t.string({
        description: 'Pass it to `references(storedFolder:)`.',
        resolve: ({ key }) => key.storedFolder ?? '',
      }),
      referenceCount: t.exposeInt('count', { description: 'How many of the matching references.' }),
    }),
  }),
);

export const SummaryType = builder.objectRef<object>('Summary').implement({
  description: 'Figures for a dashboard. Each is worked out only when it is asked for.',
  fields: (t) => {
    const count = <R>(description: string, kind: Kind<R>, where: Where<NoInfer<R>>) =>
      t.int({ description, resolve: (_, _args, { store }) => store.count(kind, where) });
    const bytes = (description: string, where: Where<FileRow>) =>
      t.field({
        type: 'ByteCount',
        description,
        resolve: (_, _args, context) => sizeOf(context, where),
      });
    const scenes = { kind: 'SCENE', exists: true } as const;
    const unused = { ...isUnused, kind: 'ASSET' } as const;

    return {
      sceneCount: count('Scenes that exist.', File, scenes),
      assetCount: count('Other files that exist.', File, { kind: 'ASSET', exists: true }),
      referenceCount: count('References of all scenes.', Reference, {}),
      missingReferenceCount: count('References with the status MISSING.', Reference, {
        status: 'MISSING',
      }),
      fragileReferenceCount: count('References with the status FOUND_ELSEWHERE.', Reference, {
        status: 'FOUND_ELSEWHERE',
      }),
      missingFileCount: count('Files that are needed and do not exist.', File, {
        exists: false,
        has: related(DependsOn, 'toId'),
      }),
      unusedAssetCount: count('Assets in the indexed folders that nothing names.', File, unused),
      unreadableSceneCount: count('Scenes that are UNREADABLE or STALE.', File, {
        kind: 'SCENE',
        readState: { in: ['UNREADABLE', 'STALE'] },
      }),
      partialSceneCount: count('Scenes whose references are known only in part.', File, {
        kind: 'SCENE',
        readState: 'PARTIAL',
      }),
      totalBytes: bytes('The size of all files in the indexed folders.', {
        folderId: { present: true },
      }),
      unusedBytes: bytes('The size of the unused assets.', unused),
      versions: t.field({
        type: [ValueCountType],
        description: 'Scenes by the 3ds Max version that saved them.',
        resolve: (_, _args, context) => countByValue(context, File, 'maxVersion', scenes),
      }),
      referenceTypes: t.field({
        type: [ValueCountType],
        description: 'References by type.',
        resolve: (_, _args, context) => countByValue(context, Reference, 'type'),
      }),
      mostUsed: t.field({
        type: FileUsageConnection,
        description: 'The files with the most direct users first.',
        args: pageArgs,
        resolve: (_, args, context) =>
          groupsOf(context, DependsOn, args, 'toId', { distinct: 'fromId' }),
      }),
      caveats: t.field({
        type: [ProblemType],
        description:
          'Why a file that seems unused may have users after all. An empty list is a sure answer.',
        resolve: (_, _args, { load, store }) => load.once('caveats', () => libraryCaveats(store)),
      }),
    };
  },
});

builder.queryFields((t) => ({
  summary: t.field({
    type: SummaryType,
    description: 'The health of the library, in figures.',
    resolve: () => ({}),
  }),
  storedFolders: t.field({
    type: StoredFolderConnection,
    description:
      'References grouped by their stored folder, most first: where the missing files were.',
    args: { ...referenceFilterArgs, ...pageArgs },
    resolve: (_, args, context) =>
      groupsOf(context, Reference, args, 'storedFolder', { where: referenceWhere(args) }),
  }),
}));

async function sizeOf({ store }: Context, where: Where<FileRow>): Promise<number> {
  return (await store.group(File, { by: [], where, sum: 'size' }))[0]?.sum ?? 0;
}
