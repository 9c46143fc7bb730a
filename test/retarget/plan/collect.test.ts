import { readFileSync, renameSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary, libraryOn, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, type Files } from '../../support/temp.ts';
import { LISTS } from '../deliveries.ts';
import { apply, planCollect, snapshot, sqlite, warningCodes } from '../helpers.ts';
import { materialX } from './documents.ts';

/** Collects `a.max`, takes the folder elsewhere, and indexes it there by itself. */
async function deliver(library: Library) {
  const planned = await planCollect(library, 'a.max', 'P:\\out');
  await apply(library, planned);
  const folder = `${tempFolder()}/delivery`;
  renameSync(`${library.folder}/out`, folder);
  const there = libraryOn(await sqlite.create(), folder);
  await there.index();
  const { scene } = await there.query(
    '{ scene(path: "a.max") { dependencies { nodes { file { name exists } } } } }',
  );
  await there.close();
  const files = Object.entries(snapshot(folder)).filter(([, content]) => content !== 'folder');
  return {
    planned,
    folder,
    names: files
      .map(([path]) => basename(path))
      .filter((name) => !LISTS.includes(name))
      .sort(),
    missing: scene.dependencies.nodes
      .filter(({ file }: any) => !file.exists)
      .map(({ file }: any) => file.name),
  };
}

describeStores('what a collect takes', (engine) => {
  const using = (path: string, files: Files) =>
    indexedLibrary(engine, {
      'shots/a.max': buildScene({ bitmaps: [path] }),
      'tex/spare.png': 'spare',
      ...files,
    });

  it.each<[string, Files]>([
    ['looks/a.mtlx', { 'looks/a.mtlx': materialX('../tex/g.png') }],
    ['looks/a.mtlx', { 'looks/a.mtlx': materialX('P:/tex/g.png') }],
    ['looks/a.mtlx', { 'looks/a.mtlx': materialX('g.png', ' fileprefix="../tex/"') }],
    [
      'x/y/z/a.usda',
      {
        'x/y/z/a.usda': '#usda 1.0\n(\n subLayers = [@../../../b.usda@]\n)\n',
        'b.usda': '#usda 1.0\ndef "a" {\n asset f = @./tex/g.png@\n}\n',
      },
    ],
    [
      'models/a.obj',
      {
        'models/a.obj': 'mtllib a.mtl\nv 0 0 0\n',
        'models/a.mtl': 'newmtl a\nmap_Kd P:\\tex\\g.png\n',
      },
    ],
    ['a.vrscene', { 'a.vrscene': 'BitmapBuffer b {\n file="P:\\tex\\g.png";\n}\n' }],
  ])('follows %s to its texture (%#)', async (path, files) => {
    const { planned, names, missing } = await deliver(
      await using(`P:\\${path}`, { ...files, 'tex/g.png': 'g' }),
    );
    expect(planned.warnings).toEqual([]);
    expect(names).toEqual(
      ['a.max', 'g.png', ...Object.keys(files).map((each) => basename(each))].sort(),
    );
    expect(missing).toEqual([]);
  });

  it.each([
    ['g.png', ['g.png', 'g.rstexbin', 'g.tx']],
    ['cloth.xml', ['cloth.mc', 'cloth.xml']],
    ['sim_0001.vdb', ['sim_0001.vdb', 'sim_0002.vdb']],
    ['sim_####.vdb', ['sim_0001.vdb', 'sim_0002.vdb']],
    ['<attr:part>_dif.png', ['arm_dif.png', 'leg_dif.png']],
  ])('takes all that goes with %s', async (name, all) => {
    const library = await using(
      `P:\\tex\\${name}`,
      Object.fromEntries(all.map((each) => [`tex/${each}`, 'content'])),
    );
    const { planned, names } = await deliver(library);
    expect(planned.warnings).toEqual([]);
    expect(names).toEqual(['a.max', ...all].sort());
  });

  it.skipIf(process.platform === 'win32')('takes a file for each name of a tile', async () => {
    const library = await using('P:\\tex\\arm.<UDIM>.exr', {
      'tex/arm.1001.exr': 'one',
      'lib/far.exr': 'far',
    });
    symlinkSync('arm.1001.exr', `${library.folder}/tex/arm.1002.exr`);
    symlinkSync('../lib/far.exr', `${library.folder}/tex/arm.1003.exr`);
    await library.index();
    const { planned, folder } = await deliver(library);
    expect(planned.warnings).toEqual([]);
    const tiles = [1, 2, 3].map((tile) =>
      readFileSync(`${folder}/a_files/tex/arm.100${tile}.exr`, 'utf8'),
    );
    expect(tiles).toEqual(['one', 'one', 'far']);
  });

  it('takes what a render script includes, to any depth', async () => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({
        assets: [{ type: 'PreRenderScript', path: 'P:\\scripts\\pre.ms' }],
      }),
      'scripts/pre.ms': 'include "lib.ms"',
      'scripts/lib.ms': 'fileIn @"..\\kit\\part.ms"\nfileIn (home + name)',
      'kit/part.ms': 'part = 1',
    });
    const { planned, names, missing } = await deliver(library);
    expect(names).toEqual(['a.max', 'lib.ms', 'part.ms', 'pre.ms']);
    expect(missing).toEqual([]);
    expect(planned.warnings).toMatchObject([
      { code: 'NOT_SELF_CONTAINED', message: expect.stringContaining('home + name') },
    ]);
  });

  it('says what it cannot follow, and names the files that it may need', async () => {
    const fbx = '; FBX 7.4.0 project file\nTexture: { FileName: "C:\\work\\skin.png" }\n';
    const { planned } = await deliver(
      await using('P:\\models\\a.fbx', { 'models/a.fbx': fbx, 'tex/skin.png': 'skin' }),
    );
    expect(warningCodes(planned)).toEqual(['DEPENDENCIES_UNKNOWN', 'POSSIBLE_DEPENDENCY']);
    expect(planned.warnings[1].message).toContain('tex/skin.png');
  });

  it('leaves the files of 3ds Max itself, without a word', async () => {
    const library = await using(
      'C:\\Program Files\\Autodesk\\3ds Max 2020\\maps\\uvwunwrap\\UV_Checker.png',
      {},
    );
    expect((await deliver(library)).planned).toMatchObject({ changes: [], warnings: [] });
  });

  it('takes what an xref finds beside the collected shot', async () => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ xrefs: ['P:\\props\\chair.max'] }),
      'shots/oak.jpg': 'oak',
      'props/chair.max': buildScene({ bitmaps: ['oak.jpg'] }),
    });
    expect(await deliver(library)).toMatchObject({
      names: ['a.max', 'chair.max', 'oak.jpg'],
      missing: [],
    });
  });

  it('warns where a missing path would find another collected file, and of a long path', async () => {
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ bitmaps: ['P:\\chair\\d.jpg', 'P:\\table\\d.jpg'] }),
      'chair/d.jpg': 'chair',
    });
    expect(warningCodes(await planCollect(library, 'a.max', 'P:\\out'))).toEqual(['BECOMES_FOUND']);
    expect(warningCodes(await planCollect(library, 'a.max', `P:\\${'o'.repeat(250)}`))).toContain(
      'LONG_PATH',
    );
  });
});
