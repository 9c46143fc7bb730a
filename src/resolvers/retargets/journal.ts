import { fileId } from '../../graph/model/ids.ts';
import { Retarget, RetargetStep } from '../../graph/model/retargets.ts';
import { related } from '../../graph/query/where.ts';
import { findRetarget } from '../../retarget/run/lookup.ts';
import { builder } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { allRows } from '../core/paging.ts';
import { RetargetConnection, RetargetKind, RetargetState, RetargetType } from './retarget.ts';

builder.queryFields((t) => ({
  retarget: t.field({
    type: RetargetType,
    nullable: true,
    description: 'A plan or a journal entry.',
    args: { id: t.arg.id({ required: true, description: 'Its id, or the start of it.' }) },
    resolve: async (_, { id }, { load, store }) =>
      (await load.byId(Retarget, id)) ?? findRetarget(store, id),
  }),
  retargets: t.field({
    type: RetargetConnection,
    description: 'The journal: who changed what and when, the latest first.',
    args: {
      state: t.arg({
        type: RetargetState,
        description: 'Only those in this state. Unless it is PLANNED, plans are left out.',
      }),
      kind: t.arg({ type: RetargetKind, description: 'Only those of this kind.' }),
      user: t.arg.string({ description: 'Only those that this user planned, applied or undid.' }),
      path: t.arg.string({ description: 'Only those that edit, create or remove this file.' }),
      ...pageArgs,
    },
    resolve: async (_, { state, kind, user, path, ...page }, context) =>
      allRows(context, Retarget, page, {
        where: {
          state: state ?? { in: ['APPLIED', 'PARTLY_APPLIED', 'FAILED', 'UNDONE'] },
          kind: kind ?? undefined,
          or: user ? [{ plannedBy: user }, { appliedBy: user }, { undoneBy: user }] : undefined,
          has: path
            ? related(RetargetStep, 'retargetId', { sceneId: { in: await idsOf(context, path) } })
            : undefined,
        },
        order: ['-touchedMs'],
      }),
  }),
}));

/** Also of a file that has left the graph. */
async function idsOf({ load }: Context, path: string): Promise<string[]> {
  const [files, spellings] = await Promise.all([load.files(path), load.spellings(path)]);
  const paths = 'paths' in spellings ? spellings.paths : [];
  return [...files.map(({ id }) => id), ...paths.map((each) => fileId(each))];
}
