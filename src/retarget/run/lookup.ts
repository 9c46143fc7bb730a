import { ScenetraceError } from '../../errors.ts';
import { isSameUser } from '../../graph/history/check-outs.ts';
import { Retarget, RetargetStep, type RetargetRow } from '../../graph/model/retargets.ts';
import { related } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';

const MAX_LISTED_IDS = 20;

/** The one retarget whose id is `start`, or starts with it. */
export async function findRetarget(store: GraphStore, start: string): Promise<RetargetRow | null> {
  const prefix = start.trim().toLowerCase();
  if (prefix === '') return null;
  const where = { id: { prefix } };
  const rows = await store.find(Retarget, { where, order: ['id'], limit: MAX_LISTED_IDS + 1 });
  if (rows.length <= 1) return rows[0] ?? null;
  const ids = rows.slice(0, MAX_LISTED_IDS).map(({ id }) => id);
  const list = ids.join(', ') + (rows.length > ids.length ? ' and more' : '');
  throw new ScenetraceError('AMBIGUOUS_ID', `Several ids start with "${prefix}": ${list}.`);
}

export async function loadRetarget(store: GraphStore, start: string): Promise<RetargetRow> {
  const row = await findRetarget(store, start);
  if (row) return row;
  const message = `There is no retarget "${start}". Plans that are not applied are dropped in time.`;
  throw new ScenetraceError('NOT_FOUND', message);
}

/**
 * The latest that a user applied and that has something on disk. Unfinished work counts, so
 * repeating an undo that was cut short finishes it, and does not take back the one before as well.
 */
export async function lastRetargetOf(store: GraphStore, user: string): Promise<RetargetRow> {
  const spellings = (await store.group(Retarget, { by: ['appliedBy'] }))
    .flatMap(({ key }) => key.appliedBy ?? [])
    .filter((name) => isSameUser(name, user));
  const [last] = await store.find(Retarget, {
    where: {
      appliedBy: { in: spellings },
      or: [
        { has: related(RetargetStep, 'retargetId', { written: true }) },
        { activity: { present: true } },
      ],
    },
    order: ['-appliedMs'],
    limit: 1,
  });
  if (last) return last;
  throw new ScenetraceError('NOT_FOUND', `No retarget that ${user} applied is left to undo.`);
}
