import { existsSync, statSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { File } from '../../src/graph/model/files.ts';
import { Folder } from '../../src/graph/model/folders.ts';
import { put, update } from '../../src/graph/query/change.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import { machineDrives } from '../../src/paths/windows/machine-drives.ts';
import {
  apply,
  inGraph,
  plan,
  planMove,
  prefix,
  snapshot,
  storedPaths,
  targets,
  undo,
} from '../retarget/helpers.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import { uses } from '../support/users.ts';
import { libraryAt, SHARE, subst, verdictOf } from './share.ts';

const JOB = ['R:\\job', '\\\\nas\\art\\job', '\\\\NAS\\Art\\job', 'J:'];
const LONG_FORMS = ['\\\\?\\R:\\job', '\\\\?\\UNC\\nas\\art\\job'];
const ALL = [...JOB, ...LONG_FORMS];
const under = (path: string, folders = JOB) => folders.map((folder) => `${folder}\\${path}`);
const job = (...stored: string[]) => ({
  'job/shots/a.max': uses(...stored),
  'job/tex/wood.jpg': 'wood',
});
const A = 'R:/job/shots/a.max';

it('reads the drives from Windows', () => {
  subst('S:', 'R:\\job\\tex');
  expect(machineDrives().slice(0, 3)).toEqual([
    { root: 'J:/', target: '//nas/art/job' },
    { root: 'R:/', target: '//nas/art' },
    { root: 'S:/', target: 'R:/job/tex' },
  ]);
});

describe.each(['R:/job', '//nas/art/job', 'J:/', 'R:/', '//nas/art'])('%s, indexed', (folder) => {
  it('has one file for every spelling, stored or typed', async () => {
    const all = under('tex\\wood.jpg', ALL);
    const library = await libraryAt(folder, job(...all));
    expect(await inGraph(library, A)).toEqual(all.map((path) => `OK ${path}`));
    const { files } = await library.query('{ files { nodes { path } } }');
    expect(files.nodes.map(({ path }) => path.startsWith(folder))).toEqual([true, true]);
    for (const path of all) expect(await library.impact(path)).toEqual(['1 a.max']);
  });

  it('has not changed when it is indexed by another', async () => {
    const library = await libraryAt(folder, job('J:\\tex\\wood.jpg'));
    for (const other of ALL) {
      const report = await library.indexer.index(other);
      expect(report).toMatchObject({ folder, added: 0, changed: 0, removed: 0, scenesResolved: 0 });
    }
  });

  it('moves a file, with each path in its own spelling, and takes that back', async () => {
    const library = await libraryAt(folder, job(...under('tex\\wood.jpg', ALL)));
    const before = snapshot('R:/job');
    const move = await planMove(library, 'J:\\tex\\wood.jpg', '\\\\NAS\\ART\\job\\oak.jpg');
    expect((await apply(library, move)).state).toBe('APPLIED');
    expect(storedPaths(A)).toEqual(under('oak.jpg', ALL));
    expect((await undo(library, move)).state).toBe('UNDONE');
    expect(snapshot('R:/job')).toEqual(before);
  });
});

describe('a drive and its share', () => {
  it('are one in a project file, an image list, a search path and a mapping', async () => {
    const files = {
      'job/job.mxp': '[BitmapDirs]\nDir1=\\\\nas\\art\\job\\user\n',
      'job/shots/a.max': uses('u.jpg', 's.jpg', 'P:\\m.jpg', 'J:\\run.ifl'),
      'job/run.ifl': '\\\\nas\\art\\job\\frames\\f.jpg\n',
      ...{ 'job/user/u.jpg': 'u', 'job/found/s.jpg': 's', 'job/mapped/m.jpg': 'm' },
      ...{ 'job/frames/f.jpg': 'f', 'job/other/f.jpg': 'other' },
    };
    const mappings = [parseMapping('P:\\=\\\\nas\\art\\job\\mapped')];
    const library = await libraryAt('R:/job', files, {
      settings: { mappings, searchPaths: ['J:/found'] },
    });
    for (const path of ['user/u.jpg', 'found/s.jpg', 'mapped/m.jpg', 'frames/f.jpg'])
      expect(await verdictOf(library, `R:/job/${path}`), path).toBe('USED');
    expect(await verdictOf(library, 'R:/job/other/f.jpg')).toBe('NOT_USED');
    expect(targets(await planMove(library, 'P:\\m.jpg', 'J:\\mapped\\n.jpg'))).toEqual([
      'P:\\n.jpg',
    ]);
  });

  it('are one outside the indexed folder', async () => {
    const stored = ['R:\\lib\\sky.jpg', '\\\\nas\\art\\lib\\sky.jpg'];
    const library = await libraryAt('J:/', { ...job(...stored), 'lib/sky.jpg': 'sky' });
    for (const path of stored) expect(await library.impact(path)).toEqual(['1 a.max']);
  });

  it('are one to a prefix, which keeps each path on its own unless it changes the drive', async () => {
    const library = await libraryAt('//nas/art/job', job(...under('old\\wood.jpg')));
    const after = async (rule: object) => targets(await plan(library, rule));
    expect(await after(prefix('R:\\job\\old', 'R:\\job\\tex'))).toEqual(under('tex\\wood.jpg'));
    expect(await after(prefix('R:\\job\\old', 'J:\\tex'))).toEqual(
      JOB.map(() => 'J:\\tex\\wood.jpg'),
    );
  });

  it('give a UNC path and a relative one without a mapping', async () => {
    const library = await libraryAt('R:/job', job('J:\\tex\\wood.jpg'));
    const after = async (rule: object) => targets(await plan(library, rule));
    expect(await after({ convertToUnc: true })).toEqual(['\\\\nas\\art\\job\\tex\\wood.jpg']);
    expect(await after({ makeRelative: 'SCENE' })).toEqual(['..\\tex\\wood.jpg']);
  });

  it('are one when a folder is forgotten, or the folder above it is indexed', async () => {
    const library = await libraryAt('R:/job/tex', job('J:\\tex\\wood.jpg'));
    expect(await library.indexer.index('\\\\NAS\\art\\job')).toMatchObject({
      folder: 'R:/job',
      added: 1,
    });
    expect((await library.indexer.forget('J:\\')).folder).toBe('R:/job');
  });

  it('are not indexed twice where the drive cannot spell the new folder', async () => {
    const library = await libraryAt('J:/', job());
    await expect(library.indexer.index(SHARE)).rejects.toThrow(/part of it is indexed as J:/);
  });

  it('doubt every file in a store that has both, until one is forgotten', async () => {
    const library = await libraryAt('R:/job', job());
    const [folder] = await library.store.find(Folder);
    await library.store.write([put(Folder, [{ ...folder, id: 'd2', path: '//nas/art/job' }])]);
    expect(await verdictOf(library, 'R:/job/tex/wood.jpg')).toBe('POSSIBLY_USED');
    await library.indexer.forget('//nas/art/job');
    expect(await verdictOf(library, 'R:/job/tex/wood.jpg')).toBe('NOT_USED');
  });
});

it('finds the files again that leave with a share in another letter case', async () => {
  const library = await libraryAt('//nas/art/job', job('J:\\tex\\wood.jpg'));
  // As the first release left a store in which both were indexed.
  const [folder] = await library.store.find(Folder);
  await library.store.write([
    put(Folder, [{ ...folder, id: 'd2', path: '//NAS/ART/job' }]),
    update(File, {}, { folderId: 'd2' }),
  ]);
  await library.indexer.forget('//NAS/ART/job');
  await library.index();
  expect(await library.impact('J:/tex/wood.jpg')).toEqual(['1 a.max']);
});

describe('a subst drive', () => {
  it('counts from the next index run, and again when it leads elsewhere', async () => {
    const library = await libraryAt('//nas/art/job', {
      ...job('S:\\wood.jpg'),
      'job/new/wood.jpg': 'new',
    });
    const verdicts = async () => {
      await library.index();
      return Promise.all(['tex', 'new'].map((name) => verdictOf(library, `J:/${name}/wood.jpg`)));
    };
    expect(await verdicts()).toEqual(['POSSIBLY_USED', 'POSSIBLY_USED']);
    subst('S:', 'R:\\job\\tex');
    expect(await verdicts()).toEqual(['USED', 'NOT_USED']);
    subst('S:', 'J:\\new');
    expect(await verdicts()).toEqual(['NOT_USED', 'USED']);
  });

  it('may stand for a local folder', async () => {
    const folder = tempFolder({ 'a.max': uses('S:\\wood.jpg'), 'tex/wood.jpg': 'wood' });
    subst('S:', `${folder}/tex`);
    const library = await libraryAt(folder, {});
    expect(targets(await planMove(library, 'S:\\wood.jpg', 'S:\\oak.jpg'))).toEqual([
      'S:\\oak.jpg',
    ]);
  });
});

it('takes a file for possibly used where a scene finds its like on another share', async () => {
  const stored = ['\\\\nas\\backup\\job\\tex\\wood.jpg', '\\\\nas\\backup\\job\\tex\\oak.jpg'];
  const library = await libraryAt('R:/job', { ...job(...stored), 'job/tex/oak.jpg': 'oak' });
  writeFiles('//nas/backup', { 'job/tex/wood.jpg': 'wood', 'job/tex/oak.jpg': 'oak' });
  for (const root of [SHARE, '//nas/backup']) utimesSync(`${root}/job/tex/wood.jpg`, 1e9, 1e9);
  await library.index();
  expect(await verdictOf(library, 'R:/job/tex/oak.jpg')).toBe('NOT_USED');
  expect(await verdictOf(library, 'R:/job/tex/wood.jpg')).toBe('POSSIBLY_USED');
  expect((await planMove(library, 'R:/job/tex/wood.jpg', 'R:/job/w.jpg')).refusal).toMatch(
    /a\.max/,
  );
});

it.each(['R:/', '//nas/art'])('changes files directly in %s', async (root) => {
  const library = await libraryAt(root, {
    'a.max': buildScene({ bitmaps: ['R:\\wood.jpg', 'oak.jpg'] }),
    'wood.jpg': 'wood',
    'oak.jpg': 'oak',
  });
  for (const [from, to] of [
    ['R:\\oak.jpg', 'R:\\tex\\'],
    ['R:\\wood.jpg', 'R:\\teak.jpg'],
    ['R:\\tex\\oak.jpg', 'R:\\'],
    ['R:\\a.max', 'R:\\b.max'],
  ])
    expect((await apply(library, await planMove(library, from, to))).state).toBe('APPLIED');
  expect(await inGraph(library, 'R:/b.max')).toEqual(['OK R:\\teak.jpg', 'OK oak.jpg']);
  expect([existsSync('R:/a.max'), statSync('R:/oak.jpg').size]).toEqual([false, 3]);
});
