import { DocumentReference } from '../../graph/model/documents.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';

/** Something reads it that does not get it from 3ds Max itself, or do without it. */
export const isNeededFile: Where<FileRow> = {
  or: [
    {
      has: related(ResolvesTo, 'toId', {
        has: linked('fromId', Reference, { missingCount: { gt: 0 } }),
      }),
    },
    { has: related(DocumentReference, 'targetId', { status: 'MISSING' }) },
    {
      has: related(DependsOn, 'toId', {
        has: linked('fromId', File, { kind: 'ASSET', coverage: null }),
      }),
    },
  ],
};
