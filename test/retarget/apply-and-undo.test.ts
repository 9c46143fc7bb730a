import * as fs from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { update } from '../../src/graph/query/change.ts';
import { PathChange, Retarget } from '../../src/graph/model/retargets.ts';
import { WRITES_OFF } from '../../src/resolvers/core/context.ts';
import { executeLocally } from '../../src/resolvers/execute.ts';
import { MAX_PLAN_AGE_MS, MAX_PLANS_PER_USER } from '../../src/retarget/plan/save.ts';
import { indexedLibrary } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import {
  apply,
  checkOut,
  inGraph,
  outcomes,
  plan,
  prefix,
  recordsOf,
  snapshot,
  storedPaths,
  undo,
} from './helpers.ts';

const OLD = 'D:\\old\\wood.jpg';
const NEW = 'P:\\maps\\wood.jpg';
const RULE = prefix('D:\\old', 'P:\\maps');
const scene = buildScene({ bitmaps: [OLD] });
const FILES = { 'shots/a.max': scene, 'shots/b.max': scene, 'maps/wood.jpg': 'wood' };

describeStores('applying and undoing', (engine) => {
  it('plans without touching a file, applies, keeps the graph current and undoes', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = snapshot(library.folder);

    const planned = await plan(library, RULE);
    const change = {
      from: OLD,
      to: NEW,
      statusBefore: 'MISSING',
      statusAfter: 'OK',
      reason: null,
      matches: [],
    };
    expect(planned).toMatchObject({ state: 'PLANNED', warnings: [] });
    expect(planned.changes).toEqual([
      { ...change, scene: 'a.max', outcome: 'PENDING', written: false },
      { ...change, scene: 'b.max', outcome: 'PENDING', written: false },
    ]);
    expect(snapshot(library.folder)).toEqual(before);

    const applied = await apply(library, planned);
    expect(applied).toMatchObject({ state: 'APPLIED', appliedBy: 'tester', unfinished: false });
    expect(outcomes(applied)).toEqual(['DONE', 'DONE']);
    expect(recordsOf(`${library.folder}/shots/a.max`)).toMatchObject([
      { storedPath: NEW, lastFoundPath: NEW, type: 'Bitmap' },
    ]);
    expect(await library.impact('P:\\maps\\wood.jpg')).toEqual(['1 a.max', '1 b.max']);
    expect(Object.keys(snapshot(library.folder))).toEqual(Object.keys(before));

    const { ino } = fs.statSync(`${library.folder}/shots/a.max`);
    expect(await apply(library, planned)).toEqual(applied);
    expect(fs.statSync(`${library.folder}/shots/a.max`).ino).toBe(ino);

    const undone = await undo(library, planned);
    expect(undone).toMatchObject({ state: 'UNDONE', undoneBy: 'tester' });
    expect(outcomes(undone)).toEqual(['UNDONE', 'UNDONE']);
    expect(await inGraph(library, 'a.max')).toEqual([`MISSING ${OLD}`]);
    expect(await apply(library, planned)).toEqual(undone);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('lists each refusal with its reason, and changes the other scenes', async () => {
    const library = await indexedLibrary(engine, {
      'a-fine.max': scene,
      'b-2009.max': buildScene({ assetTable: 'none', bitmaps: [OLD] }),
      'c-read-only.max': scene,
      'd-edited.maxc': scene,
      'D-EDITED.MAXC.LOCK': '',
      'e-theirs.max': scene,
      'f-mine.max': scene,
      'g-half-saved.max': scene,
    });
    fs.chmodSync(`${library.folder}/c-read-only.max`, 0o444);
    await checkOut(library, 'e-theirs.max', 'other');
    await checkOut(library, 'f-mine.max', 'tester');
    writeFiles(library.folder, { 'g-half-saved.max': scene.subarray(0, 600) });
    const before = snapshot(library.folder);

    const applied = await apply(library, await plan(library, RULE));
    expect(applied.state).toBe('PARTLY_APPLIED');
    expect(applied.changes.map(({ reason }: any) => reason)).toEqual([
      null,
      expect.stringMatching(/no asset table/),
      expect.stringMatching(/read-only/),
      expect.stringMatching(/lock file/),
      expect.stringMatching(/checked out by other/),
      null,
      expect.stringMatching(/cannot be read now/),
    ]);
    const changed = Object.entries(snapshot(library.folder)).filter(
      ([name, sum]) => before[name] !== sum,
    );
    expect(changed.map(([name]) => name)).toEqual(['a-fine.max', 'f-mine.max']);
  });

  it('asks again at apply and at undo', async () => {
    const names = ['a.max', 'b.max', 'c.maxc', 'd.max', 'e.max'];
    const library = await indexedLibrary(
      engine,
      Object.fromEntries(names.map((name) => [name, scene])),
    );
    const planned = await plan(library, RULE);
    const a = `${library.folder}/a.max`;
    const { atime, mtime } = fs.statSync(a);
    const saved = buildScene({ bitmaps: [OLD], objects: [{ name: 'New' }] });
    writeFiles(library.folder, { 'a.max': saved, 'c.maxc.lock': '' });
    fs.utimesSync(a, atime, mtime);
    await checkOut(library, 'b.max', 'other');

    const applied = await apply(library, planned);
    expect(outcomes(applied)).toEqual(['REFUSED', 'REFUSED', 'REFUSED', 'DONE', 'DONE']);
    expect(applied.changes[0].reason).toMatch(/changed since the plan/);
    expect(fs.readFileSync(a).equals(saved)).toBe(true);

    await checkOut(library, 'd.max', 'other');
    expect((await undo(library, planned)).changes.slice(3)).toMatchObject([
      { outcome: 'REFUSED', written: true, reason: expect.stringMatching(/checked out/) },
      { outcome: 'UNDONE', written: false },
    ]);
    await checkOut(library, 'd.max', 'tester');
    expect((await undo(library, planned)).state).toBe('UNDONE');
  });

  it('does not undo a scene that was saved since', async () => {
    const library = await indexedLibrary(engine, FILES);
    const applied = await apply(library, await plan(library, RULE));
    const saved = buildScene({ bitmaps: [NEW], objects: [{ name: 'A day of work' }] });
    writeFiles(library.folder, { 'shots/a.max': saved });

    const undone = await undo(library, applied);
    expect(undone.state).toBe('PARTLY_APPLIED');
    expect(undone.changes[0].reason).toMatch(/saved again/);
    expect(fs.readFileSync(`${library.folder}/shots/a.max`).equals(saved)).toBe(true);
    expect(fs.readFileSync(`${library.folder}/shots/b.max`).equals(scene)).toBe(true);
  });

  it('reads a scene again that was saved since indexing, and never goes by old positions', async () => {
    const library = await indexedLibrary(engine, FILES);
    const { references } = await library.query('{ references { nodes { id } } }');
    const saved = buildScene({ bitmaps: ['E:\\first.jpg', OLD] });
    writeFiles(library.folder, { 'shots/a.max': saved, 'shots/b.max': saved });

    const setPath = { references: [references.nodes[0].id], to: NEW };
    await expect(plan(library, { setPath })).rejects.toThrow(/changed since it was indexed/);
    await apply(library, await plan(library, RULE));
    expect(storedPaths(`${library.folder}/shots/b.max`)).toEqual(['E:\\first.jpg', NEW]);
  });

  it.skipIf(process.platform === 'win32')(
    'keeps the mode and owner, and warns of hard links',
    async () => {
      const library = await indexedLibrary(engine, { 'a.max': scene });
      const [path, backup] = [`${library.folder}/a.max`, `${tempFolder()}/backup.max`];
      fs.chmodSync(path, 0o664);
      if (process.getuid?.() === 0) fs.chownSync(path, 1234, 5678);
      fs.linkSync(path, backup);
      const { mode, uid, gid } = fs.statSync(path);

      const applied = await apply(library, await plan(library, RULE));
      expect(applied).toMatchObject({ state: 'APPLIED', warnings: [{ code: 'HARD_LINK' }] });
      expect(fs.statSync(path)).toMatchObject({ mode, uid, gid });
      expect(storedPaths(backup)).toEqual([OLD]);
      await undo(library, applied);
      expect(fs.statSync(path)).toMatchObject({ mode, uid, gid });
    },
  );

  it('lets no link lead a write outside the indexed folders', async () => {
    const library = await indexedLibrary(engine, FILES);
    const [early, late] = [
      tempFolder({ 'c.max': scene }),
      tempFolder({ 'a.max': scene, 'b.max': scene }),
    ];
    fs.symlinkSync(early, `${library.folder}/linked`, 'junction');
    await library.index();
    const planned = await plan(library, RULE);
    fs.rmSync(`${library.folder}/shots`, { recursive: true });
    fs.symlinkSync(late, `${library.folder}/shots`, 'junction');
    const before = [snapshot(early), snapshot(late)];

    const { changes } = await apply(library, planned);
    const refused = {
      outcome: 'REFUSED',
      reason: expect.stringMatching(/outside the indexed folders/),
    };
    expect(changes).toMatchObject([refused, refused, refused]);
    expect([snapshot(early), snapshot(late)]).toEqual(before);
  });

  it('writes once when one plan is applied twice at once, or two plans for one scene', async () => {
    const library = await indexedLibrary(engine, { 'a.max': scene });
    const [one, other] = [
      await plan(library, RULE),
      await plan(library, prefix('D:\\old', 'Q:\\')),
    ];
    const [a, b, c] = await Promise.all([one, one, other].map((each) => apply(library, each)));
    expect(a).toEqual(b);
    expect([a.state, c.state].sort()).toEqual(['APPLIED', 'FAILED']);
    const winner = a.state === 'APPLIED' ? a : c;
    expect(storedPaths(`${library.folder}/a.max`)).toEqual([winner.changes[0].to]);
  });

  it('plans, but does not apply, while writes are off', async () => {
    const library = await indexedLibrary(engine, FILES);
    const run = (source: string): any =>
      executeLocally(library, { name: null, writeRefusal: WRITES_OFF }, `mutation { ${source} }`);
    const { data } = await run('planRetarget(input: { rule: { stripPath: true } }) { id }');
    const id = JSON.stringify(data.planRetarget.id);
    for (const field of [
      `applyRetarget(id: ${id})`,
      `undoRetarget(id: ${id})`,
      'recoverRetargets',
    ]) {
      expect((await run(`${field} { id }`)).errors[0].extensions.code).toBe('WRITES_DISABLED');
    }
    expect(storedPaths(`${library.folder}/shots/a.max`)).toEqual([OLD]);
  });

  it('keeps a journal of who changed what and when, also after the scene has left', async () => {
    const library = await indexedLibrary(engine, FILES);
    const first = await apply(library, await plan(library, RULE, { scenes: ['a.max'] }));
    const second = await apply(library, await plan(library, RULE));
    await plan(library, { stripPath: true });
    fs.rmSync(`${library.folder}/shots/a.max`);
    await library.index();

    const data = await library.query(
      `query ($id: ID!) {
        all: retargets(first: 1) { totalCount nodes { id } }
        ofFile: retargets(path: "P:/shots/a.max") { nodes { id } }
        ofOther: retargets(user: "other") { totalCount }
        node(id: $id) { ... on Retarget {
          description appliedBy appliedAt counts { total done refused } changes { nodes { scene { name exists } } }
        } }
      }`,
      { id: first.id },
    );
    expect(data).toEqual({
      all: { totalCount: 2, nodes: [{ id: second.id }] },
      ofFile: { nodes: [{ id: first.id }] },
      ofOther: { totalCount: 0 },
      node: {
        description: 'Replace the prefix D:\\old with P:\\maps',
        appliedBy: 'tester',
        appliedAt: expect.stringMatching(/^\d{4}-.*Z$/),
        counts: { total: 1, done: 1, refused: 0 },
        changes: { nodes: [{ scene: { name: 'a.max', exists: false } }] },
      },
    });
  });

  it('drops old and surplus plans, and never a journal entry', async () => {
    const library = await indexedLibrary(engine, { 'a.max': scene });
    const applied = await apply(library, await plan(library, RULE));
    const old = await plan(library, { stripPath: true });
    await library.store.write([
      update(Retarget, {}, { plannedMs: Date.now() - MAX_PLAN_AGE_MS - 1 }),
    ]);
    await expect(apply(library, old)).rejects.toThrow(/PLAN_EXPIRED/);

    for (let count = 0; count <= MAX_PLANS_PER_USER; count++)
      await plan(library, { stripPath: true });
    await expect(apply(library, old)).rejects.toThrow(/NOT_FOUND/);
    expect(await library.store.count(PathChange)).toBe(MAX_PLANS_PER_USER + 1);
    expect((await undo(library, applied)).state).toBe('UNDONE');
  });
});
