import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import {
  caveatsIn,
  each,
  filesNamed,
  sceneWith,
  statusesIn,
  verdictsIn,
} from '../../support/answers.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';

const holding = (holdings: object) => buildScene({ objects: [{ name: 'Thing', ...holdings }] });

describeStores('a file that no path leads to', (engine) => {
  /** Indexes `others` beside a file for each expected verdict. */
  async function expectVerdicts(others: Record<string, any>, expected: Record<string, string>) {
    const files = { ...filesNamed(...Object.keys(expected)), ...others };
    const library = await indexedLibrary(engine, files);
    expect(await verdictsIn(library)).toEqual(expected);
    expect(await caveatsIn(library)).toEqual([]);
    return library;
  }

  it('is possibly used as the companion of one in use', async () => {
    const used = ['a.png', 'b.exr', 'c.tx', 'cloth.xml', 'smoke_0001.vdb', 'sea.0001.bgeo.sc'];
    await expectVerdicts(
      { 'a.max': sceneWith(...used, 'tree_01.vrmesh', 'lost.png') },
      {
        ...each('USED', ...used, 'tree_01.vrmesh'),
        ...each('COMPANION', 'a.tx', 'A.PNG.TX', 'a_sRGB_ACEScg.png.tx', 'b.rstexbin', 'c.tif'),
        ...each('COMPANION', 'cloth.mc', 'clothFrame2.mcx', 'smoke_0002.vdb', 'smoke_-001.vdb'),
        // A renderer takes the converted texture even when its source is gone.
        ...each('COMPANION', 'sea.0002.bgeo.sc', 'lost.tx'),
        ...each('NOT_USED', 'a.jpg', 'ab.tx', 'spare.png', 'spare.tx', 'elsewhere/a.tx'),
        ...each('NOT_USED', 'cape.mc', 'fire_0002.vdb', 'tree_02.vrmesh'),
      },
    );
  });

  it('is possibly used as the companion of one that is possibly used', async () => {
    await expectVerdicts(
      { 's/a.max': sceneWith('Q:\\maps\\a.png', 'Q:\\sim\\smoke_0001.vdb') },
      {
        ...each('UNRESOLVED_PATH', 'maps/a.png', 'sim/smoke_0001.vdb'),
        ...each('COMPANION', 'maps/a.tx', 'sim/smoke_0002.vdb'),
        'maps/b.tx': 'NOT_USED',
      },
    );
  });

  it('is possibly used as a later tile of a first one that is in use', async () => {
    await expectVerdicts(
      { 'a.max': sceneWith('skin.1001.exr', 'coat.1002.exr') },
      {
        ...each('USED', 'skin.1001.exr', 'coat.1002.exr'),
        ...each('COMPANION', 'skin.1002.exr', 'Skin.1011.exr'),
        ...each('NOT_USED', 'skin.1002.png', 'skin.2024.exr', 'coat.1003.exr', 'b/skin.1002.exr'),
      },
    );
  });

  it('is possibly used as a tile or a frame in another spelling', async () => {
    const used = ['a_u1_v1.exr', 'b.1001.png', 'c_0001_fuel.vdb', 'd.0001.00.vdb'];
    await expectVerdicts(
      { 'a.max': sceneWith(...used) },
      {
        ...each('USED', ...used),
        ...each('COMPANION', 'a_u2_v1.exr', 'b.1002.png', 'b.1002.tx'),
        ...each('COMPANION', 'c_0002_fuel.vdb', 'd.0002.50.vdb'),
        ...each('NOT_USED', 'e_u2_v1.exr', 'e_0002_fuel.vdb', 'x/c_0002_fuel.vdb'),
      },
    );
  });

  it('is possibly used as the converted tile of a set that is gone, or as its source', async () => {
    await expectVerdicts(
      { 'a.max': sceneWith('a.<UDIM>.png', 'b.<UDIM>.tx') },
      {
        ...each('COMPANION', 'a.1001.tx', 'a.1002.png.tx', 'b.1001.exr'),
        ...each('NOT_USED', 'a.1001.jpg', 'a.old.tx', 'c.1001.tx'),
      },
    );
  });

  it('is possibly used when it is in an image list that only a document loads', async () => {
    await expectVerdicts(
      { 'a.vrscene': 'BitmapBuffer b { file="l.ifl"; }', 'l.ifl': 'f1.png\n' },
      { 'a.vrscene': 'NOT_USED', 'l.ifl': 'USED', 'f1.png': 'NAME_IN_TEXT', 'f2.png': 'NOT_USED' },
    );
  });

  it('is possibly used when a file of an unknown kind names it, and a document that one', async () => {
    await expectVerdicts(
      { 'a.ma': 'setAttr "xgen/fur.xgen";', 'fur.xgen': 'map "mask.png"' },
      { ...each('NAME_IN_TEXT', 'fur.xgen', 'mask.png'), 'a.ma': 'NOT_USED' },
    );
  });

  it('is possibly used when text in a scene has its name with escapes', async () => {
    await expectVerdicts(
      { 'a.max': holding({ strings: ['{"map":"b\\u00e4r.png"}', '<map file="a&amp;b.png"/>'] }) },
      each('NAME_IN_TEXT', 'bär.png', 'a&b.png'),
    );
  });

  it.each(['a.ma', 'a.ms'])('is doubted when %s may name it in another code page', async (name) => {
    const text = Buffer.from('open "\xe4\xf3\xe1.png"', 'latin1');
    await expectVerdicts(
      { [name]: text },
      { [name]: expect.any(String), 'дуб.png': 'NOT_READ', 'oak.png': 'NOT_USED' },
    );
  });

  it('is possibly used as a cache below a folder that is named and not found', async () => {
    await expectVerdicts(
      { 's/a.max': sceneWith('Q:\\sim\\cache\\') },
      {
        'sim/cache/fire/a_1.vdb': 'NAMED_FOLDER',
        ...each('NOT_USED', 'other/cache/fire/a_1.vdb', 'sim/cache/fire/preview.png'),
      },
    );
  });

  it('is not doubted by a path to a folder that holds the whole project', async () => {
    await expectVerdicts(
      { 's/a.max': sceneWith('P:\\', '.\\') },
      {
        ...each('NAMED_FOLDER', 's/a.dat', 'sim/a_1.vdb'),
        ...each('NOT_USED', 'maps/a.png', 's/maps/b.png'),
      },
    );
  });

  it('is possibly used when a user path that comes first is on a drive without a mapping', async () => {
    await expectVerdicts(
      { 'j.mxp': '[BitmapDirs]\nDir1=Q:\\lib\n', 's/a.max': sceneWith('t.png') },
      { 'j.mxp': 'SERVICE_FILE', 's/old/t.png': 'USED', 'lib/t.png': 'UNRESOLVED_PATH' },
    );
  });

  it('is possibly used as the data of another frame of an XMesh', async () => {
    await expectVerdicts(
      { 'a.max': sceneWith('a_0001.xmesh'), 'a_0002.xmesh': '<verts>a_verts_0002.xmdat</verts>' },
      { 'a_0001.xmesh': 'USED', 'a_0002.xmesh': 'COMPANION', 'a_verts_0002.xmdat': 'NAME_IN_TEXT' },
    );
  });

  it('is possibly used when a script may load it', async () => {
    const library = await indexedLibrary(engine, {
      'tools/main.ms': 'fileIn "$userScripts\\kit\\part.ms"\ninclude "$scripts/lib.ms"',
      'tools/paint.ms': 'b = openBitmap (root + "\\\\icons\\\\brush.png")',
      ...filesNamed('kit/part.ms', 'kit/lib.ms', 'kit/spare.ms', 'icons/brush.png', 'icons/x.png'),
    });
    expect(await verdictsIn(library)).toMatchObject({
      'kit/part.ms': expect.stringMatching(/UNRESOLVED_PATH|NAME_IN_TEXT/),
      'kit/lib.ms': expect.stringMatching(/UNRESOLVED_PATH|NAME_IN_TEXT/),
      'icons/brush.png': 'NAME_IN_TEXT',
      ...each('NOT_USED', 'kit/spare.ms', 'icons/x.png'),
    });
  });

  it('is possibly used when text in a scene has its name', async () => {
    await expectVerdicts(
      {
        's/a.max': holding({ strings: ['D:\\cache\\Walk Cycle.abc', 'crowd_####.prt'] }),
        's/b.max': holding({ userProperties: 'lightmap = baked.png' }),
        's/c.max': buildScene({ callbacks: [{ id: 'load', script: 'openBitmap "logo.tga"' }] }),
      },
      {
        ...each('NAME_IN_TEXT', 'walk cycle.abc', 'crowd_0007.prt', 'baked.png', 'logo.tga'),
        ...each('NOT_USED', 'run cycle.abc', 'baked.jpg'),
      },
    );
  });

  it('is possibly used when a shader builds its name', async () => {
    const map = { setNumFile: true, file: 'P:\\frames\\Name0001.jpg' };
    await expectVerdicts(
      { 's/a.max': holding({ material: { name: 'Screen', maps: [map] } }) },
      {
        'frames/Name0001.jpg': 'USED',
        'frames/Name0003.jpg': 'NAME_IN_TEXT',
        'frames/Other0003.jpg': 'NOT_USED',
      },
    );
  });

  it('is not doubted by an old scene that does not name it', async () => {
    const old = buildScene({
      assetTable: 'none',
      bitmaps: ['P:\\maps\\wood.png'],
      objects: [{ name: 'Thing', strings: ['C:\\old\\bark.png'] }],
    });
    await expectVerdicts(
      { 's/old.max': old },
      { 'maps/wood.png': 'USED', 'maps/bark.png': 'NAME_IN_TEXT', 'maps/new.png': 'NOT_USED' },
    );
  });

  it('is doubted by a scene that cannot be read, which the evidence names', async () => {
    const library = await indexedLibrary(engine, filesNamed('broken.max', 'a.png'));
    const { assets } = await library.query(
      '{ assets { nodes { verdict evidence { nodes { kind by { name } } } } } }',
    );
    const nodes = [{ kind: 'NOT_READ', by: { name: 'broken.max' } }];
    expect(assets.nodes).toEqual([{ verdict: 'POSSIBLY_USED', evidence: { nodes } }]);
  });

  it('is possibly used in a named folder, however many others have that name', async () => {
    const others = Array.from({ length: 60 }, (_, at) => `Q:\\job${at}\\plates`);
    await expectVerdicts(
      { 's/a.max': sceneWith(...others, 'Q:\\show\\plates', 'P:\\sim') },
      {
        ...each('NAMED_FOLDER', 'show/plates/a.png', 'job59/plates/a.png', 'sim/deep/x.aur'),
        ...each('NOT_USED', 'other/plates/a.png', 'simple/x.aur'),
      },
    );
  });

  it('is possibly used in a folder that a text names right under a mapped drive', async () => {
    await expectVerdicts(
      { 's/a.max': holding({ userProperties: 'P:\\plates\\' }) },
      { 'plates/a.png': 'NAMED_FOLDER', 'other/plates/a.png': 'NOT_USED' },
    );
  });

  it('is possibly used when a document that is possibly used has its name', async () => {
    await expectVerdicts(
      {
        's/a.max': sceneWith('Q:\\lib\\car.fbx', 'Q:\\lib\\fire.ifl'),
        's/b.max': holding({ strings: ['tree.proxy'] }),
        'lib/car.fbx': 'FileName: "C:\\work\\paint.png"',
        'lib/tree.proxy': 'map "leaf.png"',
        'lib/fire.ifl': 'f1.png',
      },
      {
        ...each('UNRESOLVED_PATH', 'lib/car.fbx', 'lib/fire.ifl'),
        ...each('NAME_IN_TEXT', 'lib/tree.proxy', 'lib/paint.png', 'lib/leaf.png', 'lib/f1.png'),
        'lib/spare.png': 'NOT_USED',
      },
    );
  });

  it('is found from the shot that loads the scene that names it', async () => {
    const library = await expectVerdicts(
      {
        'props/chair.max': sceneWith('oak.jpg', 'D:\\old\\seat.jpg', 'gone.jpg'),
        'sets/room.max': buildScene({ xrefs: ['P:\\props\\chair.max'] }),
        'shots/shot.max': buildScene({ xrefs: ['P:\\sets\\room.max'] }),
      },
      { ...each('OPEN_SCENE', 'shots/oak.jpg', 'shots/maps/seat.jpg'), 'shots/x.jpg': 'NOT_USED' },
    );
    expect(await statusesIn(library)).toMatchObject({
      ...each('FOUND_ELSEWHERE', 'oak.jpg', 'D:\\old\\seat.jpg'),
      'gone.jpg': 'MISSING',
    });
    expect(await library.impact('P:\\shots\\oak.jpg')).toEqual([
      '1 chair.max',
      '2 room.max',
      '3 shot.max',
    ]);
  });

  it('is possibly used when an open shot finds it before the one beside the scene', async () => {
    await expectVerdicts(
      {
        'props/chair.max': sceneWith('oak.jpg'),
        'shots/shot.max': buildScene({ xrefs: ['P:\\props\\chair.max'] }),
      },
      { 'props/oak.jpg': 'USED', 'shots/oak.jpg': 'OPEN_SCENE', 'other/oak.jpg': 'NOT_USED' },
    );
  });
});
