import { ScenetraceError } from '../../errors.ts';
import type { Field, FieldName, Kind } from '../../graph/query/kind.ts';
import {
  positionOf,
  sortOf,
  type By,
  type Group,
  type GroupQuery,
  type Query,
} from '../../graph/query/query.ts';
import type { Scalar } from '../../graph/query/where.ts';
import { scan } from '../../graph/store/scan.ts';
import { lazy } from '../../lazy.ts';
import type { Context } from './context.ts';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export interface PageArgs {
  first?: number | null;
  after?: string | null;
}

export interface Page<T> {
  nodes: T[];
  /** Of the item at this place in `nodes`; undefined if there is none. */
  cursorAt(index: number): string | undefined;
  hasNext: boolean;
  hasPrevious: boolean;
}

/** What a connection field returns. The store is asked only for the parts that are selected. */
export interface Listing<T> {
  page(): Promise<Page<T>>;
  count(): Promise<number>;
}

type Selection<R> = Pick<Query<R>, 'where' | 'order'>;

/** All the rows of a kind that match. */
export function allRows<R>(
  { store, load }: Context,
  kind: Kind<R>,
  args: PageArgs,
  selection: Selection<NoInfer<R>>,
): Listing<R> {
  return rowListing(kind, args, selection, {
    find: (query) => load.once(['find', kind, query], () => store.find(kind, query)),
    count: () =>
      load.once(['total', kind, selection.where], () => store.count(kind, selection.where)),
  });
}

/** As `allRows`, with a test that the store cannot make. A page reads no further than it must. */
export function testedRows<R>(
  { store }: Context,
  kind: Kind<R>,
  args: PageArgs,
  selection: Selection<NoInfer<R>>,
  keep: (rows: R[]) => Promise<R[]>,
): Listing<R> {
  return rowListing(kind, args, selection, {
    async find({ after, limit = 0 }) {
      const kept: R[] = [];
      for await (const rows of scan(
        store,
        kind,
        { ...selection, after },
        Math.max(limit, DEFAULT_PAGE_SIZE),
      )) {
        if (kept.push(...(await keep(rows))) >= limit) break;
      }
      return kept.slice(0, limit);
    },
    async count() {
      let count = 0;
      for await (const rows of scan(store, kind, selection)) count += (await keep(rows)).length;
      return count;
    },
  });
}

/** The rows that belong to one key. Siblings in a list share their store calls. */
export function rowsOf<R>(
  { load }: Context,
  kind: Kind<R>,
  [by, key]: [by: By<NoInfer<R>>, key: string],
  args: PageArgs,
  selection: Selection<NoInfer<R>> = {},
): Listing<R> {
  return rowListing(kind, args, selection, {
    find: (query) => load.rows(kind, by, key, query),
    count: () => load.count(kind, by, key, selection.where),
  });
}

/** The groups of rows with one value in a field, largest first. */
export function groupsOf<R>(
  { store }: Context,
  kind: Kind<R>,
  args: PageArgs,
  field: FieldName<NoInfer<R>>,
  query: Pick<GroupQuery<NoInfer<R>>, 'where' | 'distinct' | 'sum'> = {},
): Listing<Group<R>> {
  return offsetListing(
    args,
    (offset, limit) => store.group(kind, { ...query, by: [field], offset, limit }),
    async () =>
      (await store.group(kind, { by: [], where: query.where, distinct: field }))[0]?.count ?? 0,
  );
}

/** For a list that has no order of its own to seek in. */
export function offsetListing<T>(
  args: PageArgs,
  slice: (offset: number, limit: number) => Promise<T[]>,
  count: () => Promise<number>,
): Listing<T> {
  const size = pageSize(args);
  const offset = Math.max(0, Number(readCursor(args, ['integer'])?.[0] ?? 0));
  const page = lazy(async () =>
    pageOf(await slice(offset, size + 1), args, (_, index) => [offset + index + 1]),
  );
  return { page, count };
}

/** For a list that can only be worked out whole. */
export function wholeListing<T>(args: PageArgs, find: () => Promise<T[]>): Listing<T> {
  const all = lazy(find);
  return offsetListing(
    args,
    async (offset, limit) => (await all()).slice(offset, offset + limit),
    async () => (await all()).length,
  );
}

/** From up to one item more than was asked for, which tells that there is a next page. */
export function pageOf<T>(
  items: readonly T[],
  args: PageArgs,
  position: (item: T, index: number) => Scalar[],
): Page<T> {
  const size = pageSize(args);
  const nodes = items.slice(0, size);
  return {
    nodes,
    cursorAt(index) {
      if (!(index in nodes)) return undefined;
      return Buffer.from(JSON.stringify(position(nodes[index] as T, index))).toString('base64url');
    },
    hasNext: items.length > size,
    hasPrevious: Boolean(args.after),
  };
}

export function pageSize({ first }: PageArgs): number {
  const size = first ?? DEFAULT_PAGE_SIZE;
  if (size >= 0 && size <= MAX_PAGE_SIZE) return size;
  throw badInput(`\`first\` must be from 0 to ${MAX_PAGE_SIZE}, but is ${size}.`);
}

/** The position in `after`, which must hold values of these types. */
export function readCursor(
  { after }: PageArgs,
  types: readonly (Field['type'] | undefined)[],
): Scalar[] | undefined {
  if (!after) return undefined;
  const values = parseOrNull(Buffer.from(after, 'base64url').toString());
  const fits = (value: unknown, index: number) => {
    if (types[index] === 'integer') return Number.isSafeInteger(value);
    return (
      typeof value ===
      ({ text: 'string', float: 'number', boolean: 'boolean' } as Record<string, string>)[
        types[index] ?? ''
      ]
    );
  };
  if (Array.isArray(values) && values.length === types.length && values.every(fits))
    return values as Scalar[];
  throw badInput('`after` is not a cursor of this list.');
}

export function badInput(message: string): ScenetraceError {
  return new ScenetraceError('BAD_USER_INPUT', message);
}

function rowListing<R>(
  kind: Kind<R>,
  args: PageArgs,
  selection: Selection<R>,
  { find, count }: { find(query: Query<R>): Promise<R[]>; count(): Promise<number> },
): Listing<R> {
  const types = sortOf(kind, selection.order).map(({ field }) => kind.fields[field]?.type);
  const query = { ...selection, after: readCursor(args, types), limit: pageSize(args) + 1 };
  const page = lazy(async () =>
    pageOf(await find(query), args, (row) => positionOf(kind, selection.order, row)),
  );
  return { page, count };
}

function parseOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
