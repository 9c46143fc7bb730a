import * as fs from 'node:fs';
import { expect, it } from 'vitest';
import { RetargetStep } from '../../src/graph/model/retargets.ts';
import { indexedLibrary, recording } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { writeFiles } from '../support/temp.ts';
import { uses } from '../support/users.ts';
import { applyRetarget, planMove as plan } from '../../src/retarget/index.ts';
import { apply, exactly, planMove, sqlite, undo } from './helpers.ts';
import {
  acrossVolumes,
  fullDiskAtRename,
  intercepted,
  withoutHardLinks,
  type Interceptor,
} from './interception.ts';

const FILES = {
  'tex/big.bin': Buffer.alloc(2 ** 20, 1),
  'tex/small.jpg': 'small',
  'a.max': uses('P:\\tex\\big.bin', 'P:\\tex\\small.jpg'),
};

describeStores('a file that moves unchanged', (engine) => {
  it.each<[string, Interceptor, boolean]>([
    ['stays the same file', () => {}, true],
    ['stays the same file without hard links', withoutHardLinks, true],
    ['is copied and verified across volumes', acrossVolumes, false],
  ])('%s, there and back', async (_, disk, isSame) => {
    const library = await indexedLibrary(engine, FILES);
    const inode = (name: string) => fs.statSync(`${library.folder}/${name}/big.bin`).ino;
    const [before, contents] = [exactly(library.folder), exactly(`${library.folder}/tex`)];
    const own = inode('tex');
    const planned = await planMove(library, 'P:\\tex', 'maps');

    expect((await intercepted(library, disk, () => apply(library, planned))).state).toBe('APPLIED');
    expect([exactly(`${library.folder}/maps`), inode('maps') === own]).toEqual([contents, isSame]);
    const where = { action: 'COPY', path: { suffix: 'big.bin' } } as const;
    expect(await library.store.find(RetargetStep, { where })).toMatchObject([
      {
        fingerprint: expect.stringMatching(/^1048576@/),
        hashAfter: isSame ? null : expect.any(String),
      },
    ]);
    expect((await intercepted(library, disk, () => undo(library, planned))).state).toBe('UNDONE');
    expect(exactly(library.folder)).toEqual(before);
    if (isSame) expect(inode('tex')).toBe(own);
  });

  it('is renamed back when a later step fails on a disk without hard links', async () => {
    const library = await indexedLibrary(engine, FILES);
    const before = exactly(library.folder);
    const planned = await planMove(library, 'P:\\tex', 'maps');
    // The folder, its two files, and then the scene.
    const full = fullDiskAtRename(4);
    const disk: Interceptor = (step) => (withoutHardLinks(step), full(step));
    expect((await intercepted(library, disk, () => apply(library, planned))).state).toBe('FAILED');
    expect(exactly(library.folder)).toEqual(before);
  });

  it('is not removed once a save has replaced it', async () => {
    const library = await indexedLibrary(engine, FILES);
    const { folder } = library;
    const planned = await planMove(library, 'big.bin', 'huge.bin');
    const save: Interceptor = (step) => {
      if (step !== 'copyFile' || fs.statSync(`${folder}/tex/big.bin`).nlink === 1) return;
      fs.rmSync(`${folder}/tex/big.bin`);
      writeFiles(folder, { 'tex/big.bin': 'saved' });
    };
    expect((await intercepted(library, save, () => apply(library, planned))).state).toBe('FAILED');
    expect(fs.readdirSync(`${folder}/tex`)).toEqual(['big.bin', 'small.jpg']);
    expect(fs.readFileSync(`${folder}/tex/big.bin`, 'utf8')).toBe('saved');
  });
});

it('does not ask the store once for each file of a folder', async () => {
  const maps = Array.from({ length: 600 }, (_, at) => `tex/${at}.dat`);
  const library = await indexedLibrary(sqlite, {
    ...Object.fromEntries(maps.map((path) => [path, path])),
    'a.max': uses('P:\\tex\\0.dat'),
  });
  const calls: string[] = [];
  const services = { indexer: library.indexer, store: recording(library.store, calls) };
  const { id } = await plan(services, { name: 'tester' }, { from: 'P:\\tex', to: 'maps' });
  expect((await applyRetarget(services, { name: 'tester' }, id)).state).toBe('APPLIED');
  expect(fs.readdirSync(`${library.folder}/maps`)).toHaveLength(600);
  expect(calls.length).toBeLessThan(300);
});
