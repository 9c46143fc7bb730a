import { rmSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';
import { change } from '../../support/users.ts';

async function includes(library: Library) {
  const data = await library.query('{ includes { nodes { status target { path } } } }');
  return data.includes.nodes.map(
    ({ status, target }: any) => `${status} ${target?.path.replace(library.folder, '') ?? '-'}`,
  );
}

async function problems(library: Library) {
  const data = await library.query('{ problems { nodes { code file { name } } } }');
  return data.problems.nodes.map(({ code, file }: any) => `${code} ${file.name}`);
}

describeStores('scripts', (engine) => {
  it('carries impact from a library to tools and scenes, also round a circle', async () => {
    const library = await indexedLibrary(engine, {
      'lib/Core.ms': 'fileIn "../render/pre.ms"',
      'render/pre.ms': 'fileIn @"P:\\LIB\\core.ms"',
      'TOOL.MCR': '\ninclude "lib/core.ms"\ninclude "lib/core.ms"',
      'shot.max': buildScene({ assets: [{ type: 'PreRenderScript', path: 'P:\\render\\pre.ms' }] }),
    });
    expect(await library.impact('core.ms')).toEqual(['1 TOOL.MCR', '1 pre.ms', '2 shot.max']);
    const data = await library.query(`{
      file(path: "core.ms") { __typename includedBy(first: 1) { totalCount nodes { line statement script { name } } } }
      impact(path: "core.ms", kind: SCENE) { nodes { links { include { storedPath } } } }
      assets(unused: true) { nodes { name } } cycles { __typename } }`);
    expect(data).toEqual({
      file: {
        __typename: 'Asset',
        includedBy: {
          totalCount: 3,
          nodes: [{ line: 2, statement: 'INCLUDE', script: { name: 'TOOL.MCR' } }],
        },
      },
      impact: {
        nodes: [{ links: [{ include: null }, { include: { storedPath: 'P:\\LIB\\core.ms' } }] }],
      },
      assets: { nodes: [{ name: 'TOOL.MCR' }] },
      cycles: [],
    });
  });

  it("searches the script's folder, the user's scripts, the system's, and follows files that come and go", async () => {
    const library = await indexedLibrary(engine, { 't/a.ms': 'fileIn "x.ms"', 'extra/x.ms': '' });
    expect(await includes(library)).toEqual(['MISSING /t/x.ms']);
    const mappings = ['${scripts}=system', '${userScripts}=user'].map((text) =>
      parseMapping(text, library.folder),
    );
    await library.index({ settings: { mappings, searchPaths: [`${library.folder}/extra`] } });
    expect(await includes(library)).toEqual(['FOUND_ELSEWHERE /extra/x.ms']);
    for (const folder of ['system', 'user', 't']) {
      await change(library, { [`${folder}/X.ms`]: '' });
      expect(await includes(library)).toEqual([`OK /${folder}/X.ms`]);
    }
    rmSync(`${library.folder}/t/X.ms`);
    await library.index();
    expect(await includes(library)).toEqual(['OK /user/X.ms']);
    await change(library, { 't/a.ms': '' });
    expect(await library.impact('x.ms')).toEqual([]);
  });

  it('needs a mapping for a symbolic folder or a share, and watches a mapped folder outside', async () => {
    const library = await indexedLibrary(engine, {
      'a.ms': 'fileIn "$Scripts/x.ms"; fileIn @"\\\\nas\\tools\\y.ms"',
    });
    const { includes: list } = await library.query(
      '{ includes(status: MISSING) { nodes { note } } }',
    );
    expect(list.nodes.map(({ note }: any) => note)).toEqual([
      expect.stringContaining("'${Scripts}=FOLDER'"),
      expect.stringContaining('not contacted'),
    ]);
    const outside = tempFolder();
    await library.index({ settings: { mappings: [parseMapping(`\${scripts}=${outside}`)] } });
    writeFiles(outside, { 'x.ms': '' });
    await library.index();
    expect((await includes(library))[0]).toBe(`OK ${outside}/x.ms`);
  });

  it('says what it cannot know on the script, and doubts textures only if unread', async () => {
    const library = await indexedLibrary(engine, {
      'computed.ms': 'fileIn (dir + "x.ms")',
      'cut.ms': 'fileIn "x.ms"\n/* fileIn',
      'big.ms': Buffer.alloc(16 * 1024 * 1024 + 1, ' '),
      'binary.ms': Buffer.from([1, 0, 0, 2, 3, 4]),
      'x.ms': '',
    });
    expect(await includes(library)).toEqual(['COMPUTED -', 'OK /x.ms']);
    expect(await problems(library)).toEqual([
      'COMPUTED_INCLUDES computed.ms',
      'NOT_TEXT binary.ms',
      'SCRIPT_CUT_OFF cut.ms',
      'TOO_LARGE big.ms',
    ]);
    expect(
      await library.query('{ summary { caveats { code } } scriptCaveats { message } }'),
    ).toEqual({
      summary: { caveats: [{ code: 'UNREADABLE_DOCUMENTS' }] },
      scriptCaveats: [{ message: expect.stringMatching(/^4 scripts/) }],
    });

    rmSync(`${library.folder}/big.ms`);
    await library.index();
    expect(await library.query('{ summary { caveats { code } } }')).toEqual({
      summary: { caveats: [] },
    });
  });

  it('reads UTF-16, and a code page once it is given', async () => {
    const text = 'fileIn "свет.ms"\r\n';
    const library = await indexedLibrary(engine, {
      'a.ms': iconv.encode(text, 'utf-16be', { addBOM: true }),
      'b.ms': iconv.encode(text, 'cp1251'),
      'свет.ms': '',
    });
    expect(await problems(library)).toEqual(['CODE_PAGE_ASSUMED b.ms']);
    await library.index({ settings: { codePage: 'cp1251' } });
    expect(await library.impact('свет.ms')).toEqual(['1 a.ms', '1 b.ms']);
    expect(await problems(library)).toEqual([]);
  });

  it('keeps the includes of a script that cannot be opened', async () => {
    const library = await indexedLibrary(engine, { 'a.ms': 'fileIn "x.ms"', 'x.ms': '' });
    writeFiles(library.folder, { 'a.ms': '' });
    await library.index({ holdBack: async () => (rmSync(`${library.folder}/a.ms`), []) });
    writeFiles(library.folder, { 'a.ms': '' });
    expect(await problems(library)).toEqual(['IO_ERROR a.ms']);
    expect(await library.impact('x.ms')).toEqual(['1 a.ms']);
    await library.index();
    expect([await problems(library), await library.impact('x.ms')]).toEqual([[], []]);
  });
});
