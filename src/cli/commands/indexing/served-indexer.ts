import { setTimeout as sleep } from 'node:timers/promises';
import { ScenetraceError } from '../../../errors.ts';
import type { Indexer } from '../../../ingest/pipeline/indexer.ts';
import { IndexJobDocument, StartIndexJobDocument } from '../../generated/operations.ts';
import { newPathArgument } from '../../session/path-argument.ts';
import type { Server } from '../../session/remote/server.ts';
import type { Session } from '../../session/session.ts';

const PHASES = { WALK: 'walk', READ: 'read', RESOLVE: 'resolve' } as const;
const FIRST_WAIT_MS = 25;
/** The server stores a job's progress this often. */
const LONGEST_WAIT_MS = 1000;

/** Indexes by a job on the server, which needs no connection to stay open and outlives the command. */
export function servedIndexer(session: Session, server: Server): Pick<Indexer, 'index'> {
  return {
    async index(given, { force, onProgress } = {}) {
      const path = newPathArgument(given);
      let { job } = await session.ask(StartIndexJobDocument, { path, force });
      const { id } = job;
      const folder = server.folderOf(job.path) ?? job.path;
      for (let wait = FIRST_WAIT_MS; job.state === 'QUEUED' || job.state === 'RUNNING'; wait *= 2) {
        const { phase, done, total } = job;
        if (phase) onProgress?.({ folder, phase: PHASES[phase], done, total });
        await sleep(Math.min(wait, LONGEST_WAIT_MS));
        job = (await session.ask(IndexJobDocument, { id })).job ?? gone(id);
      }
      if (job.error) throw new ScenetraceError(job.error.code, job.error.message);
      return {
        folder,
        added: job.added ?? 0,
        changed: job.changed ?? 0,
        removed: job.removed ?? 0,
        scenesRead: job.scenesRead ?? 0,
        scenesResolved: job.scenesResolved ?? 0,
      };
    },
  };
}

function gone(id: string): never {
  throw new ScenetraceError('NOT_FOUND', `The server no longer knows the job ${id}.`);
}
