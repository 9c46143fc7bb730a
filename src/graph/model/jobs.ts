import {
  boolean,
  defineNode,
  integer,
  optional,
  text,
  type Kind,
  type RowOf,
} from '../query/kind.ts';

export type JobState = 'QUEUED' | 'RUNNING' | 'SUCCEEDED' | 'FAILED';

/** A re-index that was asked for through the API. Stored, so that any server can report on it. */
export const IndexJob = defineNode(
  'IndexJob',
  {
    path: text(),
    force: boolean(),
    requestedBy: optional(text()),
    state: text<JobState>(),
    createdMs: integer(),
    startedMs: optional(integer()),
    finishedMs: optional(integer()),
    /** When its server last showed that it is alive. */
    heartbeatMs: integer(),

    phase: optional(text<'WALK' | 'READ' | 'RESOLVE'>()),
    done: integer(),
    total: optional(integer()),

    added: optional(integer()),
    changed: optional(integer()),
    removed: optional(integer()),
    scenesRead: optional(integer()),
    scenesResolved: optional(integer()),
    errorCode: optional(text()),
    errorMessage: optional(text()),
  },
  { indexes: [['createdMs']] },
);
export type IndexJobRow = RowOf<typeof IndexJob>;

export const jobKinds: readonly Kind<unknown>[] = [IndexJob];
