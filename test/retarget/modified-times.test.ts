import * as fs from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RetargetStep } from '../../src/graph/model/retargets.ts';
import { update } from '../../src/graph/query/change.ts';
import { seal } from '../../src/retarget/disk/seal.ts';
import { indexedLibrary, type Library } from '../support/library.ts';
import { describeStores, type StoreEngine } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';
import { uses } from '../support/users.ts';
import { apply, inGraph, plan, planMove, prefix, snapshot, undo } from './helpers.ts';
import { fullDiskAtRename, intercepted } from './interception.ts';

const FILES = {
  'a.max': uses('P:\\maps\\wood.jpg', 'maps\\list.ifl'),
  'maps/list.ifl': 'wood.jpg\r\n',
  'maps/wood.jpg': 'wood',
};

const times = ({ folder }: Library) =>
  Object.keys(FILES).map((name) => fs.statSync(`${folder}/${name}`, { bigint: true }).mtimeNs);

async function oldLibrary(engine: StoreEngine) {
  const library = await indexedLibrary(engine, FILES);
  for (const [index, name] of Object.keys(FILES).entries())
    fs.utimesSync(`${library.folder}/${name}`, 0, 1.6e9 + 0.0010005 + index * 1.122);
  await library.index();
  return library;
}

describeStores('modified times', (engine) => {
  it.each([
    ['a texture, which edits a scene and a list', 'wood.jpg', 'oak.jpg'],
    ['a list that is rewritten', 'list.ifl', 'P:\\lists\\'],
    ['a scene that is rewritten', 'a.max', 'P:\\shots\\'],
  ])('come back on undoing the move of %s', async (_, from, to) => {
    const library = await oldLibrary(engine);
    const state = async () => [
      times(library),
      await inGraph(library, 'a.max'),
      await library.impact('P:\\maps\\wood.jpg'),
    ];
    const before = await state();
    const moved = await apply(library, await planMove(library, from, to));
    expect(moved.state).toBe('APPLIED');
    expect((await undo(library, moved)).state).toBe('UNDONE');
    expect(await state()).toEqual(before);
  });

  it('come back when a move is rolled back', async () => {
    const library = await oldLibrary(engine);
    const before = times(library);
    const move = await planMove(library, 'wood.jpg', 'oak.jpg');
    const failed = await intercepted(library, fullDiskAtRename(3), () => apply(library, move));
    expect([failed.state, times(library)]).toEqual(['FAILED', before]);
  });

  it('are new after an edit, and the graph follows an undo of the same size', async () => {
    const library = await oldLibrary(engine);
    const [before, graph] = [times(library), await inGraph(library, 'a.max')];
    const applied = await apply(library, await plan(library, prefix('P:\\maps', 'P:\\spam')));
    expect(times(library)[0]).toBeGreaterThan(before[0]!);
    await undo(library, applied);
    expect([times(library), await inGraph(library, 'a.max')]).toEqual([before, graph]);
    const { file } = await library.query('{ file(path: "a.max") { modifiedAt } }');
    expect(file.modifiedAt).toBe('2020-09-13T12:26:40.001Z');
  });

  it('need not be in the journal, as in store format 1', async () => {
    const library = await oldLibrary(engine);
    const [files, before] = [snapshot(library.folder), times(library)];
    const moved = await apply(library, await planMove(library, 'wood.jpg', 'oak.jpg'));
    await library.store.write([update(RetargetStep, {}, { modifiedMsBefore: null })]);
    expect((await undo(library, moved)).state).toBe('UNDONE');
    expect([snapshot(library.folder), times(library)[2]]).toEqual([files, before[2]]);
  });
});

it('sets any time to the microsecond', async () => {
  const path = `${tempFolder({ file: '' })}/file`;
  const original = fs.statSync(path);
  const parts = [
    fc.integer({ min: 0, max: 2 ** 31 - 1 }),
    fc.nat(999),
    fc.constantFrom(0, 1, 499, 500, 999),
  ] as const;
  const property = fc.asyncProperty(...parts, async (seconds, ms, micro) => {
    await seal(path, { original, access: null, modifiedMs: seconds * 1000 + ms + micro / 1000 });
    const { mtimeNs } = fs.statSync(path, { bigint: true });
    const error = Number(mtimeNs / 1000n) - (seconds * 1e6 + ms * 1000 + micro);
    // On Windows, Node counts from the year 1601 in a float, which has steps of a few microseconds.
    expect(Math.abs(error)).toBeLessThanOrEqual(process.platform === 'win32' ? 2 : 0);
  });
  await fc.assert(property, { seed: 14, numRuns: 300 });
});
