// Neo4j keeps all that a transaction changes in memory, and has a limit for that.
import type { Change } from '../../query/change.ts';
import type { AnyRow, Kind, Value } from '../../query/kind.ts';
import { toPredicate, type Predicate, type Where } from '../../query/where.ts';
import { inSlices, StoreMemoryError } from '../memory.ts';
import { unpacked } from './packs.ts';
import { linksOf, valueOf, type Link } from './patterns.ts';
import { select } from './selection.ts';
import { Statement } from './statement.ts';
import type { Writer } from './writer.ts';
import { stepOf, stepsOf, type Portion, type Step } from './writes.ts';

const ROWS_PER_PART = 5000;

/** More new rows than this are not even tried as one write. */
const MOST_ROWS_AT_ONCE = 50_000;

type Kinds = readonly Kind<unknown>[];

/** See `GraphStore.writeInParts`. */
export async function writeInParts(writer: Writer, kinds: Kinds, changes: readonly Change[]) {
  const plain = changes.flatMap(unpacked);
  const rows = plain.reduce((sum, each) => sum + ('rows' in each ? each.rows.length : 0), 0);
  try {
    if (rows <= MOST_ROWS_AT_ONCE) return await writer.write(stepsOf(plain, kinds));
  } catch (error) {
    if (!(error instanceof StoreMemoryError)) throw error;
  }
  await writeEachInParts(writer, kinds, plain);
}

/** For changes that hold no pack. */
export async function writeEachInParts(writer: Writer, kinds: Kinds, changes: readonly Change[]) {
  const guards = stepsOf(
    changes.filter(({ op }) => op === 'expect'),
    kinds,
  );
  const write = (steps: readonly Step[]) => writer.write([...guards, ...steps]);

  for (const change of changes) {
    if (change.op === 'add' || change.op === 'put') {
      const writeRows = (rows: readonly AnyRow[]) => write(stepsOf([{ ...change, rows }], kinds));
      await inSlices(parentsFirst(change.kind, change.rows), writeRows, { most: ROWS_PER_PART });
    } else if (change.op === 'update') {
      const done = toPredicate(change.kind as Kind, change.set as Where<AnyRow>);
      const where: Predicate = { op: 'and', parts: [change.where, { op: 'not', part: done }] };
      await untilNoneIsLeft(write, (portion) => stepOf({ ...change, where }, kinds, portion));
    } else if (change.op === 'remove') {
      for (const link of ownLinksOf(change.kind))
        await untilNoneIsLeft(write, (portion) => unlinking(change, link, portion));
      await untilNoneIsLeft(write, (portion) => stepOf(change, kinds, portion));
    }
  }
}

async function untilNoneIsLeft(
  write: (steps: readonly Step[]) => Promise<void>,
  stepFor: (portion: Portion) => Step | null,
): Promise<void> {
  for (let limit = ROWS_PER_PART; ;) {
    let count = 0;
    const step = stepFor({ limit, onCount: (rows) => (count = rows) });
    try {
      if (step) await write([step]);
      if (count < limit) return;
    } catch (error) {
      if (!(error instanceof StoreMemoryError) || limit === 1) throw error;
      limit = Math.ceil(limit / 4);
    }
  }
}

/** Those that lead to a node of the same kind, as from an object to its parent. */
function ownLinksOf(kind: Kind<unknown>): Link[] {
  return linksOf(kind).filter(({ to }) => to === kind.name);
}

/** So that no node that is left names one that has gone. */
function unlinking(
  { kind, where }: Extract<Change, { op: 'remove' }>,
  link: Link,
  { limit, onCount }: Portion,
): Step {
  const statement = new Statement();
  const { clauses, row } = select(statement, kind, where);
  const text = `${clauses} MATCH (${row.name})${link.arrow('link')}()
    WITH ${row.name}, link ${statement.paging('LIMIT', limit)}
    DELETE link REMOVE ${valueOf(row, link.field)} RETURN count(*)`;
  return { ...statement.with(text), check: onCount };
}

/** Each row after the one of them that it links to. */
function parentsFirst(kind: Kind<unknown>, rows: readonly AnyRow[]): readonly AnyRow[] {
  const [link] = ownLinksOf(kind);
  if (!link) return rows;
  const waiting = new Map<Value | undefined, AnyRow>(rows.map((row) => [row.id, row]));
  return rows.flatMap(({ id }) => {
    const chain: AnyRow[] = [];
    for (let row = waiting.get(id); row; row = waiting.get(row[link.field])) {
      waiting.delete(row.id);
      chain.push(row);
    }
    return chain.reverse();
  });
}
