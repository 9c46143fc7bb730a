import { setTimeout as sleep } from 'node:timers/promises';
import { ScenetraceError } from '../../errors.ts';
import { Folder } from '../../graph/model/folders.ts';
import { Retarget, RetargetStep, type RetargetRow } from '../../graph/model/retargets.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { whyUnreachable } from '../../ingest/discover/reachable.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { isGone } from '../disk/owner.ts';
import { MAX_PLAN_AGE_MS } from '../plan/save.ts';
import { badInput, JOURNAL_VERSION, type Actor, type RetargetServices } from '../types.ts';
import { ArchiveExecution } from './archive-execution.ts';
import { Execution } from './execution.ts';
import { Journal } from './journal.ts';
import { loadRetarget } from './lookup.ts';

/** How long a second caller waits for the one who is working on the same retarget. */
const WAIT_MS = 30_000;

/** Applies a plan. Called again, it only tries once more what failed. */
export function applyRetarget(services: RetargetServices, actor: Actor, id: string) {
  return begin(services, actor, id, async (row, now) => {
    if (row.state === 'PLANNED' && now - row.plannedMs > MAX_PLAN_AGE_MS) {
      throw new ScenetraceError('PLAN_EXPIRED', `The plan ${row.id} is too old. Plan again.`);
    }
    if (row.delivery === 'DOWNLOAD')
      throw badInput(`${row.id} has no destination. Fetch it from /archive, or plan it with one.`);
    if (row.undoneMs !== null) return null;
    const failed = await services.store.count(RetargetStep, {
      retargetId: row.id,
      outcome: 'FAILED',
    });
    if (row.state !== 'PLANNED' && failed === 0) return null;
    return { activity: 'APPLY', state: 'PARTLY_APPLIED', appliedBy: actor.name, appliedMs: now };
  });
}

/** Gives every file that was written its old bytes and time. Called again, it tries those that are left. */
export function undoRetarget(services: RetargetServices, actor: Actor, id: string) {
  return begin(services, actor, id, async ({ state }, now) => {
    // One that failed has nothing on disk, and stays open to another try.
    if (state !== 'APPLIED' && state !== 'PARTLY_APPLIED') return null;
    return { activity: 'UNDO', undoneBy: actor.name, undoneMs: now };
  });
}

/**
 * Finishes each apply and undo that a kill or a lost store cut short, and gives those retargets.
 * One that is still running, or whose files cannot be reached from here, is left for later.
 */
export async function recoverRetargets(
  services: RetargetServices,
  { local }: Pick<Actor, 'local'> = {},
): Promise<RetargetRow[]> {
  const { store } = services;
  const where = { activity: { present: true }, version: JOURNAL_VERSION };
  const finished: RetargetRow[] = [];
  for (const row of await store.find(Retarget, { where, order: ['touchedMs'] })) {
    if (isRunning(row) || (row.outside && !local) || (await whyAway(store, row))) continue;
    try {
      if (await execute(services, row, {})) finished.push(await loadRetarget(store, row.id));
    } catch (error) {
      if (!(error instanceof ScenetraceError) || error.code !== 'RETARGET_INTERRUPTED') throw error;
    }
  }
  return finished;
}

async function begin(
  services: RetargetServices,
  actor: Actor,
  idOrStart: string,
  start: (row: RetargetRow, now: number) => Promise<Partial<RetargetRow> | null>,
): Promise<RetargetRow> {
  const { store } = services;
  await recoverRetargets(services, actor);
  const { id } = await loadRetarget(store, idOrStart);
  const deadline = performance.now() + WAIT_MS;
  for (;;) {
    const row = await loadRetarget(store, id);
    await checkRunnable(store, row, actor);
    if (row.activity === null) {
      const touchedMs = Math.max(Date.now(), row.touchedMs + 1);
      const set = await start(row, touchedMs);
      if (!set) return row;
      if (await execute(services, row, { ...set, touchedMs })) return loadRetarget(store, id);
    } else if (!isRunning(row)) await execute(services, row, {});
    else if (performance.now() < deadline) await sleep(100);
    else throw new ScenetraceError('RETARGET_BUSY', `Another process is working on ${id}.`);
  }
}

/** False when another process came first. */
async function execute(services: RetargetServices, row: RetargetRow, set: Partial<RetargetRow>) {
  const journal = await Journal.take(services.store, row, set);
  if (!journal) return false;
  try {
    const folders = await services.store.find(Folder);
    if (row.delivery === 'ARCHIVE') {
      await new ArchiveExecution(services, folders, journal).run();
      return true;
    }
    const [steps, withContent] = [await journal.steps(), await journal.idsWithContent()];
    await new Execution(services, folders, journal, steps, withContent).run(row.activity !== null);
    return true;
  } finally {
    journal.release();
  }
}

async function checkRunnable(store: GraphStore, row: RetargetRow, actor: Actor): Promise<void> {
  if (row.version !== JOURNAL_VERSION) {
    const message = `${row.id} has journal version ${row.version}; this release reads ${JOURNAL_VERSION}.`;
    throw new ScenetraceError('UNKNOWN_JOURNAL_VERSION', message);
  }
  if (row.outside && !actor.local) {
    const message = `${row.id} reaches outside the indexed folders, which only the command line may.`;
    throw new ScenetraceError('NOT_INDEXED', message);
  }
  const away = await whyAway(store, row);
  if (away) throw new ScenetraceError('FOLDER_UNREACHABLE', away);
}

function isRunning({ runner, heartbeatMs }: RetargetRow): boolean {
  return runner !== null && !isGone(runner, Date.now() - (heartbeatMs ?? 0));
}

/** On a share that is not mounted every file would look removed. */
async function whyAway(store: GraphStore, { id }: RetargetRow): Promise<string | null> {
  for (const folder of await store.find(Folder)) {
    const cause = await whyUnreachable(store, folder);
    const inside = { prefix: childPrefix(folder.path) };
    const where = { retargetId: id, or: [{ path: inside }, { destination: inside }] };
    if (cause && (await store.count(RetargetStep, where)) > 0) {
      return `${id} has files in ${folder.path}, which cannot be reached: ${cause}.`;
    }
  }
  return null;
}
