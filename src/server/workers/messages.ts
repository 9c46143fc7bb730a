// What the server and its worker processes tell each other.
import type { Level } from 'pino';
import type { IndexerOptions, IndexOptions } from '../../ingest/pipeline/indexer.ts';
import type { Progress } from '../../ingest/run.ts';
import type { Mapping } from '../../paths/types.ts';
import type { WatchSettings } from '../backend.ts';
import type { Answer, ApiRequest } from '../exchange.ts';
import type { Lane } from '../limits/lanes.ts';
import type { Limits } from '../limits/limits.ts';

/** What a worker needs to make services like the server's own. */
export interface WorkerSettings {
  /** As it was given, with any credentials. */
  store: string;
  indexer?: Pick<IndexerOptions, 'workers' | 'historyLimit'>;
  cacheTtlMs?: number;
  /** The worker's script, if not the one that lies beside this code. */
  script?: string;
}

export interface Setup extends WorkerSettings {
  mappings: readonly Mapping[] | undefined;
  limits: Limits;
  logLevel: string;
}

export type Job =
  | { request: ApiRequest; lane: Lane }
  | { archive: string }
  /** Its answer is the report, as JSON. */
  | { index: string; options: IndexOptions };

export type ToWorker =
  | { type: 'setup'; setup: Setup }
  | { type: 'job'; id: number; job: Job }
  /** For the next chunk of a body. None is sent unasked, so a slow client fills no memory here. */
  | { type: 'more'; id: number }
  | { type: 'cancel'; id: number }
  | { type: 'watch'; settings: WatchSettings }
  | { type: 'stop' }
  | { type: 'close' };

/** A job is over with any of these but `progress`, `head` and `chunk`. */
export type JobMessage =
  | { type: 'progress'; id: number; progress: Progress }
  | { type: 'answer'; id: number; answer: Answer | Lane }
  | { type: 'head'; id: number; head: Omit<Answer, 'body'> }
  | { type: 'chunk'; id: number; chunk: Uint8Array }
  | { type: 'end'; id: number }
  /** The worker has logged the cause, if it is not one for the client. */
  | { type: 'failed'; id: number; code: string; message: string };

export interface Status {
  openJobs: number;
  residentBytes: number;
}

export type FromWorker =
  JobMessage | { type: 'log'; level: Level; line: object } | { type: 'status'; status: Status };
