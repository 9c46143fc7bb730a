import * as fs from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { indexedLibrary } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { apply, plan, planCollect, planMove, prefix, snapshot, undo } from './helpers.ts';

const WOOD = 'P:\\maps\\wood.jpg';
const FILES = { 'maps/wood.jpg': 'wood', 'shots/a.max': buildScene({ bitmaps: [WOOD] }) };

describeStores('undoing after other work', (engine) => {
  it('names the later retarget to undo first, and minds no touch', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = snapshot(library.folder);
    const touch = (time: number) => fs.utimesSync(`${library.folder}/shots/a.max`, time, time);
    const planned = await plan(library, prefix('P:\\', 'Q:\\'));
    touch(1e9);
    const first = await apply(library, planned);
    const second = await apply(library, await plan(library, prefix('Q:\\', 'R:\\')));
    touch(2e9);

    expect((await undo(library, first)).changes[0].reason).toContain(`Undo ${second.id} first`);
    expect((await undo(library, second)).state).toBe('UNDONE');
    expect((await undo(library, first)).state).toBe('UNDONE');
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('names the later move of a moved file', async () => {
    const library = await indexedLibrary(engine, { 'wood.jpg': 'wood' });
    const first = await apply(library, await planMove(library, 'wood.jpg', 'oak.jpg'));
    const second = await apply(library, await planMove(library, 'oak.jpg', 'elm.jpg'));
    expect((await undo(library, first)).files[0].reason).toContain(`Undo ${second.id} first`);
    await undo(library, second);
    await undo(library, first);
    expect(fs.readdirSync(library.folder)).toEqual(['wood.jpg']);
  });

  it('is not stopped by a scene that merely came to find the moved or collected file', async () => {
    const library = await indexedLibrary(engine, {
      ...FILES,
      'other/b.max': buildScene({ bitmaps: ['D:\\lost\\wood.jpg'] }),
    });
    const before = snapshot(library.folder);
    for (const planning of [
      () => planMove(library, WOOD, 'P:\\other\\', ['POSSIBLE_USERS']),
      () => planCollect(library, 'a.max', 'P:\\other\\send'),
    ]) {
      const applied = await apply(library, await planning());
      expect(applied.state).toBe('APPLIED');
      expect((await undo(library, applied)).state).toBe('UNDONE');
      expect(snapshot(library.folder)).toEqual(before);
    }
  });

  it('keeps a collected copy whose original has gone since', async () => {
    const library = await indexedLibrary(engine, FILES);
    const applied = await apply(library, await planCollect(library, 'a.max', 'P:\\archive'));
    fs.rmSync(`${library.folder}/maps/wood.jpg`);
    const before = snapshot(library.folder);
    expect((await undo(library, applied)).files[0].reason).toMatch(/may be the only one/);
    expect(snapshot(library.folder)).toEqual(before);
  });
});
