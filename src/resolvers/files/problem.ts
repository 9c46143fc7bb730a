import { Problem, type FileRow } from '../../graph/model/files.ts';
import type { Problem as ProblemValue } from '../../maxfile/problem.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { allRows } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { FileType } from '../core/refs.ts';

builder.interfaceField(FileType, 'problems', (t) =>
  t.field({
    type: [ProblemType],
    description: 'Why it could not be read, or only in part.',
    resolve: async (file, _, { load }) => [
      ...whyUnread(file).map((problem) => ({ ...problem, fileId: file.id })),
      ...(await load.rows(Problem, 'fileId', file.id, { order: ['stage', 'position'] })),
    ],
  }),
);

const ProblemConnection = connectionOf(ProblemType);

builder.queryField('problems', (t) =>
  t.field({
    type: ProblemConnection,
    description: 'The problems that indexing met, by code.',
    args: { code: t.arg.string({ description: 'Only those with this code.' }), ...pageArgs },
    resolve: (_, args, context) =>
      allRows(context, Problem, args, { where: { code: args.code ?? undefined }, order: ['code'] }),
  }),
);

/** A scene that was never read must not look like one without dependencies. */
function whyUnread({ kind, exists, folderId, readState }: FileRow): ProblemValue[] {
  if (kind !== 'SCENE' || readState !== null) return [];
  if (!exists) return [{ code: 'FILE_MISSING', message: 'The file does not exist.' }];
  if (folderId !== null)
    return [{ code: 'NOT_READ_YET', message: 'No index run has read it yet.' }];
  return [
    { code: 'NOT_INDEXED', message: 'It lies outside the indexed folders, so it was not read.' },
  ];
}
