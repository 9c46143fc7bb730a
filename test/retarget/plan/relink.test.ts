import { chmodSync, cpSync, readdirSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { corpusFolder, describeCorpus } from '../../support/corpus.ts';
import { indexedLibrary, libraryOn } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, type Files } from '../../support/temp.ts';
import { apply, inGraph, outcomes, plan, targets } from '../helpers.ts';

const RELINK = { relinkMissing: true };
const missing = (...bitmaps: string[]) => buildScene({ bitmaps });

describeStores('a relink', (engine) => {
  it.each<[string, Files]>([
    ['in one scene', { 'shots/a.max': missing('D:\\chair\\d.jpg', 'D:\\table\\d.jpg') }],
    [
      'in two scenes',
      { 'shots/a.max': missing('D:\\chair\\d.jpg'), 'shots/b.max': missing('D:\\table\\d.jpg') },
    ],
    ['deeper down', { 'shots/a.max': missing('D:\\x\\chair\\d.jpg', 'E:\\y\\z\\table\\d.jpg') }],
  ])(
    "gives the chair's texture to the chair alone, %s, also the second time",
    async (_, scenes) => {
      const library = await indexedLibrary(engine, { ...scenes, 'lib/chair/d.jpg': 'chair' });
      const planned = await plan(library, RELINK);
      expect(planned.changes).toMatchObject([
        { to: 'P:\\lib\\chair\\d.jpg', outcome: 'PENDING', matches: [{ confidence: 'STRONG' }] },
        { outcome: 'REFUSED', matches: [{ confidence: 'WEAK' }] },
      ]);
      await apply(library, planned);
      expect(outcomes(await plan(library, RELINK))).toEqual(['REFUSED']);
    },
  );

  it.each<[string, string, Files]>([
    ['in another project', 'E:\\refs\\phone\\left.png', { 'game/Editor/Icons/Left.png': 'icon' }],
    [
      'in another project with scenes',
      'E:\\phone\\left.png',
      { 'game/phone/left.png': 'icon', 'game/b.max': missing() },
    ],
    [
      'that shares only a common folder',
      'E:\\textures\\left.png',
      { 'game/textures/left.png': 'icon' },
    ],
    [
      'in a project with an .mxp and no scene',
      'E:\\phone\\left.png',
      { 'game/phone/left.png': 'icon', 'game/game.mxp': '[Directories]' },
    ],
    [
      'in a project within that of the studio',
      'E:\\left.png',
      {
        'game/maps/left.png': 'icon',
        'game/game.mxp': '[Directories]',
        'all.mxp': '[Directories]',
      },
    ],
    [
      'next door to the project that the path names',
      'E:\\ad\\phone\\left.png',
      { 'game/phone/left.png': 'icon' },
    ],
    ['of another asset', 'E:\\phone\\left.png', { 'ad/lib/car/left.png': 'car' }],
    [
      'among the textures of another asset',
      'P:\\ad\\assets\\phone\\textures\\left.png',
      { 'ad/assets/car/textures/left.png': 'car' },
    ],
    [
      'of another version',
      'P:\\ad\\maps\\v003\\phone\\left.png',
      { 'ad/maps/v001/phone/left.png': 'old' },
    ],
    ['in a backup', 'E:\\left.png', { 'ad/maps/Backup/left.png': 'old' }],
    ['with another extension', 'E:\\phone\\left.png', { 'ad/maps/phone/left.jpg': 'photo' }],
  ])(
    'offers a file %s as a weak match, and takes it only when asked',
    async (_, storedPath, files) => {
      const library = await indexedLibrary(engine, {
        'ad/scenes/a.max': missing(storedPath),
        ...files,
      });
      const path = `${library.folder}/${Object.keys(files)[0]}`;
      const weak = [
        { path, confidence: 'WEAK', reasons: expect.arrayContaining([expect.any(String)]) },
      ];
      expect((await plan(library, RELINK)).changes).toMatchObject([
        { to: storedPath, outcome: 'REFUSED', matches: weak },
      ]);
      const { references } = await library.query(
        '{ references { nodes { matches { path confidence reasons } } } }',
      );
      expect(references.nodes).toEqual([{ matches: weak }]);
      expect(outcomes(await plan(library, { relink: { acceptWeak: true } }))).toEqual(['PENDING']);
      expect(
        outcomes(await plan(library, { relink: { choices: [{ from: 'left.png', to: path }] } })),
      ).toEqual(['PENDING']);
    },
  );

  it.each<[string, string[], Files, RegExp]>([
    [
      'the same project',
      ['E:\\x\\left.png'],
      { 'ad/02 Maps/left.png': 'a', 'game/left.png': 'b' },
      /same project/,
    ],
    [
      'a project in another language',
      ['E:\\Auftrag\\left.png'],
      { 'ad/Texturen/left.png': 'a' },
      /same project/,
    ],
    [
      "the same project, whatever the user's name,",
      ['C:\\Users\\anna\\Downloads\\left.png'],
      { 'ad/maps/phone/left.png': 'a', 'ad/maps/old/left.png': 'b' },
      /same project/,
    ],
    [
      'a shared folder',
      ['E:\\phone\\left.png'],
      { 'stock/phone/left.png': 'a', 'stock/car/left.png': 'b' },
      /same folder: phone/,
    ],
    [
      'its neighbours',
      ['E:\\x\\a.png', 'E:\\x\\b.png', 'E:\\x\\c.png'],
      { 'z/y/a.png': 'a', 'z/y/b.png': 'b', 'z/y/c.png': 'c', 'z/w/a.png': 'd' },
      /2 other files/,
    ],
    [
      'equal content',
      ['E:\\tmp\\left.png'],
      { 'ad/maps/a/left.png': 'a', 'ad/maps/b/left.png': 'a' },
      /same content/,
    ],
  ])('takes a match that %s speaks for', async (_, storedPaths, files, reason) => {
    const library = await indexedLibrary(engine, {
      'ad/scenes/a.max': missing(...storedPaths),
      ...files,
    });
    const [change] = (await plan(library, RELINK)).changes;
    expect(change).toMatchObject({
      outcome: 'PENDING',
      to: `P:\\${Object.keys(files)[0]!.replaceAll('/', '\\')}`,
    });
    expect(change.matches[0].reasons.join(' ')).toMatch(reason);
  });

  it('leaves two different files that fit equally, until told where to search', async () => {
    const library = await indexedLibrary(engine, {
      'scenes/a.max': missing('E:\\tmp\\left.png'),
      'maps/a/left.png': 'a',
      'maps/b/deep/left.png': 'b',
    });
    expect((await plan(library, { relink: { acceptWeak: true } })).changes[0].reason).toMatch(
      /ambiguous/,
    );
    expect(targets(await plan(library, { relink: { searchIn: ['P:\\maps\\b'] } }))).toEqual([
      'P:\\maps\\b\\deep\\left.png',
    ]);
    await expect(plan(library, { relink: { searchIn: [tempFolder()] } })).rejects.toThrow(
      /NOT_INDEXED/,
    );
    await expect(
      plan(library, { relink: { choices: [{ from: 'right.png', to: 'P:\\maps\\a\\left.png' }] } }),
    ).rejects.toThrow(/NOT_FOUND/);
  });

  it.each<[string, string, Files]>([
    [
      'a common folder',
      'textures\\d.jpg',
      { 'maps/a/textures/d.jpg': 'a', 'maps/b/c/textures/d.jpg': 'b' },
    ],
    [
      'the text of a list',
      'g.ifl',
      {
        'maps/a/g.ifl': 'f.png',
        'maps/a/f.png': 'a',
        'maps/b/g.ifl': 'f.png',
        'maps/b/f.png': 'b',
      },
    ],
  ])('does not choose between files that share only %s', async (_, path, files) => {
    const library = await indexedLibrary(engine, {
      'scenes/a.max': missing(`E:\\${path}`),
      ...files,
    });
    expect((await plan(library, RELINK)).changes[0].reason).toMatch(/ambiguous/);
  });

  it("takes nothing from a neighbouring client's folder", async () => {
    const library = await indexedLibrary(engine, {
      'work/acme/a.max': missing('E:\\logo.png'),
      'work/bolt/logo.png': 'bolt',
    });
    expect(outcomes(await plan(library, RELINK))).toEqual(['REFUSED']);
  });

  it.each([
    ['D:\\chair\\d.jpg', 'D:\\table\\d.jpg', 'REFUSED'],
    ['C:\\Users\\anna\\maps\\d.jpg', 'C:\\Users\\bob\\maps\\d.jpg', 'PENDING'],
    ['D:\\job\\d.jpg', 'E:\\copy of job\\d.jpg', 'PENDING'],
  ])('of %s and %s in two scenes to one file is %s', async (one, other, outcome) => {
    const library = await indexedLibrary(engine, {
      'scenes/a.max': missing(one),
      'scenes/b.max': missing(other),
      'maps/d.jpg': 'd',
    });
    expect(outcomes(await plan(library, RELINK))).toEqual([outcome, outcome]);
  });

  it('says so when a choice is for a path that works', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': missing('P:\\a\\d.jpg'),
      'a/d.jpg': 'a',
      'b/d.jpg': 'b',
    });
    await expect(
      plan(library, { relink: { choices: [{ from: 'd.jpg', to: 'P:\\b\\d.jpg' }] } }),
    ).rejects.toThrow(/--set-path/);
  });

  it('fixes paths that are found elsewhere only when asked', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': missing('E:\\x\\left.png'),
      'sub/left.png': 'a',
    });
    expect((await plan(library, RELINK)).changes).toEqual([]);
    await apply(library, await plan(library, { relink: { foundElsewhere: true } }));
    expect(await inGraph(library, 'a.max')).toEqual(['OK P:\\sub\\left.png']);
  });
});

describeCorpus('a relink of real scenes', () => {
  describeStores('with all of the corpus indexed', (engine) => {
    it('finds what the whole projects hold themselves, and leads into no other', async () => {
      const folder = tempFolder();
      cpSync(corpusFolder, folder, { recursive: true });
      makeWritable(folder);
      const library = libraryOn(await engine.create(), folder);
      onTestFinished(() => library.close());
      await library.index();

      const projectOf = (path: string) => path.slice(folder.length).split('/')[1];
      const references = async () =>
        (
          await library.query(
            '{ references(first: 1000) { nodes { status scene { path } target { path } candidates { path } } } }',
          )
        ).references.nodes;
      const findable = (all: any[]) =>
        all.filter(
          ({ status, scene, candidates }) =>
            status === 'MISSING' &&
            /FroggerRevolution|RustySteam/.test(scene.path) &&
            candidates.some(({ path }: any) => projectOf(path) === projectOf(scene.path)),
        );
      expect(findable(await references())).toHaveLength(11);

      await apply(library, await plan(library, RELINK));
      const after = await references();
      expect(findable(after)).toEqual([]);
      expect(
        after.filter(
          ({ status, scene, target }: any) =>
            status === 'OK' && projectOf(scene.path) !== projectOf(target.path),
        ),
      ).toEqual([]);
    });
  });
});

function makeWritable(folder: string): void {
  for (const name of ['', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })])
    chmodSync(`${folder}/${name}`, 0o755);
}
