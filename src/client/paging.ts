import { ScenetraceError } from './errors.ts';

/** What paging needs an operation to select from a list. */
export interface Connection<Item = unknown> {
  nodes: Item[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** The paged list in a result, wherever it lies. */
export type ListOf<Result> = unknown extends Result ? Connection : ListIn<Result>;

export type ItemOf<Result> = NodeOf<ListOf<Result>>;

type NodeOf<List> = List extends Connection<infer Item> ? Item : never;

type ListIn<Value> = Value extends Connection
  ? Value
  : Value extends readonly (infer Element)[]
    ? ListIn<Element>
    : Value extends object
      ? { [Key in keyof Value]-?: ListIn<Value[Key]> }[keyof Value]
      : never;

/** None if what holds it is null. */
export function listOf(data: unknown): Connection | undefined {
  const [list, another] = listsIn(data);
  if (another) throw new TypeError('The answer has several lists. Pick one with `select`.');
  return list;
}

function listsIn(value: unknown): Connection[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('nodes' in value && 'pageInfo' in value) return [value as Connection];
  return Object.values(value).flatMap(listsIn);
}

export async function* pagesOf<Page extends Connection>(
  fetchPage: (after: string | null | undefined) => Promise<Page | null | undefined>,
  after: string | null | undefined,
): AsyncGenerator<Page> {
  for (;;) {
    const page = await fetchPage(after);
    // A scene that is not indexed must not pass for one that needs nothing.
    if (!page)
      throw new ScenetraceError('NOT_FOUND', 'The index does not have what was asked for.');
    yield page;
    const { hasNextPage, endCursor } = page.pageInfo;
    if (!hasNextPage) return;
    if (!endCursor || endCursor === after) {
      throw new TypeError('The list does not advance. Pass $after to it, and select endCursor.');
    }
    after = endCursor;
  }
}
