import { scriptCaveats } from '../../analysis/usage/script-caveats.ts';
import { File } from '../../graph/model/files.ts';
import { Include, type IncludeRow } from '../../graph/model/scripts.ts';
import { linked } from '../../graph/query/where.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { underFolder } from '../core/filters.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { AssetType, FileType } from '../core/refs.ts';
import { LinkType } from '../dependencies/reach.ts';

const BY_SCRIPT = ['filePath', 'position'] as const;

const Statement = describedEnum('IncludeStatement', 'How a script loads another.', {
  FILE_IN: '`fileIn`, when the call runs.',
  INCLUDE: '`include`, when the script is compiled.',
});

const IncludeStatus = describedEnum('IncludeStatus', 'Whether an included file is found.', {
  OK: "By MAXScript's own search, after the mappings.",
  FOUND_ELSEWHERE: 'Only in a search path that scenetrace was given.',
  MISSING: 'Nowhere.',
  COMPUTED: 'The path is known only when the script runs, and is not guessed.',
});

const IncludeType = builder.objectRef<IncludeRow>('Include').implement({
  description: 'One `fileIn` or `include` in a .ms or .mcr file.',
  fields: (t) => ({
    script: t.field({
      type: AssetType,
      description: 'The script that has it.',
      resolve: ({ fileId }, _, { load }) => load.linked(File, fileId),
    }),
    line: t.exposeInt('line', { description: '1-based.' }),
    statement: t.expose('statement', { type: Statement, description: 'Which of the two.' }),
    source: t.exposeString('source', {
      description: 'The line from the call on, up to 200 characters.',
    }),
    storedPath: t.exposeString('storedPath', {
      nullable: true,
      description: "The string's value; null when the path is computed.",
    }),
    status: t.expose('status', { type: IncludeStatus, description: 'Whether the file is found.' }),
    note: t.exposeString('note', {
      nullable: true,
      description: 'Which places could not be looked at, and why.',
    }),
    target: t.field({
      type: FileType,
      nullable: true,
      description:
        'The file that it leads to, with `exists: false` when missing; null when computed.',
      resolve: ({ targetId }, _, { load }) => load.byId(File, targetId),
    }),
  }),
});

const IncludeConnection = connectionOf(IncludeType);

const includeArgs = builder.args((t) => ({
  status: t.field({ type: IncludeStatus, description: 'Only those with this status.' }),
  ...pageArgs,
}));

builder.interfaceFields(FileType, (t) => ({
  includes: t.field({
    type: IncludeConnection,
    description:
      'What it loads, in the order of its text. Only scripts in indexed folders have any.',
    args: includeArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, Include, ['fileId', id], args, {
        where: { status: args.status ?? undefined },
        order: ['position'],
      }),
  }),
  includedBy: t.field({
    type: IncludeConnection,
    description: 'The literal includes that lead straight to it, by script.',
    args: pageArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, Include, ['targetId', id], args, { order: BY_SCRIPT }),
  }),
}));

builder.objectField(LinkType, 'include', (t) =>
  t.field({
    type: IncludeType,
    nullable: true,
    description: 'The include that states it, where the file that depends is a script.',
    resolve: ({ sourceId }, _, { load }) => load.byId(Include, sourceId),
  }),
);

builder.queryFields((t) => ({
  includes: t.field({
    type: IncludeConnection,
    description: 'The includes of all scripts, by script.',
    args: {
      folder: t.arg.string({
        description: 'Only those of scripts at any depth under this folder.',
      }),
      ...includeArgs,
    },
    resolve: async (_, args, context) => {
      const scripts = await underFolder(context, args.folder);
      const where = {
        status: args.status ?? undefined,
        has: scripts && linked('fileId', File, scripts),
      };
      return allRows(context, Include, args, { where, order: BY_SCRIPT });
    },
  }),
  scriptCaveats: t.field({
    type: [ProblemType],
    description: 'Why a script may have more users than are known. Other files are not concerned.',
    resolve: (_, __, { load, store }) => load.once('script caveats', () => scriptCaveats(store)),
  }),
}));
