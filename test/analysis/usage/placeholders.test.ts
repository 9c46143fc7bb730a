import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { each, filesNamed, sceneWith, statusesIn, verdictsIn } from '../../support/answers.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';

const KNOWN = {
  'a_####.vdb': ['a_0001.vdb', 'A_0002.VDB'],
  'b_<frame04>.vdb': ['b_0001.vdb', 'b_0002.vdb'],
  'c_%04d.vdb': ['c_0001.vdb', 'c_0002.vdb'],
  'd_<frame>.vdb': ['d_1.vdb', 'd_-2.vdb'],
  'e_u<U>_v<V>.exr': ['e_u1_v1.exr', 'e_u2_v1.exr'],
  'f.$F4.exr': ['f.0001.exr', 'f.0002.exr'],
  'g.<udim>.<f>.exr': ['g.1001.1.exr', 'g.1002.1.exr'],
  'h_<UVTILE>.exr': ['h_u1_v1.exr'],
};
const UNKNOWN = {
  'i_<attr:skin>.png': ['i_red.png', 'i_blue.png'],
  'j_$(SHOT).png': ['j_sh010.png'],
  'k_%TAKE%.png': ['k_2.png'],
  'l_{variant}.<UDIM>.png': ['l_wet.1001.png'],
  'm_*.png': ['m_any.png'],
};
const UNRELATED = ['maps/a_final.vdb', 'maps/e_u1.exr', 'maps/i_red.jpg', 'maps/spare.png'];

const inMaps = (table: Record<string, string[]>) =>
  Object.values(table).flatMap((names) => names.map((name) => `maps/${name}`));
const storedAt = (folder: string, table: object) => Object.keys(table).map((name) => folder + name);

describeStores('a name with a placeholder', (engine) => {
  const libraryAt = (folder: string) =>
    indexedLibrary(engine, {
      's/a.max': sceneWith(...storedAt(folder, { ...KNOWN, ...UNKNOWN })),
      ...filesNamed(...inMaps(KNOWN), ...inMaps(UNKNOWN), ...UNRELATED),
    });

  it('finds every file, and one that is unknown makes those that fit possibly used', async () => {
    const library = await libraryAt('P:\\maps\\');
    expect(await statusesIn(library)).toEqual({
      ...each('OK', ...storedAt('P:\\maps\\', KNOWN)),
      ...each('UNDETERMINED', ...storedAt('P:\\maps\\', UNKNOWN)),
    });
    expect(await verdictsIn(library)).toEqual({
      ...each('USED', ...inMaps(KNOWN)),
      ...each('PLACEHOLDER', ...inMaps(UNKNOWN)),
      ...each('NOT_USED', ...UNRELATED),
    });
  });

  it('is evidence on a drive that is not mapped', async () => {
    expect(await verdictsIn(await libraryAt('Q:\\maps\\'))).toEqual({
      ...each('UNRESOLVED_PATH', ...inMaps(KNOWN)),
      ...each('PLACEHOLDER', ...inMaps(UNKNOWN)),
      ...each('NOT_USED', ...UNRELATED),
    });
  });

  it('is held to its folder when it fits any name, and may be a folder itself', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith('P:\\skins\\<attr:skin>.png', 'P:\\looks\\<attr:look>\\coat.png'),
      ...filesNamed('skins/red.png', 'maps/red.png', 'looks/wet/coat.png', 'looks/wet/hat.png'),
    });
    expect(Object.values(await statusesIn(library))).toEqual(['UNDETERMINED', 'UNDETERMINED']);
    expect(await verdictsIn(library)).toEqual({
      'skins/red.png': 'PLACEHOLDER',
      'looks/wet/coat.png': 'UNRESOLVED_PATH',
      ...each('NOT_USED', 'maps/red.png', 'looks/wet/hat.png'),
    });
  });

  it('is held to the last folder that it gives by name', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith('P:\\looks\\<attr:look>\\<attr:map>.png', 'P:\\sim\\####\\a.vdb'),
      ...filesNamed('looks/wet/coat.png', 'maps/red.png'),
    });
    expect(Object.values(await statusesIn(library))).toEqual(['UNDETERMINED', 'UNDETERMINED']);
    expect(await verdictsIn(library)).toEqual({
      'looks/wet/coat.png': 'PLACEHOLDER',
      'maps/red.png': 'NOT_USED',
    });
  });

  it('is implied by a render output, which stands for its frames', async () => {
    const frames = ['r/shot_020001.exr', 'r/shot_02.0002.exr', 'job/out/pass0001.png'];
    const others = ['r/shot_030001.exr', 'tex/shot_020001.exr', 'job/pass0001.png'];
    const outputs = ['P:\\r\\Shot_02.exr', 'Q:\\out\\pass.png'];
    const settings = ['scenetrace.config.json', 'scenetrace.baseline.json'];
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ assets: outputs.map((path) => ({ type: 'RenderOutput', path })) }),
      ...filesNamed(...frames, ...others, ...settings),
    });
    expect(await verdictsIn(library)).toEqual({
      ...each('COMPANION', ...frames),
      ...each('NOT_USED', ...others),
      ...each('SERVICE_FILE', ...settings),
    });
  });

  it('may be the short name that Windows gave a long one', async () => {
    const fitting = ['Wood Texture.jpg', 'woodtexture2.jpg', 'stones large.tiff'];
    const others = ['wood texture.png', 'woods.jpg', 'copy~1.png', 'copy of it.png'];
    const library = await indexedLibrary(engine, {
      'a.max': sceneWith('C:\\MYMAPS~1\\WOODTE~1.JPG', 'ST3F0A~1.TIF', 'copy~1.png'),
      ...filesNamed(...fitting, ...others),
    });
    expect(await verdictsIn(library)).toEqual({
      ...each('UNRESOLVED_PATH', ...fitting),
      ...each('NOT_USED', ...others),
      'copy~1.png': 'USED',
    });
    expect(await statusesIn(library)).toMatchObject({ 'ST3F0A~1.TIF': 'MISSING' });
  });

  it('means just itself where a file has that very name', async () => {
    const names = ['cost_$usd.png', 'shot ##.png', 'wood [old].png'];
    const library = await indexedLibrary(engine, {
      'a.max': sceneWith(...names),
      ...filesNamed(...names, 'cost_eur.png', 'wood new.png'),
    });
    expect(await verdictsIn(library)).toEqual({
      ...each('USED', ...names),
      ...each('NOT_USED', 'cost_eur.png', 'wood new.png'),
    });
  });
});

describeStores('a path that begins with a variable', (engine) => {
  const SPELLINGS = ['${TEX}', '$(TEX)', '$env(TEX)', '$TEX', '%TEX%', '$env:tex', '[TEX]'];
  const files = SPELLINGS.map((_, at) => `tex/g${at}.jpg`);

  it.each(['$(TEX)', '$env(TEX)', '$TEX'])('is evidence until %s is mapped', async (variable) => {
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith(...SPELLINGS.map((spelling, at) => `${spelling}\\g${at}.jpg`)),
      ...filesNamed(...files, 'tex/spare.jpg'),
    });
    const spare = { 'tex/spare.jpg': 'NOT_USED' };
    expect(await verdictsIn(library)).toEqual({ ...each('UNRESOLVED_PATH', ...files), ...spare });

    const mappings = [parseMapping(`${variable}=${library.folder}/tex`)];
    await library.index({ settings: { mappings } });
    expect(new Set(Object.values(await statusesIn(library)))).toEqual(new Set(['OK']));
    expect(await verdictsIn(library)).toEqual({ ...each('USED', ...files), ...spare });
  });
});
