import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { each, filesNamed, sceneWith, statusesIn, verdictsIn } from '../../support/answers.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

const COUNTS = '{ summary { missingReferenceCount missingFileCount installationReferenceCount } }';
const CHECKER = 'D:\\Apps\\3ds Max 2018\\maps\\uvwunwrap\\UV_Checker.png';
const GLARE = 'C:\\Program Files\\Autodesk\\3ds Max 2014\\Maps\\glare\\streaks.tif';
const OWN = 'C:\\Program Files\\Autodesk\\3ds Max 2018\\maps\\my_wood.png';

describeStores('what is missing', (engine) => {
  it('is not a name with a last dot or space, which Windows drops', async () => {
    const stored = ['P:\\Acme Inc.\\a.jpg', 'P:\\Acme Inc \\b.jpg', 'P:\\Acme Inc\\c.jpg. '];
    const files = ['a', 'b', 'c'].map((name) => `Acme Inc/${name}.jpg`);
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith(...stored),
      ...filesNamed(...files),
    });
    expect(Object.values(await statusesIn(library))).toEqual(['OK', 'OK', 'OK']);
    expect(await verdictsIn(library)).toEqual(each('USED', ...files));
  });

  it("is not a photometric file in the bitmaps' user paths", async () => {
    const assets = [
      { type: 'Photometric', path: 'D:\\old\\spot.ies' },
      { type: 'Other', path: 'flood.IES' },
      { type: 'Sound', path: 'bell.wav' },
    ];
    const library = await indexedLibrary(engine, {
      'job.mxp': '[BitmapDirs]\nDir1=.\\lights',
      'scenes/a.max': buildScene({ assets }),
      ...filesNamed('lights/spot.ies', 'lights/flood.ies', 'lights/bell.wav'),
    });
    expect(await statusesIn(library)).toEqual({
      ...each('FOUND_ELSEWHERE', 'D:\\old\\spot.ies', 'flood.IES'),
      'bell.wav': 'MISSING',
    });
  });

  it('is not an output that has the type Bitmap', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({
        renderOutput: 'P:\\out\\beauty.jpg',
        renderElementOutputs: ['P:\\out\\depth.exr'],
        bitmaps: ['P:\\out\\plate.jpg'],
      }),
    });
    expect(await statusesIn(library)).toEqual({
      ...each('OUTPUT', 'P:\\out\\beauty.jpg', 'P:\\out\\depth.exr'),
      'P:\\out\\plate.jpg': 'MISSING',
    });
  });

  it('is not a part of 3ds Max, unless a given installation lacks it', async () => {
    const library = await indexedLibrary(engine, { 'a.max': sceneWith(CHECKER, GLARE, OWN) });
    expect(await statusesIn(library)).toEqual({
      ...each('INSTALLATION', CHECKER, GLARE),
      [OWN]: 'MISSING',
    });
    expect((await library.query(COUNTS)).summary).toEqual({
      missingReferenceCount: 1,
      missingFileCount: 1,
      installationReferenceCount: 2,
    });

    const max = tempFolder(filesNamed('Maps/UVWUnwrap/uv_checker.png'));
    await library.index({ settings: { maxFolders: [max] } });
    expect(await statusesIn(library)).toMatchObject({
      [CHECKER]: 'INSTALLATION',
      [GLARE]: 'MISSING',
    });
    writeFiles(max, filesNamed('Maps/glare/streaks.tif'));
    await library.index();
    expect(await statusesIn(library)).toMatchObject(each('INSTALLATION', CHECKER, GLARE));
  });

  it("is a file in a folder of the studio's that only looks like one of 3ds Max", async () => {
    const library = await indexedLibrary(engine, {
      'a.max': sceneWith('P:\\job\\maps\\glare\\ours.png'),
      ...filesNamed('job/maps/glare/other.png'),
    });
    expect(Object.values(await statusesIn(library))).toEqual(['MISSING']);
  });

  it('says whether the scene shows it', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({
        bitmaps: ['shown.png', 'both.png'],
        materialEditor: ['slot.png', 'both.png'],
        slateEditor: ['slate.png'],
        assets: [{ type: 'Bitmap', path: 'listed.png' }],
      }),
    });
    const { references } = await library.query(
      '{ references { nodes { storedPath visibility } } }',
    );
    expect(Object.fromEntries(references.nodes.map(Object.values))).toEqual({
      ...each('SHOWN', 'shown.png', 'both.png'),
      ...each('MATERIAL_EDITOR_ONLY', 'slot.png', 'slate.png'),
      'listed.png': 'NOTHING',
    });
  });

  it('is not a texture that is a Git LFS pointer or empty, which has a problem', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': sceneWith('lfs.png', 'empty.exr', 'lfs.vdb', 'empty.ies'),
      'lfs.png': `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`,
      'lfs.vdb': `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`,
      'empty.exr': '',
      'empty.ies': '',
      'spare.txt': 'content',
    });
    const { assets } = await library.query('{ assets { nodes { name problems { code } } } }');
    expect(assets.nodes.map(({ name, problems }: any) => [name, problems[0]?.code])).toEqual([
      ['empty.exr', expect.stringContaining('EMPTY')],
      ['empty.ies', expect.stringContaining('EMPTY')],
      ['lfs.png', expect.stringContaining('LFS')],
      ['lfs.vdb', expect.stringContaining('LFS')],
      ['spare.txt', undefined],
    ]);
    expect(await verdictsIn(library)).toMatchObject({ 'spare.txt': 'NOT_USED' });
  });
});

describeStores('a suggested mapping', (engine) => {
  it.each(['C:\\', '\\\\nas\\art\\'])('breaks no path on %s that resolves', async (root) => {
    const found = ['a', 'b', 'c'].map((name) => `${root}maps\\${name}.png`);
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith(...found, `${root}work\\tex\\d.png`),
      ...filesNamed('one/maps/a.png', 'one/maps/b.png', 'one/maps/c.png', 'two/work/tex/d.png'),
    });
    await library.index({
      settings: { mappings: [parseMapping(`${root}=${library.folder}/one`)] },
    });

    const { suggestedMappings } = await library.query(
      '{ suggestedMappings { mapping { from to } } }',
    );
    const mappings = suggestedMappings.map(({ mapping }: any) => mapping);
    await library.index({ settings: { mappings } });
    expect(Object.values(await statusesIn(library))).toEqual(['OK', 'OK', 'OK', 'OK']);
  });
});
