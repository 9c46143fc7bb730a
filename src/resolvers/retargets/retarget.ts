import {
  PathChange,
  Retarget,
  RetargetStep,
  RetargetWarning,
  type ChangeOutcome as Outcome,
  type PathChangeRow,
  type RetargetRow,
} from '../../graph/model/retargets.ts';
import type { Kind } from '../../graph/query/kind.ts';
import { whether } from '../../graph/query/where.ts';
import { builder, dateOf, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { NodeType, registerNode } from '../core/node.ts';
import { rowsOf } from '../core/paging.ts';
import {
  ChangeOutcome,
  FileChangeConnection,
  PathChangeConnection,
  WarningConnection,
} from './changes.ts';

export const RetargetState = describedEnum('RetargetState', 'How far a retarget has come.', {
  PLANNED: 'Nothing was touched.',
  APPLIED: 'Every change is on disk.',
  PARTLY_APPLIED: 'It was applied, but some of its changes are not on disk.',
  FAILED: 'It was applied, but none of its changes is on disk: each was refused or failed.',
  UNDONE: 'Every file that it wrote has its old bytes again.',
});

export const RetargetKind = describedEnum('RetargetKind', 'What planned a retarget.', {
  RETARGET: 'A rule. Each scene is changed or refused by itself.',
  MERGE: 'A merge of duplicates into one file, which happens whole or not at all.',
  QUARANTINE: 'A move of unused files into quarantine, which happens whole or not at all.',
  MOVE: 'A move, which happens whole or not at all.',
  COLLECT: 'A collect, which happens whole or not at all.',
});

interface Counted {
  kind: Kind<
    Pick<PathChangeRow, 'retargetId' | 'outcome'> & Partial<Pick<PathChangeRow, 'inDocument'>>
  >;
  id: string;
  inDocument?: boolean;
}

const OutcomeCounts = builder.objectRef<Counted>('OutcomeCounts').implement({
  description: 'How many changes have each outcome.',
  fields: (t) => {
    const count = (outcome?: Outcome) =>
      t.int({
        description: outcome ? `Those that are ${outcome}.` : 'All of them.',
        resolve: ({ kind, id, inDocument }, _, { load }) =>
          load.count(kind, 'retargetId', id, {
            outcome,
            ...(inDocument === undefined
              ? {}
              : inDocument
                ? { inDocument }
                : { not: { inDocument: true } }),
          }),
      });
    return {
      total: count(),
      pending: count('PENDING'),
      done: count('DONE'),
      refused: count('REFUSED'),
      failed: count('FAILED'),
      undone: count('UNDONE'),
    };
  },
});

registerNode(/^t[0-9a-f]{16}$/, Retarget, () => 'Retarget');

export const RetargetType = builder.objectRef<RetargetRow>('Retarget').implement({
  description: 'A plan to change stored paths and, once it is applied, its entry in the journal.',
  interfaces: [NodeType],
  fields: (t) => {
    const who = (name: 'plannedBy' | 'appliedBy' | 'undoneBy', verb: string) =>
      t.exposeString(name, { nullable: true, description: `Who ${verb}, if that is known.` });
    const when = (name: 'appliedMs' | 'undoneMs', description: string) =>
      t.field({
        type: 'DateTime',
        nullable: true,
        description,
        resolve: (row) => dateOf(row[name]),
      });
    const args = {
      outcome: t.arg({ type: ChangeOutcome, description: 'Only those with this outcome.' }),
      ...pageArgs,
    };
    const having = (outcome: Outcome | null | undefined) =>
      ({ where: { outcome: outcome ?? undefined }, order: ['position'] }) as const;
    const pathChanges = (inDocument: boolean, description: string) =>
      t.field({
        type: PathChangeConnection,
        description,
        args,
        resolve: ({ id }, page, context) =>
          rowsOf(context, PathChange, ['retargetId', id], page, {
            where: {
              outcome: page.outcome ?? undefined,
              ...whether<PathChangeRow>(inDocument, { inDocument: true }),
            },
            order: ['position'],
          }),
      });
    return {
      state: t.expose('state', { type: RetargetState, description: 'How far it has come.' }),
      kind: t.expose('kind', { type: RetargetKind, description: 'What planned it.' }),
      description: t.exposeString('description', { description: 'What was asked for, in words.' }),
      refusal: t.exposeString('refusal', {
        nullable: true,
        description: 'Why a move or a collect was refused as a whole when it was planned.',
      }),
      totalSize: t.expose('totalSize', {
        type: 'ByteCount',
        nullable: true,
        description: 'Of the files that a collect delivers, uncompressed; null for other kinds.',
      }),
      unfinished: t.boolean({
        description: 'An apply or undo is running, or was cut short and waits for recovery.',
        resolve: ({ activity }) => activity !== null,
      }),
      plannedBy: who('plannedBy', 'planned it'),
      plannedAt: t.field({
        type: 'DateTime',
        description: 'When it was planned.',
        resolve: ({ plannedMs }) => new Date(plannedMs),
      }),
      appliedBy: who('appliedBy', 'last applied it'),
      appliedAt: when('appliedMs', 'When it was last applied.'),
      undoneBy: who('undoneBy', 'last asked to undo it'),
      undoneAt: when('undoneMs', 'When an undo was last asked for.'),
      changes: pathChanges(
        false,
        'Each path in a scene that changes, and each that is refused; by scene.',
      ),
      counts: t.field({
        type: OutcomeCounts,
        description: 'Of `changes`.',
        resolve: ({ id }) => ({ kind: PathChange, id, inDocument: false }),
      }),
      documentChanges: pathChanges(true, 'The same for the paths in documents and image lists.'),
      documentCounts: t.field({
        type: OutcomeCounts,
        description: 'Of `documentChanges`.',
        resolve: ({ id }) => ({ kind: PathChange, id, inDocument: true }),
      }),
      files: t.field({
        type: FileChangeConnection,
        description: 'Each file that is edited, copied or removed, in the order of the work.',
        args,
        resolve: ({ id }, page, context) =>
          rowsOf(context, RetargetStep, ['retargetId', id], page, having(page.outcome)),
      }),
      fileCounts: t.field({
        type: OutcomeCounts,
        description: 'Of `files`.',
        resolve: ({ id }) => ({ kind: RetargetStep, id }),
      }),
      warnings: t.field({
        type: WarningConnection,
        description: 'What the plan found that does not stop it.',
        args: pageArgs,
        resolve: ({ id }, page, context) =>
          rowsOf(context, RetargetWarning, ['retargetId', id], page, { order: ['position'] }),
      }),
    };
  },
});

export const RetargetConnection = connectionOf(RetargetType);
