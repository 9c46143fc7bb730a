import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { add, ensure, expectCount, put, remove, update } from '../../../src/graph/query/change.ts';
import { ConflictError } from '../../../src/errors.ts';
import { DependsOn, File, Problem, type FileRow } from '../../../src/graph/model/files.ts';
import { Folder } from '../../../src/graph/model/folders.ts';
import { positionOf, through, type Query } from '../../../src/graph/query/query.ts';
import { findById, scan } from '../../../src/graph/store/scan.ts';
import type { GraphStore } from '../../../src/graph/store/store.ts';
import { linked, related, type Where } from '../../../src/graph/query/where.ts';
import { describeStores, testStore } from '../../support/stores.ts';
import { edgeRows, file, idOf } from '../fixtures.ts';

const problem = (name: string, position: number, code = 'X') => ({
  id: `${idOf(name)}.p${position}`,
  fileId: idOf(name),
  stage: 'READ' as const,
  position,
  code,
  message: 'm',
});
const hostile = `q'"\`}) DETACH DELETE n; --[a]%_\\.png`;

describeStores('the store contract', (engine) => {
  describe('reading', () => {
    let store: GraphStore;
    const names = async (query: Query<FileRow>) =>
      (await store.find(File, { order: ['path'], ...query })).map((row) => row.name);

    beforeAll(async () => {
      store = await engine.create();
      await store.write([
        add(File, [
          file('a.max', { release: 24000, size: 5_000_000_000 }),
          file('b.max', { release: 9000 }),
          file('Z.png', { size: 30 }),
          file('sub/wood.png', { size: 30, alpha: true }),
          file('木.png', { size: null, exists: false }),
          file('😀.png'),
          file('ｚ.png'),
          file(hostile),
        ]),
        add(Problem, [problem('a.max', 0), problem('a.max', 1, 'Y'), problem('b.max', 0)]),
        add(
          DependsOn,
          edgeRows([
            ['a.max', 'b.max'],
            ['a.max', 'Z.png'],
            ['a.max', 'Z.png'],
            ['b.max', 'Z.png', { disabled: true }],
          ]),
        ),
      ]);
    });
    afterAll(() => store.close());

    it('gives rows back as they were written', async () => {
      expect(await findById(store, File, idOf('a.max'))).toEqual(
        file('a.max', { release: 24000, size: 5_000_000_000 }),
      );
      expect(await store.find(DependsOn, { where: { toId: idOf('b.max') } })).toEqual(
        edgeRows([['a.max', 'b.max']]),
      );
      expect(await findById(store, File, 'nothing')).toBeNull();
    });

    it('orders text by code point', async () => {
      expect(await names({ where: { extension: 'png' } })).toEqual([
        'Z.png',
        hostile,
        'wood.png',
        '木.png',
        'ｚ.png',
        '😀.png',
      ]);
    });

    it.each<[Where<FileRow>, string[]]>([
      [{ kind: 'SCENE', name: undefined }, ['a.max', 'b.max']],
      [{ exists: false }, ['木.png']],
      [{ size: null }, ['木.png']],
      [{ release: { present: true } }, ['a.max', 'b.max']],
      [{ release: { gt: 9000 } }, ['a.max']],
      [{ release: { gte: 9000, lt: 24000 } }, ['b.max']],
      [{ release: { in: [9000, 1] } }, ['b.max']],
      [{ name: { in: [] } }, []],
      [{ or: [] }, []],
      [{ kind: 'SCENE', or: [] }, []],
      [{ kind: 'SCENE', not: {} }, []],
      [{ has: related(Problem, 'fileId', { or: [] }) }, []],
      [{ path: { prefix: '/p/sub/' } }, ['wood.png']],
      [{ path: { prefix: '/p/😀' } }, ['😀.png']],
      [{ name: { suffix: '.max' } }, ['a.max', 'b.max']],
      [{ name: { suffix: '*.max' } }, []],
      [{ name: { contains: '%_' } }, [hostile]],
      [{ name: hostile }, [hostile]],
      [{ name: { glob: '?.png' } }, ['Z.png', '木.png', 'ｚ.png', '😀.png']],
      [{ name: { glob: '*[a]*' } }, [hostile]],
      [{ name: { glob: 'w*d.*' } }, ['wood.png']],
      [{ name: { glob: 'z.png' } }, []],
      [{ size: 30, not: { alpha: true } }, ['Z.png']],
      [{ or: [{ release: 9000 }, { alpha: true }] }, ['b.max', 'wood.png']],
      [{ has: related(Problem, 'fileId', { code: 'Y' }) }, ['a.max']],
      [{ has: related(DependsOn, 'toId') }, ['Z.png', 'b.max']],
      [{ size: 30, not: { has: related(DependsOn, 'toId') } }, ['wood.png']],
      [
        {
          has: related(DependsOn, 'fromId', {
            active: true,
            has: linked('toId', File, { size: 30 }),
          }),
        },
        ['a.max'],
      ],
      [
        { has: related(File, 'extension', { alpha: true }, 'extension'), size: 30 },
        ['Z.png', 'wood.png'],
      ],
    ])('filters and counts, case %#', async (where, expected) => {
      expect(await names({ where })).toEqual(expected);
      expect(await store.count(File, where)).toBe(expected.length);
    });

    it('refuses a field that the model lacks', async () => {
      await expect(async () => store.find(File, { where: { 'x" --': 1 } as any })).rejects.toThrow(
        'no field',
      );
    });

    it('pages through ties in a descending order', async () => {
      const query = { where: { size: { present: true } }, order: ['-size'] } as const;
      const all = await store.find(File, query);
      expect(all.map((row) => row.size)).toEqual([5_000_000_000, 30, 30, 10, 10, 10, 10]);
      const paged = [];
      for await (const rows of scan(store, File, query, 2)) paged.push(...rows);
      expect(paged).toEqual(all);
    });

    it('pages through edges', async () => {
      const paged = [];
      for await (const rows of scan(store, DependsOn, {}, 1)) paged.push(...rows);
      expect(paged.map((edge) => edge.sourceId).sort()).toEqual(['e0', 'e1', 'e2', 'e3']);
    });

    it('answers for each key, with a limit and a position for each', async () => {
      const keys = [idOf('b.max'), 'nothing', idOf('a.max'), idOf('b.max')];
      const order = ['position'] as const;
      const codes = async (query: Query<any>) =>
        (await store.findEach(Problem, 'fileId', keys, query)).map((rows) =>
          rows.map((row) => row.code),
        );
      expect(await codes({ order, limit: 1 })).toEqual([['X'], [], ['X'], ['X']]);
      const after = positionOf(Problem, order, { ...problem('a.max', 0), id: 'z' });
      expect(await codes({ order, after })).toEqual([[], [], ['Y'], []]);
      expect(await store.countEach(Problem, 'fileId', keys)).toEqual([1, 0, 2, 1]);
      expect(await store.countEach(DependsOn, 'toId', [idOf('Z.png')], { active: true })).toEqual([
        2,
      ]);
    });

    it('picks nodes through another kind, each once', async () => {
      const keys = [idOf('Z.png'), idOf('a.max')];
      const users = await store.findEach(File, through(DependsOn, 'toId', 'fromId'), keys, {
        order: ['path'],
      });
      expect(users.map((rows) => rows.map((row) => row.name))).toEqual([['a.max', 'b.max'], []]);
      const active = through(DependsOn, 'toId', 'fromId', { active: true });
      expect(await store.countEach(File, active, keys)).toEqual([1, 0]);
      expect(await store.countEach(File, through(Problem, 'code', 'fileId'), ['X', 'Y'])).toEqual([
        2, 1,
      ]);
    });

    it('groups, largest first', async () => {
      expect(await store.group(File, { by: ['kind', 'exists'], sum: 'size' })).toEqual([
        { key: { kind: 'ASSET', exists: true }, count: 5, sum: 90 },
        { key: { kind: 'SCENE', exists: true }, count: 2, sum: 5_000_000_010 },
        { key: { kind: 'ASSET', exists: false }, count: 1, sum: 0 },
      ]);
      expect(await store.group(File, { by: ['release'], offset: 1, limit: 1 })).toEqual([
        { key: { release: 9000 }, count: 1, sum: 0 },
      ]);
      expect(await store.group(DependsOn, { by: ['toId'], distinct: 'fromId', limit: 1 })).toEqual([
        { key: { toId: idOf('Z.png') }, count: 2, sum: 0 },
      ]);
      expect(await store.group(File, { by: [], where: { name: 'none' }, sum: 'size' })).toEqual([
        { key: {}, count: 0, sum: 0 },
      ]);
    });
  });

  describe('writing', () => {
    it('replaces, keeps or adds nodes as asked', async () => {
      const store = await testStore(engine);
      await store.write([add(File, [file('a', { release: 1 }), file('b', { folderId: 'x' })])]);
      await store.write([
        put(File, [file('a', { size: 2 }), file('b', { size: 2 })], {
          folderId: { present: true },
        }),
        ensure(File, [file('a', { size: 3 }), file('c', { size: 3 }), file('c', { size: 3 })]),
      ]);
      expect(await store.find(File, { order: ['path'] })).toEqual([
        file('a', { size: 2 }),
        file('b', { folderId: 'x' }),
        file('c', { size: 3 }),
      ]);
    });

    it('keeps the edges of a node that is put again or changes its kind', async () => {
      const store = await testStore(engine);
      await store.write([
        add(File, [file('a.max'), file('b.mat')]),
        add(DependsOn, edgeRows([['a.max', 'b.mat']])),
      ]);
      await store.write([
        put(File, [file('a.max')]),
        update(File, { name: 'b.mat' }, { kind: 'ASSET', size: null }),
      ]);
      expect(await store.count(DependsOn)).toBe(1);
      expect(await store.find(File, { where: { kind: 'ASSET' } })).toEqual([
        file('b.mat', { kind: 'ASSET', size: null }),
      ]);
    });

    it('moves the link of a node that is put again', async () => {
      const store = await testStore(engine);
      await store.write([add(File, [file('a'), file('b')]), add(Problem, [problem('a', 0)])]);
      await store.write([put(Problem, [{ ...problem('a', 0), fileId: idOf('b') }])]);
      expect(await store.countEach(Problem, 'fileId', [idOf('a'), idOf('b')])).toEqual([0, 1]);
    });

    it('stores lists of text', async () => {
      const store = await testStore(engine);
      const folder = {
        id: 'd',
        path: '/p',
        mapFrom: ['P:\\', hostile],
        mapTo: [],
        searchPaths: [''],
        ignore: [],
        codePage: null,
        indexedMs: 1_800_000_000_000,
        unfinished: false,
        contradicted: false,
        drives: null,
        error: null,
        maxFolders: null,
        subfolderSettings: [hostile],
        readerVersion: 2,
      };
      await store.write([add(Folder, [folder])]);
      expect(await store.find(Folder)).toEqual([folder]);
    });

    it('keeps text whole past a NUL, and finds it', async () => {
      const store = await testStore(engine);
      const code = 'a\0b';
      const rows = [problem('a.max', 0, code), problem('a.max', 1, 'a')];
      await store.write([add(File, [file('a.max')]), add(Problem, rows)]);
      for (const test of [code, { in: [code] }, { suffix: '\0b' }])
        expect(await store.find(Problem, { where: { code: test } })).toEqual([rows[0]]);
      expect(await store.findEach(Problem, 'code', [code])).toEqual([[rows[0]]]);
      const groups = await store.group(Problem, { by: ['code'] });
      expect(groups.map(({ key }) => key.code)).toEqual(['a', code]);
    });

    it('removes edges and nodes by filter', async () => {
      const store = await testStore(engine);
      await store.write([
        add(
          File,
          ['a', 'b', 'c'].map((name) => file(name)),
        ),
        add(
          DependsOn,
          edgeRows([
            ['a', 'b'],
            ['a', 'c'],
          ]),
        ),
      ]);
      await store.write([
        remove(DependsOn, { toId: idOf('b') }),
        remove(File, { name: { in: ['b', 'c'] }, not: { has: related(DependsOn, 'toId') } }),
      ]);
      expect((await store.find(File, { order: ['path'] })).map((row) => row.name)).toEqual([
        'a',
        'c',
      ]);
    });

    it('keeps nothing of a write that fails', async () => {
      const store = await testStore(engine);
      await store.write([add(File, [file('a')])]);
      await expect(store.write([add(File, [file('b')]), expectCount(File, {}, 1)])).rejects.toThrow(
        ConflictError,
      );
      await expect(store.write([add(File, [file('c')]), add(File, [file('a')])])).rejects.toThrow();
      expect(await store.count(File)).toBe(1);
    });

    it('lets exactly one of several guarded writes through', async () => {
      const store = await testStore(engine);
      const results = await Promise.allSettled(
        ['a', 'b', 'c', 'd'].map((name) =>
          store.write([expectCount(File, {}, 0), add(File, [file(name)])]),
        ),
      );
      expect(results.filter((result) => result.status === 'fulfilled')).toHaveLength(1);
      expect(await store.count(File)).toBe(1);
    });
  });
});
