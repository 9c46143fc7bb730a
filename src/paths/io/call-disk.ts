// Makes each call in this process while the disk keeps up, and in the helper once it does not.
import { performance } from 'node:perf_hooks';
import pLimit from 'p-limit';
import { calls } from './calls.ts';
import { HelperProcess } from './helper-process.ts';
import { isSlow, noteWait } from './pace.ts';

type Calls = typeof calls;
type Name = keyof Calls;

const OWN_THREADS = 4;
/** Few are handed to Node, so that the rest can still go to the helper. */
const AT_ONCE = { here: 16, inHelper: 256 };

const inTurn = pLimit(AT_ONCE.here);
let helper: HelperProcess | 'unavailable' | undefined;
let inFlight = 0;
let idleSeenMs = 0;

/** `requests` is how many requests to the disk the call makes at once. */
export function callDisk<N extends Name>(
  name: N,
  args: Parameters<Calls[N]>,
  requests = 1,
): ReturnType<Calls[N]> {
  return inTurn(() => {
    const chosen = isSlow() ? runningHelper() : null;
    const atOnce = chosen ? AT_ONCE.inHelper : AT_ONCE.here;
    if (inTurn.concurrency !== atOnce) inTurn.concurrency = atOnce;
    return chosen ? callHelper(chosen, name, args, requests) : callHere(name, args, requests);
  }) as ReturnType<Calls[N]>;
}

/** Null once one has failed: the calls are then slower, and still right. */
function runningHelper(): HelperProcess | null {
  if (helper === 'unavailable' || helper?.state === 'lost') return null;
  try {
    return helper?.state === 'running' ? helper : (helper = new HelperProcess());
  } catch {
    helper = 'unavailable';
    return null;
  }
}

async function callHelper(chosen: HelperProcess, name: Name, args: unknown[], requests: number) {
  const answer = await chosen.ask(name, args);
  if (!answer) return callHere(name, args, requests);
  if (answer.error) throw Object.assign(new Error(answer.error.message), answer.error);
  return answer.value;
}

async function callHere(name: Name, args: unknown[], requests: number): Promise<unknown> {
  count(requests);
  try {
    return await (calls[name] as (...args: unknown[]) => Promise<unknown>)(...args);
  } finally {
    count(-requests);
  }
}

/** More threads would help only while this one is idle and requests queue for Node's few. */
function count(change: number): void {
  const idleMs = performance.nodeTiming.idleTime;
  noteWait(inFlight > OWN_THREADS ? idleMs - idleSeenMs : 0, Math.max(0, -change));
  idleSeenMs = idleMs;
  inFlight += change;
}
