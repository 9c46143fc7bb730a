import { IndexJob, type IndexJobRow } from '../../graph/model/jobs.ts';
import { currentJob, IndexJobs, JOBS_KEPT } from '../../ingest/pipeline/jobs.ts';
import { builder, dateOf, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { writing } from '../core/context.ts';
import { NodeType, registerNode } from '../core/node.ts';
import { allRows } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { checkIsFolder, indexScope } from './index-scope.ts';

const StateType = describedEnum('IndexJobState', 'How far a job is.', {
  QUEUED: 'It waits for the jobs before it on the same server.',
  RUNNING: 'See `phase`, `done` and `total`.',
  SUCCEEDED: 'The graph is current. Files that could not be read have `problems`.',
  FAILED: 'See `error`. The next run finishes its work.',
});

const PhaseType = describedEnum('IndexPhase', 'A stage of an index run.', {
  WALK: 'Listing the folders.',
  READ: 'Reading new and changed files.',
  RESOLVE: 'Following the paths of other scenes again.',
});

const IndexJobType = builder.objectRef<IndexJobRow>('IndexJob').implement({
  description: 'A re-index that was asked for with `reindex`.',
  interfaces: [NodeType],
  fields: (t) => {
    const moment = (field: 'startedMs' | 'finishedMs', description: string) =>
      t.field({
        type: 'DateTime',
        nullable: true,
        description,
        resolve: (row) => dateOf(currentJob(row)[field]),
      });
    const count = (
      field: 'added' | 'changed' | 'removed' | 'scenesRead' | 'scenesResolved',
      what: string,
    ) => t.exposeInt(field, { nullable: true, description: `${what}; null until it succeeds.` });
    return {
      path: t.exposeString('path', { description: 'The local folder or file that it looks at.' }),
      force: t.exposeBoolean('force', { description: 'Whether it reads unchanged files too.' }),
      requestedBy: t.exposeString('requestedBy', {
        nullable: true,
        description: "The caller's name.",
      }),
      state: t.field({
        type: StateType,
        description: 'How far it is.',
        resolve: (row) => currentJob(row).state,
      }),
      phase: t.expose('phase', {
        type: PhaseType,
        nullable: true,
        description: 'The latest stage that it reached.',
      }),
      done: t.exposeInt('done', { description: 'Files done in this phase.' }),
      total: t.exposeInt('total', {
        nullable: true,
        description: 'Files in this phase; not known while walking.',
      }),
      createdAt: t.field({
        type: 'DateTime',
        description: 'When it was asked for.',
        resolve: ({ createdMs }) => new Date(createdMs),
      }),
      startedAt: moment('startedMs', 'When it began to run.'),
      finishedAt: moment('finishedMs', 'When it succeeded or failed.'),
      added: count('added', 'New files'),
      changed: count('changed', 'Files with other content'),
      removed: count('removed', 'Files that are gone'),
      scenesRead: count('scenesRead', 'Scenes that were read'),
      scenesResolved: count('scenesResolved', 'Other scenes whose paths were followed again'),
      error: t.field({
        type: ProblemType,
        nullable: true,
        description: 'Why it failed.',
        resolve: (row) => {
          const { errorCode, errorMessage } = currentJob(row);
          return errorCode ? { code: errorCode, message: errorMessage ?? '' } : null;
        },
      }),
    };
  },
});
const IndexJobConnection = connectionOf(IndexJobType);

registerNode(/^j[\da-f]{24}$/, IndexJob, () => 'IndexJob');

builder.queryFields((t) => ({
  indexJob: t.field({
    type: IndexJobType,
    nullable: true,
    description: 'A job of any server on this store.',
    args: { id: t.arg.id({ required: true, description: 'As `reindex` gave it.' }) },
    resolve: (_, { id }, { load }) => load.byId(IndexJob, id),
  }),
  indexJobs: t.field({
    type: IndexJobConnection,
    description: `The open jobs and the last ${JOBS_KEPT}, newest first.`,
    args: pageArgs,
    resolve: (_, args, context) => allRows(context, IndexJob, args, { order: ['-createdMs'] }),
  }),
}));

builder.mutationField('reindex', (t) =>
  t.field({
    type: IndexJobType,
    description: 'Starts a job that looks again at an indexed folder, a part of one, or a scene.',
    args: {
      path: t.arg.string({
        required: true,
        description: 'In any spelling. It may be new or gone, but must lie in an indexed folder.',
      }),
      force: t.arg.boolean({ defaultValue: false, description: 'Read unchanged files too.' }),
      folderOnly: t.arg.boolean({
        defaultValue: false,
        description: 'Refuse a file or a path that does not exist, as FOLDER_UNREACHABLE.',
      }),
      wait: t.arg.boolean({ defaultValue: false, description: 'Answer when the job has ended.' }),
    },
    resolve: (_, { path, force, folderOnly, wait }, context) =>
      writing(context, async () => {
        const { store, indexer, caller } = context;
        const unexpected: unknown[] = [];
        const jobs = context.jobs ?? new IndexJobs(store, indexer, (each) => unexpected.push(each));
        const scope = await indexScope(context, path);
        if (folderOnly) await checkIsFolder(context, scope);
        const { row, finished } = await jobs.start({
          path: scope,
          force: force ?? false,
          requestedBy: caller.name,
        });
        if (wait || !context.jobs) await finished;
        if (unexpected.length > 0) throw unexpected[0];
        return { ...row };
      }),
  }),
);
