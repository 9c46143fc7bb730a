import { isNeededFile } from '../../analysis/missing/needed.ts';
import { libraryCaveats } from '../../analysis/usage/caveats.ts';
import { DocumentReference } from '../../graph/model/documents.ts';
import { DependsOn, File, type DependsOnRow, type FileRow } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import type { FieldName, Kind } from '../../graph/query/kind.ts';
import type { Group } from '../../graph/query/query.ts';
import type { Where } from '../../graph/query/where.ts';
import { scan } from '../../graph/store/scan.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { verdictsOf } from '../core/reader.ts';
import { groupsOf } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { FileType } from '../core/refs.ts';
import { isUnnamed, mayBeUnused } from '../files/filters.ts';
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
    const unusedTotal =
      (key: keyof UnusedTotals) => async (_: object, _args: object, context: Context) =>
        (await context.load.once('unused totals', () => unusedTotals(context)))[key];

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
        ...isNeededFile,
      }),
      installationReferenceCount: count('References with the status INSTALLATION.', Reference, {
        status: 'INSTALLATION',
      }),
      missingDocumentReferenceCount: count(
        'Paths in documents with the status MISSING.',
        DocumentReference,
        { status: 'MISSING' },
      ),
      unusedAssetCount: t.int({
        description: 'The assets that `unused: true` lists.',
        resolve: unusedTotal('unnamed'),
      }),
      notUsedAssetCount: t.int({
        description: 'Assets with the verdict NOT_USED.',
        resolve: unusedTotal('notUsed'),
      }),
      notUsedBytes: t.field({
        type: 'ByteCount',
        description: 'The size of those.',
        resolve: unusedTotal('notUsedBytes'),
      }),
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
      unusedBytes: t.field({
        type: 'ByteCount',
        description: 'The size of the unused assets.',
        resolve: unusedTotal('unnamedBytes'),
      }),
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
          "What could not be looked into at all, and so may use any file. See also each file's `verdict`.",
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
    resolve: async (_, args, context) =>
      groupsOf(context, Reference, args, 'storedFolder', {
        where: await referenceWhere(context, args),
      }),
  }),
}));

async function sizeOf({ store }: Context, where: Where<FileRow>): Promise<number> {
  return (await store.group(File, { by: [], where, sum: 'size' }))[0]?.sum ?? 0;
}

type UnusedTotals = Record<'unnamed' | 'unnamedBytes' | 'notUsed' | 'notUsedBytes', number>;

async function unusedTotals(context: Context): Promise<UnusedTotals> {
  const totals = { unnamed: 0, unnamedBytes: 0, notUsed: 0, notUsedBytes: 0 };
  const verdicts = await verdictsOf(context);
  for await (const files of scan(context.store, File, {
    where: { ...mayBeUnused, kind: 'ASSET' },
    order: ['path'],
  })) {
    for (const [index, usage] of (await verdicts.of(files)).entries()) {
      const size = files[index]?.size ?? 0;
      if (isUnnamed(usage))
        [totals.unnamed, totals.unnamedBytes] = [totals.unnamed + 1, totals.unnamedBytes + size];
      if (usage.verdict === 'NOT_USED')
        [totals.notUsed, totals.notUsedBytes] = [totals.notUsed + 1, totals.notUsedBytes + size];
    }
  }
  return totals;
}
