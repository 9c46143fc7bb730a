import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import type { SceneSpec } from '../../../examples/sample/builder/spec.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { writeFiles } from '../../support/temp.ts';
import {
  apply,
  checkOut,
  inGraph,
  planMove,
  snapshot,
  storedPaths,
  targets,
  undo,
  warningCodes,
} from '../helpers.ts';
import { materialX } from './documents.ts';

const text = ({ folder }: Library, name: string) => readFileSync(`${folder}/${name}`, 'utf8');
const map = (library: Library, from: string, to: string) =>
  library.index({ settings: { mappings: [parseMapping(`${from}=${library.folder}/${to}`)] } });

describeStores('a move and the verdicts', (engine) => {
  it.each<[string, SceneSpec]>([
    ['an unmapped variable', { bitmaps: ['${TEX}\\g.jpg'] }],
    ['an unmapped share', { bitmaps: ['\\\\nas\\art\\tex\\g.jpg'] }],
    ['a placeholder', { bitmaps: ['P:\\tex\\<attr:skin>.jpg'] }],
    ['user properties', { objects: [{ name: 'Box', userProperties: 'skin = G.JPG' }] }],
    ['a named folder', { bitmaps: ['P:\\tex'] }],
  ])('is stopped by a possible user with %s, and names it', async (_, spec) => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene(spec),
      'tex/g.jpg': 'g',
    });
    const move = (allow: boolean | string[]) =>
      planMove(library, 'P:\\tex\\g.jpg', 'P:\\lib\\g2.jpg', allow);
    const refused = await move(false);
    expect(refused.refusal).toMatch(/possible user.*shots\/a\.max.*--allow possible-users/);
    expect((await apply(library, refused)).files.map(({ outcome }: any) => outcome)).toEqual([
      'REFUSED',
      'REFUSED',
    ]);
    expect((await move(['UNREAD_FILES', 'CHECKED_OUT_USERS'])).refusal).not.toBeNull();

    const allowed = await move(['POSSIBLE_USERS', 'BROKEN_USERS']);
    expect(warningCodes(allowed)).toContain('POSSIBLE_USER');
    await apply(library, allowed);
    expect(text(library, 'lib/g2.jpg')).toBe('g');
  });

  it('is not stopped by an old scene that does not name the file', async () => {
    const library = await indexedLibrary(engine, {
      'old/a.max': buildScene({ assetTable: 'none', bitmaps: ['C:\\maps\\other.jpg'] }),
      'tex/g.jpg': 'g',
    });
    const planned = await planMove(library, 'g.jpg', 'P:\\lib\\');
    expect(planned).toMatchObject({ refusal: null, warnings: [] });
    expect((await apply(library, planned)).state).toBe('APPLIED');
  });

  it('is refused at apply by a possible user that came since the plan', async () => {
    const library = await indexedLibrary(engine, { 'tex/g.jpg': 'g' });
    const planned = await planMove(library, 'g.jpg', 'P:\\lib\\');
    writeFiles(library.folder, { 'shots/a.max': buildScene({ bitmaps: ['Z:\\tex\\g.jpg'] }) });
    expect((await apply(library, planned)).files[0].reason).toMatch(/possible user/);
    expect(text(library, 'tex/g.jpg')).toBe('g');
  });

  it('has an override for each kind of refusal, and force for all', async () => {
    const library = await indexedLibrary(engine, {
      'broken.max': 'not a scene',
      'shots/a.max': buildScene({ bitmaps: ['P:\\tex\\g.jpg'] }),
      'tex/g.jpg': 'g',
    });
    await checkOut(library, 'shots/a.max', 'anna');
    const refusal = async (allow: boolean | string[]) =>
      (await planMove(library, 'g.jpg', 'P:\\lib\\', allow)).refusal;
    expect(await refusal(false)).toMatch(
      /anna.*broken\.max.*--allow checked-out-users --allow unread-files/,
    );
    expect(await refusal(['UNREAD_FILES', 'BROKEN_USERS'])).toMatch(/checked out by anna/);
    expect(await refusal(['CHECKED_OUT_USERS'])).toMatch(/broken\.max/);
    expect(await refusal(['CHECKED_OUT_USERS', 'UNREAD_FILES'])).toBeNull();
    expect(await refusal(true)).toBeNull();
  });
});

describeStores('what a move rewrites', (engine) => {
  it.each(['${TEX}', '$(TEX)', '%TEX%', '$env(tex)'])(
    'keeps the variable %s while the file stays under it',
    async (variable) => {
      const library = await indexedLibrary(engine, {
        'shots/a.max': buildScene({ bitmaps: [`${variable}\\g.jpg`] }),
        'shots/b.max': buildScene({ bitmaps: ['P:\\tex\\g.jpg'] }),
        'tex/g.jpg': 'g',
      });
      await map(library, '${TEX}', 'tex');
      expect(targets(await planMove(library, 'P:\\tex\\g.jpg', 'P:\\tex\\sub\\'))).toEqual([
        `${variable}\\sub\\g.jpg`,
        'P:\\tex\\sub\\g.jpg',
      ]);
      expect(targets(await planMove(library, 'P:\\tex\\g.jpg', 'P:\\lib\\'))).toEqual([
        'P:\\lib\\g.jpg',
        'P:\\lib\\g.jpg',
      ]);
    },
  );

  it.each([
    [
      'a.png',
      'b.png',
      ['a.tx', 'a.png.tx', 'a_sRGB_ACEScg.png.tx'],
      ['b.tx', 'b.png.tx', 'b_sRGB_ACEScg.png.tx'],
    ],
    ['cloth.xml', 'cape.xml', ['cloth.mc', 'clothFrame2.mcx'], ['cape.mc', 'capeFrame2.mcx']],
    ['sim_0001.vdb', 'fire_0001.vdb', ['sim_0002.vdb'], ['fire_0002.vdb']],
  ])('takes the companions of %s along', async (name, newName, companions, renamed) => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ bitmaps: [`P:\\tex\\${name}`] }),
      'tex/other.tx': 'other',
      ...Object.fromEntries([name, ...companions].map((each) => [`tex/${each}`, 'content'])),
    });
    const before = snapshot(library.folder);
    expect(
      (await planMove(library, `P:\\tex\\${companions[0]}`, 'P:\\lib\\')).files.length,
    ).toBeGreaterThan(2);
    const moved = await apply(
      library,
      await planMove(library, `P:\\tex\\${name}`, `P:\\lib\\${newName}`),
    );
    expect(Object.keys(snapshot(`${library.folder}/lib`)).sort()).toEqual(
      [newName, ...renamed].sort(),
    );
    expect(Object.keys(snapshot(`${library.folder}/tex`))).toEqual(['other.tx']);
    await undo(library, moved);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('rewrites the documents that use the file, and those of a moved document, in their encoding', async () => {
    const utf16 = (content: string) => Buffer.from(`\ufeff${content}`, 'utf16le');
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ bitmaps: ['P:\\looks\\oak.mtlx'] }),
      'looks/oak.mtlx': materialX('../tex/g.jpg'),
      'models/chair.mtl': utf16('newmtl oak\r\nmap_Kd ../tex/g.jpg\r\n'),
      'lists/unused.ifl': '..\\tex\\g.jpg 3\r\n',
      'tex/g.jpg': 'g',
    });
    const before = snapshot(library.folder);
    const first = await apply(library, await planMove(library, 'g.jpg', 'P:\\lib\\Nuß.jpg'));
    expect(first).toMatchObject({ state: 'APPLIED', warnings: [] });
    expect(readFileSync(`${library.folder}/models/chair.mtl`)).toEqual(
      utf16('newmtl oak\r\nmap_Kd ../lib/Nuß.jpg\r\n'),
    );
    expect(text(library, 'lists/unused.ifl')).toBe('..\\lib\\Nuß.jpg 3\r\n');

    const second = await apply(library, await planMove(library, 'oak.mtlx', 'P:\\lib\\looks\\'));
    expect(text(library, 'lib/looks/oak.mtlx')).toBe(materialX('../Nuß.jpg'));
    expect(await library.impact('Nuß.jpg')).toContain('2 a.max');
    await undo(library, second);
    await undo(library, first);
    expect(snapshot(library.folder)).toEqual(before);
  });

  it('keeps a path found from the shot that loads a moved prop', async () => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ xrefs: ['P:\\props\\chair.max'] }),
      'props/chair.max': buildScene({ bitmaps: ['..\\tex\\g.jpg'] }),
      'tex/g.jpg': 'g',
    });
    await apply(library, await planMove(library, 'chair.max', 'P:\\props\\seats\\'));
    expect(storedPaths(`${library.folder}/props/seats/chair.max`)).toEqual(['P:\\tex\\g.jpg']);
  });

  it('is stopped where a shot would leave the texture that its xref finds beside it', async () => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ xrefs: ['P:\\props\\chair.max'] }),
      'shots/oak.jpg': 'oak',
      'props/chair.max': buildScene({ bitmaps: ['oak.jpg'] }),
    });
    expect((await planMove(library, 'a.max', 'P:\\final\\')).refusal).toMatch(
      /chair\.max.*oak\.jpg/,
    );
    expect((await planMove(library, 'oak.jpg', 'P:\\tex\\')).refusal).toMatch(/chair\.max/);
    expect(await inGraph(library, 'chair.max')).toEqual(['FOUND_ELSEWHERE oak.jpg']);
  });

  it.skipIf(process.platform === 'win32')('moves no link, nor a file from under one', async () => {
    const library = await indexedLibrary(engine, {
      'tex/g.jpg': 'g',
      'lib/t.1001.exr': 't',
      'a.max': buildScene({ bitmaps: ['P:\\lib\\t.<UDIM>.exr'] }),
    });
    symlinkSync('../tex/g.jpg', `${library.folder}/lib/link.jpg`);
    symlinkSync('t.1001.exr', `${library.folder}/lib/t.1002.exr`);
    await library.index();
    await expect(planMove(library, 'P:\\lib\\link.jpg', 'P:\\new\\')).rejects.toThrow(
      /is a link to/,
    );
    await expect(planMove(library, 'P:\\lib\\t.<UDIM>.exr', 'P:\\new\\')).rejects.toThrow(
      /is a link to/,
    );
    expect((await planMove(library, 'P:\\tex\\g.jpg', 'P:\\new\\')).refusal).toMatch(
      /link\.jpg is a link.*nowhere/,
    );
    expect(existsSync(`${library.folder}/new`)).toBe(false);
  });

  it('warns of a long path', async () => {
    const library = await indexedLibrary(engine, { 'g.jpg': 'g' });
    expect(
      warningCodes(
        await planMove(library, 'g.jpg', `P:\\${'a'.repeat(140)}\\${'b'.repeat(140)}\\`),
      ),
    ).toEqual(['LONG_PATH']);
  });
});
