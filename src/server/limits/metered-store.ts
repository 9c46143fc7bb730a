import pLimit from 'p-limit';
import type { Kind } from '../../graph/query/kind.ts';
import type { By, Query } from '../../graph/query/query.ts';
import { countingVisits } from '../../graph/store/sqlite/visits.ts';
import type { GraphStore, ReachQuery } from '../../graph/store/store.ts';
import { MAX_PAGE_SIZE } from '../../resolvers/core/paging.ts';
import type { Budget } from './budget.ts';

const CALL_COST = 100;
const SEARCH_COST = 50;
/** Of one query. The others wait, and so are never sent if the client leaves. */
const CALLS_AT_ONCE = 8;
/** A call that could bring more is split, so that the budget has its say between the parts. */
const ROWS_PER_CALL = 50_000;
/** A row with a picture or a script counts as this many. */
const BULKY_ROW = 200;
const BULKY_KINDS = new Set(['Script', 'CustomStream']);
/** A look-up stays small, also if a busy machine happens to pause it. */
const UNTIMED_ROWS = 500;
/** Past this, as for what is shown, the Neo4j store does a search itself, and loads every edge for it. */
const MAX_QUICK_STARTS = 8;

/** The same store, with each call and its rows paid for from the budget. */
export function meteredStore(store: GraphStore, budget: Budget): GraphStore {
  const inTurn = pLimit(CALLS_AT_ONCE);
  const isQuick = budget.lane === 'quick';
  const pay = (...bill: Parameters<Budget['spend']>) => {
    const refusal = budget.spend(...bill);
    if (refusal) throw refusal;
  };
  let visited = 0;
  const payVisits = (rows: number, ms: number) => {
    pay('rowsVisited', rows);
    if ((visited += rows) > UNTIMED_ROWS) pay('storeMs', ms);
  };

  async function call<T>(work: () => Promise<T>): Promise<T> {
    pay('cost', CALL_COST);
    const run = async () => {
      await budget.waves.pause();
      const refusal = budget.check();
      if (refusal) throw refusal;
      return countingVisits(work, payVisits);
    };
    return budget.waves.during(inTurn(run));
  }

  /** One row more than it may load shows that there are too many. */
  function capped<Q extends { limit?: number }>(query: Q, weight: number): Q {
    const most = Math.floor(Math.max(budget.rowsLeft, 0) / weight) + 1;
    return most < (query.limit ?? Infinity) ? { ...query, limit: most } : query;
  }

  async function loaded<T>(work: () => Promise<T[]>, weight: number): Promise<T[]> {
    const rows = await call(work);
    pay('rowsLoaded', rows.length * weight);
    return rows;
  }

  async function findEach<R>(kind: Kind<R>, by: By<R>, keys: readonly string[], query: Query<R>) {
    const weight = weightOf(kind);
    const asked = by === 'id' ? query : capped(query, weight);
    const perKey = by === 'id' ? 1 : asked.limit;
    // Only a count can tell whether many keys have few rows each.
    if (keys.length > 1 && keys.length * (perKey ?? 0) * weight > 2 * budget.rowsLeft) {
      if (by === 'id') throw budget.passOn();
      const counts = await call(() => store.countEach(kind, by, keys, query.where));
      const rows = counts.reduce((sum, count) => sum + Math.min(count, perKey ?? count), 0);
      if (rows * weight > budget.rowsLeft) throw budget.passOn();
    }
    return inParts(keys, isQuick ? 0 : (perKey ?? 1) * weight, async (part) => {
      const lists = await call(() => store.findEach(kind, by, part, asked));
      pay('rowsLoaded', lists.reduce((sum, rows) => sum + rows.length, 0) * weight);
      return lists;
    });
  }

  async function reach(starts: readonly (readonly string[])[], query: ReachQuery) {
    const isWide = query.shown || starts.some((ids) => ids.length > MAX_QUICK_STARTS);
    if (isQuick && isWide && store.engine === 'neo4j') throw budget.passOn();
    pay('cost', starts.length * SEARCH_COST);
    const asked = capped(query, 1);
    const rowsPerCall = Math.min(ROWS_PER_CALL, 2 * budget.rowsLeft);
    const search = async (part: readonly (readonly string[])[]) => {
      const pages = await call(() => store.reach(part, asked));
      pay(
        'rowsLoaded',
        pages.reduce((sum, { items }) => sum + items.length, 0),
      );
      return pages;
    };
    // A limit past the largest page is an analysis's own safety bound, and says nothing of the rows.
    const rowsPerStart = isQuick ? asked.limit : Math.min(asked.limit, MAX_PAGE_SIZE + 1);
    return inParts(starts, rowsPerStart, search, rowsPerCall);
  }

  return {
    location: store.location,
    engine: store.engine,
    find: (kind, query = {}) =>
      loaded(() => store.find(kind, capped(query, weightOf(kind))), weightOf(kind)),
    findEach: (kind, by, keys, query = {}) => findEach(kind, by, keys, query),
    count: (kind, where) => call(() => store.count(kind, where)),
    countEach: (kind, by, keys, where) => call(() => store.countEach(kind, by, keys, where)),
    group: (kind, query) => loaded(() => store.group(kind, capped(query, 1)), 1),
    reach,
    // A query may store what it has worked out, as `duplicates` does with its hashes.
    write: (changes) =>
      isQuick ? Promise.reject(budget.passOn()) : call(() => store.write(changes)),
    writeInParts: (changes) =>
      isQuick ? Promise.reject(budget.passOn()) : call(() => store.writeInParts(changes)),
    close: () => store.close(),
  };
}

async function inParts<K, V>(
  keys: readonly K[],
  rowsPerKey: number,
  load: (part: readonly K[]) => Promise<V[]>,
  rowsPerCall = ROWS_PER_CALL,
): Promise<V[]> {
  const size = Math.max(1, Math.floor(rowsPerCall / Math.max(rowsPerKey, 1)));
  if (keys.length <= size) return load(keys);
  const parts: V[][] = [];
  for (let at = 0; at < keys.length; at += size) parts.push(await load(keys.slice(at, at + size)));
  return parts.flat(1);
}

function weightOf({ name, fields }: Kind<unknown>): number {
  const hasBytes = Object.values(fields).some(({ type }) => type === 'bytes');
  return hasBytes || BULKY_KINDS.has(name) ? BULKY_ROW : 1;
}
