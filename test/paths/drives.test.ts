import { describe, expect, it } from 'vitest';
import { equivalentPaths, graphPath, isOnShare } from '../../src/paths/drives.ts';
import { applyMappings, parseMapping, withDrivesOfShares } from '../../src/paths/mappings.ts';
import { studio } from './memory-file-system.ts';

const drives = [
  { root: 'J:/', target: '//nas/art/job' },
  { root: 'R:/', target: '//nas/art' },
  { root: 'S:/', target: 'R:/job/tex' },
  { root: 'W:/', target: 'D:/work' },
];
const WOOD = ['R:/job/tex/a.png', '//nas/art/job/tex/a.png', 'J:/tex/a.png', 'S:/a.png'];

describe('the paths of one place', () => {
  it.each(WOOD)('are all found from %s, which comes first', (path) => {
    const all = equivalentPaths(path, drives);
    expect([all[0], all.toSorted()]).toEqual([path, WOOD.toSorted()]);
  });

  it('match by whole names', () => {
    expect(equivalentPaths('//nas/artists/a.png', drives)).toEqual(['//nas/artists/a.png']);
    expect(equivalentPaths('R:/jobs', drives)).toEqual(['R:/jobs', '//nas/art/jobs']);
  });

  it('end where drives lead in a circle', () => {
    const circle = [
      { root: 'A:/', target: 'B:/' },
      { root: 'B:/', target: 'A:/' },
    ];
    expect(equivalentPaths('A:/x', circle)).toContain('A:/x');
  });

  it.each([
    ['//nas/art/job', '//nas/art/job/tex/a.png'],
    ['J:/', 'J:/tex/a.png'],
    ['S:/', 'S:/a.png'],
    ['//nas/art/other', '//nas/art/job/tex/a.png'],
    ['D:/', 'R:/job/tex/a.png'],
  ])('are one in a graph of %s', (folder, expected) => {
    for (const path of [...WOOD, '//NAS/ART/job/tex/a.png'])
      expect(graphPath(path, [folder], drives)).toBe(expected);
  });

  it('are one outside the folders, in whichever order those come', () => {
    const folders = ['J:/shots', 'R:/lib'];
    for (const path of WOOD)
      expect(graphPath(path, folders, drives)).toBe(graphPath(path, folders.toReversed(), drives));
  });

  it('are on a share or not, through any drive', () => {
    const roots = ['S:/', '//other/x', 'W:/', 'C:/'];
    expect(roots.map((root) => isOnShare(root, drives))).toEqual([true, true, false, false]);
  });
});

describe('a stored path', () => {
  it.each([
    ['R:/job', '\\\\NAS\\art\\job\\tex\\a.png'],
    ['R:/job', '\\\\?\\UNC\\nas\\art\\job\\tex\\a.png'],
    ['//nas/art/job', 'r:\\job\\tex\\a.png'],
    ['//nas/art/job', 'S:\\a.png'],
    ['D:/work/job', 'W:\\job\\tex\\a.png'],
  ])('leads into %s from %s', async (folder, stored) => {
    const tree = { [`${folder}/tex/a.png`]: '', [`${folder}/shots/s.max`]: '' };
    const { one } = studio('win32', tree, { folders: [folder], drives });
    expect(await one(`${folder}/shots/s.max`, stored)).toMatchObject({
      status: 'OK',
      target: { path: `${folder}/tex/a.png` },
    });
  });

  it('leads to one file outside the folders, whether it is relative or not', async () => {
    const tree = { 'R:/a/s.max': '', 'R:/lib/a.png': '', '//nas/art/lib/a.png': '' };
    const { one } = studio('win32', tree, { folders: ['R:/a', '//nas/art/b'], drives });
    for (const stored of ['..\\lib\\a.png', 'R:\\lib\\a.png'])
      expect((await one('R:/a/s.max', stored)).target.path).toBe('//nas/art/lib/a.png');
  });

  it('reaches the host of a mapped drive, and no other', async () => {
    const tree = { '//nas/lib/a.png': '', '//other/lib/a.png': '', 'D:/s.max': '' };
    const { one } = studio('win32', tree, { drives });
    expect((await one('D:/s.max', '\\\\nas\\lib\\a.png')).status).toBe('OK');
    expect((await one('D:/s.max', '\\\\other\\lib\\a.png')).note).toMatch(/not contacted/);
  });
});

describe('a mapping', () => {
  const mapped = (...texts: string[]) => {
    const all = withDrivesOfShares(
      texts.map((text) => parseMapping(text)),
      drives,
    );
    return WOOD.map((path) => applyMappings(path, all));
  };

  it.each([
    ['\\\\nas=D:\\x', 'D:/x/art/job/tex/a.png'],
    ['\\\\NAS\\art=D:\\x', 'D:/x/job/tex/a.png'],
    ['\\\\nas\\art\\job\\tex=D:\\x', 'D:/x/a.png'],
  ])('such as %s holds for each drive that leads there', (text, expected) => {
    expect(mapped(text)).toEqual(WOOD.map(() => expected));
  });

  it('of a drive comes first, and holds for that drive alone', () => {
    expect(mapped('R:\\=E:\\', '\\\\nas\\art\\job=D:\\')[0]).toBe('E:/job/tex/a.png');
    expect(mapped('R:\\=E:\\')).toEqual(['E:/job/tex/a.png', null, null, null]);
  });
});
