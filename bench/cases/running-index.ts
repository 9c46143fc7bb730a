import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from '../client.ts';

const POLL_MS = 100;
const JOB = '{ id state phase done scenesRead error { message } }';
const START = `mutation ($path: String!) { job: reindex(path: $path, force: true) ${JOB} }`;
const FOLLOW = `query ($id: ID!) { job: indexJob(id: $id) ${JOB} }`;

interface Job {
  id: string;
  state: string;
  phase: string | null;
  done: number;
  scenesRead: number | null;
  error: { message: string } | null;
}

export interface RunningIndex {
  /** So far, as the jobs last reported. */
  filesRead(): number;
  /** Starts no more jobs, and gives `filesRead`. Fails if a job did. */
  stop(): Promise<number>;
}

/** Has a server read every file again and again. Returns once the first walk is over and the writes begin. */
export async function startIndex(url: string, path: string): Promise<RunningIndex> {
  const jobOf = async (...request: [string, object]) =>
    (await ask<{ job: Job }>(url, ...request)).data.job;
  let job = await jobOf(START, { path });
  let [inEarlierJobs, inThisJob, isStopped] = [0, 0, false];
  const filesRead = () => inEarlierJobs + inThisJob;
  const follow = async () => {
    await sleep(POLL_MS);
    job = await jobOf(FOLLOW, { id: job.id });
    if (job.error) throw new Error(job.error.message);
    if (job.phase === 'READ') inThisJob = job.done;
    if (job.state !== 'SUCCEEDED') return;
    [inEarlierJobs, inThisJob] = [inEarlierJobs + Math.max(inThisJob, job.scenesRead ?? 0), 0];
    job = await jobOf(START, { path });
  };

  while (filesRead() === 0) await follow();
  const following = (async () => {
    while (!isStopped) await follow();
  })();
  // `stop` reports it.
  following.catch(() => undefined);
  return {
    filesRead,
    stop() {
      isStopped = true;
      return following.then(filesRead);
    },
  };
}
