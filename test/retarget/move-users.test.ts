import * as fs from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { CheckOut } from '../../src/graph/model/check-outs.ts';
import { checkOut as takeOut } from '../../src/graph/history/check-outs.ts';
import { indexedLibrary } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { writeFiles } from '../support/temp.ts';
import { fileId } from '../../src/graph/model/ids.ts';
import { apply, checkOut, inGraph, planMove, snapshot, undo } from './helpers.ts';

const WOOD = 'P:\\maps\\wood.jpg';
const FILES = { 'maps/wood.jpg': 'wood', 'shots/a.max': buildScene({ bitmaps: [WOOD] }) };

describeStores('the users of a moved file', (engine) => {
  it('may be unknown: the refusal names the scene and the way on', async () => {
    const library = await indexedLibrary(engine, FILES);
    const planned = await planMove(library, WOOD, 'oak.jpg');
    writeFiles(library.folder, { 'broken.max': 'not a scene' });
    const wanted = /broken\.max.*--force/;
    expect((await apply(library, planned)).files[0].reason).toMatch(wanted);
    expect((await planMove(library, WOOD, 'oak.jpg')).refusal).toMatch(wanted);
  });

  it('are minded by a forced move too, where its plan did not show them', async () => {
    const library = await indexedLibrary(engine, FILES);
    const planned = await planMove(library, WOOD, 'oak.jpg', true);
    writeFiles(library.folder, { 'c.max': buildScene({ bitmaps: [WOOD] }) });
    const before = snapshot(library.folder);
    expect((await apply(library, planned)).changes[0].reason).toMatch(/c\.max has begun to use/);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('include scripts, which are not rewritten', async () => {
    const files = { 'tools/main.ms': 'fileIn "lib.ms"\n', 'tools/lib.ms': '1\n' };
    const library = await indexedLibrary(engine, files);
    expect((await planMove(library, 'lib.ms', 'P:\\new\\')).refusal).toMatch(/main\.ms/);
    expect((await planMove(library, 'main.ms', 'P:\\new\\')).refusal).toMatch(/lib\.ms/);
    expect((await planMove(library, 'main.ms', 'start.ms')).refusal).toBeNull();
  });

  it('include the scenes of a project file', async () => {
    const library = await indexedLibrary(engine, {
      'job/job.mxp': '[Directories]\n',
      'job/maps/a.jpg': '',
      'job/shots/a.max': buildScene({ bitmaps: ['maps\\a.jpg'] }),
    });
    await apply(library, await planMove(library, 'job.mxp', 'P:\\attic\\'));
    expect(await inGraph(library, 'a.max')).toEqual(['OK ..\\maps\\a.jpg']);
  });

  it('do not find it without its extension', async () => {
    const library = await indexedLibrary(engine, FILES);
    await expect(planMove(library, WOOD, 'P:\\textures')).rejects.toThrow(/end it with a slash/);
  });

  it('keep their tile numbers where the disk spells accents apart', async () => {
    const library = await indexedLibrary(engine, {
      'ze\u0301.1001.exr': '1',
      'a.max': buildScene({ bitmaps: ['P:\\z\u00e9.<UDIM>.exr'] }),
    });
    await apply(library, await planMove(library, 'P:\\z\u00e9.<UDIM>.exr', 'a.<UDIM>.exr'));
    expect(fs.readdirSync(library.folder)).toEqual(['a.1001.exr', 'a.max']);
  });
});

describeStores('a check-out', (engine) => {
  it("is the caller's own in any letter case, and follows the file there and back", async () => {
    const library = await indexedLibrary(engine, FILES);
    const path = `${library.folder}/maps/wood.jpg`;
    const signature = { user: 'TESTER', comment: 'painting' };
    const { sinceMs } = await takeOut(library.store, { id: fileId(path), path }, signature);
    const at = (place: string) => [{ ...signature, sinceMs, path: place, fileId: fileId(place) }];

    const applied = await apply(library, await planMove(library, WOOD, 'oak.jpg'));
    expect(await library.store.find(CheckOut)).toMatchObject(at(`${library.folder}/maps/oak.jpg`));
    await undo(library, applied);
    expect(await library.store.find(CheckOut)).toMatchObject(at(path));
  });

  it("keeps a move off another user's name, though the file is away just now", async () => {
    const library = await indexedLibrary(engine, FILES);
    await checkOut(library, 'maps/oak.jpg', 'other');
    expect((await planMove(library, WOOD, 'oak.jpg')).refusal).toMatch(/checked out by other/);
  });
});
