import { symlinkSync } from 'node:fs';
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

describeStores('a file that is named indirectly', (engine) => {
  async function expectVerdicts(others: Record<string, any>, expected: Record<string, string>) {
    const library = await indexedLibrary(engine, {
      ...filesNamed(...Object.keys(expected)),
      ...others,
    });
    expect(await verdictsIn(library)).toEqual(expected);
    expect(await caveatsIn(library)).toEqual([]);
    return library;
  }
  async function evidenceOf({ query, folder }: any, path: string) {
    const { file } = await query(
      `{ file(path: "${folder}/${path}") { evidence { nodes { description } } } }`,
    );
    return file.evidence.nodes.map(({ description }: any) => description.replaceAll(folder, ''));
  }

  it.skipIf(process.platform === 'win32')('has the evidence of the links to it', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith('Q:\\m\\alias.png', 'Q:\\m\\latest'),
      's/b.ms': 'load "other.png"',
      ...filesNamed('m/real.png', 'm/text.png', 'm/spare.png', 'm/v2/a.png'),
    });
    const links = {
      'alias.png': 'real.png',
      'other.png': 'text.png',
      'idle.png': 'spare.png',
      latest: 'v2',
    };
    for (const [link, target] of Object.entries(links))
      symlinkSync(target, `${library.folder}/m/${link}`);
    await library.index();
    expect(await verdictsIn(library)).toMatchObject({
      'm/real.png': 'UNRESOLVED_PATH',
      'm/text.png': 'NAME_IN_TEXT',
      'm/v2/a.png': 'NAMED_FOLDER',
      'm/spare.png': 'NOT_USED',
    });
  });

  it("may be meant by a list's line that is out of reach, or finds nothing", async () => {
    const library = await expectVerdicts(
      {
        's/a.max': sceneWith('P:\\l\\x.ifl'),
        'l/x.ifl': 'Q:\\x\\f.png\ng.png\nP:\\l\\h.png\nQ:\\x\\lost.png',
      },
      {
        ...each('USED', 'l/x.ifl', 'l/f.png', 'l/g.png', 'l/h.png'),
        ...each('UNRESOLVED_PATH', 'x/f.png', 'x/lost.png'),
        ...each('NOT_USED', 'x/g.png', 'x/h.png'),
      },
    );
    expect(await evidenceOf(library, 'l/f.png')).toEqual([]);
    expect(await evidenceOf(library, 'x/lost.png')).toEqual([
      '/s/a.max stores P:\\l\\x.ifl, a list that misses an image of this name.',
    ]);
  });

  it("is the studio's own in an indexed folder without an installation", async () => {
    const own = [
      'P:\\job\\3dsmax2020\\sceneassets\\photometric\\own.ies',
      'P:\\3dsmax\\materiallibraries\\own.mat',
    ];
    const stock = 'P:\\apps\\3ds Max 2020\\materiallibraries\\stock.mat';
    const library = await indexedLibrary(engine, {
      'a.max': sceneWith(...own, stock),
      ...filesNamed('apps/3ds Max 2020/3dsmax.exe'),
    });
    expect(await statusesIn(library)).toEqual({
      ...each('MISSING', ...own),
      [stock]: 'INSTALLATION',
    });
  });

  it('counts by its decoded name in a file URL', async () => {
    await expectVerdicts(
      {
        's/a.max': sceneWith('file:///Q:/m/old%20oak.png'),
        's/b.usda': '#usda 1.0\ndef "a" { asset inputs:file = @file:///Q:/m/red%20elm.png@ }',
      },
      { ...each('UNRESOLVED_PATH', 'm/old oak.png', 'm/red elm.png'), 's/b.usda': 'NOT_USED' },
    );
  });

  it('belongs with a shader, a prefix or a range of frames', async () => {
    await expectVerdicts(
      {
        's/a.max': sceneWith(
          'P:\\o\\a.osl',
          'P:\\o\\c.oso',
          'P:\\sim\\flow_',
          'P:\\f\\a.1-10#.exr',
        ),
      },
      {
        ...each('USED', 'o/a.osl', 'o/c.oso', 'f/a.0001.exr', 'f/a.0010.exr'),
        ...each('COMPANION', 'o/a.oso', 'o/c.osl'),
        'sim/flow_0001.vdb': 'UNRESOLVED_PATH',
        ...each(
          'NOT_USED',
          'o/b.oso',
          'o/a.png',
          'f/a.0011.exr',
          'sim/flow_b_0001.vdb',
          'b/flow_0001.vdb',
        ),
      },
    );
  });

  it('is in a folder that a script names, or fits a name that it puts together', async () => {
    const script = String.raw`d = "P:\\job\\tex"
      f = "frame_" + i + ".png"; g = @"P:\r\take" + (pad (i + 1) "0") + ".exr"
      h = name + ".jpg"; print "Done\n"`;
    await expectVerdicts(
      { 's/a.ms': script },
      {
        'job/tex/a.png': 'NAMED_FOLDER',
        ...each('NAME_IN_TEXT', 'r/frame_1.png', 'r/take02.exr'),
        ...each('NOT_USED', 's/a.ms', 'b/tex/a.png', 'r/frame_1.jpg', 's/b.png', 'n/a.dat'),
      },
    );
  });

  it('is in doubt while a script is too large to read', async () => {
    const library = await indexedLibrary(engine, {
      'a.ms': ' '.repeat(16 * 1024 * 1024 + 1),
      'a.png': '',
    });
    expect(await verdictsIn(library)).toMatchObject({ 'a.png': 'NOT_READ' });
    expect(await caveatsIn(library)).toEqual(['UNREADABLE_DOCUMENTS']);
  });

  it('may be found from a scene whose xref is unresolved', async () => {
    await expectVerdicts(
      {
        'top/top.max': buildScene({ xrefs: ['P:\\shot\\shot.max'] }),
        'shot/shot.max': buildScene({ xrefs: ['Q:\\props\\c.max'] }),
        'props/c.max': sceneWith('oak.jpg'),
      },
      {
        'props/oak.jpg': 'USED',
        ...each('OPEN_SCENE', 'shot/oak.jpg', 'top/oak.jpg'),
        'other/oak.jpg': 'NOT_USED',
      },
    );
  });
});
