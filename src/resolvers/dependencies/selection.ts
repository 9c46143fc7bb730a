import { usersOfMany, type UserOfMany } from '../../analysis/dependencies/users-of-many.ts';
import { PathLookup } from '../../analysis/files/path-lookup.ts';
import { isFolderRow, outermost, rowsUnder, select } from '../../analysis/files/selection.ts';
import { libraryCaveats } from '../../analysis/usage/caveats.ts';
import { ScenetraceError } from '../../errors.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { traversal } from '../../graph/traversal/rules.ts';

import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { badInput, wholeListing } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { FileConnection, FileType } from '../core/refs.ts';
import { SHOWN_ONLY } from './reach.ts';

interface Selection {
  folders: string[];
  /** By path. With those of the folders that a stored path leads to. */
  rows: FileRow[];
}

const UserConnection = connectionOf(
  builder.objectRef<UserOfMany>('SelectionUser').implement({
    description: 'A file that uses something in a selection, directly or not.',
    fields: (t) => ({
      file: t.expose('file', { type: FileType, description: 'The user.' }),
      depth: t.exposeInt('depth', { description: '1 is direct.' }),
      inside: t.exposeBoolean('inside', { description: 'Whether it is itself selected.' }),
      uses: t.stringList({
        description: 'The selected files and folders that its own paths lead to.',
        resolve: ({ uses }) => uses.map(({ path }) => path),
      }),
    }),
  }),
);

const SelectionType = builder.objectRef<Selection>('Selection').implement({
  description: 'The files that some path arguments stand for, and what uses them.',
  fields: (t) => ({
    folders: t.exposeStringList('folders', {
      description: 'The folders that are selected with all that is in them.',
    }),
    files: t.field({
      type: FileConnection,
      description: 'By path, with the missing files that something names. Each has a `verdict`.',
      args: pageArgs,
      resolve: ({ rows }, args) =>
        wholeListing(args, async () => rows.filter((row) => !isFolderRow(row))),
    }),
    users: t.field({
      type: UserConnection,
      description:
        "What uses any of it: from outside first, then nearest first. Possible users are in each file's `evidence`.",
      args: {
        inside: t.arg.boolean({ description: 'Only users that are selected, or only the others.' }),
        activeOnly: t.arg.boolean({ description: 'Follow only what loads: no disabled xref.' }),
        shownOnly: t.arg.boolean({ description: SHOWN_ONLY }),
        maxDepth: t.arg.int({ description: 'Stop at this depth; 1 gives the direct ones.' }),
        ...pageArgs,
      },
      resolve({ rows }, args, { store }) {
        if ((args.maxDepth ?? 0) < 0)
          throw badInput(`\`maxDepth\` cannot be negative, but is ${args.maxDepth}.`);
        return wholeListing(args, async () =>
          (await usersOfMany(store, rows, traversal('dependents', args))).filter(
            ({ inside }) => inside === (args.inside ?? inside),
          ),
        );
      },
    }),
    caveats: t.field({
      type: [ProblemType],
      description: 'Why any file may have users that the index does not know.',
      resolve: (_, __, { load, store }) => load.once('caveats', () => libraryCaveats(store)),
    }),
  }),
});

builder.queryField('selection', (t) =>
  t.field({
    type: SelectionType,
    description:
      'What is in some folders, or fits some patterns, and what uses it. A path that stands for nothing is the error NOT_FOUND.',
    args: {
      paths: t.arg.stringList({
        required: true,
        description:
          'Files, folders, or patterns with `*`, `?` and `**`, in any spelling. A relative one fits at any depth.',
      }),
    },
    resolve: (_, { paths }, context) => selectionOf(context, paths),
  }),
);

async function selectionOf({ store, mappings }: Context, paths: readonly string[]) {
  if (paths.length === 0) throw badInput('`paths` is empty.');
  const selected = await select(store, new PathLookup(store, mappings), paths);
  // A misspelt name must not pass for "nothing uses it".
  const empty = selected.find(({ files, folders }) => files.length + folders.length === 0);
  if (empty) {
    const message = `"${empty.given}" fits no file or folder that the index has.`;
    throw new ScenetraceError('NOT_FOUND', message);
  }
  const folders = outermost(selected.flatMap((each) => each.folders));
  const rows = new Map(selected.flatMap(({ files }) => files).map((row) => [row.id, row]));
  for (const folder of folders)
    for (const row of await rowsUnder(store, folder)) rows.set(row.id, row);
  return { folders, rows: [...rows.values()].sort((a, b) => (a.path < b.path ? -1 : 1)) };
}
