import { LRUCache } from 'lru-cache';
import { messageOf, ScenetraceError } from '../../../../errors.ts';
import { Parameter } from '../../../model/contents/attributes.ts';
import { termLists } from '../../../model/contents/pack/terms.ts';
import { UnpackedContents } from '../../../model/contents/pack/unpack.ts';
import { ownerOf } from '../../../model/ids.ts';
import type { AnyRow, Kind } from '../../../query/kind.ts';
import { conjuncts, type Predicate, type Related, type Scalar } from '../../../query/where.ts';
import { Conditions } from '../conditions.ts';
import type { Connection } from '../connection.ts';
import { quoted, toSql } from '../tables.ts';
import { noteVisits } from '../visits.ts';
import { candidates, isAboutScene, sceneField } from './candidates.ts';
import { matcher } from './matching.ts';
import { PackData, PackOutline, TermCount } from './tables.ts';

/** Of text. The rows that it gives take about ten times as much. */
const CACHED_BYTES = 2 * 1024 * 1024;
const SCENES_PER_READ = 256;
/** Unpacking this much takes about as long as SQLite takes for a row. */
const BYTES_PER_VISIT = 5;

type Cached = { data: Uint8Array; contents: UnpackedContents };

const instances = new WeakMap<Connection, Packs>();

/** Finds packed rows. Its methods run inside the caller's transaction. */
export class Packs {
  readonly #connection: Connection;
  readonly #cache = new LRUCache<string, Cached>({
    maxSize: CACHED_BYTES,
    // A pack of any size stays until the next is opened.
    sizeCalculation: ({ contents }) => Math.min(contents.size, CACHED_BYTES),
  });

  static of(connection: Connection): Packs {
    const packs = instances.get(connection) ?? new Packs(connection);
    instances.set(connection, packs);
    return packs;
  }

  private constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** For filters on tables, which may look into packs. */
  conditions(): Conditions {
    return new Conditions((kind, field, where) => this.values(kind, field, where));
  }

  /** The rows that match: a list for each scene, in the order of the scenes' ids. */
  *byScene(kind: Kind<unknown>, predicate: Predicate): Generator<AnyRow[]> {
    const matches = this.#matcher(predicate);
    for (const id of this.#scenes(this.#candidates(kind, predicate).where)) {
      const scene = this.#open(id);
      if (scene) yield scene.rows(kind as Kind).filter((row) => matches(row, scene));
    }
  }

  /** Compiles the filter once. The function returned gives its rows with any of some ids in `field`. */
  lookUp(
    kind: Kind<unknown>,
    field: string,
    predicate: Predicate,
  ): (ids: readonly string[]) => AnyRow[] {
    const matches = this.#matcher(predicate);
    let last: { id: string; scene: UnpackedContents | null } | undefined;
    return (ids) =>
      ids.flatMap((id) => {
        if (last?.id !== ownerOf(id)) last = { id: ownerOf(id), scene: this.#open(ownerOf(id)) };
        const { scene } = last;
        return scene?.rowsWith(kind, field, id).filter((row) => matches(row, scene)) ?? [];
      });
  }

  /** The distinct values of a field in the rows that match. */
  values(kind: Kind<unknown>, field: string, predicate: Predicate): Scalar[] {
    const counts = this.sceneCounts(kind, field, predicate);
    if (counts) return [...counts.keys()];
    if (field === sceneField(kind)) {
      const { where, exact } = this.#candidates(kind, predicate);
      if (exact) return [...this.#scenes(where)];
    }
    const values = new Set<Scalar>();
    for (const rows of this.byScene(kind, predicate)) {
      for (const row of rows) if (row[field] !== null) values.add(row[field] as Scalar);
    }
    return [...values];
  }

  count(kind: Kind<unknown>, predicate: Predicate): number {
    const { where, exact } = this.#candidates(kind, predicate);
    // An outline does not count the rows that are made of a table's items.
    if (
      exact &&
      kind !== Parameter &&
      conjuncts(predicate).every((part) => isAboutScene(kind, part))
    ) {
      const conditions = this.conditions();
      const sql = `SELECT total(t.${quoted(kind.name)}) FROM ${PackOutline.name} t WHERE ${conditions.sql(where, 't')}`;
      return this.#connection.number(sql, conditions.parameters);
    }
    let count = 0;
    for (const rows of this.byScene(kind, predicate)) count += rows.length;
    return count;
  }

  /** How many scenes have each value of the field, where that is kept and nothing is filtered out. */
  sceneCounts(
    kind: Kind<unknown>,
    field: string,
    predicate: Predicate,
  ): Map<string, number> | null {
    const list = termLists.find(
      (each) => each.counted && each.kind === kind && each.field === field,
    );
    if (!list || conjuncts(predicate).length > 0) return null;
    const sql = `SELECT id, scenes FROM ${TermCount.name} WHERE list = @list`;
    return new Map(this.#connection.rows(sql, { list: list.name }) as [string, number][]);
  }

  #candidates(kind: Kind<unknown>, predicate: Predicate) {
    return candidates(kind, predicate, ({ kind, field, where }) => {
      const conditions = this.conditions();
      const sql = `SELECT DISTINCT t.${quoted(field)} FROM ${quoted(kind.name)} t WHERE ${conditions.sql(where, 't')}`;
      return this.#connection.rows(sql, conditions.parameters).map(([value]) => value as Scalar);
    });
  }

  #matcher(predicate: Predicate) {
    return matcher(predicate, ({ kind, field, where }: Related) => {
      const conditions = this.conditions();
      const sql = `SELECT EXISTS (SELECT 1 FROM ${quoted(kind.name)} t
        WHERE t.${quoted(field)} = @key AND ${conditions.sql(where, 't', true)})`;
      const answers = new Map<Scalar, boolean>();
      return (value) => {
        const answer =
          answers.get(value) ??
          this.#connection.number(sql, { ...conditions.parameters, key: toSql(value) }) > 0;
        answers.set(value, answer);
        return answer;
      };
    });
  }

  /** A few at first, since one page is often all that is wanted; then the rest. */
  *#scenes(where: Predicate): Generator<string> {
    const conditions = this.conditions();
    const sql = `SELECT t.id FROM ${PackOutline.name} t WHERE t.id > @after AND ${conditions.sql(where, 't')}
      ORDER BY t.id LIMIT CAST(@count AS INTEGER)`;
    const read = (after: string, count: number) =>
      this.#connection
        .rows(sql, { ...conditions.parameters, after, count })
        .map(([id]) => id as string);
    const first = read('', SCENES_PER_READ);
    yield* first;
    if (first.length === SCENES_PER_READ) yield* read(first.at(-1) ?? '', -1);
  }

  #open(id: string): UnpackedContents | null {
    const sql = `SELECT data FROM ${PackData.name} WHERE id = @id`;
    const data = this.#connection.rows(sql, { id })[0]?.[0] as Uint8Array | undefined;
    if (!data) return null;
    const cached = this.#cache.get(id);
    // Any process may have replaced it since.
    if (cached && Buffer.compare(cached.data, data) === 0) return cached.contents;
    noteVisits(data.length / BYTES_PER_VISIT);
    try {
      const contents = new UnpackedContents({ id, data });
      this.#cache.set(id, { data, contents });
      return contents;
    } catch (cause) {
      const message = `${this.#connection.path} holds damaged contents of a scene: ${messageOf(cause)}. Index with --force.`;
      throw new ScenetraceError('STORE_INVALID', message, { cause });
    }
  }
}
