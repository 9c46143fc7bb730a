import { randomBytes } from 'node:crypto';
import { ensure, expectCount, remove, update, type Change } from '../query/change.ts';
import { ConflictError } from '../../errors.ts';
import {
  fieldsOf,
  isEmpty,
  mergeSummaries,
  summaryIn,
  summaryOf,
  type ChangeSummary,
} from './change-summary.ts';
import { GraphEvent, type GraphEventRow } from '../model/events.ts';
import type { GraphStore } from '../store/store.ts';
import { linked } from '../query/where.ts';

export const KEPT_EVENTS = 1000;
/** How many other writes may come between a writer's look at the log and its own commit. */
export const FREE_PLACES = 16;
const EVENTS_PER_READ = 50;

/** A moment in the log: just after the event with this number and mark. */
export type Position = Pick<GraphEventRow, 'sequence' | 'mark'>;
const START: Position = { sequence: 0, mark: '' };

/** All that happened between two positions. */
export interface ChangeEvent {
  summary: ChangeSummary;
  position: Position;
  atMs: number;
  /** The log no longer reaches back to the earlier position, so anything may have changed. */
  missed: boolean;
}

/** Writes the changes and their event in one transaction. It adds no `ConflictError` of its own. */
export async function writeWithEvent(
  store: GraphStore,
  changes: readonly Change[],
  summary: ChangeSummary,
) {
  if (isEmpty(summary)) return store.write(changes);
  for (;;) {
    const { sequence } = await lastPosition(store);
    try {
      return await store.write([...appending(sequence, summary), ...changes]);
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      if ((await lastPosition(store)).sequence < sequence + FREE_PLACES) throw error;
    }
  }
}

export async function lastPosition(store: GraphStore): Promise<Position> {
  const { sequence, mark } = (await lastEvent(store)) ?? START;
  return { sequence, mark };
}

/** Null when nothing has happened since. */
export async function eventSince(store: GraphStore, since: Position): Promise<ChangeEvent | null> {
  let event: ChangeEvent | null = null;
  for (;;) {
    const from: Position = event?.position ?? since;
    const rows = await store.find(GraphEvent, {
      where: { state: 'WRITTEN', sequence: { gte: from.sequence } },
      order: ['sequence'],
      limit: EVENTS_PER_READ,
    });
    const [first] = rows;
    const joins = from.sequence === 0 ? (first?.sequence ?? 1) === 1 : first?.mark === from.mark;
    if (!joins) return afterGap(store);
    for (const row of rows.filter(({ sequence }) => sequence > from.sequence)) {
      event = mergeEvents(event, eventOf(row));
    }
    if (rows.length < EVENTS_PER_READ) return event;
  }
}

export function mergeEvents(earlier: ChangeEvent | null, later: ChangeEvent): ChangeEvent {
  if (!earlier) return later;
  const summary = mergeSummaries(earlier.summary, later.summary);
  return { ...later, summary, missed: earlier.missed || later.missed };
}

/**
 * Takes the first free place, whichever that is when the write has its turn. With a number chosen
 * beforehand, indexers that work side by side would have to do most of their large writes twice.
 */
function appending(last: number, summary: ChangeSummary): Change[] {
  const sequence = { gt: last, lte: last + FREE_PLACES };
  const places = Array.from({ length: FREE_PLACES }, (_, offset) => freePlace(last + 1 + offset));
  const afterFree = linked('previousId', GraphEvent, { mark: '' });
  const event = { ...fieldsOf(summary), mark: randomBytes(6).toString('hex'), atMs: Date.now() };
  return [
    ensure(GraphEvent, places),
    // In two steps, so that the search for the place does not read what it is changing.
    update(GraphEvent, { sequence, mark: '', not: { has: afterFree } }, { state: 'CLAIMED' }),
    expectCount(GraphEvent, { sequence, state: 'CLAIMED' }, 1),
    update(GraphEvent, { sequence, state: 'CLAIMED' }, { ...event, state: 'WRITTEN' }),
    // Places that were dropped must not come back as free ones, however long the writer waited.
    expectCount(GraphEvent, { sequence: { gte: last + KEPT_EVENTS } }, 0),
    ...(last < KEPT_EVENTS
      ? []
      : [remove(GraphEvent, { sequence: { lte: last + 1 - KEPT_EVENTS } })]),
  ];
}

const noFields = fieldsOf(summaryOf());

function freePlace(sequence: number): GraphEventRow {
  const [id, previousId] = [`e${sequence}`, `e${sequence - 1}`];
  return { id, previousId, sequence, state: 'FREE', mark: '', atMs: 0, ...noFields };
}

async function lastEvent(store: GraphStore): Promise<GraphEventRow | undefined> {
  const where = { state: 'WRITTEN', sequence: { gt: 0 } } as const;
  return (await store.find(GraphEvent, { where, order: ['-sequence'], limit: 1 }))[0];
}

function eventOf(row: GraphEventRow): ChangeEvent {
  const { sequence, mark, atMs } = row;
  return { summary: summaryIn(row), position: { sequence, mark }, atMs, missed: false };
}

async function afterGap(store: GraphStore): Promise<ChangeEvent> {
  return {
    summary: summaryOf(),
    position: await lastPosition(store),
    atMs: Date.now(),
    missed: true,
  };
}
