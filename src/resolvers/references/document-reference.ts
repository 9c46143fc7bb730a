import { documentsNeededBy } from '../../analysis/dependencies/documents.ts';
import type { DocumentCoverage } from '../../formats/document.ts';
import { DocumentReference, type DocumentReferenceRow } from '../../graph/model/documents.ts';
import { File } from '../../graph/model/files.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { underFolder } from '../core/filters.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { AssetType, FileType } from '../core/refs.ts';
import { LinkType } from '../dependencies/reach.ts';
import { CANDIDATES, candidatesOf } from './candidates.ts';
import { ReferenceStatus } from './filters.ts';

const BY_DOCUMENT = ['filePath', 'position'] as const;

const DocumentReferenceType = builder
  .objectRef<DocumentReferenceRow>('DocumentReference')
  .implement({
    description:
      'One path in a document: a MaterialX, USD, V-Ray, Arnold, OBJ, glTF or shader file.',
    fields: (t) => ({
      document: t.field({
        type: AssetType,
        description: 'The file that has it.',
        resolve: ({ fileId }, _, { load }) => load.linked(File, fileId),
      }),
      line: t.exposeInt('line', { nullable: true, description: '1-based; null in a binary file.' }),
      role: t.exposeString('role', {
        description: 'What its format calls it: sublayer, map_Kd, include, ...',
      }),
      storedPath: t.exposeString('storedPath', {
        description: "Without the format's quotes and escapes.",
      }),
      status: t.expose('status', {
        type: ReferenceStatus,
        description: 'Whether the file is found.',
      }),
      note: t.exposeString('note', {
        nullable: true,
        description: 'Why, where that is not plain.',
      }),
      target: t.field({
        type: FileType,
        description:
          'The file that it leads to, or the first of its tiles or frames; with `exists: false` when none.',
        resolve: ({ targetId }, _, { load }) => load.linked(File, targetId),
      }),
      candidates: t.field({
        type: [FileType],
        description: CANDIDATES,
        resolve: (row, _, context) =>
          candidatesOf(context, { ...row, sceneId: row.fileId, scenePath: row.filePath }),
      }),
    }),
  });
const DocumentReferenceConnection = connectionOf(DocumentReferenceType);

const CoverageType = describedEnum<DocumentCoverage>(
  'Coverage',
  'How far a file was searched for the files that it names.',
  {
    FOLLOWED: 'Its paths are understood.',
    NAMES_ONLY:
      'It may need more than its known paths. The names that were found in it are evidence.',
    UNREAD: 'It could not be looked into, or not all of it, so it may use any file.',
  },
);

const listArgs = builder.args((t) => ({
  status: t.field({ type: ReferenceStatus, description: 'Only those with this status.' }),
  ...pageArgs,
}));

builder.interfaceFields(FileType, (t) => ({
  coverage: t.expose('coverage', {
    type: CoverageType,
    nullable: true,
    description: 'Null unless it was read as a scene or a document.',
  }),
  documentReferences: t.field({
    type: DocumentReferenceConnection,
    description: 'The paths in it, in order, if it is a document.',
    args: listArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, DocumentReference, ['fileId', id], args, {
        where: { status: args.status ?? undefined },
        order: ['position'],
      }),
  }),
}));

builder.objectField(LinkType, 'documentReference', (t) =>
  t.field({
    type: DocumentReferenceType,
    nullable: true,
    description: 'The path that states it, where the file that depends is a document.',
    resolve: ({ sourceId }, _, { load }) => load.byId(DocumentReference, sourceId),
  }),
);

builder.queryField('documentReferences', (t) =>
  t.field({
    type: DocumentReferenceConnection,
    description: 'The paths in all documents, by document.',
    args: {
      folder: t.arg.string({
        description: 'Only those of documents under this folder, or that a file under it needs.',
      }),
      ...listArgs,
    },
    resolve: async (_, args, context) => {
      const files = await underFolder(context, args.folder);
      const fileId = files && { in: await documentsNeededBy(context.store, files) };
      return allRows(context, DocumentReference, args, {
        where: { status: args.status ?? undefined, fileId },
        order: BY_DOCUMENT,
      });
    },
  }),
);
