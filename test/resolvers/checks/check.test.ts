import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { rules } from '../../../src/analysis/checks/rules/index.ts';
import { encodePng } from '../../../src/formats/image/encode-png.ts';
import { GraphEvent } from '../../../src/graph/model/events.ts';
import { File } from '../../../src/graph/model/files.ts';
import { IN_MEMORY, openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { executeLocally } from '../../../src/resolvers/execute.ts';
import { corpusFolder, describeCorpus } from '../../support/corpus.ts';
import { indexedLibrary, libraryOn, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles, type Files } from '../../support/temp.ts';

const QUERY = `query ($input: CheckInput!) { check(input: $input) {
  passed scenes skippedRules stale { file }
  findings { code severity fails file subject message line objects scenes chain accepted baselineFile }
} }`;
const LFS = 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n';
const png = (width = 1) => encodePng({ width, height: 1, data: new Uint8Array(3 * width) });

/** The report with paths from the library's folder, or the code of the error. */
async function ask(library: Library, input: any, local = true) {
  const paths = (input.paths ?? ['.']).map((path: string) =>
    /^(\/|\w:)/.test(path) ? path : `${library.folder}/${path}`,
  );
  const caller = { name: null, writeRefusal: null, local };
  const { data, errors }: any = await executeLocally(library, caller, QUERY, {
    input: { ...input, paths },
  });
  if (errors) return errors[0].extensions.code;
  const report = JSON.parse(JSON.stringify(data.check).replaceAll(`${library.folder}/`, ''));
  return { ...report, list: report.findings.map((each: any) => `${each.code} ${each.file}`) };
}

async function unindexed(folder: string) {
  const library = libraryOn(await openSqliteStore(IN_MEMORY), folder);
  onTestFinished(() => library.close());
  return library;
}

const check = async (files: Files, input = {}) => ask(await unindexed(tempFolder(files)), input);

it('follows xrefs out of the folder, and names the scenes and the chain', async () => {
  const report = await check(
    {
      'shots/a.max': buildScene({ xrefs: ['..\\sets\\set.max'] }),
      'shots/b.max': buildScene({ xrefs: ['a.max'] }),
      'sets/set.max': buildScene({ bitmaps: ['D:\\lost.png'] }),
      'sets/other.max': 'not read',
    },
    { paths: ['shots'] },
  );
  expect(report.passed).toBe(false);
  expect(report.findings).toMatchObject([
    {
      code: 'MISSING_FILE',
      file: 'sets/set.max',
      subject: 'D:\\lost.png',
      objects: ['Box001'],
      scenes: ['shots/a.max', 'shots/b.max'],
      chain: ['shots/a.max', 'sets/set.max'],
    },
  ]);
});

it('loads overlays only into the open scene, and disabled xrefs never', async () => {
  const files = {
    'top.max': buildScene({ xrefs: ['mid.max', { path: 'gone.max', disabled: true }] }),
    'mid.max': buildScene({
      xrefs: ['low.max', 'top.max'].map((path) => ({ path, overlay: true })),
    }),
    'low.max': buildScene({ bitmaps: ['lost.png'] }),
  };
  expect((await check(files, { paths: ['top.max'] })).list).toEqual([]);
  expect((await check(files, { paths: ['mid.max'] })).list).toEqual(['MISSING_FILE low.max']);
});

it.each<[string, Files, string[]]>([
  ['set.max', { 'set.max/file': 'x' }, ['MISSING_FILE a.max']],
  ['set.chr', { 'set.chr': 'of another program' }, ['UNREADABLE_FILE a.max']],
  [
    'set.bak',
    { 'set.bak': buildScene({ bitmaps: ['lost.png'] }) },
    ['UNREADABLE_FILE a.max', 'PARTLY_CHECKED set.bak'],
  ],
  ['cut.max', { 'cut.max': 'cut off' }, ['UNREADABLE_FILE cut.max']],
])('fails for an xref to %s, which is not read as a scene', async (xref, files, expected) => {
  const scene = buildScene({ xrefs: [xref] });
  const { findings } = await check({ 'a.max': scene, ...files }, { paths: ['a.max'] });
  const failing = findings.filter(({ fails }: any) => fails);
  expect(failing.map(({ code, file }: any) => `${code} ${file}`)).toEqual(expected);
});

it('takes no folder for an image', async () => {
  const files = { 'a.max': buildScene({ bitmaps: ['oak.png'] }), 'oak.png/file': 'x' };
  expect((await check(files)).list).toEqual(['MISSING_FILE a.max']);
});

it('searches from the open scene', async () => {
  const files = {
    'shots/a.max': buildScene({ xrefs: ['..\\sets\\set.max'] }),
    'shots/near.png': png(),
    'sets/set.max': buildScene({ bitmaps: ['near.png', 'own.png'] }),
    'sets/own.png': png(),
  };
  expect(await check(files, { paths: ['shots'] })).toMatchObject({
    passed: true,
    findings: [{ code: 'FOUND_BESIDE_XREF', subject: 'own.png' }],
  });
  expect((await check(files, { paths: ['sets'] })).findings).toMatchObject([
    { code: 'MISSING_FILE', subject: 'near.png' },
  ]);
});

it('follows containers, documents, lists and scripts', async () => {
  const files = ['m.mtl', 'pre.ms'].map((path) => ({ type: 'Other', path }));
  const { list } = await check(
    {
      'a.max': buildScene({
        bitmaps: ['seq.ifl'],
        objects: [
          { name: 'Box', files },
          { name: 'Kit', container: { definition: 'kit.maxc' } },
        ],
      }),
      'kit.maxc': buildScene({ bitmaps: ['lost.png'] }),
      'm.mtl': 'newmtl a\nmap_Kd lost.png\n',
      'pre.ms': 'fileIn "lost.ms"\nfileIn (dir + "x.ms")',
      'seq.ifl': 'f1.png\nf2.png\n',
      'f1.png': LFS,
    },
    { paths: ['a.max'] },
  );
  expect(list).toEqual([
    ...['a.max', 'kit.maxc', 'm.mtl', 'pre.ms'].map((name) => `MISSING_FILE ${name}`),
    'PLACEHOLDER_FILE f1.png',
    'UNDETERMINED_PATH pre.ms',
  ]);
});

it('finds each kind of broken scene', async () => {
  const bones = { type: 'maxObjectTab' as const, value: ['Rig', null] };
  const takes = (name: string) => ({ name: `From ${name}`, xref: { path: 'rig.max', name } });
  const report = await check({
    'c1.max': buildScene({ xrefs: ['c2.max'] }),
    'c2.max': buildScene({ xrefs: ['c1.max'] }),
    'empty.max': '',
    'junk.max': 'junk'.repeat(500),
    'items.max': buildScene({ objects: [takes('Rig'), takes('rig')] }),
    'rig.max': buildScene({
      objects: [{ name: 'Rig', attributes: [{ name: 'Export', values: { bones } }] }],
    }),
    'token.max': buildScene({ bitmaps: ['maps\\<shot>\\a.png'] }),
    'unity.mat': '%YAML 1.1\n',
  });
  expect(report.list).toEqual([
    'PLACEHOLDER_FILE empty.max',
    'UNREADABLE_FILE junk.max',
    'UNDETERMINED_PATH token.max',
    'XREF_CYCLE c1.max',
    'BROKEN_XREF_ITEM items.max',
    'DANGLING_BONE rig.max',
  ]);
  expect(report.findings.slice(-2)).toMatchObject([
    { objects: ['From rig'] },
    { subject: 'Export.bones[2] on Rig' },
  ]);
  expect(report.scenes).not.toContain('unity.mat');
});

it('passes what still renders, unless the settings say otherwise', async () => {
  const files = {
    'a.max': buildScene({
      bitmaps: [
        'D:\\a.png',
        'C:\\Program Files\\Autodesk\\3ds Max 2020\\maps\\uvwunwrap\\UV_Checker.png',
      ],
      materialEditor: ['lost.png'],
      renderOutput: 'D:\\out.png',
    }),
    'a.png': png(),
  };
  expect(await check(files)).toMatchObject({
    passed: true,
    list: ['MISSING_NOT_SHOWN a.max', 'FOUND_ELSEWHERE a.max'],
  });
  const old = { 'old.max': buildScene({ assetTable: 'none' }) };
  expect(await check(old)).toMatchObject({ passed: false, list: ['PARTLY_CHECKED old.max'] });
  expect((await check(files, { failOn: 'WARNING' })).passed).toBe(false);
  const severities = [
    { code: 'found_elsewhere', severity: 'ERROR' },
    { code: 'PARTLY_CHECKED', severity: 'OFF' },
  ];
  expect(await check({ ...files, ...old }, { severities })).toMatchObject({
    passed: false,
    list: ['FOUND_ELSEWHERE a.max', 'MISSING_NOT_SHOWN a.max'],
  });
});

it("holds scenes to the studio's limits, where it has any", async () => {
  const files = {
    'a.max': buildScene({
      release: 26000,
      vray: {},
      bitmaps: ['big.png'],
      renderOutput: 'D:\\o.png',
    }),
    'big.png': png(9),
  };
  expect((await check(files)).list).toEqual([]);
  const tight = {
    allowedRoots: ['P:\\'],
    farmVersion: 2023,
    maxTexturePixels: 8,
    maxTextureBytes: 9,
  };
  expect((await check(files, tight)).list).toEqual([
    'PATH_NOT_ALLOWED a.max',
    'MISSING_PLUGIN a.max',
    'NEWER_VERSION a.max',
    'LARGE_TEXTURE big.png',
    'LARGE_TEXTURE big.png',
  ]);
  const wide = { allowedRoots: ['d:'], farmVersion: 2024, present: ['vr*'], maxTexturePixels: 9 };
  expect(await check(files, wide)).toMatchObject({ list: [], skippedRules: [] });
});

it('shows the object and the line of an unsafe script, and tells a changed one apart', async () => {
  const scene = (call: string) => ({
    'a.max': buildScene({
      objects: [
        { name: 'Rig', attributes: [{ name: 'Tool', source: `attributes Tool (\n${call}\n)` }] },
      ],
      globals: { note: 'deleteFile ""' },
    }),
  });
  const { findings } = await check(scene('fn f = DOSCommand "echo"'));
  expect(findings).toMatchObject([{ code: 'UNSAFE_SCRIPT', line: 2, objects: ['Rig'] }]);
  expect(findings[0].message).toMatch(/DOSCommand on line 2 starts a program.*no proof/);
  expect((await check(scene('fn f = DOSCommand "ver"'))).findings[0].subject).not.toBe(
    findings[0].subject,
  );
  expect((await check(scene('-- DOSCommand'))).list).toEqual([]);
  const callbacks = [{ id: 'x', script: 'execute note' }];
  const runsGlobal = buildScene({ globals: { note: 'deleteFile ""' }, callbacks });
  expect((await check({ 'a.max': runsGlobal })).list).toEqual(['UNSAFE_SCRIPT a.max']);
});

it('reports a link that may have led to scenes', async () => {
  const folder = tempFolder({ 'a.max': buildScene({}) });
  symlinkSync(`${folder}/away`, `${folder}/sets`, 'junction');
  expect((await ask(await unindexed(folder), {})).list).toEqual(['UNREADABLE_FILE sets']);
});

it.each([
  [{ paths: ['b.max'] }, 'UNKNOWN_FILE'],
  [{ paths: ['a.max', 'maps'] }, 'NO_SCENES'],
  [{ paths: ['maps/a.png'] }, 'NOT_A_SCENE'],
  [{ severities: [{ code: 'MISING_FILE', severity: 'OFF' }] }, 'UNKNOWN_RULE'],
  [{ baseline: [{ code: 'MISSING_FILE', file: 'a', subject: '', reason: ' ' }] }, 'BAD_USER_INPUT'],
  [{ allowedRoots: ['maps'] }, 'BAD_USER_INPUT'],
])('refuses %j', async (input, code) => {
  expect(await check({ 'a.max': buildScene({}), 'maps/a.png': png() }, input)).toBe(code);
});

it('has every rule in the manual, with its default', () => {
  const page = readFileSync(new URL('../../../docs/check.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `([A-Z_]+)` +\| (\w+)/gm)].map(([, code, level]) => [
    code,
    level,
  ]);
  expect(rows).toEqual(rules.map(({ code, severity }) => [code, severity.toLowerCase()]));
});

describeStores('check with a store', (engine) => {
  it("takes the store's settings, reads the disk afresh and writes nothing", async () => {
    const search = tempFolder({ 's.png': png() });
    const library = await indexedLibrary(engine, {
      'shots/a.max': buildScene({ bitmaps: ['P:\\maps\\a.png', 'D:\\s.png'] }),
      'shots/autoback/b.max': '',
      'maps/a.png': png(),
    });
    const settings = { searchPaths: [search], ignore: ['autoback'] };
    await library.indexer.index(`${library.folder}/shots`, { settings });
    const stored = () => Promise.all([library.store.find(File), library.store.find(GraphEvent)]);
    const before = await stored();
    expect((await ask(library, { paths: ['P:\\shots'] })).list).toEqual([
      'FOUND_ELSEWHERE shots/a.max',
    ]);

    const outside = tempFolder({ 'o.max': buildScene({ bitmaps: ['P:\\maps\\a.png'] }) });
    expect((await ask(library, { paths: [outside] })).list).toEqual([]);
    rmSync(`${library.folder}/maps/a.png`);
    writeFiles(library.folder, { 'new.max': '' });
    for (const local of [true, false]) {
      expect((await ask(library, {}, local)).list.slice(0, 2)).toEqual([
        'MISSING_FILE shots/a.max',
        'PLACEHOLDER_FILE new.max',
      ]);
    }
    expect(await stored()).toEqual(before);
  });

  it('stays inside the folders of the store for a caller of the server', async () => {
    const outside = tempFolder({ 'o.max': buildScene({ bitmaps: ['lost.png'] }) });
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ xrefs: [`${outside}/o.max`] }),
    });
    expect((await ask(library, {})).list).toEqual([`MISSING_FILE ${outside}/o.max`]);
    expect((await ask(library, {}, false)).list).toEqual(['UNDETERMINED_PATH a.max']);
    expect(await ask(library, { paths: [outside] }, false)).toBe('NOT_INDEXED');
    expect(await ask(library, { searchPaths: [outside] }, false)).toBe('BAD_USER_INPUT');
  });

  it("names a file outside the baseline's folder by its drive, and calls stale only what it checked", async () => {
    const assets = tempFolder({ 'set.max': buildScene({ bitmaps: ['lost.png'] }) });
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ xrefs: ['L:\\set.max'] }),
    });
    await library.index({ settings: { mappings: [parseMapping(`L:\\=${assets}`)] } });
    const entry = { code: 'MISSING_FILE', subject: 'LOST.png', reason: 'Known' };
    const baseline = ['L:/set.max', 'a.max', 'other.max'].map((file) => ({ ...entry, file }));
    expect(
      await ask(library, { paths: ['a.max'], baseline, baselineRoot: library.folder }),
    ).toMatchObject({
      passed: true,
      findings: [{ baselineFile: 'L:/set.max', accepted: 'Known', fails: false }],
      stale: [{ file: 'a.max' }],
    });
  });
});

describeCorpus('check on real scenes', () => {
  it('finds no unsafe script', async () => {
    const { scenes, list } = await ask(await unindexed(corpusFolder), {});
    expect(scenes.length).toBeGreaterThan(50);
    expect(list.filter((each: string) => each.startsWith('UNSAFE_SCRIPT'))).toEqual([]);
  }, 300_000);
});
