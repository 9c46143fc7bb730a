import iconv from 'iconv-lite';
import { expect, it, onTestFinished } from 'vitest';
import { wildcard } from '../../../src/text/wildcard.ts';
import { corpusFolder, hasCorpus } from '../../support/corpus.ts';
import { indexedLibrary, libraryOn, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { change, codeOf, component, needs, packageXml } from '../../support/users.ts';

const packages = async (library: Library, fields: string) =>
  (await library.query(`{ packages { nodes { ${fields} } } }`)).packages.nodes;

async function lacking(library: Library, args: string): Promise<string[]> {
  const { list } = await library.query(
    `{ list: scenesLackingPlugins(${args}) { nodes { plugins { fileName reason } } } }`,
  );
  return list.nodes.flatMap(({ plugins }: any) =>
    plugins.map(({ fileName, reason }: any) => `${fileName} ${reason}`),
  );
}

it('matches wildcards, and nothing else as a pattern', () => {
  const fits = (glob: string) =>
    ['a.dlo', 'ab.dlo', 'a+b.dlr', 'adlo'].filter((name) => wildcard(glob).test(name));
  expect(['*.dlo', 'a?.dlo', 'a+*', '*b*.dl*', 'a.dlo'].map(fits)).toEqual([
    ['a.dlo', 'ab.dlo'],
    ['ab.dlo'],
    ['a+b.dlr'],
    ['ab.dlo', 'a+b.dlr'],
    ['a.dlo'],
  ]);
});

describeStores('packages', (engine) => {
  it('depends on its modules, and follows those that appear', async () => {
    const modules = ['./bin/A.dlo', 'gone.ms', 'macros\\*.mcr', './icons/'];
    const library = await indexedLibrary(engine, {
      'p/packagecontents.XML': packageXml(
        modules.map((name, index) => component(name, 2021 + index)).join(''),
      ),
      'p/bin/a.dlo': '',
      'p/macros/one.mcr': '',
      'p/macros/notes.txt': '',
      'p/icons/i.svg': '',
    });
    const found = 'minYear maxYear valid components { nodes { found files { nodes { name } } } }';
    const [first] = await packages(library, found);
    expect(first).toMatchObject({ minYear: 2021, maxYear: 2026, valid: true });
    expect(
      first.components.nodes.map((part: any) => `${part.found} ${part.files.nodes[0].name}`),
    ).toEqual(['true a.dlo', 'false gone.ms', 'true one.mcr', 'true i.svg']);

    const state = '{ assets(unused: true) { nodes { name } } summary { missingFileCount } }';
    expect(await library.query(state)).toEqual({
      assets: { nodes: [{ name: 'notes.txt' }] },
      summary: { missingFileCount: 1 },
    });
    await change(library, { 'p/macros/two.mcr': '' });
    expect(await library.impact('two.mcr')).toEqual(['1 packagecontents.XML']);
    await change(library, { 'p/gone.ms': '' });
    expect((await library.query(state)).summary.missingFileCount).toBe(0);
  });

  it('reads every usual encoding alike', async () => {
    const xml = packageXml(component('a.dlo'), { Name: 'Свет &amp; &#x42;' });
    const library = await indexedLibrary(engine, {
      'a/PackageContents.xml': `\ufeff${xml}`,
      'b/PackageContents.xml': iconv.encode(xml, 'utf-16le'),
      'c/PackageContents.xml': iconv.encode(xml, 'utf-16be', { addBOM: true }),
      'd/PackageContents.xml': iconv.encode(xml.replace('utf-8', 'windows-1251'), 'cp1251'),
    });
    expect(await packages(library, 'name valid problems { code }')).toEqual(
      Array(4).fill({ name: 'Свет & B', valid: true, problems: [] }),
    );
  });

  it('names the cause of each invalid one', async () => {
    const good = component('a.dlo');
    const cases: [string, RegExp][] = [
      ['', /empty/],
      [packageXml(good).slice(0, -30), /not usable XML: line/],
      [`<!DOCTYPE a [<!ENTITY x "y">]>${packageXml(good, { Name: '&x;' })}`, /entities/],
      ['<Other/>', /root element/],
      [' '.repeat(1024 * 1024 + 1), /larger than 1 MiB/],
      [packageXml(good, { AutodeskProduct: 'Maya' }), /AutodeskProduct .* "Maya"/],
      [packageXml(good).replace('<CompanyDetails/>', ''), /CompanyDetails/],
      [packageXml(good, { UpgradeCode: undefined }), /UpgradeCode .* absent/],
      [packageXml(good, { AppVersion: 'new' }), /AppVersion/],
      [
        packageXml(component('a.dlo', 2019, 2019), { ProductCode: '*', UpgradeCode: undefined }),
        /ProductCode/,
      ],
      [packageXml(component('a.dlo', 2026, 2020)), /SeriesMin 2026 is after/],
      [packageXml(component('a.dlo', 'R24')), /must be a year/],
      [packageXml(component('')), /no ModuleName/],
      [packageXml(component('a'.repeat(9000))), /more than 1024/],
    ];
    const library = await indexedLibrary(
      engine,
      Object.fromEntries(cases.map(([xml], index) => [`${10 + index}/PackageContents.xml`, xml])),
    );
    expect(await packages(library, 'valid problems { message }')).toEqual(
      cases.map(([, cause]) => ({
        valid: false,
        problems: [{ message: expect.stringMatching(cause) }],
      })),
    );
  });

  it('loads the higher version of one UpgradeCode, and counts only its modules', async () => {
    const library = await indexedLibrary(engine, {
      'old/PackageContents.xml': packageXml(component('fur.dlo', 2020), { AppVersion: '1.9.0' }),
      'old/fur.dlo': '',
      'new/PackageContents.xml': packageXml(component('fur.dlo', 2025), {
        AppVersion: '1.10.0',
        UpgradeCode: '00000000-0000-0000-0000-0000000000BB',
      }),
      'a.max': needs('FUR.dlo'),
    });
    expect(
      await packages(
        library,
        'supports(year: 2024) early: supersededBy(year: 2024) { version } late: supersededBy(year: 2026) { version }',
      ),
    ).toEqual([
      { supports: false, early: null, late: null },
      { supports: true, early: null, late: { version: '1.10.0' } },
    ]);
    expect(await lacking(library, 'year: 2024')).toEqual([]);
    expect(await lacking(library, 'year: 2026')).toEqual(['fur.dlo THIRD_PARTY']);
    expect(await lacking(library, 'year: 2026, packages: ["old"]')).toEqual([]);
    expect(
      await lacking(library, 'year: 2027, packages: ["old/PackageContents.xml"]'),
    ).toHaveLength(1);
    expect(
      codeOf(
        await library.execute(
          '{ scenesLackingPlugins(year: 2026, packages: ["typo"]) { totalCount } }',
        ),
      ),
    ).toBe('UNKNOWN_PACKAGE');
  });

  it('knows what ships, what was dropped, and builds for other years', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': needs('mentalray.dlz', 'mental ray renderer (Autodesk)'),
      'b.max': needs('vrender2014.dlr', 'V-Ray'),
      'c.max': needs('MAXtoA.dlr', 'Arnold'),
      'd.max': needs('biped.dlc', 'Biped'),
      'e.max': needs('unheard.dlo', 'Objekte (Autodesk)'),
      'v/PackageContents.xml': packageXml(component('vrender2026.dlr', 2026)),
      'v/vrender2026.dlr': '',
    });
    expect(await lacking(library, 'year: 2026')).toEqual(['mentalray.dlz DROPPED']);
    expect(await lacking(library, 'year: 2017')).toEqual([
      'vrender2014.dlr THIRD_PARTY',
      'maxtoa.dlr NOT_YET_SHIPPED',
    ]);
    expect(
      await lacking(library, 'year: 2026, packages: [], present: ["Mental*", "vrender2026.dlr"]'),
    ).toEqual([]);

    const page = async (after: string | null) =>
      (
        await library.query(
          `query ($after: String) { list: scenesLackingPlugins(year: 2026, packages: [], first: 1, after: $after) {
          totalCount pageInfo { endCursor } nodes { scene { name } plugins { classNames } } } }`,
          { after },
        )
      ).list;
    expect(await page((await page(null)).pageInfo.endCursor)).toMatchObject({
      totalCount: 2,
      nodes: [{ scene: { name: 'b.max' }, plugins: [{ classNames: ['Thing'] }] }],
    });
  });

  it.skipIf(!hasCorpus)(
    'finds the real packages valid, and no stock plug-in of a real scene lacking',
    async () => {
      const library = libraryOn(await engine.create(), corpusFolder);
      onTestFinished(() => library.close());
      await library.index();
      expect(await packages(library, 'valid supports(year: 2026)')).toEqual(
        Array(6).fill({ valid: true, supports: true }),
      );
      const names = new Set(
        (await lacking(library, 'year: 2026, first: 1000')).map((line) => line.split(' ')[0]),
      );
      const foreign = /^(vr|corona|mentalray|mrmat|ls3d|illustrate|swift3d|nullhelper|avg_ctrl)/;
      expect([...names].filter((name) => !foreign.test(name!))).toEqual([]);
      expect([...names]).toEqual(
        expect.arrayContaining(['vrender2020.dlr', 'coronamax2022.dlr', 'mentalray.dlz']),
      );
    },
    120_000,
  );
});
