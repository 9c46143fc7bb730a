import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { writeSampleProject } from '../../../examples/sample/write-project.ts';
import { isPacked, packedKinds } from '../../../src/graph/model/contents/pack/layout.ts';
import { kinds } from '../../../src/graph/model/index.ts';
import { add } from '../../../src/graph/query/change.ts';
import { positionOf, through } from '../../../src/graph/query/query.ts';
import { related } from '../../../src/graph/query/where.ts';
import { FORMAT_VERSION } from '../../../src/graph/store/format.ts';
import { IN_MEMORY, openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { libraryOn } from '../../support/library.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

// A copy of a packed kind is not packed, so it gets a table, and SQL is the judge.
const plain = new Map(kinds.map((kind) => [kind, { ...kind }]));
const same = (kind) => kind;
const asTable = (kind) => plain.get(kind);

const ODD_NAMES = ['a"b', 'a\\b', ',"a",', 'a\nb', '\u{1f600}', '\uffee', 'A*', '[a]', ''];

describe('packed contents in SQLite', () => {
  let library, tables;
  const rows = new Map<any, any[]>();

  beforeAll(async () => {
    const { folder, mappings } = writeSampleProject(tempFolder());
    const odd = (names) =>
      buildScene({
        objects: names.map((name) => ({
          name,
          layer: name,
          attributes: [
            { name: 'Odd', values: { one: name, all: { type: 'stringTab', value: names } } },
          ],
        })),
      });
    writeFiles(folder, { 'odd.max': odd(ODD_NAMES), 'odder.max': odd(['gone']) });
    library = libraryOn(await openSqliteStore(IN_MEMORY), folder);
    await library.index({ settings: { mappings } });
    // A scene that is replaced must leave nothing behind in the counts, or in the cache.
    for (const kind of packedKinds) await library.store.find(kind);
    writeFiles(folder, { 'odder.max': buildScene({ objects: [{ name: ODD_NAMES[2]! }] }) });
    await library.index();

    const format = { version: FORMAT_VERSION, kinds: [...plain.values()], migrations: {} };
    tables = await openSqliteStore(IN_MEMORY, { format });
    for (const kind of kinds) rows.set(kind, await library.store.find(kind));
    await tables.write(kinds.map((kind) => add(asTable(kind), rows.get(kind)!)));
  });
  afterAll(() => Promise.all([library.close(), tables.close()]));

  const scalars = (kind) =>
    Object.keys(kind.fields).filter((name) => !['texts', 'bytes'].includes(kind.fields[name].type));
  const targetOf = (kind, field) =>
    field === 'id' ? kind.name : (kind.fields[field].to ?? (field === 'classId' && 'SceneClass'));
  /** The pairs of fields that hold the same ids, with a packed kind on one side at least. */
  const joinsOf = (kind) =>
    scalars(kind).flatMap((on) =>
      kinds
        .filter((other) => rows.get(other)!.length > 0 && (isPacked(kind) || isPacked(other)))
        .flatMap((other) => scalars(other).map((field) => ({ on, other, field })))
        .filter(
          ({ other, field }) => targetOf(kind, on) && targetOf(kind, on) === targetOf(other, field),
        )
        // Two scenes share these, and no relation leads from one scene's rows to another's.
        .filter(
          ({ other }) =>
            !(
              isPacked(kind) &&
              isPacked(other) &&
              /Class|Plugin|Definition/.test(targetOf(kind, on))
            ),
        ),
    );

  function generator(seed: number) {
    const numbers = fc.sample(fc.nat(), { seed, numRuns: 500, unbiased: true });
    const pick = <T>(list: readonly T[]): T => list[numbers.pop()! % list.length]!;
    const valueOf = (kind, field) => pick(rows.get(kind)!)[field];

    /** A function, since the same filter is needed for the packs and for the tables. */
    function where(kind, depth): (as) => any {
      const shape = pick(
        depth > 0
          ? ['field', 'has', 'has', 'and', 'or', 'not']
          : ['field', 'field', 'field', 'none'],
      );
      if (shape === 'none') return () => ({});
      if (shape === 'has' && joinsOf(kind).length > 0) {
        const { on, other, field } = pick(joinsOf(kind));
        const inner = where(other, depth - 1);
        return (as) => ({ has: related(as(other), field, inner(as), on) });
      }
      if (shape === 'and' || shape === 'or' || shape === 'not') {
        const [a, b] = [where(kind, depth - 1), where(kind, depth - 1)];
        return (as) => (shape === 'not' ? { not: a(as) } : { [shape]: [a(as), b(as)] });
      }
      const field = pick(scalars(kind));
      const value = valueOf(kind, field);
      const other = valueOf(kind, field) ?? value;
      const conditions: any[] = [value, value];
      if (value !== null) conditions.push({ in: [value, other] }, { gt: value }, { lte: value });
      if (typeof value === 'string') {
        const letters = [...value];
        const [start, end] = [letters.slice(0, 2).join(''), letters.slice(-2).join('')];
        conditions.push(
          { prefix: start },
          { suffix: end },
          { contains: end },
          { glob: `?${letters.slice(1, 3).join('')}*` },
        );
      }
      const condition = pick(conditions);
      return () => ({ [field]: condition });
    }
    return { pick, valueOf, where };
  }

  it('has rows of every packed kind to ask about', () => {
    expect(packedKinds.filter((kind) => rows.get(kind)!.length === 0)).toEqual([]);
  });

  it.each([
    ...packedKinds.map(({ name }) => name),
    'File',
    'Reference',
    'Plugin',
    'AttributeDefinition',
  ])('answers for %s as tables do', async (name) => {
    const kind: any = kinds.find((each) => each.name === name);
    let found = 0;
    for (let seed = 0; seed < Number(process.env.SCENETRACE_TEST_CASES ?? 25); seed++) {
      const { pick, valueOf, where } = generator(seed);
      const filter = where(kind, seed % 3);
      const required = scalars(kind).filter((field) => !kind.fields[field].optional);
      const order = pick([[], [], [pick(required)], [`-${pick(required)}`]]);
      const after = pick([undefined, positionOf(kind, order, pick(rows.get(kind)!))]);
      const limit = pick([undefined, 3]);
      const by = pick(required.filter((field) => kind.fields[field].type === 'text'));
      const keys = [valueOf(kind, by), 'absent', valueOf(kind, by)];
      const group = { by: pick([[], [pick(scalars(kind))]]), distinct: pick([undefined, by]) };
      const leads = joinsOf(kind).filter(({ on, field }) => on === 'id' && field !== 'id');
      const lead = leads.length > 0 ? pick(leads) : null;
      const key = lead && pick(scalars(lead.other).filter((field) => targetOf(lead.other, field)));
      const leadKeys = lead ? [valueOf(lead.other, key) ?? '', 'absent'] : [];

      const ask = async (store, as) => {
        const query = { where: filter(as), order, after, limit };
        const via = lead && through(as(lead.other), key!, lead.field);
        return {
          find: await store.find(as(kind), query),
          count: await store.count(as(kind), filter(as)),
          findEach: await store.findEach(as(kind), by, keys, query),
          countEach: await store.countEach(as(kind), by, keys, filter(as)),
          group: await store.group(as(kind), { ...group, where: filter(as) }),
          through: via && (await store.findEach(as(kind), via, leadKeys, query)),
          countThrough: via && (await store.countEach(as(kind), via, leadKeys, filter(as))),
        };
      };
      const expected = await ask(tables, asTable);
      expect(await ask(library.store, same), `seed ${seed}`).toEqual(expected);
      found += expected.count;
    }
    expect(found).toBeGreaterThan(0);
  });
});
