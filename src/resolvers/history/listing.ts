import type { Subject } from '../../graph/history/entries.ts';
import {
  HistoryEntry,
  type HistoryEntryRow,
  type HistoryEvent,
} from '../../graph/model/history.ts';
import { Retarget, RetargetStep, type RetargetStepRow } from '../../graph/model/retargets.ts';
import type { Kind } from '../../graph/query/kind.ts';
import { through, type By, type Query } from '../../graph/query/query.ts';
import type { Where } from '../../graph/query/where.ts';
import { lazy } from '../../lazy.ts';
import type { Context } from '../core/context.ts';
import { pageOf, pageSize, readCursor, type Listing, type PageArgs } from '../core/paging.ts';

/** A stored entry, or one that is read from the journal of retargets. */
export interface HistoryItem extends Omit<HistoryEntryRow, 'event'> {
  event: HistoryEvent | 'RETARGETED' | 'RETARGET_UNDONE';
  retargetId?: string;
}

export interface HistoryListing extends Listing<HistoryItem> {
  subject: Subject;
}

/** One of the lists that are merged. `later` narrows it by time and id. */
interface Source {
  count(): Promise<number>;
  find(later: (time: string) => object, limit: number): Promise<HistoryItem[]>;
}

/** Newest first. Items of one millisecond go by their source's place in the list, then by id. */
export function historyListing(context: Context, subject: Subject, args: PageArgs): HistoryListing {
  const sources = sourcesOf(context, subject);
  const cursor = readCursor(args, ['integer', 'integer', 'text']);
  const limit = pageSize(args) + 1;
  const pastCursor = (rank: number) => (time: string) => {
    if (!cursor) return { [time]: { present: true } };
    const [atMs, lastRank, id] = cursor;
    if (rank !== lastRank)
      return { [time]: rank > Number(lastRank) ? { lte: atMs } : { lt: atMs } };
    return { or: [{ [time]: { lt: atMs } }, { [time]: atMs, id: { lt: id } }] };
  };

  const page = lazy(async () => {
    const lists = await Promise.all(
      sources.map((source, rank) => source.find(pastCursor(rank), limit)),
    );
    // The sort is stable, so each source's own order of ids stands.
    const merged = lists
      .flatMap((items, rank) => items.map((item) => ({ item, rank })))
      .sort((a, b) => b.item.atMs - a.item.atMs || a.rank - b.rank);
    return pageOf(
      merged.map(({ item }) => item),
      args,
      ({ atMs, id }, index) => [atMs, merged[index]?.rank ?? 0, id],
    );
  });
  const count = async () =>
    (await Promise.all(sources.map((source) => source.count()))).reduce((a, b) => a + b);
  return { subject, page, count };
}

function sourcesOf({ load }: Context, { id: fileId, path }: Subject): Source[] {
  const source = <R>(
    kind: Kind<R>,
    by: By<R>,
    time: string,
    itemOf: (row: R) => HistoryItem,
  ): Source => ({
    count: () => load.count(kind, by, fileId, { [time]: { present: true } } as Where<R>),
    async find(later, limit) {
      const query = { where: later(time), order: [`-${time}`, '-id'], limit } as Query<R>;
      return (await load.rows(kind, by, fileId, query)).map(itemOf);
    },
  });
  const journal = (
    event: HistoryItem['event'],
    verb: 'applied' | 'undone',
    steps: Where<RetargetStepRow>,
  ) =>
    source(Retarget, through(RetargetStep, 'sceneId', 'retargetId', steps), `${verb}Ms`, (row) => ({
      id: row.id,
      fileId,
      path,
      event,
      atMs: row[`${verb}Ms`] ?? 0,
      user: row[`${verb}By`],
      comment: row.description,
      retargetId: row.id,
      holder: null,
      savedMs: null,
      uncertain: false,
    }));
  return [
    source(HistoryEntry, 'fileId', 'atMs', (row) => row),
    journal('RETARGET_UNDONE', 'undone', { outcome: 'UNDONE' }),
    journal('RETARGETED', 'applied', { or: [{ written: true }, { outcome: 'UNDONE' }] }),
  ];
}
