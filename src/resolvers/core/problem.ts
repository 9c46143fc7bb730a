import { File } from '../../graph/model/files.ts';
import type { Problem as ProblemValue } from '../../maxfile/problem.ts';
import { builder } from './builder.ts';
import { FileType } from './refs.ts';

export const ProblemType = builder
  .objectRef<ProblemValue & { fileId?: string }>('Problem')
  .implement({
    description: 'Something that could not be read or established.',
    fields: (t) => ({
      code: t.exposeString('code', { description: 'Stable, for programs: TRUNCATED, ...' }),
      message: t.exposeString('message', { description: 'The cause, for people.' }),
      file: t.field({
        type: FileType,
        nullable: true,
        description: 'The file that has it; null for a problem of the library as a whole.',
        resolve: ({ fileId }, _, { load }) => load.byId(File, fileId ?? null),
      }),
    }),
  });
