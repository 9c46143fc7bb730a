import * as fs from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { indexedLibrary } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import { apply, checkOut, inGraph, planMove, snapshot, undo } from './helpers.ts';

const WOOD = 'P:\\maps\\wood.jpg';
const FILES = {
  'maps/wood.jpg': 'wood',
  'shots/a.max': buildScene({ bitmaps: [WOOD, 'P:\\other.jpg'] }),
  'shots/b.max': buildScene({ bitmaps: ['..\\maps\\WOOD.JPG'] }),
};

describeStores('moving a file', (engine) => {
  it('retargets each user in its own style, and is undone as a whole', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = snapshot(library.folder);
    const planned = await planMove(library, 'wood.jpg', 'P:\\lib\\trees\\oak.jpg');
    expect(planned.changes).toMatchObject([
      { to: 'P:\\lib\\trees\\oak.jpg', statusAfter: 'OK' },
      { to: '..\\lib\\trees\\oak.jpg', statusAfter: 'OK' },
    ]);
    expect(snapshot(library.folder)).toEqual(before);

    expect((await apply(library, planned)).state).toBe('APPLIED');
    expect(snapshot(library.folder)['lib/trees/oak.jpg']).toBe(before['maps/wood.jpg']);
    expect(fs.readdirSync(`${library.folder}/maps`)).toEqual([]);
    expect(await library.impact('oak.jpg')).toEqual(['1 a.max', '1 b.max']);

    expect((await undo(library, planned)).state).toBe('UNDONE');
    expect(snapshot(library.folder)).toEqual(before);
    expect(await library.impact(WOOD)).toEqual(['1 a.max', '1 b.max']);
    expect(await library.query('{ file(path: "oak.jpg") { id } }')).toEqual({ file: null });
  });

  it("keeps a scene's own relative paths working, and takes its manifest along", async () => {
    const assets = [{ type: 'RenderOutput', path: 'out\\f.exr' }];
    const library = await indexedLibrary(engine, {
      'sets/set.max': buildScene({
        bitmaps: ['..\\maps\\a.jpg', 'near.jpg', 'D:\\x\\lost.jpg', 'P:\\maps\\b.jpg'],
        assets,
      }),
      'sets/set.max.scenetrace.json': '{"version":1,"containers":[]}',
      ...{ 'maps/a.jpg': '', 'maps/b.jpg': '', 'sets/near.jpg': '', 'sets/sub/lost.jpg': '' },
      'shot.max': buildScene({ xrefs: ['sets\\set.max'] }),
    });
    const before = snapshot(library.folder);
    const applied = await apply(library, await planMove(library, 'set.max', 'P:\\a\\b\\town.max'));
    expect((await inGraph(library, 'town.max')).sort()).toEqual([
      'OK ..\\..\\maps\\a.jpg',
      'OK ..\\..\\sets\\near.jpg',
      'OK P:\\maps\\b.jpg',
      'OK P:\\sets\\sub\\lost.jpg',
      'OUTPUT ..\\..\\sets\\out\\f.exr',
    ]);
    expect(await inGraph(library, 'shot.max')).toEqual(['OK a\\b\\town.max']);
    expect(fs.readdirSync(`${library.folder}/a/b`)).toEqual([
      'town.max',
      'town.max.scenetrace.json',
    ]);
    await undo(library, applied);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('moves a set of tiles by its token, and never one tile alone', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\maps\\skin.<UDIM>.exr'] }),
      ...{ 'maps/skin.1001.exr': '1', 'maps/skin.1002.exr': '2' },
    });
    for (const tile of ['skin.1001.exr', 'skin.1002.exr']) {
      expect((await planMove(library, tile, 'P:\\new\\')).refusal).toMatch(/whole set/);
    }
    await apply(
      library,
      await planMove(library, 'P:\\maps\\skin.<UDIM>.exr', 'P:\\new\\hero_<UDIM>.exr'),
    );
    expect(await inGraph(library, 'a.max')).toEqual(['OK P:\\new\\hero_<UDIM>.exr']);
    expect(fs.readFileSync(`${library.folder}/new/hero_1002.exr`, 'utf8')).toBe('2');
  });

  it('rewrites an image list, in its own encoding, when it or one of its images moves', async () => {
    const list = (text: string) => Buffer.from(`\ufeff; fire\r\n${text}`, 'utf16le');
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\fx\\fire.ifl'] }),
      'fx/fire.ifl': list('f1.png 5\r\nf2.png ; last\r\n'),
      ...{ 'fx/f1.png': '1', 'fx/f2.png': '2' },
    });
    const before = snapshot(library.folder);
    const image = await apply(library, await planMove(library, 'f1.png', 'P:\\кадры\\'));
    const whole = await apply(library, await planMove(library, 'fire.ifl', 'P:\\'));
    expect(fs.readFileSync(`${library.folder}/fire.ifl`)).toEqual(
      list('кадры\\f1.png 5\r\nfx\\f2.png ; last\r\n'),
    );
    expect(await library.impact('P:\\кадры\\f1.png')).toEqual(['1 a.max']);
    await undo(library, whole);
    await undo(library, image);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('keeps a scene on its own file when the moved one would be found first', async () => {
    const library = await indexedLibrary(engine, {
      ...FILES,
      'set/c.max': buildScene({ bitmaps: ['D:\\wood.jpg'] }),
      'set/sub/wood.jpg': 'another wood',
    });
    await apply(library, await planMove(library, WOOD, 'P:\\set', ['POSSIBLE_USERS']));
    expect(await inGraph(library, 'c.max')).toEqual(['OK P:\\set\\sub\\wood.jpg']);
  });

  it('is refused as a whole when a user cannot follow or may be unknown, unless forced', async () => {
    const library = await indexedLibrary(engine, FILES);
    await checkOut(library, 'shots/b.max', 'other');
    const before = snapshot(library.folder);
    const refused = await apply(library, await planMove(library, WOOD, 'oak.jpg'));
    expect(refused.refusal).toMatch(/b\.max.*checked out by other/);
    expect(snapshot(library.folder)).toEqual(before);

    await checkOut(library, 'shots/b.max', 'tester');
    const planned = await planMove(library, WOOD, 'oak.jpg');
    writeFiles(library.folder, { 'broken.max': 'not a scene' });
    expect((await apply(library, planned)).files[0].reason).toMatch(/may be unknown/);
    expect((await planMove(library, WOOD, 'oak.jpg')).refusal).toMatch(/may be unknown/);
    const forced = await apply(library, await planMove(library, WOOD, 'oak.jpg', true));
    expect(forced).toMatchObject({ state: 'APPLIED', warnings: [{ code: 'USERS_UNKNOWN' }] });
  });

  it('does not move a file that someone else has checked out', async () => {
    const library = await indexedLibrary(engine, FILES);
    const planned = await planMove(library, WOOD, 'oak.jpg', true);
    await checkOut(library, 'maps/wood.jpg', 'other');
    const before = snapshot(library.folder);
    expect((await planMove(library, WOOD, 'oak.jpg', true)).refusal).toMatch(/checked out/);
    expect((await apply(library, planned)).files[0].reason).toMatch(/checked out/);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('minds a user that came after the plan, or after the move', async () => {
    const library = await indexedLibrary(engine, FILES);
    const planned = await planMove(library, WOOD, 'oak.jpg');
    writeFiles(library.folder, { 'c.max': buildScene({ bitmaps: [WOOD] }) });
    expect((await apply(library, planned)).changes[0].reason).toMatch(/c\.max has begun to use/);

    const applied = await apply(library, await planMove(library, WOOD, 'oak.jpg'));
    writeFiles(library.folder, { 'd.max': buildScene({ bitmaps: ['P:\\maps\\oak.jpg'] }) });
    const before = snapshot(library.folder);
    expect((await undo(library, applied)).changes[0].reason).toMatch(/d\.max has begun to use/);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('never overwrites a file, in any letter case, nor removes one that was edited', async () => {
    const library = await indexedLibrary(engine, { ...FILES, 'maps/OAK.jpg': 'oak' });
    expect((await planMove(library, WOOD, 'oak.jpg', true)).refusal).toMatch(/never overwritten/);
    const planned = await planMove(library, WOOD, 'elm.jpg');
    writeFiles(library.folder, { 'maps/elm.jpg': 'elm' });
    expect((await apply(library, planned)).files[0].reason).toMatch(/never overwritten/);

    const applied = await apply(library, await planMove(library, WOOD, 'ash.jpg'));
    writeFiles(library.folder, { 'maps/ash.jpg': 'painted over' });
    const before = snapshot(library.folder);
    expect((await undo(library, applied)).state).toBe('APPLIED');
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('stays inside the indexed folders', async () => {
    const library = await indexedLibrary(engine, FILES);
    const elsewhere = tempFolder();
    fs.symlinkSync(elsewhere, `${library.folder}/out`, 'junction');
    for (const to of [`${elsewhere}/a.jpg`, 'P:\\out\\a.jpg', `${library.folder}/../a.jpg`]) {
      await expect(planMove(library, WOOD, to)).rejects.toThrow(/outside the indexed folders/);
    }
    await expect(planMove(library, WOOD, 'P:\\.git\\')).rejects.toThrow(/would not be indexed/);
  });
});
