// Each place where a path may come through another drive or share than the indexed folder's.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { storeFileTest } from '../../src/ingest/discover/store-files.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import {
  apply,
  checkOut,
  outcomes,
  plan,
  planCollect,
  planMove,
  planQuarantine,
  prefix,
  snapshot,
  storedPaths,
  targets,
  undo,
} from '../retarget/helpers.ts';
import { each, filesNamed, materialX, verdictsIn } from '../support/answers.ts';
import { uses } from '../support/users.ts';
import { libraryAt, subst, verdictOf } from './share.ts';

const UNC = '\\\\nas\\art\\job';
const mapping = (...texts: string[]) => ({
  settings: { mappings: texts.map((text) => parseMapping(text)) },
});

describe('documents and scripts', () => {
  const documents = (folder: string) => ({
    'job/a.mtlx': materialX(`//NAS/art/job/${folder}/m.png`),
    'job/a.usda': `#usda 1.0\ndef "a" {\n  asset file = @J:/${folder}/u.png@\n}\n`,
    'job/a.obj': `mtllib ${UNC}\\${folder}\\a.mtl\nv 0 0 0\n`,
    'job/a.ifl': `\\\\?\\UNC\\nas\\art\\job\\${folder}\\f.png\r\n`,
    'job/a.ms': `fileIn @"J:\\${folder}\\lib.ms"\n`,
    'job/job.mxp': `[BitmapDirs]\nDir1=${UNC}\\${folder}\n`,
  });
  const loaded = ['m.png', 'u.png', 'a.mtl', 'o.png', 'f.png', 'lib.ms', 'p.png'];
  const files = {
    ...documents('tex'),
    ...filesNamed(...[...loaded, 'spare.png'].map((name) => `job/tex/${name}`)),
    'job/tex/a.mtl': 'newmtl a\nmap_Kd o.png\n',
    'job/shots/a.max': uses('J:\\a.mtlx', 'J:\\a.usda', 'J:\\a.obj', 'J:\\a.ifl', 'p.png'),
  };

  it('use their files, and keep their spelling through a move and its undo', async () => {
    const library = await libraryAt('R:/job', files);
    expect(await verdictsIn(library)).toMatchObject({
      ...each('USED', ...loaded.map((name) => `tex/${name}`)),
      'tex/spare.png': 'NOT_USED',
    });
    const before = snapshot('R:/job');
    const move = await planMove(library, `${UNC}\\tex`, 'J:\\maps');
    expect(await apply(library, move)).toMatchObject({ state: 'APPLIED' });
    for (const [name, text] of Object.entries(documents('maps')))
      expect(readFileSync(`R:/${name}`, 'utf8')).toBe(text);
    expect((await undo(library, move)).state).toBe('UNDONE');
    expect(snapshot('R:/job')).toEqual(before);
  });

  it('are collected with their files', async () => {
    const library = await libraryAt('J:/', files);
    const collect = await planCollect(library, `${UNC}\\shots\\a.max`, 'R:\\job\\out');
    expect(await apply(library, collect)).toMatchObject({ state: 'APPLIED' });
    const names = Object.keys(snapshot('J:/out')).map((path) => path.split('/').at(-1));
    expect(loaded.filter((name) => !names.includes(name))).toEqual(['lib.ms']);
  });
});

it('doubts the files of a folder that a text names, or a placeholder in it', async () => {
  subst('S:', 'R:\\job\\deep\\skies');
  const texts = [`${UNC}\\plates\\`, 'S:\\dusk\\', 'R:\\job\\<attr:skin>.exr'];
  const named = ['plates/a.png', 'deep/skies/dusk/b.png', 'c.exr'];
  const library = await libraryAt('J:/', {
    'job/shots/a.max': buildScene({
      objects: texts.map((userProperties, at) => ({ name: `o${at}`, userProperties })),
    }),
    ...filesNamed(...[...named, 'other/plates/d.png'].map((name) => `job/${name}`)),
  });
  for (const name of named)
    expect(await verdictOf(library, `J:/${name}`), name).toBe('POSSIBLY_USED');
  expect(await verdictOf(library, 'J:/other/plates/d.png')).toBe('NOT_USED');
});

it('ignores a path in any spelling, and the store', async () => {
  const ignore = [`${UNC}\\a`, 'j:\\B\\*.png', '\\\\?\\R:\\job\\c\\'];
  const files = filesNamed('job/a/x.png', 'job/b/x.png', 'job/c/x.png', 'job/d/x.png');
  const library = await libraryAt('R:/job', files, { settings: { ignore } });
  expect(Object.keys(await verdictsIn(library))).toEqual(['d/x.png']);
  const isOfStore = storeFileTest({ engine: 'sqlite', location: 'J:/d/x.png' } as any);
  expect(isOfStore('R:/job/d/x.png-wal')).toBe(true);
});

it("takes a share's mapping for its drive too", async () => {
  subst('S:', '\\\\nas\\backup');
  const files = { 'job/shots/a.max': uses('S:\\job\\tex\\a.png'), 'job/tex/a.png': 'a' };
  const library = await libraryAt('R:/job', files, mapping('\\\\nas\\backup=\\\\nas\\art'));
  expect(await library.impact('S:\\job\\tex\\a.png')).toEqual(['1 a.max']);
  expect(targets(await planMove(library, 'J:\\tex\\a.png', 'S:\\job\\b.png'))).toEqual([
    'S:\\job\\b.png',
  ]);
});

it('keeps each spelling under a prefix, with the mapping that the first release needed', async () => {
  const starts = ['R:\\job', UNC, 'J:', '\\\\?\\R:\\job'];
  const under = (path: string) => starts.map((start) => `${start}\\${path}`);
  const files = {
    'job/shots/a.max': uses(...under('old\\a.png'), 'J:\\old\\b.png'),
    'job/tex/a.png': 'a',
  };
  const library = await libraryAt('R:/job', files, mapping('\\\\nas\\art=R:\\'));
  const rule = prefix('R:\\job\\old', 'R:\\job\\tex');
  expect(targets(await plan(library, rule, { except: [`${UNC}\\old\\b.png`] }))).toEqual(
    under('tex\\a.png'),
  );
  expect(targets(await plan(library, prefix('\\\\?\\R:\\', 'R:\\')))).toEqual([
    'R:\\job\\old\\a.png',
  ]);
});

it('honours a check-out, whichever spelling it has', async () => {
  const library = await libraryAt('R:/job', {
    'job/a.max': uses('J:\\a.png'),
    'job/b.max': uses('J:\\a.png'),
  });
  await library.query('mutation { checkOut(path: "J:/a.max") { user } }');
  expect((await library.query('{ checkOuts { nodes { path } } }')).checkOuts.nodes).toEqual([
    { path: 'R:/job/a.max' },
  ]);
  // As in a store of the first release that has both.
  await checkOut({ ...library, folder: '//nas/art/job' }, 'b.max', 'anna');
  expect(outcomes(await plan(library, prefix('J:\\', 'J:\\tex')))).toEqual(['PENDING', 'REFUSED']);
});

it('moves no folder that a drive leads into', async () => {
  subst('S:', `${UNC}\\lib\\tex`);
  const library = await libraryAt('R:/job', {
    'job/a.max': uses('S:\\a.png'),
    'job/lib/tex/a.png': 'a',
  });
  expect((await planMove(library, 'J:\\lib', 'J:\\old')).refusal).toMatch(/the drive S:/);
});

it("follows every folder's paths again when a drive leads elsewhere", async () => {
  subst('S:', 'J:\\lib\\old');
  const files = {
    'job/shots/a.max': uses('S:\\a.png'),
    ...filesNamed('job/lib/old/a.png', 'job/lib/new/a.png'),
  };
  const library = await libraryAt('R:/job/lib', files);
  await library.indexer.index('R:/job/shots');
  subst('S:', 'J:\\lib\\new');
  await library.index();
  expect(await verdictOf(library, 'J:/lib/new/a.png')).not.toBe('NOT_USED');
});

it.each(['R:/', '//nas/art'])('collects and quarantines directly in %s', async (root) => {
  const library = await libraryAt(root, { 'a.max': uses('R:\\a.png'), 'a.png': 'a', 'b.png': 'b' });
  for (const planned of [
    () => planQuarantine(library, { files: ['R:\\b.png'] }),
    () => planCollect(library, 'R:\\a.max', '\\\\nas\\art\\out.zip'),
    () => planCollect(library, 'R:\\a.max', 'R:\\out'),
  ])
    expect(await apply(library, await planned())).toMatchObject({ state: 'APPLIED' });
  const [copy] = storedPaths('R:/out/a.max');
  expect(readFileSync(`R:/out/${copy}`, 'utf8')).toBe('a');
});
